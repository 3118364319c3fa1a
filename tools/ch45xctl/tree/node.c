// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the nodes of a tree. A node that does not exist reads as one that is empty.
 * Names and values point into the tree, so they last until it is edited or freed.
 */

#include <fnmatch.h>
#include <libfdt.h>
#include <limits.h>

#include "../base/report.h"
#include "node.h"

/* @tree may be NULL, and then has no nodes. */
struct node tree_root(const struct tree *tree)
{
	return (struct node){ tree, tree ? 0 : -FDT_ERR_NOTFOUND };
}

bool node_exists(struct node node)
{
	return node.tree && node.offset >= 0;
}

bool node_same(struct node a, struct node b)
{
	return node_exists(a) && a.tree == b.tree && a.offset == b.offset;
}

/* Go from a node to another, by one of libfdt's functions. */
static struct node follow(struct node at, int (*function)(const void *fdt, int offset))
{
	if (node_exists(at))
		at.offset = function(at.tree->fdt, at.offset);

	return at;
}

struct node node_parent(struct node node)
{
	return follow(node, fdt_parent_offset);
}

struct node node_first_child(struct node node)
{
	return follow(node, fdt_first_subnode);
}

struct node node_next_sibling(struct node node)
{
	return follow(node, fdt_next_subnode);
}

/* From the root on, this visits every node of a tree. */
struct node node_next(struct node node)
{
	if (node_exists(node))
		node.offset = fdt_next_node(node.tree->fdt, node.offset, NULL);

	return node;
}

const char *node_name(struct node node)
{
	const char *name = NULL;

	if (node_exists(node))
		name = fdt_get_name(node.tree->fdt, node.offset, NULL);

	return name ?: "";
}

/* The child with exactly this name. libfdt would also take "i2c@0" for "i2c". */
static struct node child_named(struct node node, const char *name, size_t len)
{
	for_each_child(child, node)
		if (!strncmp(node_name(child), name, len) && !node_name(child)[len])
			return child;

	return (struct node){ node.tree, -FDT_ERR_NOTFOUND };
}

struct node node_child(struct node node, const char *name)
{
	return child_named(node, name, strlen(name));
}

struct node tree_at(const struct tree *tree, const char *path)
{
	struct node node = tree_root(*path == '/' ? tree : NULL);

	for (path += strspn(path, "/"); *path; path += strspn(path, "/")) {
		size_t len = strcspn(path, "/");

		node = child_named(node, path, len);
		path += len;
	}

	return node;
}

/* A tree knows its labels only if it was compiled with symbols. */
struct node tree_labelled(const struct tree *tree, const char *label)
{
	return tree_at(tree, node_text(tree_at(tree, "/__symbols__"), label, ""));
}

struct node tree_with_phandle(const struct tree *tree, uint32_t phandle)
{
	return (struct node){ tree, fdt_node_offset_by_phandle(tree->fdt, phandle) };
}

/* The text lasts until the program ends. It is empty if the node does not exist. */
const char *node_path(struct node node)
{
	char path[PATH_MAX];

	if (!node_exists(node) || fdt_get_path(node.tree->fdt, node.offset, path, sizeof(path)))
		return "";

	return text_of("%s", path);
}

/*
 * One of the node's labels, or NULL. If it has one of the list @preferred, which ends with NULL,
 * that is the one. The text lasts until the program ends.
 */
const char *node_label(struct node node, const char * const *preferred)
{
	struct node symbols = tree_at(node.tree, "/__symbols__");
	const char *path = node_path(node);
	struct property symbol = { };

	if (!*path)
		return NULL;

	for (; *preferred; preferred++)
		if (!strcmp(node_text(symbols, *preferred, ""), path))
			return *preferred;

	while (next_property(&symbol, symbols))
		if (symbol.size == (int)strlen(path) + 1 &&
		    !memcmp(symbol.value, path, symbol.size))
			return text_of("%s", symbol.name);

	return NULL;
}

bool next_property(struct property *property, struct node node)
{
	const void *fdt;

	if (!node_exists(node))
		return false;

	fdt = node.tree->fdt;
	if (property->name)
		property->offset = fdt_next_property_offset(fdt, property->offset);
	else
		property->offset = fdt_first_property_offset(fdt, node.offset);
	property->value = fdt_getprop_by_offset(fdt, property->offset, &property->name,
						&property->size);

	return property->value;
}

/* NULL, with a size of 0, if the node lacks the property */
const void *node_value(struct node node, const char *property, int *size)
{
	const void *value = NULL;

	if (node_exists(node))
		value = fdt_getprop(node.tree->fdt, node.offset, property, size);
	if (!value)
		*size = 0;

	return value;
}

bool node_has(struct node node, const char *property)
{
	int size;

	return node_value(node, property, &size);
}

int node_count_cells(struct node node, const char *property)
{
	int size;

	node_value(node, property, &size);

	return size / sizeof(fdt32_t);
}

uint32_t node_cell(struct node node, const char *property, int index, uint32_t otherwise)
{
	int size;
	const fdt32_t *cells = node_value(node, property, &size);

	if (index < 0 || index >= size / (int)sizeof(*cells))
		return otherwise;

	return fdt32_ld(cells + index);
}

/* Copy at most @max cells, and return how many. */
int node_cells(struct node node, const char *property, uint32_t *cells, int max)
{
	int size, count;
	const fdt32_t *value = node_value(node, property, &size);

	for (count = 0; count < max && count < size / (int)sizeof(*value); count++)
		cells[count] = fdt32_ld(value + count);

	return count;
}

uint32_t node_number(struct node node, const char *property, uint32_t otherwise)
{
	return node_cell(node, property, 0, otherwise);
}

/* One string of a list; NULL past its end */
const char *node_text_at(struct node node, const char *property, int index)
{
	if (!node_exists(node))
		return NULL;

	return fdt_stringlist_get(node.tree->fdt, node.offset, property, index, NULL);
}

const char *node_text(struct node node, const char *property, const char *otherwise)
{
	return node_text_at(node, property, 0) ?: otherwise;
}

/* @pattern may have wildcards, as a shell takes them. */
bool node_is_compatible(struct node node, const char *pattern)
{
	const char *compatible;

	for (int i = 0; (compatible = node_text_at(node, "compatible", i)); i++)
		if (!fnmatch(pattern, compatible, 0))
			return true;

	return false;
}

/* By its own status, whatever that of its parents */
bool node_enabled(struct node node)
{
	const char *status = node_text(node, "status", "okay");

	return !strcmp(status, "okay") || !strcmp(status, "ok");
}
