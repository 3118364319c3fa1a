// SPDX-License-Identifier: GPL-2.0-only
/*
 * Change what a display shows, and send that to the chips.
 *
 * A message is rendered into a picture of segments or pixels, unless the user has
 * written a raw picture. That is painted into the wanted state of the registers, and
 * ch45x_sync() sends it. After a bus error the change still holds, and reaches the
 * chips with a later sync. The panel's lock is canvas->ch->lock.
 */

#include <linux/bitmap.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "display.h"

/* Wake the programs that poll "scroll_passes", if the message has scrolled by once more. */
static void ch45x_notify_passes(struct ch45x_display *display)
{
	unsigned int passes = display->canvas.view.passes;

	lockdep_assert_held(&display->canvas.ch->lock);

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

	/* Set the timer after sending. If that took long, steps are skipped, and the bus rests. */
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

	/* Some chips can blink a digit themselves, unless it is scattered over DIG lines. */
	if (ch->chip->leds.blink.mask && !ch->wiring.scattered) {
		ch45x_set_system_all(ch, ch->chip->system.blink_fast, blink->fast);
		canvas->renderer->paint_blink(canvas);

		return ch45x_sync(ch);
	}

	/* Otherwise our timer shows and hides the positions in turn. */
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

/* Make a copy of @text the message, and redraw. With -ENOMEM, nothing changes. Takes the lock. */
static int ch45x_display_set_text(struct ch45x_display *display, const struct ch45x_text *text)
{
	struct ch45x_canvas *canvas = &display->canvas;
	struct ch45x_cell *cells;

	/*
	 * Show pixels that were stored through mmap now, or they would later replace the text.
	 * The framebuffer lasts longer than anything that can call us.
	 */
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

	/* This drops the line ending. It allocates text.copy only to decode UTF-16. */
	ret = ch45x_text_clean(&text, buf, count, CH45X_MAX_TEXT);
	if (!ret)
		ret = ch45x_display_set_text(display, &text);
	kfree(text.copy);

	return ret;
}
