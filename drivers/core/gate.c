// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the bus may be used. Any edge on DCLK feeds a CH451's watchdog, so while
 * that is armed each ping opens the bus for one heartbeat, and it then falls silent.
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

/* Keep the bus open with no pings, for a change to the watchdog itself. */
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
 * @ch: the panel, whose lock must not be held
 * @was_closed: set if the bus had fallen silent, so that changes may be waiting
 *
 * Return: 0, or the bus's error.
 */
int ch45x_gate_ping(struct ch45x *ch, bool *was_closed)
{
	unsigned int nr_writes = READ_ONCE(ch->nr_writes);
	int ret = 0;

	guard(ch45x_bus)(ch);

	*was_closed = ch45x_gate_overdue(ch);

	/* It is disarmed while the system is suspended, and a ping can race with unbinding. */
	if (!ch->deadline)
		return 0;

	/* A write that ended while we waited for the lock has fed it already. */
	if (ch->nr_writes == nr_writes)
		ret = ch45x_bus_write_locked(ch, CH45X_NOPS, NULL);

	ch->deadline = ktime_add_ms(ktime_get(), CH45X_HEARTBEAT_MS);

	return ret;
}
