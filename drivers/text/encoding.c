// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decode what users write. Text is UTF-8, or UTF-16 if it starts with that byte-order
 * mark. A byte that is not part of valid UTF-8 is taken as Windows-1252, which covers
 * Latin-1. The kernel's own decoders are not used, as they would need CONFIG_NLS.
 * Nothing here needs a lock.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "text.h"

#define CH45X_BOM		0xfeff
#define CH45X_REPLACEMENT	0xfffd	/* stands for a character that could not be decoded */

/* UTF-16 has a pair of these for a character past U+FFFF, with ten of its bits in each. */
#define CH45X_SURROGATE_HIGH	0xd800
#define CH45X_SURROGATE_LOW	0xdc00
#define CH45X_SURROGATE_BITS	0x03ff

/* Return whether @c is a character: not half of a UTF-16 pair, and not past the end of Unicode. */
static bool ch45x_is_character(u32 c)
{
	return (c < CH45X_SURROGATE_HIGH || c > CH45X_SURROGATE_LOW + CH45X_SURROGATE_BITS) &&
	       c <= 0x10ffff;
}

/* The characters of the bytes 0x80 to 0x9f, in which Windows-1252 differs from Latin-1 */
static const u16 ch45x_windows[] = {
	0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
	0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008d, 0x017d, 0x008f,
	0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
	0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

/* Return how many bytes of UTF-8 the character @c takes. */
static unsigned int ch45x_utf8_len(u32 c)
{
	if (c < 0x80)
		return 1;
	if (c < 0x800)
		return 2;

	return c < 0x10000 ? 3 : 4;
}

/*
 * Return the character at *@text, which must be before @end, and move *@text past
 * it. If the bytes there are not UTF-8, take one byte as Windows-1252.
 */
u32 ch45x_utf8_next(const char **text, const char *end)
{
	const u8 *p = (const u8 *)*text;
	unsigned int i, len = 4;
	u32 c;

	++*text;
	if (p[0] >= 0x80 && p[0] < 0x80 + ARRAY_SIZE(ch45x_windows))
		return ch45x_windows[p[0] - 0x80];
	if (p[0] < 0xc0 || p[0] >= 0xf8)
		return p[0];

	/* The first byte has as many leading ones as the character has bytes. */
	if (p[0] < 0xf0)
		len = p[0] < 0xe0 ? 2 : 3;
	if (end - (const char *)p < len)
		return p[0];

	c = p[0] & (0x7f >> len);
	for (i = 1; i < len; i++) {
		if ((p[i] & 0xc0) != 0x80)
			return p[0];
		c = c << 6 | (p[i] & 0x3f);
	}

	/* A character in more bytes than it needs is not UTF-8. */
	if (ch45x_utf8_len(c) != len || !ch45x_is_character(c))
		return p[0];

	*text = (const char *)p + len;

	return c;
}

/* Write the character @c to @text as UTF-8, and return its length: at most CH45X_MAX_UTF8. */
unsigned int ch45x_utf8_put(char *text, u32 c)
{
	static const u8 first_byte[] = { [1] = 0x00, [2] = 0xc0, [3] = 0xe0, [4] = 0xf0 };
	unsigned int i, len = ch45x_utf8_len(c);

	for (i = len - 1; i > 0; i--) {
		text[i] = 0x80 | (c & 0x3f);
		c >>= 6;
	}
	text[0] = first_byte[len] | c;

	return len;
}

/* Return the 16-bit unit at @index. Unit 0 is the byte-order mark, which tells the byte order. */
static u32 ch45x_utf16_unit(const u8 *input, size_t index)
{
	const u8 *unit = input + 2 * index;

	return input[0] == 0xfe ? unit[0] << 8 | unit[1] : unit[1] << 8 | unit[0];
}

/* Do what ch45x_text_clean() does, for @units units of UTF-16 that start with a byte-order mark. */
static int ch45x_text_from_utf16(struct ch45x_text *text, const u8 *input, size_t units,
				 size_t limit)
{
	size_t i;

	text->copy = kmalloc(limit + CH45X_MAX_UTF8, GFP_KERNEL);
	if (!text->copy)
		return -ENOMEM;

	text->bytes = text->copy;

	if (ch45x_utf16_unit(input, units - 1) == '\n')
		units -= ch45x_utf16_unit(input, units - 2) == '\r' ? 2 : 1;

	for (i = 1; i < units; i++) {
		u32 c = ch45x_utf16_unit(input, i);
		u32 next = i + 1 < units ? ch45x_utf16_unit(input, i + 1) : 0;

		if ((c & ~CH45X_SURROGATE_BITS) == CH45X_SURROGATE_HIGH &&
		    (next & ~CH45X_SURROGATE_BITS) == CH45X_SURROGATE_LOW) {
			c = 0x10000 + ((c & CH45X_SURROGATE_BITS) << 10) +
			    (next & CH45X_SURROGATE_BITS);
			i++;
		} else if (!ch45x_is_character(c)) {
			c = CH45X_REPLACEMENT;
		}

		text->len += ch45x_utf8_put(text->copy + text->len, c);
		if (text->len > limit)
			return -EMSGSIZE;
	}

	return 0;
}

/**
 * ch45x_text_clean() - decode a write, and drop its byte-order mark and last line ending
 * @text: zeroed by the caller, and filled in. It may point into @input. The caller frees
 *	its copy, also after an error.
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

	/* sysfs cuts a long write to a page. Refuse that, though it might fit once decoded. */
	if (len >= PAGE_SIZE && (utf16 || len > limit))
		return -EMSGSIZE;

	if (utf16)
		return ch45x_text_from_utf16(text, (const u8 *)input, len / 2, limit);

	if (len >= strlen(utf8_bom) && !memcmp(input, utf8_bom, strlen(utf8_bom))) {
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
