// SPDX-License-Identifier: GPL-2.0-only
/*
 * Arrange for the chips to be set up again, when they may have lost their state.
 *
 * The driver keeps a cache of each chip's registers, and a sync sends only those
 * that differ from it. But the chips cannot be asked what they hold, or whether they
 * have been reset. So probe, the periodic refresh, resume and recovery from an error
 * all work alike: they invalidate the cache, and the next sync sends every register.
 */

#include <linux/jiffies.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/workqueue.h>

#include "../size.h"
#include "panel.h"

/* How soon a refresh follows a failed transfer, on a chip with GPIOs */
#define CH45X_RETRY_PINS_MS	250U

/* Run @work in @ms from now, and not while the system is suspended. Any earlier time is dropped. */
noinline_for_size
void ch45x_schedule(struct delayed_work *work, unsigned int ms)
{
	mod_delayed_work(system_freezable_wq, work, msecs_to_jiffies(ms));
}

/* Schedule the next refresh, if the node asks for refreshes or a GPIO is waiting to be set. */
void ch45x_schedule_refresh(struct ch45x *ch)
{
	unsigned int ms = ch->wiring.refresh_ms;

	lockdep_assert_held(&ch->lock);

	/* Before Linux 6.17, the user of a GPIO is not told that setting it failed. So we retry. */
	if (ch->sync_state == CH45X_SYNC_FAILED && ch->wiring.pins)
		ms = min_not_zero(ms, CH45X_RETRY_PINS_MS);

	/* The kernel's timers run up to an eighth late, and the period is an upper limit. */
	if (ms && ch->refresh.enabled)
		ch45x_schedule(&ch->refresh.work, ms - ms / 8);
}

/* Stop trusting the cache, so that the next sync sends every wanted register. */
noinline_for_size
void ch45x_invalidate(struct ch45x *ch)
{
	unsigned int chip;

	lockdep_assert_held(&ch->lock);

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch->chips[chip].cache.valid = 0;

	ch45x_mark_dirty(ch);
	if (ch->sync_state == CH45X_SYNC_OK)
		ch->sync_state = CH45X_SYNC_STALE;
}

/*
 * Record the result @ret of a transfer, and return it.
 *
 * A chip that did not answer may have lost power, so an error invalidates the
 * cache. Only the first of a run of errors does: on a bus that fails often, each
 * sync can then go on from where the last one stopped.
 */
int ch45x_check_result(struct ch45x *ch, int ret)
{
	lockdep_assert_held(&ch->lock);

	ch45x_health_record(ch, ret);

	if (ret < 0 && ch->sync_state != CH45X_SYNC_FAILED) {
		ch->sync_state = CH45X_SYNC_FAILED;
		ch45x_invalidate(ch);
		if (ch->wiring.pins)
			ch45x_schedule_refresh(ch);
	}

	return ret;
}
