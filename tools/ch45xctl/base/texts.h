/* SPDX-License-Identifier: GPL-2.0-only */
/* Lists that grow, of strings or of any other type. Their memory lasts until the program ends. */
#ifndef TEXTS_H
#define TEXTS_H

#include <stdbool.h>
#include <stddef.h>

/* A list of strings, which is empty when zeroed. The strings are not copied, so they must last. */
struct texts {
	const char **items;
	int count;
};

/*
 * Append @item to @list, which points to any structure with the members @items and @count. The
 * array may move, so an older pointer to an item may then point to a stale copy.
 */
#define LIST_ADD(list, item) ({								\
	typeof(list) list_ = (list);							\
	typeof(*list_->items) item_ = (item);						\
											\
	list_->items = grow_kept(list_->items, list_->count, sizeof(*list_->items));	\
	list_->items[list_->count++] = item_;						\
})

/* Loop over a list of the kind that LIST_ADD() takes. @each is declared as a pointer to an item. */
#define for_each_item(each, list) \
	for (__auto_type each = (list)->items; each && each < (list)->items + (list)->count; each++)

void *grow_kept(void *array, size_t count, size_t item_size);
void texts_add(struct texts *texts, const char *text);
bool texts_have(const struct texts *texts, const char *text);
void texts_add_once(struct texts *texts, const char *text);
void texts_sort(struct texts *texts);
const char *texts_join(const struct texts *texts, const char *between);

#endif
