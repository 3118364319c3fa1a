// SPDX-License-Identifier: GPL-2.0-only
/*
 * Look glyphs up in the fonts for dot matrices.
 *
 * The fonts are drawn in the .txt files of this folder, from which "make tables"
 * writes dots-generated.h. That file has:
 *
 *   ch45x_dot_columns[]    the columns of all glyphs; glyphs share the columns that they can
 *   ch45x_dot_chars[]      the characters that any font has, as ranges in ascending order
 *   ch45x_font_*           each font, with an entry for each character of ch45x_dot_chars[]
 *   ch45x_narrow_glyphs[]  the glyphs in which the narrow font differs from the normal one
 *
 * The tables are constant, so nothing here needs a lock.
 */

#include <linux/kernel.h>

#include "font.h"

struct ch45x_char_range {
	u16 first;
	u16 last;
};

struct ch45x_narrow_glyph {
	u16 c;
	struct ch45x_dot_entry entry;
};

/* This font has no entries of its own; see ch45x_dot_find(). */
static const struct ch45x_dot_font ch45x_font_narrow = { .height = 7 };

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

/* Return the entry for the character @c, or NULL if no font has that. */
static const struct ch45x_dot_entry *ch45x_dot_find(const struct ch45x_dot_font *font, u32 c)
{
	unsigned int i, index = 0;

	if (font == &ch45x_font_narrow) {
		for (i = 0; i < ARRAY_SIZE(ch45x_narrow_glyphs); i++)
			if (ch45x_narrow_glyphs[i].c == c)
				return &ch45x_narrow_glyphs[i].entry;

		font = &ch45x_font_normal;
	}

	for (i = 0; i < ARRAY_SIZE(ch45x_dot_chars) && c >= ch45x_dot_chars[i].first; i++) {
		const struct ch45x_char_range *range = &ch45x_dot_chars[i];

		if (c <= range->last)
			return &font->glyphs[index + c - range->first];

		index += range->last - range->first + 1;
	}

	return NULL;
}

/* Return the glyph of the character @c. Its width is 0 if @font has none. */
struct ch45x_dot_glyph ch45x_dot_glyph(const struct ch45x_dot_font *font, u32 c)
{
	const struct ch45x_dot_entry *entry = ch45x_dot_find(font, c);
	struct ch45x_dot_glyph glyph = { };

	if (entry) {
		glyph.columns = &ch45x_dot_columns[entry->offset];
		glyph.width = entry->width;
	}

	return glyph;
}
