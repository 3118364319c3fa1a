// SPDX-License-Identifier: GPL-2.0-only
/*
 * When a display moves. Steps and blinks are counted from their start, so
 * lateness never adds up, and those whose time has gone by are not drawn.
 */

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/math64.h>

#include "display.h"

/* On, and then off: about the chips' own two rates */
#define CH45X_BLINK_MS		220
#define CH45X_FAST_BLINK_MS	110

static u32 ch45x_blink_ms(const struct ch45x_display *display)
{
	return display->blink.fast ? CH45X_FAST_BLINK_MS : CH45X_BLINK_MS;
}

/* How many of the times @first, @first + @ms, ... have come */
static u64 ch45x_times_come(ktime_t first, u32 ms, ktime_t now)
{
	return ktime_before(now, first) ? 0 : div_u64(ktime_ms_delta(now, first), ms) + 1;
}

static ktime_t ch45x_next_time(ktime_t first, u32 ms, ktime_t now)
{
	return ktime_add_ms(first, ch45x_times_come(first, ms, now) * ms);
}

/* Count steps from now. */
void ch45x_timing_restart(struct ch45x_display *display)
{
	if (ch45x_display_moves(display))
		display->due = ktime_add_ms(ktime_get(), display->style.step_ms);
}

/*
 * Change the speed of scrolling. The next step is counted from the last one,
 * not from now, so that a program that keeps setting the speed cannot stop the text.
 */
void ch45x_timing_set_step(struct ch45x_display *display, u32 step_ms)
{
	ktime_t now = ktime_get(), last_step = now;

	if (ch45x_display_moves(display))
		last_step = ktime_sub_ms(display->due, display->style.step_ms);

	display->style.step_ms = step_ms;
	display->due = max(ktime_add_ms(last_step, step_ms), now);
}

/* Wait for the next step or blink, if there is to be one. */
void ch45x_timing_arm(struct ch45x_display *display)
{
	bool blinks = display->blink.by_driver && display->bright &&
		      display->renderer->blinks(display);
	ktime_t now, next = KTIME_MAX;

	if (!blinks && !ch45x_display_moves(display)) {
		if (hrtimer_is_queued(&display->timer))
			hrtimer_try_to_cancel(&display->timer);
		return;
	}

	now = ktime_get();
	if (ch45x_display_moves(display))
		next = ch45x_next_time(display->due, display->style.step_ms, now);
	if (blinks)
		next = min(ch45x_next_time(display->blink.since, ch45x_blink_ms(display), now),
			   next);

	hrtimer_start(&display->timer, next, HRTIMER_MODE_ABS);
}

/* Bring the message and the blinking to where they should be by now. */
void ch45x_timing_advance(struct ch45x_display *display)
{
	u32 step_ms = display->style.step_ms;
	ktime_t now = ktime_get();
	u64 steps;

	display->blink.off = display->blink.by_driver &&
		!(ch45x_times_come(display->blink.since, ch45x_blink_ms(display), now) & 1);

	if (!ch45x_display_moves(display))
		return;

	steps = ch45x_times_come(display->due, step_ms, now);
	display->due = ktime_add_ms(display->due, steps * step_ms);
	while (steps--)
		ch45x_message_step(display);
}
