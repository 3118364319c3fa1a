/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The fonts: those for digits of 7, 14 or 16 segments, and those for dot
 * matrices. Characters are given by their Unicode code. Nothing here needs a lock.
 */
#ifndef CH45X_FONT_H
#define CH45X_FONT_H

#include <linux/types.h>

#define CH45X_FONT_GLYPHS	128	/* a segment font's table covers ASCII */
#define CH45X_MAX_COLUMNS	8	/* in a glyph of a matrix */

/* A segment font, in the formats of the kernel's map_seg7 and map_seg14 files in sysfs */
union ch45x_segment_font {
	u8 narrow[CH45X_FONT_GLYPHS];		/* 7 segments */
	__be16 wide[CH45X_FONT_GLYPHS];		/* 14 or 16 segments */
};

static inline size_t ch45x_segment_font_size(unsigned int nr_segments)
{
	return CH45X_FONT_GLYPHS * (nr_segments == 7 ? sizeof(u8) : sizeof(__be16));
}

/* Digits can draw these three characters beside ASCII. */
#define CH45X_DEGREE		0x00b0
#define CH45X_HIGH_EQUALS	0x207c	/* two upper bars, as the chips' own decoder draws "=" */
#define CH45X_STAR		0x2217	/* an asterisk that is no "H" on seven segments */

/* Return whether digits can draw the character @code. That is the same for every font. */
static inline bool ch45x_segment_font_has(u32 code)
{
	return code < CH45X_FONT_GLYPHS || code == CH45X_DEGREE || code == CH45X_HIGH_EQUALS ||
	       code == CH45X_STAR;
}

void ch45x_segment_font_init(union ch45x_segment_font *font, unsigned int nr_segments,
			     bool legible);
u32 ch45x_segment_glyph(const union ch45x_segment_font *font, unsigned int nr_segments, u32 code);

/**
 * struct ch45x_dot_glyph - the picture of a character on a matrix
 * @columns: a byte for each column from the left, with the top row in its lowest bit
 * @width: the number of columns, without the gap after them; 0 if the font lacks the character
 */
struct ch45x_dot_glyph {
	const u8 *columns;
	unsigned int width;
};

/* Where a glyph starts in the table of all glyphs' columns, and how many columns it has */
struct ch45x_dot_entry {
	u16 offset : 12;
	u16 width : 4;
};

/* A font for matrices. Use ch45x_dot_glyph() to look a character up in @glyphs. */
struct ch45x_dot_font {
	u8 height;
	struct ch45x_dot_entry glyphs[];
};

const struct ch45x_dot_font *ch45x_dot_font(unsigned int matrix_height, bool narrow);
struct ch45x_dot_glyph ch45x_dot_glyph(const struct ch45x_dot_font *font, u32 c);

#endif
