// SPDX-License-Identifier: GPL-2.0-only
/* The message and its cells. */

#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../display/display.h"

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

/* The cell of a plain byte, which has just one */
static unsigned int ch45x_cell_at(const struct ch45x_display *display, unsigned int at)
{
	unsigned int low = 0, high = display->nr_cells - 1, guess = min(at, high);

	/* The first guess is right, unless marks or longer characters come before it. */
	while (display->cells[guess].at != at) {
		if (display->cells[guess].at < at)
			low = guess + 1;
		else
			high = guess - 1;

		guess = (low + high) / 2;
	}

	return guess;
}

/*
 * A counter or a clock changes a figure or two, and needs no new layout for
 * that, however long it is. Make such a change, if it is all that @text does.
 */
bool ch45x_message_patch(struct ch45x_display *display, const struct ch45x_text *text)
{
	unsigned int index, at, first = text->len, end = 0;
	char *message = display->message;

	if (display->raw || text->len != display->len)
		return false;

	for (at = 0; (at = ch45x_next_change(message, text->bytes, at, text->len)) < text->len;
	     end = ++at) {
		if (display->scrolls || !display->renderer->patch || display->can.nr_own ||
		    !ch45x_is_plain(message[at]) || !ch45x_is_plain(text->bytes[at]))
			return false;

		first = min(first, at);
	}

	for (at = first; at < end; at++) {
		if (message[at] == text->bytes[at])
			continue;

		index = ch45x_cell_at(display, at);
		message[at] = text->bytes[at];
		display->cells[index].glyph = text->bytes[at];
		display->renderer->patch(display, index);
	}

	return true;
}

/* Lay the message out. If it still scrolls, it goes on from about where it was. */
void ch45x_message_arrange(struct ch45x_display *display)
{
	const struct ch45x_text text = { display->message, display->len };

	display->nr_cells = ch45x_spell(&display->can, &text, display->cells);
	display->renderer->arrange(display);

	if (!display->scrolls || display->first >= display->nr_cells + display->style.gap)
		display->first = 0;
	if (!display->scrolls || display->skip >= display->renderer->steps(display, display->first))
		display->skip = 0;
}

/* Allocate room for the cells of @text, and for its bytes after them. This needs no lock. */
struct ch45x_cell *ch45x_message_alloc(const struct ch45x_text *text)
{
	return kmalloc(ch45x_most_cells(text) * sizeof(struct ch45x_cell) + text->len, GFP_KERNEL);
}

/* Make @text the message. The display takes over @cells, which are from ch45x_message_alloc(). */
void ch45x_message_replace(struct ch45x_display *display, const struct ch45x_text *text,
			   struct ch45x_cell *cells)
{
	ch45x_message_drop(display);
	display->cells = cells;
	display->message = memcpy(cells + ch45x_most_cells(text), text->bytes, text->len);
	display->len = text->len;
	display->raw = false;
	ch45x_message_arrange(display);
}

/* Scroll by one position, or one pixel. */
void ch45x_message_step(struct ch45x_display *display)
{
	if (++display->skip < display->renderer->steps(display, display->first))
		return;

	display->skip = 0;
	if (++display->first < display->nr_cells + display->style.gap)
		return;

	display->first = 0;
	display->passes++;
}

void ch45x_message_drop(struct ch45x_display *display)
{
	if (display->raw)
		return;

	kfree(display->cells);
	display->cells = NULL;
	display->len = 0;
	display->nr_cells = 0;
	display->raw = true;
	display->scrolls = false;
	display->first = 0;
	display->skip = 0;
	display->passes = 0;
}
