// SPDX-License-Identifier: GPL-2.0-only
/* The encodings that text may come in. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "text.h"

#define CH45X_BOM	0xfeff
#define CH45X_UNKNOWN	0xfffd

/* Neither half of a UTF-16 pair, nor past the end of Unicode */
static bool ch45x_is_character(u32 c)
{
	return (c < 0xd800 || c > 0xdfff) && c <= 0x10ffff;
}

/* The bytes in which Windows-1252 differs from Latin-1 */
static const u16 ch45x_windows[] = {
	0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
	0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008d, 0x017d, 0x008f,
	0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
	0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

/* One character of UTF-8; where the bytes are not that, one of Windows-1252 */
u32 ch45x_utf8_next(const char **text, const char *end)
{
	static const u32 least[] = { 0x80, 0x800, 0x10000 };
	const u8 *p = (const u8 *)*text;
	unsigned int i, more;
	u32 c = *p;

	++*text;
	if (c - 0x80 < ARRAY_SIZE(ch45x_windows))
		return ch45x_windows[c - 0x80];
	if (c < 0xc0 || c >= 0xf8)
		return c;

	more = 1 + (c >= 0xe0) + (c >= 0xf0);
	if (end - *text < more)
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

/* Return how many bytes were put: at most CH45X_MAX_UTF8. */
unsigned int ch45x_utf8_put(char *text, u32 c)
{
	unsigned int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000), len = 0;

	text[len++] = (more ? 0xff80 >> more : 0) | c >> 6 * more;
	while (more--)
		text[len++] = 0x80 | (c >> 6 * more & 0x3f);

	return len;
}

static u32 ch45x_utf16_unit(const u8 *input, size_t index)
{
	bool big_endian = input[0] == 0xfe;

	return input[2 * index + big_endian] | input[2 * index + !big_endian] << 8;
}

/* UTF-16, which begins with its byte-order mark, less a line ending and as UTF-8 */
static int ch45x_from_utf16(char *text, const u8 *input, size_t units, size_t limit)
{
	size_t i, len = 0;

	if (ch45x_utf16_unit(input, units - 1) == '\n')
		units -= ch45x_utf16_unit(input, units - 2) == '\r' ? 2 : 1;

	for (i = 1; i < units; i++) {
		u32 c = ch45x_utf16_unit(input, i);
		u32 next = i + 1 < units ? ch45x_utf16_unit(input, i + 1) : 0;

		if ((c & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
			c = 0x10000 + ((c & 0x3ff) << 10 | (next & 0x3ff));
			i++;
		} else if (!ch45x_is_character(c)) {
			c = CH45X_UNKNOWN;
		}

		len += ch45x_utf8_put(text + len, c);
		if (len > limit)
			return -EMSGSIZE;
	}

	return len;
}

/**
 * ch45x_text_clean() - take what was written, less a byte-order mark and a line ending
 * @text: the result, which may point into @input; to be freed, also after an error
 * @input: what was written
 * @len: its length
 * @limit: the most bytes that the result may have
 *
 * Return: 0, -EMSGSIZE or -ENOMEM.
 */
int ch45x_text_clean(struct ch45x_text *text, const char *input, size_t len, size_t limit)
{
	static const char utf8_bom[] = "\xef\xbb\xbf";
	bool utf16 = len >= 2 && !(len % 2) && ch45x_utf16_unit((const u8 *)input, 0) == CH45X_BOM;
	int ret;

	/* sysfs cuts a longer write to a page, which would fit once it is decoded or trimmed. */
	if (len >= PAGE_SIZE && (utf16 || len > limit))
		return -EMSGSIZE;

	if (utf16) {
		text->copy = kmalloc(limit + CH45X_MAX_UTF8, GFP_KERNEL);
		if (!text->copy)
			return -ENOMEM;

		ret = ch45x_from_utf16(text->copy, (const u8 *)input, len / 2, limit);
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

	return len > limit ? -EMSGSIZE : 0;
}
