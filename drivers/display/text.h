/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CH45X_TEXT_H
#define CH45X_TEXT_H

#include <linux/cleanup.h>
#include <linux/slab.h>
#include <linux/types.h>

#include "../wiring/wiring.h"

/**
 * struct ch45x_text - what was written to a file, less a byte-order mark and a line ending
 * @bytes: UTF-8, or in places Latin-1; with no NUL after it
 * @len: its length
 * @copy: the memory of @bytes, if they had to be converted
 */
struct ch45x_text {
	const char *bytes;
	size_t len;
	char *copy;
};

DEFINE_FREE(ch45x_text, struct ch45x_text, if (_T.copy) kfree(_T.copy))

/**
 * struct ch45x_cell - one character position
 * @at: where in the text it begins
 * @glyph: ASCII, or an enum ch45x_extra_glyph
 * @marks: those that follow it
 */
struct ch45x_cell {
	u16 at;
	u8 glyph;
	u8 marks;
};

#define CH45X_MARK_DOT		BIT(0)
#define CH45X_MARK_COLON	BIT(1)

/* A byte that is its own glyph, and has no effect on the cells round it */
static inline bool ch45x_is_plain(char c)
{
	return c > ' ' && c <= '~' && c != '.' && c != ',' && c != ':';
}

int ch45x_text_clean(struct ch45x_text *text, const char *input, size_t len);
unsigned int ch45x_text_layout(const struct ch45x_wiring *wiring, const struct ch45x_text *text,
			       struct ch45x_cell *cells);
int ch45x_text_patterns(const struct ch45x_wiring *wiring, char *text, u32 *patterns);

#endif
