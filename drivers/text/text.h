/* SPDX-License-Identifier: GPL-2.0-only */
/* From the bytes that a user writes to the cells of a display. Pure functions. */
#ifndef CH45X_TEXT_H
#define CH45X_TEXT_H

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/types.h>

#include "../fonts/font.h"
#include "../wiring/wiring.h"

#define CH45X_MAX_FOLD	3	/* bytes, and so cells, that one character can become */
#define CH45X_MAX_UTF8	4
#define CH45X_MAX_OWN	256

/**
 * struct ch45x_text - what was written to a file, less a byte-order mark and a line ending
 * @bytes: UTF-8, or in places Windows-1252; with no NUL after it
 * @len: its length
 * @copy: the memory of @bytes, if they had to be converted
 */
struct ch45x_text {
	const char *bytes;
	size_t len;
	char *copy;
};

static inline void ch45x_text_free(struct ch45x_text *text)
{
	/* The call would be a large part of a short write. */
	if (unlikely(text->copy))
		kfree(text->copy);
}

DEFINE_FREE(ch45x_text, struct ch45x_text, ch45x_text_free(&_T))

/**
 * struct ch45x_cell - one character position
 * @glyph: ASCII, or an enum ch45x_glyph
 * @marks: those that follow it
 */
struct ch45x_cell {
	u16 glyph;
	u8 marks;
};

#define CH45X_MARK_DOT		BIT(0)
#define CH45X_MARK_COLON	BIT(1)

/**
 * struct ch45x_own - a glyph of the user's own
 * @c: its character
 * @pattern: on digits
 * @dots: on a matrix
 */
struct ch45x_own {
	u32 c;
	union {
		u32 pattern;
		struct ch45x_dot_glyph dots;
	};
};

/**
 * struct ch45x_repertoire - what a display can draw
 * @dots: the font of a matrix; NULL on digits
 * @own: the user's glyphs; NULL, or room for CH45X_MAX_OWN
 * @nr_own: how many
 */
struct ch45x_repertoire {
	const struct ch45x_dot_glyph *dots;
	struct ch45x_own *own;
	unsigned int nr_own;
};

/* encoding.c */
u32 ch45x_utf8_next(const char **text, const char *end);
unsigned int ch45x_utf8_put(char *text, u32 c);
int ch45x_text_clean(struct ch45x_text *text, const char *input, size_t len, size_t limit);

/* fold.c */
bool ch45x_fold(u32 c, char text[CH45X_MAX_FOLD + 1]);

/* spell.c */
unsigned int ch45x_most_cells(const struct ch45x_text *text);
unsigned int ch45x_spell(const struct ch45x_repertoire *can, const struct ch45x_text *text,
			 struct ch45x_cell *cells);

/* layout.c */
unsigned int ch45x_indent(enum ch45x_align align, unsigned int spare);
int ch45x_layout(const struct ch45x_wiring *wiring, enum ch45x_align align,
		 struct ch45x_cell *cells, unsigned int *count);

/* patterns.c */
int ch45x_read_patterns(const struct ch45x_wiring *wiring, char *text, u32 *patterns);
int ch45x_read_glyphs(const struct ch45x_wiring *wiring, char *text, struct ch45x_repertoire *can);

#endif
