// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draw on a row of digits. These are the operations of a struct ch45x_renderer:
 * they render the message's cells as a pattern of segments for each digit, and
 * paint those patterns into the wanted state of the chips. The caller then sends that.
 *
 * A cell is a glyph with its dot or colon. The picture is the digits' patterns, before
 * any are blanked. Some chips blink by themselves, a whole DIG line at a time. On the
 * others the driver blinks, by painting a digit blank for half of the time.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/lockdep.h>

#include "canvas.h"

/* Join dots and colons to their cells. Return the indent, or below 0 if the text must scroll. */
static int ch45x_digits_arrange(struct ch45x_canvas *canvas)
{
	lockdep_assert_held(&canvas->ch->lock);

	return ch45x_layout(&canvas->ch->wiring, canvas->style.align, canvas->message.cells,
			    &canvas->message.nr_cells);
}

/* Every cell leaves the display in one step of scrolling. */
static unsigned int ch45x_digits_steps(const struct ch45x_canvas *canvas, unsigned int index)
{
	return 1;
}

/* Draw @cell at @position, with the user's own glyph if there is one, or else the font's. */
static void ch45x_digit_render(struct ch45x_canvas *canvas, unsigned int position,
			       struct ch45x_cell cell)
{
	const struct ch45x_own_glyph *own = ch45x_own_glyph(&canvas->glyphs, cell.glyph);
	const struct ch45x_wiring *w = &canvas->ch->wiring;
	struct ch45x_digit *digit = &canvas->digits[position];

	if (own)
		digit->pattern = own->pattern;
	else
		digit->pattern = ch45x_segment_glyph(&canvas->font, w->nr_segments, cell.glyph);

	digit->colon = (cell.marks & CH45X_MARK_COLON) && w->digits[position].has_colon;
	if (digit->colon)
		cell.marks &= ~CH45X_MARK_COLON;

	/* The dot also stands in for a colon that has scrolled to a digit with no colon LEDs. */
	if (cell.marks)
		digit->pattern |= BIT(w->nr_segments);
}

static void ch45x_digits_render(struct ch45x_canvas *canvas)
{
	const struct ch45x_message *message = &canvas->message;
	unsigned int position, index = canvas->view.first;

	lockdep_assert_held(&canvas->ch->lock);

	for (position = 0; position < canvas->ch->wiring.nr_digits; position++) {
		struct ch45x_cell cell = { .glyph = CH45X_GLYPH_NONE };

		/* The digits of the indent stay blank. */
		if (position >= canvas->view.indent) {
			if (index < message->nr_cells)
				cell = message->cells[index];
			index++;
		}

		/* After the gap, a scrolling message begins again. */
		if (canvas->content == CH45X_TEXT_SCROLLS &&
		    index == message->nr_cells + canvas->style.gap)
			index = 0;

		ch45x_digit_render(canvas, position, cell);
	}
}

static inline bool ch45x_blinked_off(const struct ch45x_canvas *canvas, unsigned int position)
{
	return canvas->blink.phase == CH45X_BLINK_HIDDEN &&
	       test_bit(position, canvas->blink.positions);
}

/* Return whether the picture lights the colon after @position, supposing that one is wired. */
static bool ch45x_colon_is_lit(const struct ch45x_canvas *canvas, unsigned int position)
{
	const struct ch45x_digit *digit = &canvas->digits[position];
	const struct ch45x_wiring *w = &canvas->ch->wiring;

	if (canvas->content != CH45X_RAW)
		return digit->colon;

	/* In a raw pattern, the dot's bit lights a colon that is wired in place of the dot. */
	return !ch45x_has_dot(w, position) && (digit->pattern & BIT(w->nr_segments));
}

/* Want the digit at @position to show @pattern. Only the segments that change are touched. */
static void ch45x_digit_paint(struct ch45x_canvas *canvas, unsigned int position, u32 pattern)
{
	const struct ch45x_wiring *w = &canvas->ch->wiring;
	const u16 *addresses = w->digits[position].addresses;
	u32 changed = pattern ^ canvas->digits[position].painted;
	unsigned int segment;

	/* The dot comes after the last segment. */
	for (segment = 0; changed && segment <= w->nr_segments; segment++)
		if ((changed & BIT(segment)) && addresses[segment] != CH45X_NO_LED)
			ch45x_update_led(canvas->ch, addresses[segment], pattern & BIT(segment));

	canvas->digits[position].painted = pattern;
}

static void ch45x_digits_paint(struct ch45x_canvas *canvas)
{
	const struct ch45x_wiring *w = &canvas->ch->wiring;
	bool blanked = ch45x_canvas_is_blanked(canvas);
	unsigned int i;

	lockdep_assert_held(&canvas->ch->lock);

	for (i = 0; i < w->nr_digits; i++) {
		bool blank = blanked || ch45x_blinked_off(canvas, i);

		ch45x_digit_paint(canvas, i, blank ? 0 : canvas->digits[i].pattern);
	}

	for (i = 0; i < w->nr_colons; i++) {
		const struct ch45x_colon *colon = &w->colons[i];
		bool lit = !blanked && ch45x_colon_is_lit(canvas, colon->position);

		/* A colon blinks with the digit whose DIG line it shares, as the chips do it. */
		if (colon->on_digit && ch45x_blinked_off(canvas, colon->position))
			lit = false;

		ch45x_update_led(canvas->ch, colon->address, lit);
	}
}

/* Return whether the picture has anything at a position that blinks, and so needs a timer. */
static bool ch45x_digits_blinks(const struct ch45x_canvas *canvas)
{
	unsigned int position;

	lockdep_assert_held(&canvas->ch->lock);

	for (position = 0; position < canvas->ch->wiring.nr_digits; position++)
		if (test_bit(position, canvas->blink.positions) &&
		    (canvas->digits[position].pattern || ch45x_colon_is_lit(canvas, position)))
			return true;

	return false;
}

/* Tell chips that blink by themselves which DIG lines to blink: those of the chosen digits. */
static void ch45x_digits_paint_blink(struct ch45x_canvas *canvas)
{
	struct ch45x *ch = canvas->ch;
	unsigned int position, reg = ch->chip->leds.blink.reg;

	lockdep_assert_held(&ch->lock);

	ch45x_update_all(ch, reg, 0xff, 0);

	for (position = 0; position < ch->wiring.nr_digits; position++) {
		unsigned int dig = ch->wiring.digits[position].dig;
		unsigned int chip = dig / CH45X_DIGS;

		if (test_bit(position, canvas->blink.positions))
			ch45x_update(ch, chip, reg, BIT(dig % CH45X_DIGS), 0xff);
	}
}

const struct ch45x_renderer ch45x_digits = {
	.arrange = ch45x_digits_arrange,
	.steps = ch45x_digits_steps,
	.render = ch45x_digits_render,
	.paint = ch45x_digits_paint,
	.blinks = ch45x_digits_blinks,
	.paint_blink = ch45x_digits_paint_blink,
};
