// SPDX-License-Identifier: GPL-2.0-only
/* Text from outside, made safe for a terminal, a line-based script and device-tree source. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "quote.h"
#include "report.h"

/* The length of the UTF-8 character at @p, or 0 unless it is valid and only prints itself */
static size_t printable_length(const unsigned char *p, size_t left)
{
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
	/* Line separators, and controls that turn the rest of the line round */
	if ((c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069))
		return 0;

	return len;
}

/* In double quotes, with only such backslash escapes as dtc reads */
const char *quote_bytes(const char *text, size_t len)
{
	static char *slots[QUOTE_SLOTS];
	static unsigned int next;
	const unsigned char *p = (const unsigned char *)text, *end = p + len;
	char **slot = &slots[next++ % QUOTE_SLOTS];
	char *out;

	*slot = must_have(realloc(*slot, 4 * len + sizeof("\"\"")));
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

const char *quote(const char *text)
{
	return quote_bytes(text, strlen(text));
}

/* One word of a command that a user can paste. The result lasts until the program ends. */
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
