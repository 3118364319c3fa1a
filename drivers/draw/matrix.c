// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draw on a dot matrix. These are the operations of a struct ch45x_renderer: they
 * render the message's cells as pixels, and paint those into the wanted state of
 * the chips.
 *
 * The picture is painted in tiles of 8 by 8 pixels. Each tile fills a block of
 * up to eight registers, whose module may be mounted turned or mirrored.
 *
 * Text scrolls by one column in each step. The gap is the blank positions between
 * the end of a scrolling message and its next start. On a matrix, the style's
 * second font is the narrow one.
 */

#include <linux/bitmap.h>
#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/lockdep.h>
#include <linux/string.h>
#include <linux/swab.h>

#include "../size.h"
#include "canvas.h"

#define CH45X_TILE	8	/* pixels along each side of a tile */

/* Return the columns that a figure of @font takes, with the blank one after it. */
static unsigned int ch45x_figure_width(const struct ch45x_dot_font *font)
{
	return ch45x_dot_glyph(font, '0').width + 1;
}

/* Return how many figures of the chosen font fit across. The last needs no blank column. */
unsigned int ch45x_matrix_chars(const struct ch45x_canvas *canvas)
{
	const struct ch45x_matrix_wiring *m = &canvas->ch->wiring.matrix;
	const struct ch45x_dot_font *font = ch45x_dot_font(m->height, canvas->style.second_font);

	lockdep_assert_held(&canvas->ch->lock);

	return (m->width + 1) / ch45x_figure_width(font);
}

/* Return the glyph of the message's cell at @index: one that the user defined, or the font's. */
static struct ch45x_dot_glyph ch45x_matrix_glyph(const struct ch45x_canvas *canvas,
						 unsigned int index)
{
	unsigned int glyph = canvas->message.cells[index].glyph;
	const struct ch45x_own_glyph *own = ch45x_own_glyph(&canvas->glyphs, glyph);

	if (own)
		return (struct ch45x_dot_glyph){ .columns = own->columns, .width = own->width };

	return ch45x_dot_glyph(canvas->glyphs.dots, glyph);
}

/* Return the columns of a cell and the blank one after it. In the gap, take those of a figure. */
static noinline_for_size
unsigned int ch45x_matrix_steps(const struct ch45x_canvas *canvas, unsigned int index)
{
	lockdep_assert_held(&canvas->ch->lock);

	if (index >= canvas->message.nr_cells)
		return ch45x_figure_width(canvas->glyphs.dots);

	return ch45x_matrix_glyph(canvas, index).width + 1;
}

/* Switch to a font. Return the columns left free by the message, below 0 if it is too long. */
static int ch45x_matrix_use_font(struct ch45x_canvas *canvas, bool narrow)
{
	const struct ch45x_matrix_wiring *m = &canvas->ch->wiring.matrix;
	int spare = m->width + 1;
	unsigned int index;

	canvas->glyphs.dots = ch45x_dot_font(m->height, narrow);
	for (index = 0; index < canvas->message.nr_cells && spare >= 0; index++)
		spare -= ch45x_matrix_steps(canvas, index);

	return spare;
}

/*
 * Use the chosen font, unless the message would scroll in that and fits in the narrow one.
 * Return the blank columns before the message, or a negative number if it has to scroll.
 */
static int ch45x_matrix_arrange(struct ch45x_canvas *canvas)
{
	int spare;

	lockdep_assert_held(&canvas->ch->lock);

	spare = ch45x_matrix_use_font(canvas, canvas->style.second_font);
	if (spare < 0)
		spare = ch45x_matrix_use_font(canvas, true);
	if (spare < 0)
		return ch45x_matrix_use_font(canvas, canvas->style.second_font);

	return ch45x_indent(canvas->style.align, spare);
}

/* Draw @glyph with its first column at @left and its top row at @top. The sides may cut it. */
static void ch45x_matrix_draw(struct ch45x_canvas *canvas, struct ch45x_dot_glyph glyph, int left,
			      unsigned int top)
{
	const struct ch45x_matrix_wiring *m = &canvas->ch->wiring.matrix;
	unsigned int i, y, pitch = ch45x_matrix_pitch(m);

	for (i = 0; i < glyph.width; i++) {
		unsigned long column = glyph.columns[i];
		int x = left + i;

		if (x < 0 || x >= m->width)
			continue;

		for_each_set_bit(y, &column, BITS_PER_BYTE)
			canvas->pixels[(top + y) * pitch + x / BITS_PER_BYTE] |=
				BIT(x % BITS_PER_BYTE);
	}
}

static void ch45x_matrix_render(struct ch45x_canvas *canvas)
{
	const struct ch45x_matrix_wiring *m = &canvas->ch->wiring.matrix;
	/* The font was chosen to fit the matrix's height. */
	unsigned int top = (m->height - canvas->glyphs.dots->height) / 2;
	unsigned int index = canvas->view.first, nr_cells = canvas->message.nr_cells;
	/* Some columns of the first glyph may have scrolled out already. */
	int x = canvas->view.indent - canvas->view.skip;

	lockdep_assert_held(&canvas->ch->lock);

	memset(canvas->pixels, 0, sizeof(canvas->pixels));

	while (x < (int)m->width) {
		if (index < nr_cells)
			ch45x_matrix_draw(canvas, ch45x_matrix_glyph(canvas, index), x, top);
		x += ch45x_matrix_steps(canvas, index++);

		/* After the gap, a scrolling message begins again. */
		if (canvas->content == CH45X_TEXT_SCROLLS && index == nr_cells + canvas->style.gap)
			index = 0;
	}
}

/* Return one tile of the picture, with a row in each byte and the top row in the lowest. */
static u64 ch45x_matrix_tile(const struct ch45x_canvas *canvas, unsigned int index)
{
	/* A row of pixels has @pitch bytes, and so there are as many tiles across. */
	unsigned int y, pitch = ch45x_matrix_pitch(&canvas->ch->wiring.matrix);
	const u8 *top = &canvas->pixels[index / pitch * pitch * CH45X_TILE + index % pitch];
	u64 tile = 0;

	for (y = 0; y < CH45X_TILE; y++)
		tile |= (u64)top[y * pitch] << (y * BITS_PER_BYTE);

	return tile;
}

/* Swap the bits of @mask in @tile with the bits that are @distance places above them. */
static u64 ch45x_swap_bits(u64 tile, u64 mask, unsigned int distance)
{
	u64 differ = (tile ^ (tile >> distance)) & mask;

	return tile ^ differ ^ (differ << distance);
}

/*
 * Turn the rows of @tile into columns, by the usual method for a matrix of bits:
 * swap the upper right and lower left quarters of each square of 2 by 2 pixels,
 * then of each of 4 by 4, then of the whole. Each mask has the upper right quarters.
 */
static u64 ch45x_transpose(u64 tile)
{
	tile = ch45x_swap_bits(tile, 0x00aa00aa00aa00aaULL, 1 * (CH45X_TILE - 1));
	tile = ch45x_swap_bits(tile, 0x0000cccc0000ccccULL, 2 * (CH45X_TILE - 1));

	return ch45x_swap_bits(tile, 0x00000000f0f0f0f0ULL, 4 * (CH45X_TILE - 1));
}

/* A matrix has every LED of its chips to itself, so whole registers are set. */
static void ch45x_matrix_paint(struct ch45x_canvas *canvas)
{
	struct ch45x *ch = canvas->ch;
	const struct ch45x_matrix_wiring *m = &ch->wiring.matrix;
	bool blank = ch45x_canvas_is_blanked(canvas) || canvas->blink.phase == CH45X_BLINK_HIDDEN;
	unsigned int i, line, rows = m->rows;

	lockdep_assert_held(&ch->lock);

	for (i = 0; i < m->nr_blocks; i++) {
		const struct ch45x_block block = m->blocks[i];
		u64 tile = blank ? 0 : ch45x_matrix_tile(canvas, block.tile);
		u8 *regs;

		/*
		 * A block has a register for each DIG line from the chip's first. A chip that
		 * is not in a cascade may have two blocks, one after the other.
		 */
		if (ch->wiring.nr_chips == 1)
			regs = &ch->chips[0].want.val[CH45X_SEG + i * CH45X_DIGS + m->first_dig];
		else
			regs = &ch->chips[i].want.val[CH45X_SEG + m->first_dig];

		/* With common anodes, an LED is lit by a zero bit. */
		if (ch->wiring.invert)
			tile = ~tile;
		if (block.transposed)
			tile = ch45x_transpose(tile);

		/* Reverse the rows, and drop those that the chip has no DIG line for. */
		if (block.flip_regs)
			tile = swab64(tile) >> (CH45X_TILE - rows) * BITS_PER_BYTE;

		for (line = 0; line < rows; line++, tile >>= BITS_PER_BYTE)
			regs[line] = block.flip_bits ? bitrev8(tile & 0xff) : tile;
	}

	ch45x_mark_dirty(ch);
}

/* Return whether blinking could be seen. A matrix blinks as a whole, so any lit pixel counts. */
static bool ch45x_matrix_blinks(const struct ch45x_canvas *canvas)
{
	lockdep_assert_held(&canvas->ch->lock);

	return memchr_inv(canvas->pixels, 0, sizeof(canvas->pixels));
}

/* Tell chips that can blink by themselves to blink all their DIG lines, or none. */
static void ch45x_matrix_paint_blink(struct ch45x_canvas *canvas)
{
	bool blinks = !bitmap_empty(canvas->blink.positions, CH45X_MAX_DIGITS);

	lockdep_assert_held(&canvas->ch->lock);

	ch45x_update_all(canvas->ch, canvas->ch->chip->leds.blink.reg, 0xff, blinks ? 0xff : 0);
}

const struct ch45x_renderer ch45x_matrix = {
	.arrange = ch45x_matrix_arrange,
	.steps = ch45x_matrix_steps,
	.render = ch45x_matrix_render,
	.paint = ch45x_matrix_paint,
	.blinks = ch45x_matrix_blinks,
	.paint_blink = ch45x_matrix_paint_blink,
};
