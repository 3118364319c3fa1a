// SPDX-License-Identifier: GPL-2.0-only
/* Lists of strings, and the growing of any list. Their memory lasts until the program ends. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "report.h"
#include "texts.h"

/*
 * Return an array with the @count items of @array, and room for at least one more. @array is NULL
 * or an earlier result. Nobody frees either array, so pointers into the old one stay valid.
 */
void *grow_kept(void *array, size_t count, size_t item_size)
{
	void *larger;

	/* The capacity doubles each time, so the array is full only at 0 or a power of two. */
	if (count && !powerof2(count))
		return array;

	larger = keep(calloc(count ? 2 * count : 1, item_size));
	if (count)
		memcpy(larger, array, count * item_size);

	return larger;
}

void texts_add(struct texts *texts, const char *text)
{
	LIST_ADD(texts, text);
}

bool texts_have(const struct texts *texts, const char *text)
{
	for_each_item(each, texts)
		if (!strcmp(*each, text))
			return true;

	return false;
}

void texts_add_once(struct texts *texts, const char *text)
{
	if (!texts_have(texts, text))
		texts_add(texts, text);
}

static int compare(const void *a, const void *b)
{
	return strverscmp(*(const char * const *)a, *(const char * const *)b);
}

/* Sort the list. Numbers in the strings compare by value, so GPIO9 comes before GPIO10. */
void texts_sort(struct texts *texts)
{
	if (texts->count)
		qsort(texts->items, texts->count, sizeof(*texts->items), compare);
}

/* Join the strings, with @between as the separator. The result lasts until the program ends. */
const char *texts_join(const struct texts *texts, const char *between)
{
	size_t size = 1;
	char *text, *end;

	for_each_item(each, texts)
		size += strlen(between) + strlen(*each);

	text = keep(calloc(size, 1));
	end = text;
	for_each_item(each, texts) {
		if (each != texts->items)
			end = stpcpy(end, between);
		end = stpcpy(end, *each);
	}

	return text;
}
