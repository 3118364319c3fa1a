// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gate decides whether a transfer may begin. It is closed while the panel
 * is suspended, and while the CH451's watchdog is being left to fire.
 *
 * Any edge on the clock line feeds that watchdog, so the display's own traffic
 * would keep a dead system from being reset. While the watchdog is armed, each
 * ping from the watchdog core therefore sets a deadline, after which the bus
 * stays silent.
 *
 * A ping takes only the bus lock, which is held for one transfer at a time. So
 * it never waits for a whole update of the display, however slow the bus is.
 */

#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>

#include "panel.h"

static bool ch45x_gate_overdue(struct ch45x *ch)
{
	lockdep_assert_held(&ch->gate.lock);

	return ch->gate.deadline && ktime_after(ktime_get(), ch->gate.deadline);
}

/* Return 0 if one more transfer may begin, or -EBUSY. */
int ch45x_gate_check(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	if (ch->power != CH45X_POWER_ON)
		return -EBUSY;
	if (!ch->wiring.watchdog)
		return 0;

	guard(ch45x_bus)(ch);

	return ch45x_gate_overdue(ch) ? -EBUSY : 0;
}

/*
 * Remove the deadline, so that the watchdog can be armed or disarmed even if a
 * ping is overdue. The panel's lock may be held, but need not be.
 */
void ch45x_gate_hold_open(struct ch45x *ch)
{
	guard(ch45x_bus)(ch);

	ch->gate.deadline = 0;
}

/* Undo ch45x_gate_hold_open(). If the watchdog is armed now, set its first deadline. */
void ch45x_gate_release(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	guard(ch45x_bus)(ch);

	if (ch45x_system_has(ch, ch->chip->system.watchdog) && ch->power == CH45X_POWER_ON)
		ch->gate.deadline = ktime_add_ms(ktime_get(), CH45X_HEARTBEAT_MS);
}

/**
 * ch45x_gate_ping() - feed the watchdog, and keep the bus open for CH45X_HEARTBEAT_MS more
 * @ch: the panel; its lock is not needed
 *
 * Return: 0, or the bus's error; or 1 if the deadline had passed. Unless it is 0 the caller
 * must sync, to send the changes that may have been refused meanwhile.
 */
int ch45x_gate_ping(struct ch45x *ch)
{
	unsigned int nr_writes = READ_ONCE(ch->gate.nr_writes);
	bool was_late;
	int ret = 0;

	guard(ch45x_bus)(ch);

	/* The watchdog is being armed or disarmed, or is off for suspend or unbinding. */
	if (!ch->gate.deadline)
		return 0;

	was_late = ch45x_gate_overdue(ch);

	/* Feed the watchdog with no-ops, unless a write has fed it while we waited for the lock. */
	if (ch->gate.nr_writes == nr_writes)
		ret = ch45x_bus_write_locked(ch, ch45x_nops, NULL);

	/* Move the deadline even after a bus error: the ping has shown that the system lives. */
	ch->gate.deadline = ktime_add_ms(ktime_get(), CH45X_HEARTBEAT_MS);
	if (ret)
		return ret;

	return was_late;
}
