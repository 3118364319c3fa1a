// SPDX-License-Identifier: GPL-2.0-only
/*
 * A compiled device tree or overlay, held in memory as one blob that libfdt can edit. A blob is
 * checked when it is read, because it may come from a damaged file, and it grows as edits need.
 */

#include <errno.h>
#include <libfdt.h>

#include "../base/report.h"
#include "../files/store.h"
#include "tree.h"

#define OLDEST_VERSION	17	/* what dtc has written since 2007 */
#define EXTRA_ROOM	4096	/* free bytes in a blob, so that few edits need a realloc() */

/*
 * Return whether the nodes are nested less than MAX_TREE_DEPTH deep. The code that walks a tree
 * is recursive, so the depth must be bounded.
 */
static bool is_shallow(const void *fdt)
{
	int depth = 0, offset = 0;

	while (offset >= 0 && depth >= 0 && depth < MAX_TREE_DEPTH)
		offset = fdt_next_node(fdt, offset, &depth);

	return offset >= 0 && depth < 0;
}

/*
 * Return NULL if the blob is a valid tree, or else what is wrong, worded to follow a file's name.
 */
static const char *check_blob(const void *fdt, size_t size)
{
	if (size < sizeof(fdt32_t) || fdt_magic(fdt) != FDT_MAGIC)
		return "is not a compiled device tree";
	if (size < sizeof(struct fdt_header) || size < fdt_totalsize(fdt))
		return "is cut short";
	if (fdt_version(fdt) < OLDEST_VERSION || fdt_off_dt_struct(fdt) % sizeof(fdt32_t) ||
	    fdt_off_mem_rsvmap(fdt) % sizeof(fdt64_t) || fdt_check_full(fdt, size) ||
	    !is_shallow(fdt))
		return "is corrupt";

	return NULL;
}

/*
 * Check a blob, and return a copy as a tree that the caller frees with tree_free(). If the blob
 * is not a valid tree, return NULL, and set *@why_not to the rest of a sentence about it, such as
 * "is cut short".
 */
struct tree *tree_from_blob(const void *blob, size_t size, const char **why_not)
{
	struct tree *tree = check_alloc(malloc(sizeof(*tree)));
	/* libfdt wants the blob aligned, as malloc() leaves it. */
	void *aligned = memcpy(check_alloc(malloc(size + 1)), blob, size);

	tree->fdt = check_alloc(malloc(size + EXTRA_ROOM));
	*why_not = check_blob(aligned, size);
	if (!*why_not && fdt_open_into(aligned, tree->fdt, size + EXTRA_ROOM))
		*why_not = "is corrupt";
	free(aligned);

	if (*why_not) {
		tree_free(tree);
		return NULL;
	}

	return tree;
}

/*
 * Read a .dtb or .dtbo file, and return a tree that the caller frees with tree_free(). On failure
 * return NULL, and set *@why_not to the rest of a sentence about the file, such as "is missing".
 */
struct tree *tree_from_file(const char *path, const char **why_not)
{
	struct contents file;
	struct tree *tree;
	int ret = try_load(path, MAX_TREE_SIZE, &file);

	if (ret) {
		if (ret == -ENOENT)
			*why_not = "is missing";
		else if (ret == -EFBIG)
			*why_not = "is larger than the limit of 2 MiB";
		else
			*why_not = text_of("cannot be read: %s", strerror(-ret));
		return NULL;
	}

	tree = tree_from_blob(file.data, file.size, why_not);
	free(file.data);

	return tree;
}

/*
 * Return whether a tree is within MAX_TREE_SIZE and MAX_TREE_DEPTH. Check after merging an
 * overlay, which can make a tree larger or deeper than any that would be read from a file.
 */
bool tree_is_within_limits(const struct tree *tree)
{
	return fdt_size_dt_struct(tree->fdt) <= MAX_TREE_SIZE && is_shallow(tree->fdt);
}

/* Return how many bytes the tree's nodes and properties take, without its free room. */
size_t tree_size(const struct tree *tree)
{
	return fdt_size_dt_struct(tree->fdt) + fdt_size_dt_strings(tree->fdt);
}

/* Return a copy of @tree, which the caller frees with tree_free(). */
struct tree *tree_copy(const struct tree *tree)
{
	struct tree *copy = check_alloc(malloc(sizeof(*copy)));
	size_t size = fdt_totalsize(tree->fdt);

	copy->fdt = memcpy(check_alloc(malloc(size)), tree->fdt, size);

	return copy;
}

void tree_free(struct tree *tree)
{
	if (tree)
		free(tree->fdt);
	free(tree);
}

/* Make sure that libfdt can add a node or a property whose name and value take @more bytes. */
void tree_make_room(struct tree *tree, size_t more)
{
	/* In a tree that is open for editing, the names of properties come last. */
	size_t used = fdt_off_dt_strings(tree->fdt) + fdt_size_dt_strings(tree->fdt);
	size_t needed = used + more + 2 * sizeof(struct fdt_property);

	if (needed <= fdt_totalsize(tree->fdt))
		return;

	tree->fdt = check_alloc(realloc(tree->fdt, needed + EXTRA_ROOM));
	fdt_set_totalsize(tree->fdt, needed + EXTRA_ROOM);
}

/*
 * Set a property of the node at @offset. Return 0, or a negative libfdt error.
 *
 * Neither @name nor @value may point into @tree, because the blob may move. As after any edit,
 * the nodes that come later in the blob have new offsets.
 */
int tree_set(struct tree *tree, int offset, const char *name, const void *value, size_t size)
{
	tree_make_room(tree, strlen(name) + size);

	return fdt_setprop(tree->fdt, offset, name, value, size);
}

/* Rename the node at @offset. @name must not point into @tree. Return 0, or a libfdt error. */
int tree_rename(struct tree *tree, int offset, const char *name)
{
	tree_make_room(tree, strlen(name));

	return fdt_set_name(tree->fdt, offset, name);
}
