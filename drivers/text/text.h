/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From the bytes that a user writes to the cells of a display, one cell for each
 * character position. These functions touch only their arguments, and need no lock.
 */
#ifndef CH45X_TEXT_H
#define CH45X_TEXT_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../fonts/font.h"
#include "../wiring/wiring.h"

#define CH45X_MAX_FOLD	3	/* bytes, and so cells, that one character can be folded into */
#define CH45X_MAX_UTF8	4	/* bytes in one character of UTF-8 */
#define CH45X_MAX_OWN	256	/* glyphs that the user can define */

/**
 * struct ch45x_text - what was written to a file, without a byte-order mark or a last line ending
 * @bytes: UTF-8, or in places Windows-1252; not terminated by a NUL
 * @len: the number of bytes
 * @copy: the memory of @bytes if they had to be converted, or else NULL; to be given to kfree()
 */
struct ch45x_text {
	const char *bytes;
	size_t len;
	char *copy;
};

/*
 * A glyph of the font is known by its character's Unicode code. The user's own
 * glyphs are numbered from U+D800, where Unicode has no characters.
 */
#define CH45X_GLYPH_OWN		0xd800
/* The glyph of a character that cannot be drawn: blank on digits, and a box on a matrix */
#define CH45X_GLYPH_NONE	0xfffd

#define CH45X_MARK_DOT		BIT(0)
#define CH45X_MARK_COLON	BIT(1)

/**
 * struct ch45x_cell - what one character position shows
 * @glyph: a Unicode code, CH45X_GLYPH_OWN plus an index, or CH45X_GLYPH_NONE
 * @marks: on digits, the dot and the colon that are lit after the glyph
 */
struct ch45x_cell {
	u16 glyph;
	u8 marks;
};

/**
 * struct ch45x_own_glyph - a glyph that the user has defined
 * @c: the Unicode code of the character that it draws
 * @pattern: on digits, the segments that are lit
 * @width: on a matrix, the number of @columns
 * @columns: on a matrix, as in &struct ch45x_dot_glyph
 */
struct ch45x_own_glyph {
	u32 c;
	union {
		u32 pattern;
		u32 width;
	};
	u8 columns[CH45X_MAX_COLUMNS];
};

/**
 * struct ch45x_glyph_set - the glyphs that a display can draw
 * @dots: the font of a matrix; NULL on digits, whose fonts all have the same characters
 * @own: the user's glyphs: NULL, or an array with room for CH45X_MAX_OWN
 * @nr_own: how many of @own are in use
 */
struct ch45x_glyph_set {
	const struct ch45x_dot_font *dots;
	struct ch45x_own_glyph *own;
	unsigned int nr_own;
};

/* Return the user's glyph that has the number @glyph, or NULL for a glyph of the font. */
static inline const struct ch45x_own_glyph *ch45x_own_glyph(const struct ch45x_glyph_set *glyphs,
							    unsigned int glyph)
{
	if (glyph < CH45X_GLYPH_OWN || glyph >= CH45X_GLYPH_OWN + CH45X_MAX_OWN)
		return NULL;

	return &glyphs->own[glyph - CH45X_GLYPH_OWN];
}

/* encoding.c */
u32 ch45x_utf8_next(const char **text, const char *end);
unsigned int ch45x_utf8_put(char *text, u32 c);
int ch45x_text_clean(struct ch45x_text *text, const char *input, size_t len, size_t limit);

/* fold.c */
bool ch45x_fold(u32 c, char text[CH45X_MAX_FOLD + 1]);

/* cells.c */
unsigned int ch45x_max_cells(const struct ch45x_text *text);
unsigned int ch45x_text_to_cells(const struct ch45x_glyph_set *glyphs,
				 const struct ch45x_text *text, struct ch45x_cell *cells);

/* layout.c */
int ch45x_layout(const struct ch45x_wiring *wiring, enum ch45x_align align,
		 struct ch45x_cell *cells, unsigned int *count);

/* hex.c */
int ch45x_parse_patterns(char *text, u32 *patterns, unsigned int room, unsigned int bits);
int ch45x_parse_glyphs(const struct ch45x_wiring *wiring, char *text,
		       struct ch45x_glyph_set *glyphs);

/* Return how many of the @spare positions, or columns, go before a text. */
static inline unsigned int ch45x_indent(enum ch45x_align align, unsigned int spare)
{
	switch (align) {
	case CH45X_RIGHT:
		return spare;
	case CH45X_CENTER:
		return spare / 2;
	default:
		return 0;
	}
}

#endif
