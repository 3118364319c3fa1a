// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parse the hex that users write to a display's files: patterns of segments to
 * "segments", and glyphs of their own to "glyphs". A pattern has a bit for each
 * segment, and then one for the dot. Nothing here needs a lock.
 */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

#define CH45X_BLANKS		" ,\t\r\n"
#define CH45X_AS_EMOJI		"\xef\xb8\x8f"	/* U+FE0F, which phones add after a sign such as a heart */

/**
 * ch45x_parse_patterns() - parse hex words, one for each digit from the left
 * @wiring: tells how many digits and segments there are
 * @text: the words, separated by blanks or commas; parsing overwrites it
 * @patterns: room for every digit; those not given become blank
 *
 * Return: 0, -EINVAL for a word that is not hex, -ERANGE for one with too many
 * bits, or -EMSGSIZE for too many words.
 */
int ch45x_parse_patterns(const struct ch45x_wiring *wiring, char *text, u32 *patterns)
{
	unsigned int n = 0;
	char *word;
	int ret;

	memset(patterns, 0, wiring->nr_digits * sizeof(*patterns));

	while ((word = strsep(&text, CH45X_BLANKS))) {
		if (!*word)
			continue;
		if (n == wiring->nr_digits)
			return -EMSGSIZE;

		ret = kstrtou32(word, 16, &patterns[n]);
		if (ret)
			return ret;
		if (patterns[n++] >> (wiring->nr_segments + 1))
			return -ERANGE;
	}

	return 0;
}

/* Parse the rest of a glyph's line on digits, which is one pattern. */
static int ch45x_parse_pattern(const struct ch45x_wiring *w, char *text, u32 *pattern)
{
	char *word;

	text += strspn(text, CH45X_BLANKS);
	word = strsep(&text, CH45X_BLANKS);
	if (text && text[strspn(text, CH45X_BLANKS)])
		return -EINVAL;

	if (kstrtou32(word, 16, pattern) || *pattern >> (w->nr_segments + 1))
		return -EINVAL;

	return 0;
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

		if (!strncasecmp(word, "0x", 2) && word[2])
			word += 2;

		len = strlen(word);
		if (len > 1 && len % 2)
			return -EINVAL;

		for (at = 0; at < len; at += 2) {
			char pair[] = { word[at], word[at + 1], '\0' };

			if (n == CH45X_MAX_COLUMNS || !isxdigit(*pair) ||
			    kstrtou32(pair, 16, &column))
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

	if (w->nr_digits)
		return ch45x_parse_pattern(w, line, &own->pattern);

	return ch45x_parse_columns(w, line, own);
}

/**
 * ch45x_parse_glyphs() - parse lines of a character and its hex, and add or replace those glyphs
 * @wiring: tells whether the hex is segments or columns
 * @text: the lines; parsing overwrites it
 * @glyphs: the set to change, which must have its array; lines before a wrong one stay applied
 *
 * Return: 0, -EINVAL for a wrong line, or -EMSGSIZE for too many glyphs.
 */
int ch45x_parse_glyphs(const struct ch45x_wiring *wiring, char *text, struct ch45x_glyph_set *glyphs)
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
