// SPDX-License-Identifier: GPL-2.0-only
/* The message and its cells. */

#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "display.h"

/* For the shortest way, this much is passed over at a time. */
#define CH45X_STRIDE	8

static unsigned int ch45x_next_change(const char *a, const char *b, unsigned int at,
				      unsigned int len)
{
	while (at + CH45X_STRIDE <= len && !__builtin_memcmp(a + at, b + at, CH45X_STRIDE))
		at += CH45X_STRIDE;
	while (at < len && a[at] == b[at])
		at++;

	return at;
}

static unsigned int ch45x_cell_at(const struct ch45x_display *display, unsigned int at)
{
	unsigned int low = 0, high = min(at, display->nr_cells - 1);

	/* It is the highest, unless marks or longer characters come before it. */
	while (display->cells[high].at != at) {
		unsigned int middle = (low + high) / 2;

		if (display->cells[middle].at < at)
			low = middle + 1;
		else
			high = middle;
	}

	return high;
}

/*
 * A counter or a clock changes a figure or two, and needs no new layout for
 * that, however long it is. Return whether that was all that @text changes. If
 * not, the message may have been changed in part.
 */
bool ch45x_message_patch(struct ch45x_display *display, const struct ch45x_text *text)
{
	unsigned int index, at = 0;

	if (display->raw || text->len != display->len)
		return false;

	while ((at = ch45x_next_change(display->message, text->bytes, at, text->len)) < text->len) {
		if (display->scrolls || !display->renderer->patch ||
		    !ch45x_is_plain(display->message[at]) || !ch45x_is_plain(text->bytes[at]))
			return false;

		index = ch45x_cell_at(display, at);
		display->message[at] = text->bytes[at];
		display->cells[index].glyph = text->bytes[at];
		display->renderer->patch(display, index);
	}

	return true;
}

int ch45x_message_replace(struct ch45x_display *display, const struct ch45x_text *text)
{
	struct ch45x_cell *cells = display->cells;

	/* The same length needs no memory, so a patch that was given up is always made good. */
	if (!cells || text->len != display->len) {
		cells = kmalloc(text->len * (sizeof(*cells) + 1), GFP_KERNEL);
		if (!cells)
			return -ENOMEM;

		kfree(display->cells);
	}

	display->cells = cells;
	display->message = memcpy(cells + text->len, text->bytes, text->len);
	display->len = text->len;
	display->nr_cells = ch45x_text_layout(&display->ch->wiring, text, cells);
	display->raw = false;
	display->scrolls = display->renderer->overflows(display);
	display->first = 0;
	display->skip = 0;

	return 0;
}

void ch45x_message_drop(struct ch45x_display *display)
{
	kfree(display->cells);
	display->cells = NULL;
	display->len = 0;
	display->nr_cells = 0;
	display->raw = true;
	display->scrolls = false;
}
