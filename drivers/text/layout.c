// SPDX-License-Identifier: GPL-2.0-only
/* Where a text stands on digits, and which of its characters go into dots and colons. */

#include <linux/errno.h>

#include "text.h"

/**
 * struct ch45x_attempt - one way to lay a text out
 * @wiring: says where there are dots and colons
 * @indent: the position of the first cell
 * @squeeze: a blank, full stop or comma may go into a colon
 * @scrolls: the cells will pass every position
 */
struct ch45x_attempt {
	const struct ch45x_wiring *wiring;
	unsigned int indent;
	bool squeeze;
	bool scrolls;
};

/* The blank positions, or columns, before a text that leaves so many spare */
unsigned int ch45x_indent(enum ch45x_align align, unsigned int spare)
{
	return align == CH45X_RIGHT ? spare : align == CH45X_CENTER ? spare / 2 : 0;
}

static u8 ch45x_mark_of(unsigned int glyph)
{
	return glyph == '.' || glyph == ',' ? CH45X_MARK_DOT : glyph == ':' ? CH45X_MARK_COLON : 0;
}

static bool ch45x_colon_after(const struct ch45x_attempt *a, unsigned int index)
{
	index += a->indent;

	return index < a->wiring->nr_digits && a->wiring->digits[index].has_colon;
}

/* Whether a mark has an LED of its own in the cell at @index, where @taken are spoken for */
static bool ch45x_mark_fits(const struct ch45x_attempt *a, unsigned int index, u8 taken, u8 mark)
{
	const struct ch45x_wiring *w = a->wiring;
	bool has_dot = w->all_dots || (!a->scrolls && a->indent + index < w->nr_digits &&
				       ch45x_has_dot(w, a->indent + index));

	if (!ch45x_colon_after(a, index))
		return has_dot && !taken;

	return !(taken & mark) && (mark == CH45X_MARK_COLON || has_dot);
}

/* Return how many cells are left when the marks have their places. Only @join changes them. */
static unsigned int ch45x_place(const struct ch45x_attempt *a, struct ch45x_cell *cells,
				unsigned int count, bool join)
{
	unsigned int i, n = 0;
	u8 taken = 0;

	for (i = 0; i < count; i++) {
		struct ch45x_cell cell = cells[i];
		u8 mark = ch45x_mark_of(cell.glyph);

		if (mark && n && ch45x_mark_fits(a, n - 1, taken, mark)) {
			taken |= mark;
		} else if (a->squeeze && (mark || cell.glyph == ' ') && n &&
			   ch45x_colon_after(a, n - 1) && !(taken & CH45X_MARK_COLON)) {
			taken |= CH45X_MARK_COLON;
			mark = mark ? CH45X_MARK_COLON : 0;
		} else {
			if (mark && ch45x_mark_fits(a, n, 0, mark))
				cell.glyph = CH45X_GLYPH_NONE;
			else
				mark = 0;

			if (join)
				cells[n] = cell;
			taken = mark;
			n++;
		}

		if (join)
			cells[n - 1].marks |= mark;
	}

	return n;
}

/* What a mark can join depends on where the text stands, so each place is tried, the best first. */
static bool ch45x_find_indent(struct ch45x_attempt *a, enum ch45x_align align,
			      struct ch45x_cell *cells, unsigned int count)
{
	unsigned int i, n = 0, room = a->wiring->nr_digits;

	for (i = 0; i < count; i++)
		n += cells[i].glyph != ' ' && !ch45x_mark_of(cells[i].glyph);

	/* A position holds no more than a glyph, a dot and a colon. */
	if (n > room || count > 3 * room)
		return false;

	a->indent = ch45x_indent(align, room - n);
	do {
		n = ch45x_place(a, cells, count, false);
		if (n <= room && a->indent <= ch45x_indent(align, room - n))
			return true;
	} while (a->indent--);

	return false;
}

/**
 * ch45x_layout() - join marks to the cells before them
 * @wiring: says where there are digits, dots and colons
 * @align: where a text that fits should stand
 * @cells: as ch45x_text_to_cells() left them
 * @count: how many there are, before and after
 *
 * Return: the position of the first cell, or -E2BIG if the text has to scroll.
 */
int ch45x_layout(const struct ch45x_wiring *wiring, enum ch45x_align align,
		 struct ch45x_cell *cells, unsigned int *count)
{
	struct ch45x_attempt a = { .wiring = wiring };

	if (!ch45x_find_indent(&a, align, cells, *count)) {
		a.squeeze = true;
		if (!wiring->nr_colons || !ch45x_find_indent(&a, align, cells, *count))
			a = (struct ch45x_attempt){ .wiring = wiring, .scrolls = true };
	}

	*count = ch45x_place(&a, cells, *count, true);

	return a.scrolls ? -E2BIG : a.indent;
}
