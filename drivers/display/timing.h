/* SPDX-License-Identifier: GPL-2.0-only */
/* The timer that scrolls and blinks a display. */
#ifndef CH45X_TIMING_H
#define CH45X_TIMING_H

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/workqueue.h>

#include "../draw/canvas.h"

/**
 * struct ch45x_timing - when a display next changes; the panel's lock protects the two times
 * @timer: runs out at the next step of scrolling or blinking, and queues @tick
 * @tick: redraws the display, which needs the bus and so may sleep
 * @next_step: when the message scrolls next
 * @blink_start: when the positions that blink were first shown
 */
struct ch45x_timing {
	struct hrtimer timer;
	struct work_struct tick;
	ktime_t next_step;
	ktime_t blink_start;
};

void ch45x_timing_init(struct ch45x_timing *timing, work_func_t tick);
void ch45x_timing_restart(struct ch45x_timing *timing, const struct ch45x_canvas *canvas);
void ch45x_timing_set_step(struct ch45x_timing *timing, struct ch45x_canvas *canvas, u32 step_ms);
void ch45x_timing_arm(struct ch45x_timing *timing, const struct ch45x_canvas *canvas);
void ch45x_timing_advance(struct ch45x_timing *timing, struct ch45x_canvas *canvas);

/* Wait for the last tick. Nothing may scroll or blink any more, and the lock must not be held. */
static inline void ch45x_timing_stop(struct ch45x_timing *timing)
{
	hrtimer_cancel(&timing->timer);
	cancel_work_sync(&timing->tick);
}

#endif
