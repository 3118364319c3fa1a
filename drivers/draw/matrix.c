// SPDX-License-Identifier: GPL-2.0-only
/* Draw cells on a dot matrix, and its tiles on modules that may be turned or mirrored. */

#include <asm/byteorder.h>
#include <linux/bitmap.h>
#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/math.h>
#include <linux/string.h>
#include <linux/swab.h>

#include "../display/display.h"

#define CH45X_TILE	8

/* Bytes in a row of pixels, and tiles in a row of tiles */
unsigned int ch45x_matrix_pitch(const struct ch45x_matrix_wiring *matrix)
{
	return DIV_ROUND_UP(matrix->width, CH45X_TILE);
}

/* How many figures of the chosen font fit across; the last needs no gap after it */
unsigned int ch45x_matrix_chars(const struct ch45x_display *display)
{
	const struct ch45x_matrix_wiring *m = &display->ch->wiring.matrix;

	return (m->width + 1) / 
	       (ch45x_dot_glyph(ch45x_dot_font(m->height, display->style.second_font), '0').width + 1);
}

/* Exchange the bits of @mask with those @distance above them. */
static u64 ch45x_exchange(u64 tile, u64 mask, unsigned int distance)
{
	u64 differ = (tile ^ tile >> distance) & mask;

	return tile ^ differ ^ differ << distance;
}

/* Rows become columns: within squares of two, then of four, then of eight. */
static u64 ch45x_transpose(u64 tile)
{
	tile = ch45x_exchange(tile, 0x00aa00aa00aa00aaULL, 7);
	tile = ch45x_exchange(tile, 0x0000cccc0000ccccULL, 14);

	return ch45x_exchange(tile, 0x00000000f0f0f0f0ULL, 28);
}

/* The glyph of a cell. A position of the gap has no columns, and is as wide as a figure. */
static struct ch45x_dot_glyph ch45x_matrix_glyph(const struct ch45x_display *display,
						 unsigned int index)
{
	const struct ch45x_glyph_set *glyphs = &display->glyphs;
	const struct ch45x_own_glyph *own;

	if (index >= display->nr_cells)
		return (struct ch45x_dot_glyph){ NULL, ch45x_dot_glyph(glyphs->dots, '0').width };

	own = ch45x_own_glyph(glyphs, display->cells[index].glyph);
	if (own)
		return (struct ch45x_dot_glyph){ own->columns, own->width };

	return ch45x_dot_glyph(glyphs->dots, display->cells[index].glyph);
}

static unsigned int ch45x_matrix_steps(const struct ch45x_display *display, unsigned int index)
{
	return ch45x_matrix_glyph(display, index).width + 1;
}

/* Take up a font, and return the columns that the message leaves; below 0 if it does not fit. */
static int ch45x_matrix_try(struct ch45x_display *display, bool narrow)
{
	const struct ch45x_matrix_wiring *m = &display->ch->wiring.matrix;
	int spare = m->width + 1;
	unsigned int index;

	display->glyphs.dots = ch45x_dot_font(m->height, narrow);
	for (index = 0; index < display->nr_cells && spare >= 0; index++)
		spare -= ch45x_matrix_steps(display, index);

	return spare;
}

static void ch45x_matrix_arrange(struct ch45x_display *display)
{
	int narrow = ch45x_matrix_try(display, true);
	int spare = ch45x_matrix_try(display, display->style.second_font);

	if (spare < 0 && narrow >= 0)
		spare = ch45x_matrix_try(display, true);

	display->scrolls = spare < 0;
	display->indent = ch45x_indent(display->style.align, max(spare, 0));
}

static void ch45x_matrix_render(struct ch45x_display *display)
{
	const struct ch45x_matrix_wiring *m = &display->ch->wiring.matrix;
	unsigned int top = (m->height - ch45x_dot_font_height(display->glyphs.dots)) / 2;
	unsigned int x = display->indent, index = display->first, pitch = ch45x_matrix_pitch(m);
	unsigned int end = display->nr_cells + (display->scrolls ? display->style.gap : 0);
	/* A strip of columns, with room for a glyph that is cut off at either end */
	u8 strip[(CH45X_MAX_CHIPS + 3) * CH45X_TILE] = { };
	u64 *row = &display->tiles[top / CH45X_TILE * pitch];

	while (x < display->skip + m->width && index < end) {
		struct ch45x_dot_glyph glyph = ch45x_matrix_glyph(display, index);

		if (glyph.columns)
			memcpy(strip + x, glyph.columns, glyph.width);
		x += glyph.width + 1;

		if (++index == end && display->scrolls)
			index = 0;
	}

	memset(strip + display->skip + m->width, 0, CH45X_TILE);
	memset(display->tiles, 0, m->nr_blocks * sizeof(*row));
	top %= CH45X_TILE;

	/* The text may lie across two rows of tiles. */
	for (x = 0; x < pitch; x++) {
		__le64 columns;
		u64 tile;

		memcpy(&columns, strip + display->skip + x * CH45X_TILE, sizeof(columns));
		tile = ch45x_transpose(le64_to_cpu(columns));
		row[x] = tile << top * CH45X_TILE;
		if (top && tile >> (CH45X_TILE - top) * CH45X_TILE)
			row[x + pitch] = tile >> (CH45X_TILE - top) * CH45X_TILE;
	}
}

static __always_inline u32 ch45x_four_rows(const u8 *p, unsigned int pitch)
{
	return (u32)p[3 * pitch] << 24 | p[2 * pitch] << 16 | p[pitch] << 8 | *p;
}

/* Take the tiles from a framebuffer's rows. Rows past the last are read, and never shown. */
void ch45x_matrix_load(struct ch45x_display *display, const u8 *pixels)
{
	const struct ch45x_matrix_wiring *m = &display->ch->wiring.matrix;
	unsigned int x, y, pitch = ch45x_matrix_pitch(m);
	u64 *tile = display->tiles;

	for (y = 0; y < m->height; y += CH45X_TILE) {
		for (x = 0; x < pitch; x++) {
			const u8 *p = pixels + y * pitch + x;

			*tile++ = ch45x_four_rows(p, pitch) |
				  (u64)ch45x_four_rows(p + 4 * pitch, pitch) << 32;
		}
	}
}

/* A matrix has every LED of its chips, so whole registers are set, eight at a time. */
static void ch45x_matrix_paint(struct ch45x_display *display)
{
	struct ch45x *ch = display->ch;
	const struct ch45x_matrix_wiring *m = &ch->wiring.matrix;
	unsigned int i, unused = (CH45X_TILE - m->rows) * CH45X_TILE;
	u64 keep = display->visible && !display->blink.off ? ~0ULL : 0;
	u64 flip = ch->wiring.invert ? ~0ULL : 0;
	bool lone = ch->wiring.nr_chips == 1;

	for (i = 0; i < m->nr_blocks; i++) {
		const struct ch45x_block block = m->blocks[i];
		u64 regs = display->tiles[block.tile] & keep;
		__le64 bytes;

		if (block.transposed)
			regs = ch45x_transpose(regs);
		if (block.flip_bits)
			regs = swab64((u64)bitrev32(regs) << 32 | bitrev32(regs >> 32));
		if (block.flip_regs)
			regs = swab64(regs) >> unused;

		bytes = cpu_to_le64((regs ^ flip) << m->first_dig * CH45X_TILE);
		memcpy(&ch->chips[lone ? 0 : i].want.val[lone ? i * CH45X_TILE : 0], &bytes,
		       sizeof(bytes));
	}

	ch45x_mark_dirty(ch);
}

/* Any position blinks the whole. */
static bool ch45x_matrix_blinks(const struct ch45x_display *display)
{
	return memchr_inv(display->tiles, 0, sizeof(display->tiles));
}

static void ch45x_matrix_want_blink(struct ch45x_display *display)
{
	ch45x_update_all(display->ch, display->ch->chip->leds.blink.reg, 0xff,
			 bitmap_empty(display->blink.positions, CH45X_MAX_DIGITS) ? 0 : 0xff);
}

const struct ch45x_renderer ch45x_matrix = {
	.arrange = ch45x_matrix_arrange,
	.steps = ch45x_matrix_steps,
	.render = ch45x_matrix_render,
	.paint = ch45x_matrix_paint,
	.blinks = ch45x_matrix_blinks,
	.want_blink = ch45x_matrix_want_blink,
};
