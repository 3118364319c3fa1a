// SPDX-License-Identifier: GPL-2.0-only
/* Draw cells on a dot matrix, and its tiles on modules that may be turned or mirrored. */

#include <asm/byteorder.h>
#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/math.h>
#include <linux/string.h>
#include <linux/swab.h>

#include "display.h"

#define CH45X_TILE	8

/* Bytes in a row of pixels, and tiles in a row of tiles */
unsigned int ch45x_matrix_pitch(const struct ch45x_matrix_wiring *matrix)
{
	return DIV_ROUND_UP(matrix->width, CH45X_TILE);
}

static const struct ch45x_dot_glyph *ch45x_matrix_font(const struct ch45x_matrix_wiring *matrix)
{
	return ch45x_dot_font(ch45x_dot_font_height(matrix->height));
}

/* How many figures fit across; the last needs no gap after it */
unsigned int ch45x_matrix_chars(const struct ch45x_matrix_wiring *matrix)
{
	return (matrix->width + 1) / ch45x_matrix_font(matrix)['0'].width;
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

static bool ch45x_matrix_overflows(const struct ch45x_display *display)
{
	const struct ch45x_matrix_wiring *m = &display->ch->wiring.matrix;
	const struct ch45x_dot_glyph *font = ch45x_matrix_font(m);
	unsigned int index, width = 0;

	for (index = 0; index < display->nr_cells && width <= m->width + 1; index++)
		width += font[display->cells[index].glyph].width;

	return width > m->width + 1;
}

static void ch45x_matrix_step(struct ch45x_display *display)
{
	const struct ch45x_dot_glyph *font = ch45x_matrix_font(&display->ch->wiring.matrix);

	if (++display->skip < font[display->cells[display->first].glyph].width)
		return;

	display->skip = 0;
	display->first = (display->first + 1) % display->nr_cells;
}

static void ch45x_matrix_render(struct ch45x_display *display)
{
	const struct ch45x_matrix_wiring *m = &display->ch->wiring.matrix;
	const struct ch45x_dot_glyph *font = ch45x_matrix_font(m), *glyph;
	unsigned int top = (m->height - ch45x_dot_font_height(m->height)) / 2;
	unsigned int x = 0, index = display->first, pitch = ch45x_matrix_pitch(m);
	/* A strip of columns, with room for a glyph that is cut off at either end */
	u8 strip[(CH45X_MAX_CHIPS + 3) * CH45X_TILE];
	u64 *row = &display->tiles[top / CH45X_TILE * pitch];

	while (x < display->skip + m->width && index < display->nr_cells) {
		glyph = &font[display->cells[index].glyph];
		memcpy(strip + x, glyph->columns, sizeof(glyph->columns));
		x += glyph->width;

		if (++index == display->nr_cells && display->scrolls)
			index = 0;
	}

	x = min(x, display->skip + m->width);
	memset(strip + x, 0, display->skip + pitch * CH45X_TILE - x);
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

/* Take the tiles from a framebuffer's rows. Rows past the last are read, and never shown. */
void ch45x_matrix_load(struct ch45x_display *display, const u8 *pixels)
{
	const struct ch45x_matrix_wiring *m = &display->ch->wiring.matrix;
	unsigned int x, y, pitch = ch45x_matrix_pitch(m);
	u64 *tile = display->tiles;

	for (y = 0; y < m->height; y += CH45X_TILE) {
		for (x = 0; x < pitch; x++) {
			const u8 *p = pixels + y * pitch + x, *q = p + 4 * pitch;

			*tile++ = (u32)p[3 * pitch] << 24 | p[2 * pitch] << 16 | p[pitch] << 8 | *p |
				  (u64)((u32)q[3 * pitch] << 24 | q[2 * pitch] << 16 |
					q[pitch] << 8 | *q) << 32;
		}
	}
}

/* A matrix has every LED of its chips, so whole registers are set, eight at a time. */
static void ch45x_matrix_paint(struct ch45x_display *display)
{
	struct ch45x *ch = display->ch;
	const struct ch45x_matrix_wiring *m = &ch->wiring.matrix;
	unsigned int i, unused = (CH45X_TILE - m->rows) * CH45X_TILE;
	u64 flip = ch->wiring.invert ? ~0ULL : 0, keep = display->visible ? ~0ULL : 0;
	bool lone = ch->wiring.nr_chips == 1;

	for (i = 0; i < m->nr_blocks; i++) {
		const struct ch45x_block block = m->blocks[i];
		u64 regs = display->tiles[block.tile] & keep;

		if (block.transposed)
			regs = ch45x_transpose(regs);
		if (block.flip_bits)
			regs = swab64((u64)bitrev32(regs) << 32 | bitrev32(regs >> 32));
		if (block.flip_regs)
			regs = swab64(regs) >> unused;

		ch->chips[lone ? 0 : i].want.eights[lone ? i : 0] =
			cpu_to_le64((regs ^ flip) << m->first_dig * CH45X_TILE);
	}

	ch->dirty = BIT(ch->wiring.nr_chips) - 1;
}

const struct ch45x_renderer ch45x_matrix = {
	.overflows = ch45x_matrix_overflows,
	.step = ch45x_matrix_step,
	.render = ch45x_matrix_render,
	.paint = ch45x_matrix_paint,
};
