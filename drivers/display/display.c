// SPDX-License-Identifier: GPL-2.0-only
/*
 * Change what a display shows, and send that to the chips. Each function that
 * returns an int gives 0, or the error of ch45x_sync(). After such an error the
 * change still holds, and reaches the chips with a later sync.
 */

#include <linux/bitmap.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "display.h"

/* Wake the programs that poll "scroll_passes", if its value has changed. */
static void ch45x_notify_passes(struct ch45x_display *display)
{
	unsigned int passes = display->canvas.view.passes;

	if (passes != display->passes_notified && display->passes_file)
		sysfs_notify_dirent(display->passes_file);

	display->passes_notified = passes;
}

/* Draw the display as it should look now, send that, and set the timer for its next change. */
int ch45x_display_redraw(struct ch45x_display *display)
{
	struct ch45x_canvas *canvas = &display->canvas;
	int ret;

	lockdep_assert_held(&canvas->ch->lock);

	ch45x_timing_advance(&display->timing, canvas);
	if (canvas->content != CH45X_RAW)
		canvas->renderer->render(canvas);
	canvas->renderer->paint(canvas);

	ret = ch45x_sync(canvas->ch);

	/* Set the timer after sending. A slow bus then skips steps, and is not always busy. */
	ch45x_timing_arm(&display->timing, canvas);
	ch45x_notify_passes(display);

	return ret;
}

/* Lay the message out again and redraw, after a change of the style or of the glyphs. */
int ch45x_display_rearrange(struct ch45x_display *display)
{
	struct ch45x_canvas *canvas = &display->canvas;
	enum ch45x_content before = canvas->content;

	lockdep_assert_held(&canvas->ch->lock);

	if (before != CH45X_RAW)
		ch45x_message_arrange(canvas);

	/* A message that was scrolling already keeps its rhythm. */
	if (before != CH45X_TEXT_SCROLLS)
		ch45x_timing_restart(&display->timing, canvas);

	return ch45x_display_redraw(display);
}

/* Apply a change of the positions that blink, or of the rate. */
int ch45x_display_update_blink(struct ch45x_display *display)
{
	struct ch45x_canvas *canvas = &display->canvas;
	struct ch45x_blink *blink = &canvas->blink;
	struct ch45x *ch = canvas->ch;

	lockdep_assert_held(&ch->lock);

	/* Some chips blink whole DIG lines by themselves. That works if each digit has one line. */
	if (ch->chip->leds.blink.mask && !ch->wiring.scattered) {
		ch45x_set_system_all(ch, ch->chip->system.blink_fast, blink->fast);
		canvas->renderer->paint_blink(canvas);

		return ch45x_sync(ch);
	}

	if (bitmap_empty(blink->positions, CH45X_MAX_DIGITS)) {
		blink->phase = CH45X_BLINK_IDLE;
	} else if (blink->phase == CH45X_BLINK_IDLE) {
		blink->phase = CH45X_BLINK_SHOWN;
		display->timing.blink_start = ktime_get();
	}

	return ch45x_display_redraw(display);
}

/* Return whether @text is the message that is being shown. */
static bool ch45x_shows_text(const struct ch45x_canvas *canvas, const struct ch45x_text *text)
{
	const struct ch45x_message *message = &canvas->message;

	lockdep_assert_held(&canvas->ch->lock);

	return canvas->content != CH45X_RAW && text->len == message->len &&
	       !memcmp(message->bytes, text->bytes, text->len);
}

/* Make @text the message, and redraw. This takes the panel's lock. */
static int ch45x_display_set_text(struct ch45x_display *display, const struct ch45x_text *text)
{
	struct ch45x_canvas *canvas = &display->canvas;
	struct ch45x_cell *cells;

	/* Show pixels that were stored through mmap now, or they would later replace the text. */
	if (display->mmap_work)
		flush_delayed_work(display->mmap_work);

	/* Writing the same text again does not disturb its scrolling. */
	scoped_guard(ch45x, canvas->ch)
		if (ch45x_shows_text(canvas, text))
			return ch45x_sync(canvas->ch);

	cells = ch45x_message_alloc(text);
	if (!cells)
		return -ENOMEM;

	guard(ch45x)(canvas->ch);

	ch45x_message_replace(canvas, text, cells);
	ch45x_timing_restart(&display->timing, canvas);

	return ch45x_display_redraw(display);
}

/*
 * Show the @count bytes at @buf as the message. This can also fail with -EMSGSIZE or
 * -ENOMEM. It takes the panel's lock itself, so that it can allocate without it: a
 * wait for memory must not hold up the keys or the watchdog.
 */
int ch45x_display_set_message(struct ch45x_display *display, const char *buf, size_t count)
{
	struct ch45x_text text = { };
	int ret;

	ret = ch45x_text_clean(&text, buf, count, CH45X_MAX_TEXT);
	if (!ret)
		ret = ch45x_display_set_text(display, &text);
	kfree(text.copy);

	return ret;
}
