// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find and read the nodes of a device tree. A failed search returns a node that does not exist,
 * which reads as an empty node. So calls can be chained, with one node_exists() at the end.
 *
 * Names and values point into the tree, so they last until it is edited or freed. A "cell" is one
 * 32-bit number of a property's value; functions return cells in the CPU's byte order.
 */

#include <fnmatch.h>
#include <libfdt.h>
#include <limits.h>

#include "../base/report.h"
#include "node.h"

/* Return the node "/". @tree may be NULL, and then the result is a node that does not exist. */
struct node tree_root(const struct tree *tree)
{
	return (struct node){ tree, tree ? 0 : -FDT_ERR_NOTFOUND };
}

bool node_exists(struct node node)
{
	return node.tree && node.offset >= 0;
}

/* Return whether @a and @b are the same node of the same tree, and that node exists. */
bool node_same(struct node a, struct node b)
{
	return node_exists(a) && a.tree == b.tree && a.offset == b.offset;
}

/* Return the node that libfdt's @function finds from @at, or @at itself if that does not exist. */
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

/* Return the next node in depth-first order. Starting from the root, that visits every node. */
struct node node_next(struct node node)
{
	if (node_exists(node))
		node.offset = fdt_next_node(node.tree->fdt, node.offset, NULL);

	return node;
}

/* Return the name with any unit address, such as "i2c@0"; or "" if the node does not exist. */
const char *node_name(struct node node)
{
	const char *name = NULL;

	if (node_exists(node))
		name = fdt_get_name(node.tree->fdt, node.offset, NULL);

	return name ?: "";
}

/*
 * Return the child whose whole name is the first @len bytes of @name. libfdt's own search is not
 * used, because it would also take "i2c@0" for "i2c".
 */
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

/* Return the node at an absolute @path. Names must match in full, and aliases are not looked up. */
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

/*
 * Return the node that has @label. A tree has labels only if it was compiled with symbols (dtc
 * -@).
 */
struct node tree_labelled(const struct tree *tree, const char *label)
{
	return tree_at(tree, node_text(tree_at(tree, "/__symbols__"), label, ""));
}

/* Return the node that has @phandle. Unlike in the other searches, @tree must not be NULL. */
struct node tree_with_phandle(const struct tree *tree, uint32_t phandle)
{
	return (struct node){ tree, fdt_node_offset_by_phandle(tree->fdt, phandle) };
}

/* Return the node's path, which lasts until the program ends; or "" if the node does not exist. */
const char *node_path(struct node node)
{
	char path[PATH_MAX];

	if (!node_exists(node) || fdt_get_path(node.tree->fdt, node.offset, path, sizeof(path)))
		return "";

	return text_of("%s", path);
}

/*
 * Return one of the node's labels, or NULL if it has none. The labels in @preferred, a list that
 * ends with NULL, are tried first. The result does not point into the tree, and is never freed.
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

/* Move @property, which starts zeroed, to the next property of @node. Return false at the end. */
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

/* Return a property's value, and its length in *@size. A missing property gives NULL and 0. */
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

/*
 * Return cell number @index of a property, counted from 0; or @otherwise if there is no such
 * cell.
 */
uint32_t node_cell(struct node node, const char *property, int index, uint32_t otherwise)
{
	int size;
	const fdt32_t *cells = node_value(node, property, &size);

	if (index < 0 || index >= size / (int)sizeof(*cells))
		return otherwise;

	return fdt32_ld(cells + index);
}

/* Copy at most @max cells of a property into @cells, and return how many were copied. */
int node_cells(struct node node, const char *property, uint32_t *cells, int max)
{
	int size, count;
	const fdt32_t *value = node_value(node, property, &size);

	for (count = 0; count < max && count < size / (int)sizeof(*value); count++)
		cells[count] = fdt32_ld(value + count);

	return count;
}

/* Return the first cell of a property, or @otherwise if there is none. */
uint32_t node_number(struct node node, const char *property, uint32_t otherwise)
{
	return node_cell(node, property, 0, otherwise);
}

/* Return string number @index of a property, counted from 0; or NULL if there is no such string. */
const char *node_text_at(struct node node, const char *property, int index)
{
	if (!node_exists(node))
		return NULL;

	return fdt_stringlist_get(node.tree->fdt, node.offset, property, index, NULL);
}

/* Return the first string of a property, or @otherwise if there is none. */
const char *node_text(struct node node, const char *property, const char *otherwise)
{
	return node_text_at(node, property, 0) ?: otherwise;
}

/* Return whether any "compatible" string matches @pattern, which may have shell wildcards. */
bool node_is_compatible(struct node node, const char *pattern)
{
	const char *compatible;

	for (int i = 0; (compatible = node_text_at(node, "compatible", i)); i++)
		if (!fnmatch(pattern, compatible, 0))
			return true;

	return false;
}

/*
 * Return whether the node's own "status" enables it, whatever the status of its parents. A node
 * with no status counts as enabled, and so does a node that does not exist.
 */
bool node_enabled(struct node node)
{
	const char *status = node_text(node, "status", "okay");

	return !strcmp(status, "okay") || !strcmp(status, "ok");
}
