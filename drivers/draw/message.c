// SPDX-License-Identifier: GPL-2.0-only
/*
 * Store the message of a display, lay it out in cells, and keep track of how far
 * it has scrolled. A cell is what one character position shows.
 *
 * The view is the part that is on the display: it begins @skip steps into the cell @first.
 * A scrolling message is followed by a gap of blank cells, so @first can be past its end.
 * Nothing is drawn here. After any of these changes, the caller redraws.
 */

#include <linux/lockdep.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "canvas.h"

/* Lay the message out again. If it still scrolls, it goes on from about where it was. */
void ch45x_message_arrange(struct ch45x_canvas *canvas)
{
	struct ch45x_message *message = &canvas->message;
	const struct ch45x_text text = { .bytes = message->bytes, .len = message->len };
	struct ch45x_view *view = &canvas->view;
	int indent;

	lockdep_assert_held(&canvas->ch->lock);

	message->nr_cells = ch45x_text_to_cells(&canvas->glyphs, &text, message->cells);

	/* This gives the blank room before the message, or less than 0 if it does not fit. */
	indent = canvas->renderer->arrange(canvas);
	if (indent >= 0) {
		canvas->content = CH45X_TEXT_FITS;
		view->indent = indent;
		view->first = 0;
		view->skip = 0;
		return;
	}

	canvas->content = CH45X_TEXT_SCROLLS;
	view->indent = 0;
	if (view->first >= message->nr_cells + canvas->style.gap)
		view->first = 0;
	if (view->skip >= canvas->renderer->steps(canvas, view->first))
		view->skip = 0;
}

/* Free the message, and stop scrolling. The segments or pixels are now the caller's to set. */
void ch45x_message_drop(struct ch45x_canvas *canvas)
{
	lockdep_assert_held(&canvas->ch->lock);

	kfree(canvas->message.cells);
	canvas->message = (struct ch45x_message){ };
	canvas->view = (struct ch45x_view){ };
	canvas->content = CH45X_RAW;
}

/*
 * Make a copy of @text the message; it must not point into the old one. The canvas takes over
 * @cells, which ch45x_message_alloc() made for this text, with room for its bytes at the end.
 */
void ch45x_message_replace(struct ch45x_canvas *canvas, const struct ch45x_text *text,
			   struct ch45x_cell *cells)
{
	struct ch45x_message *message = &canvas->message;

	lockdep_assert_held(&canvas->ch->lock);

	ch45x_message_drop(canvas);
	message->cells = cells;
	message->bytes = memcpy(cells + ch45x_max_cells(text), text->bytes, text->len);
	message->len = text->len;
	ch45x_message_arrange(canvas);
}

/* Move a scrolling message on by one digit or pixel. After the gap, count a pass and restart. */
void ch45x_message_step(struct ch45x_canvas *canvas)
{
	struct ch45x_view *view = &canvas->view;

	lockdep_assert_held(&canvas->ch->lock);

	if (++view->skip < canvas->renderer->steps(canvas, view->first))
		return;

	view->skip = 0;
	if (++view->first < canvas->message.nr_cells + canvas->style.gap)
		return;

	view->first = 0;
	view->passes++;
}
