// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decide when a display scrolls and blinks. Steps and blinks are counted from
 * their start, so lateness never adds up, and those whose time has gone by are
 * skipped. No timer runs while nothing moves.
 */

#include <linux/container_of.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "../compat.h"
#include "timing.h"

/* How long a blink is on, and then off. These are near the two rates of the chips that blink. */
#define CH45X_BLINK_MS		220
#define CH45X_FAST_BLINK_MS	110

static u32 ch45x_blink_ms(const struct ch45x_canvas *canvas)
{
	return canvas->blink.fast ? CH45X_FAST_BLINK_MS : CH45X_BLINK_MS;
}

/* Return how many of the times @first, @first + @ms, @first + 2 * @ms, ... have come by @now. */
static u64 ch45x_periods_begun(ktime_t first, u32 ms, ktime_t now)
{
	if (ktime_before(now, first))
		return 0;

	return div64_u64(ktime_sub(now, first), ms_to_ktime(ms)) + 1;
}

/* Return the first of the times @first, @first + @ms, ... that is after @now. */
static ktime_t ch45x_next_period(ktime_t first, u32 ms, ktime_t now)
{
	return ktime_add_ms(first, ch45x_periods_begun(first, ms, now) * ms);
}

static enum hrtimer_restart ch45x_timing_expired(struct hrtimer *timer)
{
	struct ch45x_timing *timing = container_of(timer, struct ch45x_timing, timer);

	/* This queue is frozen with user space, so nothing is drawn during a suspend. */
	queue_work(system_freezable_wq, &timing->tick);

	return HRTIMER_NORESTART;
}

/* Have @tick called, from a workqueue, whenever the display is due to change. */
void ch45x_timing_init(struct ch45x_timing *timing, work_func_t tick)
{
	INIT_WORK(&timing->tick, tick);
	ch45x_hrtimer_setup(&timing->timer, ch45x_timing_expired, CLOCK_MONOTONIC,
			    HRTIMER_MODE_ABS);
}

/* Make the next step of scrolling come one whole period from now. */
void ch45x_timing_restart(struct ch45x_timing *timing, const struct ch45x_canvas *canvas)
{
	lockdep_assert_held(&canvas->ch->lock);

	if (ch45x_canvas_moves(canvas))
		timing->next_step = ktime_add_ms(ktime_get(), canvas->style.step_ms);
}

/*
 * Change the speed of scrolling. The next step is counted from the last one,
 * not from now, so that a program that keeps setting the speed cannot stop the text.
 */
void ch45x_timing_set_step(struct ch45x_timing *timing, struct ch45x_canvas *canvas, u32 step_ms)
{
	ktime_t now = ktime_get(), last_step = now;

	lockdep_assert_held(&canvas->ch->lock);

	if (ch45x_canvas_moves(canvas))
		last_step = ktime_sub_ms(timing->next_step, canvas->style.step_ms);

	canvas->style.step_ms = step_ms;
	timing->next_step = max(ktime_add_ms(last_step, step_ms), now);
}

/* Start the timer for the next step or blink. Stop it if nothing that can be seen will change. */
void ch45x_timing_arm(struct ch45x_timing *timing, const struct ch45x_canvas *canvas)
{
	ktime_t now = ktime_get(), next = KTIME_MAX;

	lockdep_assert_held(&canvas->ch->lock);

	if (canvas->blink.phase != CH45X_BLINK_IDLE && !canvas->dark &&
	    canvas->renderer->blinks(canvas))
		next = ch45x_next_period(timing->blink_start, ch45x_blink_ms(canvas), now);
	if (ch45x_canvas_moves(canvas))
		next = min(next, ch45x_next_period(timing->next_step, canvas->style.step_ms, now));

	if (next == KTIME_MAX)
		hrtimer_cancel(&timing->timer);
	else
		hrtimer_start(&timing->timer, next, HRTIMER_MODE_ABS);
}

/* Bring the scrolling and the blinking of @canvas to where they should be by now. */
void ch45x_timing_advance(struct ch45x_timing *timing, struct ch45x_canvas *canvas)
{
	u32 step_ms = canvas->style.step_ms;
	ktime_t now = ktime_get();
	u64 periods;

	lockdep_assert_held(&canvas->ch->lock);

	if (canvas->blink.phase != CH45X_BLINK_IDLE) {
		periods = ch45x_periods_begun(timing->blink_start, ch45x_blink_ms(canvas), now);
		canvas->blink.phase = periods & 1 ? CH45X_BLINK_SHOWN : CH45X_BLINK_HIDDEN;
	}

	if (ch45x_canvas_moves(canvas)) {
		periods = ch45x_periods_begun(timing->next_step, step_ms, now);
		timing->next_step = ktime_add_ms(timing->next_step, periods * step_ms);
		while (periods--)
			ch45x_message_step(canvas);
	}
}
