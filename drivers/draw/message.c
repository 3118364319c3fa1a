// SPDX-License-Identifier: GPL-2.0-only
/* The message and its cells. */

#include <linux/errno.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../display/display.h"

bool ch45x_message_equals(const struct ch45x_display *display, const struct ch45x_text *text)
{
	return !display->raw && text->len == display->len &&
	       (!text->len || !memcmp(display->message, text->bytes, text->len));
}

/* Lay the message out. If it still scrolls, it goes on from about where it was. */
void ch45x_message_arrange(struct ch45x_display *display)
{
	const struct ch45x_text text = { display->message, display->len };

	display->nr_cells = ch45x_text_to_cells(&display->glyphs, &text, display->cells);
	display->renderer->arrange(display);

	if (!display->scrolls || display->first >= display->nr_cells + display->style.gap)
		display->first = 0;
	if (!display->scrolls || display->skip >= display->renderer->steps(display, display->first))
		display->skip = 0;
}

/* Allocate room for the cells of @text, and for its bytes after them. This needs no lock. */
struct ch45x_cell *ch45x_message_alloc(const struct ch45x_text *text)
{
	return kmalloc(ch45x_max_cells(text) * sizeof(struct ch45x_cell) + text->len, GFP_KERNEL);
}

/* Make @text the message. The display takes over @cells, which are from ch45x_message_alloc(). */
void ch45x_message_replace(struct ch45x_display *display, const struct ch45x_text *text,
			   struct ch45x_cell *cells)
{
	ch45x_message_drop(display);
	display->cells = cells;
	display->message = memcpy(cells + ch45x_max_cells(text), text->bytes, text->len);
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
