// SPDX-License-Identifier: GPL-2.0-only
/* What a display shows, and when that changes. */

#include <linux/jiffies.h>

#include "display.h"

int ch45x_display_redraw(struct ch45x_display *display)
{
	if (!display->raw)
		display->renderer->render(display);
	display->renderer->paint(display);

	return ch45x_sync(display->ch);
}

/* Start the wait for the next step, if there is to be one. */
void ch45x_display_schedule(struct ch45x_display *display)
{
	if (!display->scrolls || !display->step_ms) {
		cancel_delayed_work(&display->scroll);
		return;
	}

	display->due = jiffies + msecs_to_jiffies(display->step_ms);
	ch45x_schedule(&display->scroll, display->step_ms);
}

void ch45x_display_scroll(struct work_struct *work)
{
	struct ch45x_display *display = container_of(to_delayed_work(work), struct ch45x_display,
						     scroll);

	guard(ch45x)(display->ch);

	/* A write that held the lock first may have stopped or restarted the wait. */
	if (!display->scrolls || !display->step_ms || time_before(jiffies, display->due))
		return;

	ch45x_display_schedule(display);
	display->renderer->step(display);
	ch45x_display_redraw(display);
}

int ch45x_display_set_message(struct ch45x_display *display, const char *buf, size_t count)
{
	struct ch45x_text text __free(ch45x_text) = { };
	int ret;

	ret = ch45x_text_clean(&text, buf, count);
	if (ret)
		return ret;

	/* This is also how the same text again scrolls on undisturbed. */
	if (ch45x_message_patch(display, &text))
		return ch45x_sync(display->ch);

	ret = ch45x_message_replace(display, &text);
	if (ret)
		return ret;

	ch45x_display_schedule(display);

	return ch45x_display_redraw(display);
}

/* Drop the message, for patterns or tiles that the caller fills in. */
void ch45x_display_set_raw(struct ch45x_display *display)
{
	if (display->scrolls)
		cancel_delayed_work(&display->scroll);

	ch45x_message_drop(display);
}
