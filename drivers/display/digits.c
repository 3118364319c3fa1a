// SPDX-License-Identifier: GPL-2.0-only
/* Draw cells on a row of digits. */

#include <linux/bitmap.h>
#include <linux/bitops.h>

#include "display.h"

static bool ch45x_digits_overflow(const struct ch45x_display *display)
{
	return display->nr_cells > display->ch->wiring.nr_digits;
}

static void ch45x_digits_step(struct ch45x_display *display)
{
	display->first = (display->first + 1) % display->nr_cells;
}

static void ch45x_digit_render(struct ch45x_display *display, unsigned int position,
			       struct ch45x_cell cell)
{
	const struct ch45x_wiring *w = &display->ch->wiring;
	struct ch45x_digit *digit = &display->digits[position];

	/* A colon that has scrolled away from its LED becomes a dot. */
	digit->colon = cell.marks & CH45X_MARK_COLON && w->digits[position].has_colon;
	digit->pattern = ch45x_segment_glyph(&display->font, w->nr_segments, cell.glyph);
	if (cell.marks & ~(digit->colon ? CH45X_MARK_COLON : 0))
		digit->pattern |= BIT(w->nr_segments);
}

static void ch45x_digits_render(struct ch45x_display *display)
{
	static const struct ch45x_cell blank = { .glyph = CH45X_GLYPH_NONE };
	unsigned int position, index = display->first;

	for (position = 0; position < display->ch->wiring.nr_digits; position++, index++) {
		if (display->scrolls && index == display->nr_cells)
			index = 0;

		ch45x_digit_render(display, position,
				   index < display->nr_cells ? display->cells[index] : blank);
	}
}

/* Only the segments that change are looked up. */
static void ch45x_digit_paint(struct ch45x_display *display, unsigned int position)
{
	const u16 *points = display->ch->wiring.digits[position].points;
	struct ch45x_digit *digit = &display->digits[position];
	u32 changed, pattern = display->visible ? digit->pattern : 0;

	pattern &= GENMASK(display->ch->wiring.nr_segments, 0);

	for (changed = pattern ^ digit->painted; changed; changed &= changed - 1)
		if (points[__ffs(changed)] != CH45X_NO_POINT)
			ch45x_light(display->ch, points[__ffs(changed)], pattern & changed & -changed);

	digit->painted = pattern;
}

static void ch45x_digits_paint(struct ch45x_display *display)
{
	const struct ch45x_wiring *w = &display->ch->wiring;
	unsigned int i;

	for (i = 0; i < w->nr_digits; i++)
		ch45x_digit_paint(display, i);

	for (i = 0; i < w->nr_colons; i++)
		ch45x_light(display->ch, w->colons[i].point, display->visible && !display->raw &&
			    display->digits[w->colons[i].position].colon);
}

static void ch45x_digits_patch(struct ch45x_display *display, unsigned int index)
{
	ch45x_digit_render(display, index, display->cells[index]);
	ch45x_digit_paint(display, index);
}

const struct ch45x_renderer ch45x_digits = {
	.overflows = ch45x_digits_overflow,
	.step = ch45x_digits_step,
	.render = ch45x_digits_render,
	.paint = ch45x_digits_paint,
	.patch = ch45x_digits_patch,
};

/* The chip blinks whole DIG lines, with whatever else is on them. */
void ch45x_digits_want_blink(struct ch45x_display *display)
{
	struct ch45x *ch = display->ch;
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned int position, reg = ch->chip->lights.blink.reg;

	ch45x_update_all(ch, reg, 0xff, 0);

	for_each_set_bit(position, display->blink, w->nr_digits) {
		unsigned int dig = w->digits[position].dig;

		ch45x_update(ch, dig / CH45X_DIGS, reg, BIT(dig % CH45X_DIGS), 0xff);
	}
}
