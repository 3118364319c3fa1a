// SPDX-License-Identifier: GPL-2.0-only
/*
 * Look glyphs up in the fonts for dot matrices.
 *
 * The fonts are drawn in the .txt files of this folder, from which "make tables"
 * writes dots-generated.h. That file has:
 *
 *   ch45x_dot_chars[]    the characters that any font has, as ranges in ascending order
 *   ch45x_dot_columns[]  the columns of all glyphs; glyphs that look alike share theirs
 *   ch45x_font_*         each font, with an entry for each character of ch45x_dot_chars[]
 */

#include <linux/kernel.h>

#include "font.h"

struct ch45x_char_range {
	u16 first;
	u16 last;
};

/* Where a glyph starts in ch45x_dot_columns[], and how many columns it has */
struct ch45x_dot_entry {
	u16 offset : 12;
	u16 width : 4;
};

struct ch45x_dot_font {
	u8 height;
	struct ch45x_dot_entry glyphs[];
};

#include "dots-generated.h"

/* Return the tallest font that fits on a matrix. Only the font of seven rows has a narrow form. */
const struct ch45x_dot_font *ch45x_dot_font(unsigned int matrix_height, bool narrow)
{
	if (matrix_height >= ch45x_font_normal.height)
		return narrow ? &ch45x_font_narrow : &ch45x_font_normal;
	if (matrix_height >= ch45x_font_five_rows.height)
		return &ch45x_font_five_rows;

	return &ch45x_font_four_rows;
}

unsigned int ch45x_dot_font_height(const struct ch45x_dot_font *font)
{
	return font->height;
}

/* Return the glyph of the character @c. Its width is 0 if @font has none. */
struct ch45x_dot_glyph ch45x_dot_glyph(const struct ch45x_dot_font *font, u32 c)
{
	const struct ch45x_dot_entry *entry = font->glyphs;
	struct ch45x_dot_glyph glyph = { };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ch45x_dot_chars) && c >= ch45x_dot_chars[i].first; i++) {
		const struct ch45x_char_range *range = &ch45x_dot_chars[i];

		if (c <= range->last) {
			entry += c - range->first;
			glyph.columns = &ch45x_dot_columns[entry->offset];
			glyph.width = entry->width;
			break;
		}

		entry += range->last - range->first + 1;
	}

	return glyph;
}
