// SPDX-License-Identifier: GPL-2.0-only
/* What a display shows, and what changes that. */

#include <linux/bitmap.h>
#include <linux/ktime.h>
#include <linux/sysfs.h>

#include "display.h"

static void ch45x_tell_of_passes(struct ch45x_display *display, unsigned int before)
{
	if (display->passes != before && display->passes_file)
		sysfs_notify_dirent(display->passes_file);
}

/* Draw what is due by now, and wait for what comes next. */
int ch45x_display_redraw(struct ch45x_display *display)
{
	bool timed = ch45x_display_moves(display) || display->blink.by_driver;
	unsigned int passes = display->passes;
	int ret;

	if (timed)
		ch45x_timing_advance(display);
	if (!display->raw)
		display->renderer->render(display);
	display->renderer->paint(display);

	ret = ch45x_sync(display->ch);

	/* After the bus has had its time, so that a slow one is left some rest */
	ch45x_timing_arm(display);
	ch45x_tell_of_passes(display, passes);

	return ret;
}

/* Lay the message out again, after a change of style or of glyphs. */
int ch45x_display_restyle(struct ch45x_display *display)
{
	bool scrolled = display->scrolls;

	if (!display->raw)
		ch45x_message_arrange(display);
	if (!scrolled)
		ch45x_timing_restart(display);

	return ch45x_display_redraw(display);
}

/*
 * Show what was written to "message". This takes the lock itself, so that it can
 * allocate without it: a wait for memory must not hold up the keys or the watchdog.
 */
int ch45x_display_set_message(struct ch45x_display *display, const char *buf, size_t count)
{
	struct ch45x_text text __free(ch45x_text) = { };
	struct ch45x_cell *cells;
	unsigned int passes;
	int ret;

	ret = ch45x_text_clean(&text, buf, count, CH45X_MAX_TEXT);
	if (ret)
		return ret;

	if (IS_ENABLED(CONFIG_FB_DEFERRED_IO) && display->framebuffer)
		ch45x_framebuffer_flush(display->framebuffer);

	/* The same text again scrolls on undisturbed. */
	scoped_guard(ch45x, display->ch)
		if (ch45x_message_equals(display, &text))
			return ch45x_sync(display->ch);

	cells = ch45x_message_alloc(&text);
	if (!cells)
		return -ENOMEM;

	guard(ch45x)(display->ch);

	passes = display->passes;
	ch45x_message_replace(display, &text, cells);
	ch45x_tell_of_passes(display, passes);
	ch45x_timing_restart(display);

	return ch45x_display_redraw(display);
}

/* Follow a change of the positions that blink, or of the rate. */
int ch45x_display_set_blink(struct ch45x_display *display)
{
	struct ch45x_blink *blink = &display->blink;
	struct ch45x *ch = display->ch;
	bool was_blinking = blink->by_driver;

	if (ch->chip->leds.blink.mask && !ch->wiring.scattered) {
		ch45x_set_system_all(ch, ch->chip->system.blink_fast, blink->fast);
		display->renderer->want_blink(display);

		return ch45x_sync(ch);
	}

	blink->by_driver = !bitmap_empty(blink->positions, CH45X_MAX_DIGITS);
	blink->off = false;
	if (!was_blinking)
		blink->since = ktime_get();

	return ch45x_display_redraw(display);
}

/* Drop the message, for patterns or tiles that the caller fills in. */
void ch45x_display_set_raw(struct ch45x_display *display)
{
	unsigned int passes = display->passes;

	ch45x_message_drop(display);
	ch45x_tell_of_passes(display, passes);
}
