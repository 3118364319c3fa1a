/* SPDX-License-Identifier: GPL-2.0-only */
/* A compiled device tree or overlay, held in memory as one blob that libfdt can edit. */
#ifndef TREE_H
#define TREE_H

#include <stdbool.h>
#include <stddef.h>

#define MAX_TREE_SIZE	(2 * 1024 * 1024)
#define MAX_TREE_DEPTH	64

/*
 * @fdt is the blob, for libfdt's functions. It may move whenever the tree is edited, so do not
 * keep a pointer into it across an edit.
 */
struct tree {
	void *fdt;
};

struct tree *tree_from_blob(const void *blob, size_t size, const char **why_not);
struct tree *tree_from_file(const char *path, const char **why_not);
bool tree_is_within_limits(const struct tree *tree);
size_t tree_size(const struct tree *tree);
struct tree *tree_copy(const struct tree *tree);
void tree_free(struct tree *tree);
void tree_make_room(struct tree *tree, size_t more);
int tree_set(struct tree *tree, int offset, const char *name, const void *value, size_t size);
int tree_rename(struct tree *tree, int offset, const char *name);

#endif
