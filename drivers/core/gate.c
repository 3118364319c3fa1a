// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gate decides whether a transfer may begin. Any edge on DCLK feeds a
 * CH451's watchdog, so the display's own traffic would keep a dead system from
 * being reset. While the watchdog is armed, each ping from the watchdog core
 * therefore sets a deadline, after which the bus stays silent. A deadline of 0 is none.
 *
 * A ping takes only the bus's lock, which is held for one transfer at a time.
 * So it never waits for a whole update of the display, however slow the bus is.
 */

#include <linux/errno.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>

#include "panel.h"

static bool ch45x_gate_overdue(struct ch45x *ch)
{
	lockdep_assert_held(&ch->bus_lock);

	return ch->deadline && ktime_after(ktime_get(), ch->deadline);
}

/* Return 0 if one more transfer may begin, or -EBUSY. */
int ch45x_check_gate(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	if (ch->parked)
		return -EBUSY;
	if (!ch->wiring.watchdog)
		return 0;

	guard(ch45x_bus)(ch);

	return ch45x_gate_overdue(ch) ? -EBUSY : 0;
}

/* Keep the bus open with no pings, for a change to the watchdog itself. This needs no lock. */
void ch45x_gate_hold_open(struct ch45x *ch)
{
	guard(ch45x_bus)(ch);

	ch->deadline = 0;
}

/* Undo ch45x_gate_hold_open(): if the watchdog is armed now, its first heartbeat begins. */
void ch45x_gate_release(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	guard(ch45x_bus)(ch);

	if (ch45x_is_on(ch, ch->chip->system.watchdog) && !ch->parked)
		ch->deadline = ktime_add_ms(ktime_get(), CH45X_HEARTBEAT_MS);
}

/**
 * ch45x_gate_ping() - feed the watchdog, and open the bus for another heartbeat
 * @ch: the panel; its lock is not needed
 * @was_closed: set if the bus had fallen silent, so the caller must send what was held back
 *
 * Return: 0, or the bus's error.
 */
int ch45x_gate_ping(struct ch45x *ch, bool *was_closed)
{
	unsigned int nr_writes = READ_ONCE(ch->nr_writes);
	int ret = 0;

	guard(ch45x_bus)(ch);

	*was_closed = ch45x_gate_overdue(ch);

	/* The watchdog is being switched, or is disarmed for suspend or unbinding. */
	if (!ch->deadline)
		return 0;

	/* No-ops feed it, unless a write has done so while we waited for the lock. */
	if (ch->nr_writes == nr_writes)
		ret = ch45x_bus_write_locked(ch, CH45X_NOPS, NULL);

	/* Even after a bus error, as the ping has shown that the system lives. */
	ch->deadline = ktime_add_ms(ktime_get(), CH45X_HEARTBEAT_MS);

	return ret;
}
