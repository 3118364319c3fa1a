// SPDX-License-Identifier: GPL-2.0-only
/* Parse the hex that users write: raw segments, and glyphs of their own. */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

#define CH45X_APART		" ,\t\r\n"
#define CH45X_AS_EMOJI		"\xef\xb8\x8f"	/* U+FE0F, which phones add to a heart */

/**
 * ch45x_parse_patterns() - parse hex words, one for each digit from the left
 * @wiring: says how many digits and segments there are
 * @text: the words, apart by blanks or commas; it is cut up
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

	while ((word = strsep(&text, CH45X_APART))) {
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

static int ch45x_read_pattern(const struct ch45x_wiring *w, char *text, u32 *pattern)
{
	char *word;

	text += strspn(text, CH45X_APART);
	word = strsep(&text, CH45X_APART);
	if (text && text[strspn(text, CH45X_APART)])
		return -EINVAL;

	return kstrtou32(word, 16, pattern) || *pattern >> (w->nr_segments + 1) ? -EINVAL : 0;
}

/* A word is one column, or several of two figures each. */
static int ch45x_read_columns(const struct ch45x_wiring *w, char *text,
			      struct ch45x_own_glyph *own)
{
	unsigned int n = 0;
	char *word;
	u32 column;

	while ((word = strsep(&text, CH45X_APART))) {
		size_t at, len;

		if (!strncasecmp(word, "0x", 2) && word[2])
			word += 2;

		len = strlen(word);
		if (len > 1 && len % 2)
			return -EINVAL;

		for (at = 0; at < len; at += 2) {
			char pair[] = { word[at], word[at + 1], '\0' };

			if (n == CH45X_MAX_COLUMNS || !isxdigit(*pair) ||
			    kstrtou32(pair, 16, &column) || column >> min(w->matrix.height, 8U))
				return -EINVAL;

			own->columns[n++] = column;
		}
	}

	own->width = n;

	return n ? 0 : -EINVAL;
}

static int ch45x_read_glyph(const struct ch45x_wiring *w, char *line, struct ch45x_own_glyph *own)
{
	const char *rest = line;

	own->c = ch45x_utf8_next(&rest, line + strlen(line));
	line += rest - line;
	if (!strncmp(line, CH45X_AS_EMOJI, strlen(CH45X_AS_EMOJI)))
		line += strlen(CH45X_AS_EMOJI);
	if (*line != ' ' && *line != '\t')
		return -EINVAL;

	return w->nr_digits ? ch45x_read_pattern(w, line, &own->pattern) :
			      ch45x_read_columns(w, line, own);
}

/**
 * ch45x_parse_glyphs() - parse lines of a character and its hex, and add or replace those glyphs
 * @wiring: says what the hex means
 * @text: the lines; it is cut up
 * @glyphs: has room for the glyphs; it may have changed after an error, too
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
		if (ch45x_read_glyph(wiring, line, &own))
			return -EINVAL;

		while (i < glyphs->nr_own && glyphs->own[i].c != own.c)
			i++;
		if (i == CH45X_MAX_OWN)
			return -EMSGSIZE;

		glyphs->own[i] = own;
		glyphs->nr_own += i == glyphs->nr_own;
	}

	return 0;
}
