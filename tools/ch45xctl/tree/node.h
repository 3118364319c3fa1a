/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Find and read the nodes of a device tree. A failed search returns a node that does not exist,
 * which reads as an empty node. So calls can be chained, with one node_exists() at the end.
 */
#ifndef NODE_H
#define NODE_H

#include <stdbool.h>
#include <stdint.h>

#include "tree.h"

/*
 * One node of a tree, passed by value. @offset is libfdt's offset, and is negative for a node
 * that does not exist. An edit of the tree changes the offsets of the nodes after the edited
 * place.
 */
struct node {
	const struct tree *tree;
	int offset;
};

/* One property of a node. Start with zeros, and call next_property() to visit each. */
struct property {
	const char *name;
	const char *value;
	int size;
	int offset;
};

#define for_each_child(child, parent) \
	for (struct node child = node_first_child(parent); node_exists(child); \
	     child = node_next_sibling(child))

#define for_each_node(each, tree) \
	for (struct node each = tree_root(tree); node_exists(each); each = node_next(each))

struct node tree_root(const struct tree *tree);
struct node tree_at(const struct tree *tree, const char *path);
struct node tree_labelled(const struct tree *tree, const char *label);
struct node tree_with_phandle(const struct tree *tree, uint32_t phandle);

bool node_exists(struct node node);
bool node_same(struct node a, struct node b);
struct node node_parent(struct node node);
struct node node_child(struct node node, const char *name);
struct node node_first_child(struct node node);
struct node node_next_sibling(struct node node);
struct node node_next(struct node node);
const char *node_name(struct node node);
const char *node_path(struct node node);
const char *node_label(struct node node, const char * const *preferred);

bool next_property(struct property *property, struct node node);
const void *node_value(struct node node, const char *property, int *size);
bool node_has(struct node node, const char *property);
int node_count_cells(struct node node, const char *property);
uint32_t node_cell(struct node node, const char *property, int index, uint32_t otherwise);
int node_cells(struct node node, const char *property, uint32_t *cells, int max);
uint32_t node_number(struct node node, const char *property, uint32_t otherwise);
const char *node_text_at(struct node node, const char *property, int index);
const char *node_text(struct node node, const char *property, const char *otherwise);
bool node_is_compatible(struct node node, const char *pattern);
bool node_enabled(struct node node);

#endif
