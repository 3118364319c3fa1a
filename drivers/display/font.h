/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CH45X_FONT_H
#define CH45X_FONT_H

#include <linux/types.h>

#define CH45X_FONT_GLYPHS	128

enum ch45x_extra_glyph {
	CH45X_GLYPH_NONE = CH45X_FONT_GLYPHS,
	CH45X_GLYPH_DEGREE,
	CH45X_GLYPH_HIGH_EQUALS,	/* the chips' own "=", which the kernel's font lacks */
	CH45X_NR_GLYPHS
};

/* The kernel's formats: a byte a glyph for 7 segments, else a big-endian word */
union ch45x_segment_font {
	u8 narrow[CH45X_FONT_GLYPHS];
	__be16 wide[CH45X_FONT_GLYPHS];
};

size_t ch45x_segment_font_size(unsigned int nr_segments);
void ch45x_segment_font_init(union ch45x_segment_font *font, unsigned int nr_segments);
u32 ch45x_segment_glyph(const union ch45x_segment_font *font, unsigned int nr_segments, u8 glyph);

/**
 * struct ch45x_dot_glyph - a character on a matrix
 * @width: its columns, with the gap after it
 * @columns: those from the left, each with the top row in its lowest bit
 */
struct ch45x_dot_glyph {
	u8 width;
	u8 columns[5];
};

unsigned int ch45x_dot_font_height(unsigned int room);
const struct ch45x_dot_glyph *ch45x_dot_font(unsigned int height);

#endif
