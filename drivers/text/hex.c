// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parse the hex that users write to a display's files: patterns of segments to
 * "segments", and glyphs of their own to "glyphs". A pattern has a bit for each
 * segment, and then one for the dot. Nothing here needs a lock.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

#define CH45X_BLANKS		" ,\t\r\n"

/* U+FE0F, which phones add after a sign such as a heart */
#define CH45X_AS_EMOJI		"\xef\xb8\x8f"

/**
 * ch45x_parse_patterns() - parse words of hex
 * @text: the words, separated by blanks or commas; parsing overwrites it
 * @patterns: filled with their values
 * @room: the most words that there may be
 * @bits: the most bits that a word may have
 *
 * Return: the number of words; or -EINVAL for a word that is not hex, -ERANGE for one with
 * too many bits, or -EMSGSIZE for too many words.
 */
int ch45x_parse_patterns(char *text, u32 *patterns, unsigned int room, unsigned int bits)
{
	unsigned int n = 0;
	char *word;
	int ret;

	while ((word = strsep(&text, CH45X_BLANKS))) {
		if (!*word)
			continue;
		if (n == room)
			return -EMSGSIZE;

		ret = kstrtou32(word, 16, &patterns[n]);
		if (ret)
			return ret;
		if (patterns[n++] >> bits)
			return -ERANGE;
	}

	return n;
}

/*
 * Parse the rest of a glyph's line on a matrix, which is a byte for each column. A word
 * is one column of one or two hex digits, or several columns of two hex digits each.
 */
static int ch45x_parse_columns(const struct ch45x_wiring *w, char *text,
			       struct ch45x_own_glyph *own)
{
	unsigned int n = 0;
	char *word;
	u32 column;

	while ((word = strsep(&text, CH45X_BLANKS))) {
		size_t at, len;

		if (word[0] == '0' && (word[1] == 'x' || word[1] == 'X') && word[2])
			word += 2;

		len = strlen(word);
		if (len > 1 && len % 2)
			return -EINVAL;

		for (at = 0; at < len; at += 2) {
			char pair[] = { word[at], word[at + 1], '\0' };

			/* kstrtou32() would allow a plus sign. */
			if (n == CH45X_MAX_COLUMNS || *pair == '+' || kstrtou32(pair, 16, &column))
				return -EINVAL;

			/* Refuse a pixel below the last row of a low matrix. */
			if (column >> min(w->matrix.height, 8U))
				return -EINVAL;

			own->columns[n++] = column;
		}
	}

	own->width = n;

	return n ? 0 : -EINVAL;
}

/* Parse one line: a character, a blank, and the character's pattern or columns. */
static int ch45x_parse_glyph(const struct ch45x_wiring *w, char *line, struct ch45x_own_glyph *own)
{
	const char *rest = line;

	own->c = ch45x_utf8_next(&rest, line + strlen(line));
	line += rest - line;
	if (!strncmp(line, CH45X_AS_EMOJI, strlen(CH45X_AS_EMOJI)))
		line += strlen(CH45X_AS_EMOJI);
	if (*line != ' ' && *line != '\t')
		return -EINVAL;

	if (!w->nr_digits)
		return ch45x_parse_columns(w, line, own);

	return ch45x_parse_patterns(line, &own->pattern, 1, w->nr_segments + 1) == 1 ? 0 : -EINVAL;
}

/**
 * ch45x_parse_glyphs() - parse lines of a character and its hex, and add or replace those glyphs
 * @wiring: tells whether the hex is segments or columns
 * @text: the lines; parsing overwrites it
 * @glyphs: the set to change, which must have its array; lines before a wrong one stay applied
 *
 * Return: 0, -EINVAL for a wrong line, or -EMSGSIZE for too many glyphs.
 */
int ch45x_parse_glyphs(const struct ch45x_wiring *wiring, char *text,
		       struct ch45x_glyph_set *glyphs)
{
	char *line;

	while ((line = strsep(&text, "\r\n"))) {
		struct ch45x_own_glyph own = { };
		unsigned int i = 0;

		if (!line[strspn(line, " \t")])
			continue;
		if (ch45x_parse_glyph(wiring, line, &own))
			return -EINVAL;

		while (i < glyphs->nr_own && glyphs->own[i].c != own.c)
			i++;
		if (i == CH45X_MAX_OWN)
			return -EMSGSIZE;

		glyphs->own[i] = own;
		if (i == glyphs->nr_own)
			glyphs->nr_own++;
	}

	return 0;
}
