// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fold a character that a font lacks into plainer ones, such as "é" into "e"
 * and "ß" into "ss".
 *
 * The replacements are listed in fold.txt, from which "make tables" writes
 * fold-generated.h. Unicode is cut into pages of 256 characters, and that file has:
 *
 *   ch45x_fold_pages[]   the pages that have any character with a replacement
 *   ch45x_fold_ranges[]  those characters, page after page
 *   ch45x_fold_texts[]   the bytes of all replacements
 *
 * The tables are constant, so nothing here needs a lock.
 */

#include <linux/kernel.h>
#include <linux/types.h>

#include "text.h"

/**
 * struct ch45x_fold_page - a page of 256 characters
 * @number: the Unicode code of its first character, divided by 256
 * @nr_ranges: how many entries it has in ch45x_fold_ranges[]
 */
struct ch45x_fold_page {
	u16 number;
	u8 nr_ranges;
} __packed;

/**
 * struct ch45x_fold_range - consecutive characters of one page, and what they are folded into
 * @first: the lowest byte of the first character's code
 * @last: the same for the last character
 * @series: if set, @text has one ASCII byte for each character in turn. If not,
 *	@text is a NUL-terminated string of UTF-8 that replaces every one of them.
 * @text: an offset into ch45x_fold_texts[]
 */
struct ch45x_fold_range {
	u8 first;
	u8 last;
	u16 series : 1;
	u16 text : 15;
};

#include "fold-generated.h"

/* Return the range that has the character @c, or NULL. */
static const struct ch45x_fold_range *ch45x_find_range(u32 c)
{
	const struct ch45x_fold_range *range = ch45x_fold_ranges;
	const struct ch45x_fold_page *page = ch45x_fold_pages;
	unsigned int i;

	while (page->number != c >> 8) {
		range += page->nr_ranges;
		if (++page == ch45x_fold_pages + ARRAY_SIZE(ch45x_fold_pages))
			return NULL;
	}

	for (i = 0; i < page->nr_ranges; i++, range++)
		if ((u8)c >= range->first && (u8)c <= range->last)
			return range;

	return NULL;
}

/**
 * ch45x_fold() - find the plainer characters that can stand for a character
 * @c: the character's Unicode code
 * @text: filled with a string of UTF-8. It is empty if @c takes no position, as a combining
 *	accent does. It is left as it was if @c has no replacement.
 *
 * Return: whether @c has a replacement.
 */
bool ch45x_fold(u32 c, char text[CH45X_MAX_FOLD + 1])
{
	const struct ch45x_fold_range *range = ch45x_find_range(c);
	const u8 *texts;

	if (!range)
		return false;

	texts = ch45x_fold_texts + range->text;
	if (range->series)
		texts += (u8)c - range->first;

	scnprintf(text, CH45X_MAX_FOLD + 1, "%.*s", range->series ? 1 : CH45X_MAX_FOLD, texts);

	return true;
}
