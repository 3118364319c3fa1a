// SPDX-License-Identifier: GPL-2.0-only
/*
 * The refresh sends every wanted register again, every wch,refresh-ms. Noise or
 * a dip in the supply can change or reset a chip, and nothing tells the driver.
 */

#include <linux/container_of.h>
#include <linux/workqueue.h>

#include "panel.h"

static void ch45x_refresh_work(struct work_struct *work)
{
	struct ch45x *ch = container_of(to_delayed_work(work), struct ch45x, refresh.work);

	guard(ch45x)(ch);

	ch45x_invalidate(ch);
	ch45x_sync(ch);

	if (ch->refresh.hook)
		ch->refresh.hook->call(ch->refresh.hook);

	ch45x_schedule_refresh(ch);
}

static void ch45x_refresh_stop(void *panel)
{
	struct ch45x *ch = panel;

	scoped_guard(ch45x, ch)
		ch->refresh.enabled = false;

	cancel_delayed_work_sync(&ch->refresh.work);
}

/* Refresh from now until the panel is unbound. This takes the panel's lock. */
int ch45x_refresh_start(struct ch45x *ch)
{
	INIT_DELAYED_WORK(&ch->refresh.work, ch45x_refresh_work);

	scoped_guard(ch45x, ch) {
		ch->refresh.enabled = true;
		ch45x_schedule_refresh(ch);
	}

	return ch45x_on_unbind(ch, ch45x_refresh_stop, ch);
}
