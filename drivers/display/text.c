// SPDX-License-Identifier: GPL-2.0-only
/* From the bytes that a user writes to the cells of a display. Pure functions. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/mm.h>
#include <linux/string.h>

#include "font.h"
#include "text.h"

#define CH45X_BOM	0xfeff
#define CH45X_UNKNOWN	0xfffd

/* Neither half of a UTF-16 pair, nor past the end of Unicode */
static bool ch45x_is_character(u32 c)
{
	return (c < 0xd800 || c > 0xdfff) && c <= 0x10ffff;
}

/* One character of UTF-8; where the bytes are not that, one of Latin-1 */
static u32 ch45x_utf8_next(const u8 **text, const u8 *end)
{
	static const u32 least[] = { 0x80, 0x800, 0x10000 };
	const u8 *p = *text;
	unsigned int i, more;
	u32 c = *p;

	*text = p + 1;
	if (c < 0xc0 || c >= 0xf8)
		return c;

	more = 1 + (c >= 0xe0) + (c >= 0xf0);
	if (end - p <= more)
		return c;

	c &= 0x3f >> more;
	for (i = 1; i <= more; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return *p;
		c = c << 6 | (p[i] & 0x3f);
	}
	if (c < least[more - 1] || !ch45x_is_character(c))
		return *p;

	*text += more;

	return c;
}

static u32 ch45x_utf16_unit(const u8 *input, size_t index)
{
	bool big_endian = input[0] == 0xfe;

	return input[2 * index + big_endian] | input[2 * index + !big_endian] << 8;
}

/* UTF-16, which begins with its byte-order mark, less a line ending and as UTF-8 */
static int ch45x_from_utf16(char *text, const u8 *input, size_t units)
{
	size_t i, len = 0;

	if (ch45x_utf16_unit(input, units - 1) == '\n')
		units -= ch45x_utf16_unit(input, units - 2) == '\r' ? 2 : 1;

	for (i = 1; i < units; i++) {
		u32 c = ch45x_utf16_unit(input, i);
		u32 next = i + 1 < units ? ch45x_utf16_unit(input, i + 1) : 0;
		unsigned int more;

		if ((c & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
			c = 0x10000 + ((c & 0x3ff) << 10 | (next & 0x3ff));
			i++;
		} else if (!ch45x_is_character(c)) {
			c = CH45X_UNKNOWN;
		}

		more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
		if (len + more >= CH45X_MAX_TEXT)
			return -EMSGSIZE;

		text[len++] = (more ? 0xff80 >> more : 0) | c >> 6 * more;
		while (more--)
			text[len++] = 0x80 | (c >> 6 * more & 0x3f);
	}

	return len;
}

/**
 * ch45x_text_clean() - take what was written, less a byte-order mark and a line ending
 * @text: the result, which may point into @input; to be freed, also after an error
 * @input: what was written
 * @len: its length
 *
 * Return: 0, -EMSGSIZE or -ENOMEM.
 */
int ch45x_text_clean(struct ch45x_text *text, const char *input, size_t len)
{
	static const char utf8_bom[] = "\xef\xbb\xbf";
	int ret;

	/* sysfs cuts a longer write to a page, and a page of UTF-16 would fit. */
	if (len >= PAGE_SIZE)
		return -EMSGSIZE;

	if (len >= 2 && len % 2 == 0 && ch45x_utf16_unit((const u8 *)input, 0) == CH45X_BOM) {
		text->copy = kmalloc(CH45X_MAX_TEXT, GFP_KERNEL);
		ret = text->copy ? ch45x_from_utf16(text->copy, (const u8 *)input, len / 2) : -ENOMEM;
		text->bytes = text->copy;
		text->len = max(ret, 0);

		return min(ret, 0);
	}

	if (len >= strlen(utf8_bom) && *input == *utf8_bom &&
	    !memcmp(input, utf8_bom, strlen(utf8_bom))) {
		input += strlen(utf8_bom);
		len -= strlen(utf8_bom);
	}

	/* C programs often write the NUL that ends their string. */
	while (len && !input[len - 1])
		len--;

	if (len && input[len - 1] == '\n')
		len -= len > 1 && input[len - 2] == '\r' ? 2 : 1;

	text->bytes = input;
	text->len = len;

	return len > CH45X_MAX_TEXT ? -EMSGSIZE : 0;
}

static u8 ch45x_glyph(u32 c)
{
	switch (c) {
	case 0 ... 0x7f:
		return c;
	case 0xb0:
	case 0xba:	/* the ordinal sign, which many keyboards offer in its place */
		return CH45X_GLYPH_DEGREE;
	case 0x207c:
		return CH45X_GLYPH_HIGH_EQUALS;
	case 0x2212:	/* the minus sign of some locales' numbers */
		return '-';
	default:
		return CH45X_GLYPH_NONE;
	}
}

/* Whether a mark has an LED of its own in the cell at @position, which has @marks already */
static bool ch45x_mark_fits(const struct ch45x_wiring *w, unsigned int position, u8 marks, u8 mark)
{
	bool has_dot = w->nr_digits && w->digits[0].points[w->nr_segments] != CH45X_NO_POINT;

	if (position >= w->nr_digits || !w->digits[position].has_colon)
		return has_dot && !marks;

	return !(marks & mark) && (mark == CH45X_MARK_COLON || has_dot);
}

/**
 * ch45x_text_layout() - turn text into cells
 * @wiring: says where there are dots and colons
 * @text: the text
 * @cells: room for one for each byte
 *
 * Return: the number of cells.
 */
unsigned int ch45x_text_layout(const struct ch45x_wiring *wiring, const struct ch45x_text *text,
			       struct ch45x_cell *cells)
{
	const u8 *start = (const u8 *)text->bytes, *p = start, *end = p + text->len;
	unsigned int n = 0;

	while (p < end) {
		u16 at = p - start;
		u32 c = ch45x_utf8_next(&p, end);
		u8 mark = c == '.' || c == ',' ? CH45X_MARK_DOT : c == ':' ? CH45X_MARK_COLON : 0;

		if (mark && n && ch45x_mark_fits(wiring, n - 1, cells[n - 1].marks, mark))
			cells[n - 1].marks |= mark;
		else if (mark && ch45x_mark_fits(wiring, n, 0, mark))
			cells[n++] = (struct ch45x_cell){ at, CH45X_GLYPH_NONE, mark };
		else
			cells[n++] = (struct ch45x_cell){ at, ch45x_glyph(c) };
	}

	return n;
}

/**
 * ch45x_text_patterns() - parse hex words, one for each digit from the left
 * @wiring: says how many digits and segments there are
 * @text: the words, apart by blanks or commas; it is cut up
 * @patterns: room for every digit; those not given become blank
 *
 * Return: 0, -EINVAL for a word that is not hex, -ERANGE for one with too many
 * bits, or -EMSGSIZE for too many words.
 */
int ch45x_text_patterns(const struct ch45x_wiring *wiring, char *text, u32 *patterns)
{
	unsigned int n = 0;
	char *word;
	int ret;

	memset(patterns, 0, wiring->nr_digits * sizeof(*patterns));

	while ((word = strsep(&text, " ,\t\r\n"))) {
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
