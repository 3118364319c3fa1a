// SPDX-License-Identifier: GPL-2.0-only
/* From characters to the glyphs that a display has for them. */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "text.h"

#define CH45X_NO_GLYPH	(-1)

static bool ch45x_ends_line(u32 c)
{
	return (c >= '\n' && c <= '\r') || c == 0x85 || c == 0x2028 || c == 0x2029;
}

static int ch45x_find_glyph(const struct ch45x_repertoire *can, u32 c)
{
	unsigned int glyph;

	for (glyph = 0; glyph < can->nr_own; glyph++)
		if (can->own[glyph].c == c)
			return CH45X_GLYPH_OWN + glyph;

	glyph = ch45x_glyph_of(c);
	if (c == '\t' || glyph == CH45X_GLYPH_NONE)
		return CH45X_NO_GLYPH;
	if (can->dots ? !can->dots[glyph].width : glyph > CH45X_GLYPH_DEGREE)
		return CH45X_NO_GLYPH;

	return glyph;
}

/* Another form of a sign stands for that sign, and digits have to spell the sign in its turn. */
static bool ch45x_fold_for(const struct ch45x_repertoire *can, u32 c,
			   char spelling[CH45X_MAX_FOLD + 1])
{
	const char *p = spelling;

	if (!ch45x_fold(c, spelling))
		return false;
	if (!*spelling)
		return true;

	c = ch45x_utf8_next(&p, p + strlen(p));

	return ch45x_find_glyph(can, c) != CH45X_NO_GLYPH || ch45x_fold(c, spelling);
}

/* Put the cells of one character, and return how many. @blank says that it is only a space. */
static unsigned int ch45x_spell_one(const struct ch45x_repertoire *can, u32 c,
				    struct ch45x_cell *cells, bool *blank)
{
	char spelling[CH45X_MAX_FOLD + 1];
	int glyph = ch45x_find_glyph(can, c);
	const char *p = spelling, *end;
	unsigned int n = 0;

	if (glyph != CH45X_NO_GLYPH || !ch45x_fold_for(can, c, spelling)) {
		*cells = (struct ch45x_cell){ glyph < 0 ? CH45X_GLYPH_NONE : glyph };
		*blank = c == ' ';
		return 1;
	}

	*blank = !*spelling || *spelling == ' ';
	for (end = p + strlen(p); p < end; n++) {
		glyph = ch45x_find_glyph(can, ch45x_utf8_next(&p, end));
		cells[n] = (struct ch45x_cell){ glyph };
	}

	return n;
}

unsigned int ch45x_most_cells(const struct ch45x_text *text)
{
	unsigned int i, count = text->len;

	for (i = 0; i < text->len; i++)
		if (text->bytes[i] & 0x80)
			count += CH45X_MAX_FOLD - 1;

	return count;
}

/**
 * ch45x_spell() - give each character its cells, dots and colons too
 * @can: what the display can draw
 * @text: the text
 * @cells: room for ch45x_most_cells()
 *
 * A line end is a blank, but the text stops with its last line that holds more than blanks.
 *
 * Return: the number of cells.
 */
unsigned int ch45x_spell(const struct ch45x_repertoire *can, const struct ch45x_text *text,
			 struct ch45x_cell *cells)
{
	const char *p = text->bytes, *end = p + text->len;
	unsigned int n = 0, last = UINT_MAX;

	while (p < end) {
		u32 c = ch45x_utf8_next(&p, end);
		bool blank;

		if (ch45x_ends_line(c)) {
			p += c == '\r' && p < end && *p == '\n';
			last = min(last, n);
			c = ' ';
		}

		n += ch45x_spell_one(can, c, cells + n, &blank);
		if (!blank)
			last = UINT_MAX;
	}

	return min(last, n);
}
