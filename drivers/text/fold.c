// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fold a character that a font lacks into plainer ones, such as "é" into "e"
 * and "ß" into "ss".
 *
 * The replacements are listed in fold.txt, from which "make tables" writes
 * fold-generated.h. That file has ch45x_folds[], in ascending order, and
 * ch45x_fold_texts[], which holds the bytes of all replacements.
 */

#include <linux/bsearch.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#include "text.h"

/**
 * struct ch45x_fold_range - consecutive characters, and what they are folded into
 * @first: the Unicode code of the first character
 * @more: how many characters follow the first
 * @series: if set, @text has one ASCII byte for each character in turn. If not,
 *	@text is a NUL-terminated string of UTF-8 that replaces every one of them.
 * @text: an offset into ch45x_fold_texts[]
 */
struct ch45x_fold_range {
	u32 first : 20;
	u32 more : 8;
	u32 series : 1;
	u32 text : 11;
} __packed;

#include "fold-generated.h"

static int ch45x_fold_compare(const void *key, const void *element)
{
	const struct ch45x_fold_range *range = element;
	u32 c = *(const u32 *)key;

	if (c < range->first)
		return -1;

	return c - range->first > range->more;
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
	const struct ch45x_fold_range *range;
	const char *texts;

	range = bsearch(&c, ch45x_folds, ARRAY_SIZE(ch45x_folds), sizeof(*range),
			ch45x_fold_compare);
	if (!range)
		return false;

	texts = (const char *)ch45x_fold_texts + range->text;
	if (range->series) {
		text[0] = texts[c - range->first];
		text[1] = '\0';
	} else {
		strscpy(text, texts, CH45X_MAX_FOLD + 1);
	}

	return true;
}
