// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lay a text out on digits: decide where it stands, and which of its full stops,
 * commas and colons go into the dot or colon LEDs after a digit. Such a character
 * is called a mark. A mark that finds no LED takes a position of its own.
 *
 * A position is the index of a digit, from the left. A cell is what one position shows:
 * a glyph, and the marks that have joined it. So "12.34" makes four cells. The wiring is
 * constant, and the caller owns the cells, so nothing here needs a lock.
 */

#include <linux/errno.h>

#include "text.h"

/**
 * struct ch45x_attempt - one way to lay a text out, which may or may not make it fit
 * @wiring: tells where there are dots and colons
 * @indent: the position of the first cell
 * @squeeze: to save a position, a colon's LEDs may also take a full stop or a comma, which
 *	lights them, or a space, which leaves them dark
 * @scrolls: the cells will pass every position, so a dot counts only if every digit has one.
 *	Colons are joined for where the text starts. As it moves, the renderer shows each in
 *	whichever LED the digit has, if any.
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

	/* Where no colon is wired, the renderer lights the dot for either kind of mark. */
	if (!ch45x_colon_after(a, index))
		return has_dot && !taken;

	return !(taken & mark) && (mark == CH45X_MARK_COLON || has_dot);
}

/*
 * Return how many of the @count @cells remain when each mark, and each space that is
 * squeezed, has joined the cell before it where it can. With @join the cells are changed
 * so; without, they are only counted.
 */
static unsigned int ch45x_place(const struct ch45x_attempt *a, struct ch45x_cell *cells,
				unsigned int count, bool join)
{
	unsigned int i, n = 0;
	u8 taken = 0;	/* the kinds of mark that cell n - 1 has already */

	for (i = 0; i < count; i++) {
		struct ch45x_cell cell = cells[i];
		u8 mark = ch45x_mark_of(cell.glyph);

		if (mark && n && ch45x_mark_fits(a, n - 1, taken, mark)) {
			taken |= mark;
		} else if (a->squeeze && (mark || cell.glyph == ' ') && n &&
			   ch45x_colon_after(a, n - 1) && !(taken & CH45X_MARK_COLON)) {
			/* On a clock with no dots, "12.34" lights the colon; "12 34" does not. */
			taken |= CH45X_MARK_COLON;
			mark = mark ? CH45X_MARK_COLON : 0;
		} else {
			/* Begin a new cell. A mark lights an LED there, or else stays a glyph. */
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

	/* Count the cells that need a position in any case. */
	for (i = 0; i < count; i++)
		if (cells[i].glyph != ' ' && !ch45x_mark_of(cells[i].glyph))
			n++;

	/* A position holds no more than a glyph, a dot and a colon. */
	if (n > room || count > 3 * room)
		return false;

	a->indent = ch45x_indent(align, room - n);
	do {
		n = ch45x_place(a, cells, count, false);

		/* The text may stand further left than @align asks, if nothing else fits. */
		if (n <= room && a->indent <= ch45x_indent(align, room - n))
			return true;
	} while (a->indent--);

	return false;
}

/**
 * ch45x_layout() - decide where a text stands, and join its marks to the cells before them
 * @wiring: tells where there are digits, dots and colons
 * @align: where a text that fits should stand
 * @cells: the cells from ch45x_text_to_cells(), which are changed in place
 * @count: the number of cells, which is updated
 *
 * The text is tried as it is, and then squeezed. If neither fits, it is laid out to scroll.
 *
 * Return: the position of the first cell; or -E2BIG if the text has to scroll, in which
 * case @cells and @count are valid too.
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
