// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lay a text out on digits: decide where it stands, and which of its full stops,
 * commas and colons go into the dot or colon LEDs after a digit. Such a character
 * is called a mark. A mark that finds no LED takes a position of its own.
 */

#include <linux/errno.h>

#include "text.h"

/**
 * struct ch45x_attempt - one way to lay a text out, which may or may not make it fit
 * @wiring: tells where there are dots and colons
 * @indent: the position of the first cell
 * @squeeze: to save a position, a colon's LEDs may also take a full stop or a comma, which
 *	lights them, or a space, which leaves them dark
 * @scrolls: the cells will pass every position, so a dot counts only if every digit has one
 */
struct ch45x_attempt {
	const struct ch45x_wiring *wiring;
	unsigned int indent;
	bool squeeze;
	bool scrolls;
};

/* Return the CH45X_MARK_* that @glyph can be shown as, or 0. */
static u8 ch45x_mark_of(unsigned int glyph)
{
	if (glyph == '.' || glyph == ',')
		return CH45X_MARK_DOT;

	return glyph == ':' ? CH45X_MARK_COLON : 0;
}

/* Return whether a colon is wired after the position that the cell at @index gets. */
static bool ch45x_colon_after(const struct ch45x_attempt *a, unsigned int index)
{
	index += a->indent;

	return index < a->wiring->nr_digits && a->wiring->digits[index].has_colon;
}

/* Return whether the cell at @index, which has the marks @taken, has a free LED for @mark. */
static bool ch45x_mark_fits(const struct ch45x_attempt *a, unsigned int index, u8 taken, u8 mark)
{
	const struct ch45x_wiring *w = a->wiring;
	bool has_dot = w->all_dots || (!a->scrolls && a->indent + index < w->nr_digits &&
				       ch45x_has_dot(w, a->indent + index));

	/* Where no colon is wired, the dot shows either kind of mark. */
	if (!ch45x_colon_after(a, index))
		return has_dot && !taken;

	return !(taken & mark) && (mark == CH45X_MARK_COLON || has_dot);
}

/*
 * Return how many of the @count @cells remain when each mark has joined the cell
 * before it, where it can. With @join the cells are changed so; without, only counted.
 */
static unsigned int ch45x_place(const struct ch45x_attempt *a, struct ch45x_cell *cells,
				unsigned int count, bool join)
{
	unsigned int i, n = 0;
	u8 taken = 0;	/* the LEDs that are in use after cell n - 1 */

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
			/* Begin a new cell. A mark lights its LED there, beside a blank digit. */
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

/*
 * Set @a->indent so that the text fits, and return whether that is possible. Which marks
 * find an LED depends on where the text stands, and its length depends on that. So begin
 * with the indent of its shortest possible form, and try each smaller one.
 */
static bool ch45x_find_indent(struct ch45x_attempt *a, enum ch45x_align align,
			      struct ch45x_cell *cells, unsigned int count)
{
	unsigned int i, n = 0, room = a->wiring->nr_digits;

	for (i = 0; i < count; i++)
		if (cells[i].glyph != ' ' && !ch45x_mark_of(cells[i].glyph))
			n++;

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
 * @wiring: tells where there are digits, dots and colons
 * @align: where a text that fits should stand
 * @cells: the cells from ch45x_text_to_cells(), which are changed in place
 * @count: the number of cells, which is updated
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
