// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turn a text into cells, with one glyph in each. A character is drawn with the
 * user's own glyph for it, or else with the font's. If there is neither, it is
 * folded into plainer characters, which may take no cell or several. If that
 * fails too, it gets CH45X_GLYPH_NONE. The caller holds the panel's lock.
 */

#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "text.h"

#define CH45X_NEXT_LINE			0x85
#define CH45X_LINE_SEPARATOR		0x2028
#define CH45X_PARAGRAPH_SEPARATOR	0x2029

/* Return whether @c is a line feed, vertical tab, form feed, carriage return or their like. */
static bool ch45x_ends_line(u32 c)
{
	return (c >= '\n' && c <= '\r') || c == CH45X_NEXT_LINE || c == CH45X_LINE_SEPARATOR ||
	       c == CH45X_PARAGRAPH_SEPARATOR;
}

/*
 * Return the glyph for the character @c, or CH45X_GLYPH_NONE. A glyph of the font has its
 * character's code as its number. The user's glyphs are numbered from CH45X_GLYPH_OWN.
 */
static unsigned int ch45x_find_glyph(const struct ch45x_glyph_set *glyphs, u32 c)
{
	unsigned int i;
	bool in_font;

	for (i = 0; i < glyphs->nr_own; i++)
		if (glyphs->own[i].c == c)
			return CH45X_GLYPH_OWN + i;

	/* Only a matrix has a font of dots. */
	if (glyphs->dots)
		in_font = ch45x_dot_glyph(glyphs->dots, c).width;
	else
		in_font = ch45x_segment_font_has(c);

	/* A segment font has an entry for the tab, but a tab is to be folded into a space. */
	return in_font && c != '\t' ? c : CH45X_GLYPH_NONE;
}

/*
 * Fold @c into plainer characters, and return whether that was possible. All but the first
 * character of a replacement are ASCII, which every font has. The first may need a second
 * step: "⇒" is folded into "→", which a display of digits lacks, and so folds into ">".
 */
static bool ch45x_fold_to_glyphs(const struct ch45x_glyph_set *glyphs, u32 c,
				 char folded[CH45X_MAX_FOLD + 1])
{
	const char *p = folded;

	if (!ch45x_fold(c, folded))
		return false;
	if (!*folded)
		return true;

	c = ch45x_utf8_next(&p, folded + CH45X_MAX_FOLD);

	return ch45x_find_glyph(glyphs, c) != CH45X_GLYPH_NONE || ch45x_fold(c, folded);
}

/*
 * Fill in the cells of the character @c, and return how many: up to CH45X_MAX_FOLD.
 * @blank is set to whether the character is a space, or takes no position.
 */
static unsigned int ch45x_char_to_cells(const struct ch45x_glyph_set *glyphs, u32 c,
					struct ch45x_cell *cells, bool *blank)
{
	unsigned int count = 0, glyph = ch45x_find_glyph(glyphs, c);
	char folded[CH45X_MAX_FOLD + 1];
	const char *p = folded;

	if (glyph != CH45X_GLYPH_NONE || !ch45x_fold_to_glyphs(glyphs, c, folded)) {
		cells[0] = (struct ch45x_cell){ .glyph = glyph };
		*blank = c == ' ';
		return 1;
	}

	*blank = !*folded || *folded == ' ';
	while (*p) {
		glyph = ch45x_find_glyph(glyphs, ch45x_utf8_next(&p, folded + CH45X_MAX_FOLD));
		cells[count++] = (struct ch45x_cell){ .glyph = glyph };
	}

	return count;
}

/*
 * Return the most cells that @text can need. An ASCII character takes one at most. Any other
 * byte may be a whole character, of Latin-1, that is folded into several.
 */
unsigned int ch45x_max_cells(const struct ch45x_text *text)
{
	unsigned int i, count = text->len;

	for (i = 0; i < text->len; i++)
		if (text->bytes[i] & 0x80)
			count += CH45X_MAX_FOLD - 1;

	return count;
}

/**
 * ch45x_text_to_cells() - fill in a cell for each glyph of a text
 * @glyphs: the glyphs that the display has
 * @text: the text
 * @cells: room for ch45x_max_cells() cells
 *
 * Full stops and colons get cells of their own here; ch45x_layout() joins them to digits later.
 * The end of a line becomes a space, but not if only blanks follow it: those are dropped.
 *
 * Return: the number of cells.
 */
unsigned int ch45x_text_to_cells(const struct ch45x_glyph_set *glyphs,
				 const struct ch45x_text *text, struct ch45x_cell *cells)
{
	const char *p = text->bytes, *end = p + text->len;
	/* The cell of the first line end that has only blanks after it, so far */
	unsigned int blank_from = UINT_MAX;
	unsigned int count = 0;

	while (p < end) {
		u32 c = ch45x_utf8_next(&p, end);
		bool blank;

		if (ch45x_ends_line(c)) {
			if (c == '\r' && p < end && *p == '\n')
				p++;
			blank_from = min(blank_from, count);
			c = ' ';
		}

		count += ch45x_char_to_cells(glyphs, c, cells + count, &blank);
		if (!blank)
			blank_from = UINT_MAX;
	}

	return min(blank_from, count);
}
