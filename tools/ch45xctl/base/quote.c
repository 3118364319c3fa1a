// SPDX-License-Identifier: GPL-2.0-only
/*
 * Quote text that comes from a user, a file or the kernel. The result is one line with no control
 * characters, so it is safe in a terminal, in output that a script reads by lines, and in
 * device-tree source.
 */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "quote.h"
#include "report.h"

/*
 * Return the length in bytes of the UTF-8 character at @p, where @left bytes remain. Return 0 if
 * the character must be escaped, because it is invalid or would control the terminal.
 */
static size_t printable_length(const unsigned char *p, size_t left)
{
	/* By length: anything lower is an overlong form, or one of the C1 control characters. */
	static const unsigned int least[] = { [2] = 0xa0, [3] = 0x800, [4] = 0x10000 };
	unsigned int c;
	size_t i, len;

	if (*p >= ' ' && *p <= '~')
		return 1;
	if (*p < 0xc2 || *p > 0xf4)
		return 0;

	if (*p >= 0xf0) {
		len = 4;
		c = *p & 0x07;
	} else if (*p >= 0xe0) {
		len = 3;
		c = *p & 0x0f;
	} else {
		len = 2;
		c = *p & 0x1f;
	}
	if (len > left)
		return 0;

	for (i = 1; i < len; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return 0;
		c = c << 6 | (p[i] & 0x3f);
	}

	if (c < least[len] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		return 0;
	/* Refuse line and paragraph separators, and controls that change the text's direction. */
	if ((c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069))
		return 0;

	return len;
}

/*
 * Return @len bytes of @text in double quotes, using only backslash escapes that dtc, the
 * device-tree compiler, understands. Do not free the result, or keep it: its buffer is used again
 * after QUOTE_SLOTS calls.
 */
const char *quote_bytes(const char *text, size_t len)
{
	static char *slots[QUOTE_SLOTS];
	static unsigned int next;
	const unsigned char *p = (const unsigned char *)text, *end = p + len;
	char **slot = &slots[next++ % QUOTE_SLOTS];
	char *out;

	*slot = check_alloc(realloc(*slot, 4 * len + sizeof("\"\"")));
	out = stpcpy(*slot, "\"");

	while (p < end) {
		size_t plain = printable_length(p, end - p);

		if (*p == '"' || *p == '\\')
			out += sprintf(out, "\\%c", *p);
		else if (*p == '\n')
			out = stpcpy(out, "\\n");
		else if (plain)
			out = mempcpy(out, p, plain);
		else
			out += sprintf(out, "\\x%02x", *p);

		p += plain ?: 1;
	}
	strcpy(out, "\"");

	return *slot;
}

/* Quote a string as quote_bytes() does. The result is overwritten after QUOTE_SLOTS calls. */
const char *quote(const char *text)
{
	return quote_bytes(text, strlen(text));
}

/*
 * Return @word in a form that a user can paste into a shell as one argument. The result is @word
 * itself if no quotes are needed, and otherwise a string that lasts until the program ends.
 */
const char *quote_for_shell(const char *word)
{
	const char *quoted = quote(word), *end = word;
	char *text, *out;

	while (*end && (isalnum((unsigned char)*end) || strchr("-_=,./:", *end)))
		end++;

	if (*word && !*end)
		return word;
	if (strlen(quoted) == strlen(word) + strlen("\"\"") && !strchr(word, '\''))
		return text_of("'%s'", word);

	/* Bash's $'...' has the escapes that quote() makes, and one more for the single quote. */
	text = keep(malloc(2 * strlen(quoted) + 1));
	out = stpcpy(text, "$'");
	for (const char *c = quoted + 1; c[1]; c++) {
		if (*c == '\'')
			*out++ = '\\';
		*out++ = *c;
	}
	strcpy(out, "'");

	return text;
}
