// SPDX-License-Identifier: GPL-2.0-only
/* Draw cells on a row of digits. */

#include <linux/bitmap.h>
#include <linux/bitops.h>

#include "../display/display.h"

static void ch45x_digits_arrange(struct ch45x_display *display)
{
	int indent = ch45x_layout(&display->ch->wiring, display->style.align, display->cells,
				  &display->nr_cells);

	display->scrolls = indent < 0;
	display->indent = max(indent, 0);
}

static unsigned int ch45x_digits_steps(const struct ch45x_display *display, unsigned int index)
{
	return 1;
}

static void ch45x_digit_render(struct ch45x_display *display, unsigned int position,
			       struct ch45x_cell cell)
{
	const struct ch45x_wiring *w = &display->ch->wiring;
	const struct ch45x_own_glyph *own = ch45x_own_glyph(&display->glyphs, cell.glyph);
	struct ch45x_digit *digit = &display->digits[position];

	/* A colon that has scrolled away from its LED becomes a dot. */
	digit->colon = cell.marks & CH45X_MARK_COLON && w->digits[position].has_colon;
	if (own)
		digit->pattern = own->pattern;
	else
		digit->pattern = ch45x_segment_glyph(&display->font, w->nr_segments, cell.glyph);

	if (cell.marks & ~(digit->colon ? CH45X_MARK_COLON : 0))
		digit->pattern |= BIT(w->nr_segments);
}

static void ch45x_digits_render(struct ch45x_display *display)
{
	static const struct ch45x_cell blank = { .glyph = CH45X_GLYPH_NONE };
	/* Below zero, it is as far from any cell as it is in the gap. */
	unsigned int position, index = display->first - display->indent;

	for (position = 0; position < display->ch->wiring.nr_digits; position++, index++) {
		if (display->scrolls && index == display->nr_cells + display->style.gap)
			index = 0;

		ch45x_digit_render(display, position,
				   index < display->nr_cells ? display->cells[index] : blank);
	}
}

static bool ch45x_blinked_off(const struct ch45x_display *display, unsigned int position)
{
	return display->blink.off && test_bit(position, display->blink.positions);
}

/* In raw patterns, the dot's bit lights a colon that is wired in its place. */
static bool ch45x_colon_is_lit(const struct ch45x_display *display, unsigned int position)
{
	const struct ch45x_wiring *w = &display->ch->wiring;

	if (!display->raw)
		return display->digits[position].colon;

	return !ch45x_has_dot(w, position) &&
	       display->digits[position].pattern & BIT(w->nr_segments);
}

/* Only the segments that change are looked up. */
static void ch45x_digit_paint(struct ch45x_display *display, unsigned int position)
{
	const u16 *addresses = display->ch->wiring.digits[position].addresses;
	struct ch45x_digit *digit = &display->digits[position];
	u32 changed, pattern = digit->pattern & GENMASK(display->ch->wiring.nr_segments, 0);

	if (!display->visible || ch45x_blinked_off(display, position))
		pattern = 0;

	for (changed = pattern ^ digit->painted; changed; changed &= changed - 1) {
		u16 point = addresses[__ffs(changed)];

		if (point != CH45X_NO_LED)
			ch45x_update_led(display->ch, point, pattern & changed & -changed);
	}

	digit->painted = pattern;
}

static void ch45x_digits_paint(struct ch45x_display *display)
{
	const struct ch45x_wiring *w = &display->ch->wiring;
	unsigned int i;

	for (i = 0; i < w->nr_digits; i++)
		ch45x_digit_paint(display, i);

	for (i = 0; i < w->nr_colons; i++) {
		const struct ch45x_colon *colon = &w->colons[i];

		ch45x_update_led(display->ch, colon->address,
			    display->visible && ch45x_colon_is_lit(display, colon->position) &&
			    !(colon->on_digit && ch45x_blinked_off(display, colon->position)));
	}
}

static bool ch45x_digits_blinks(const struct ch45x_display *display)
{
	unsigned int position;

	for_each_set_bit(position, display->blink.positions, display->ch->wiring.nr_digits)
		if (display->digits[position].pattern || ch45x_colon_is_lit(display, position))
			return true;

	return false;
}

/* The chip blinks whole DIG lines, with whatever else is on them. */
static void ch45x_digits_want_blink(struct ch45x_display *display)
{
	struct ch45x *ch = display->ch;
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned int position, reg = ch->chip->leds.blink.reg;

	ch45x_update_all(ch, reg, 0xff, 0);

	for_each_set_bit(position, display->blink.positions, w->nr_digits) {
		unsigned int dig = w->digits[position].dig;

		ch45x_update(ch, dig / CH45X_DIGS, reg, BIT(dig % CH45X_DIGS), 0xff);
	}
}

const struct ch45x_renderer ch45x_digits = {
	.arrange = ch45x_digits_arrange,
	.steps = ch45x_digits_steps,
	.render = ch45x_digits_render,
	.paint = ch45x_digits_paint,
	.blinks = ch45x_digits_blinks,
	.want_blink = ch45x_digits_want_blink,
};
