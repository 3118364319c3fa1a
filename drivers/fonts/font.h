/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CH45X_FONT_H
#define CH45X_FONT_H

#include <linux/types.h>

#define CH45X_FONT_GLYPHS	128
#define CH45X_MAX_COLUMNS	8
#define CH45X_NR_SIGNS		53	/* the entries of ch45x_signs[] in fold.c */

/* Beyond ASCII. Digits have none of those between the degree sign and the user's own. */
enum ch45x_glyph {
	CH45X_GLYPH_NONE = CH45X_FONT_GLYPHS,	/* blank on digits, and a box on a matrix */
	CH45X_GLYPH_HIGH_EQUALS,	/* the chips' own "=", which the kernel's font lacks */
	CH45X_GLYPH_STAR,		/* an asterisk that is no "H" on seven segments */
	CH45X_GLYPH_DEGREE,
	CH45X_GLYPH_LATIN,
	CH45X_GLYPH_CYRILLIC = CH45X_GLYPH_LATIN + 0x40,
	CH45X_GLYPH_GHE = CH45X_GLYPH_CYRILLIC + 0x60,
	CH45X_GLYPH_SIGN = CH45X_GLYPH_GHE + 2,
	CH45X_GLYPH_OWN = CH45X_GLYPH_SIGN + CH45X_NR_SIGNS,
};

unsigned int ch45x_sign_glyph(u32 c);

static inline unsigned int ch45x_glyph_of(u32 c)
{
	switch (c) {
	case 0 ... 0x7f:
		return c;
	case 0xb0:
		return CH45X_GLYPH_DEGREE;
	case 0xc0 ... 0xff:
		return CH45X_GLYPH_LATIN + c - 0xc0;
	case 0x400 ... 0x45f:
		return CH45X_GLYPH_CYRILLIC + c - 0x400;
	case 0x490 ... 0x491:
		return CH45X_GLYPH_GHE + c - 0x490;
	case 0x207c:
		return CH45X_GLYPH_HIGH_EQUALS;
	case 0x2217:
		return CH45X_GLYPH_STAR;
	default:
		return ch45x_sign_glyph(c);
	}
}

/* The kernel's formats: a byte a glyph for 7 segments, else a big-endian word */
union ch45x_segment_font {
	u8 narrow[CH45X_FONT_GLYPHS];
	__be16 wide[CH45X_FONT_GLYPHS];
};

size_t ch45x_segment_font_size(unsigned int nr_segments);
void ch45x_segment_font_init(union ch45x_segment_font *font, unsigned int nr_segments,
			     bool legible);
u32 ch45x_segment_glyph(const union ch45x_segment_font *font, unsigned int nr_segments,
			unsigned int glyph);

/**
 * struct ch45x_dot_glyph - a character on a matrix
 * @width: its columns, with the gap after it; 0 if the font lacks it
 * @columns: those from the left, each with the top row in its lowest bit
 */
struct ch45x_dot_glyph {
	u8 width;
	u8 columns[CH45X_MAX_COLUMNS + 1];
};

unsigned int ch45x_dot_font_height(unsigned int room);
const struct ch45x_dot_glyph *ch45x_dot_font(unsigned int room, bool narrow);

#endif
