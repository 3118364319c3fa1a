// SPDX-License-Identifier: GPL-2.0-only
/*
 * Resolve the references that a device-tree overlay makes to nodes.
 *
 * A reference is a 32-bit cell that holds a node's phandle. dtc cannot know the final phandles,
 * so it leaves two lists of such cells in the overlay. __fixups__ lists, under each label of the
 * base tree, the cells that refer to that label. __local_fixups__ lists the cells that refer to
 * the overlay's own nodes. The file may be damaged, so every entry of both lists is checked.
 */

#include <libfdt.h>
#include <limits.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../base/report.h"
#include "overlay.h"

#define CORRUPT	"its list of references is corrupt"

/*
 * Return a writable pointer to the cell @at bytes into a property, or NULL if there is no such
 * cell.
 */
static void *cell_at(struct node node, const char *property, uint32_t at)
{
	int size;
	char *value = (char *)node_value(node, property, &size);

	if (at > (uint32_t)size || size - at < sizeof(fdt32_t))
		return NULL;

	return value + at;
}

/*
 * Add @shift to each reference to one of the overlay's own nodes, in @node and below it. Return
 * false if the list is corrupt.
 *
 * __local_fixups__ mirrors the overlay's structure, and @fixups is the mirror of @node. Each of
 * its properties lists the byte offsets of the references in the property of @node with the same
 * name.
 */
static bool shift_references(struct node fixups, struct node node, uint32_t shift)
{
	struct property list = { };

	while (next_property(&list, fixups)) {
		if (list.size % sizeof(fdt32_t))
			return false;

		for (int i = 0; i < list.size; i += sizeof(fdt32_t)) {
			void *cell = cell_at(node, list.name, fdt32_ld((void *)(list.value + i)));

			if (!cell)
				return false;
			fdt32_st(cell, fdt32_ld(cell) + shift);
		}
	}

	for_each_child(child, fixups)
		if (!shift_references(child, node_child(node, node_name(child)), shift))
			return false;

	return true;
}

/*
 * Add @shift to the overlay's own phandles and to the references to them, so that none collides
 * with a phandle of the base tree. Return false if __local_fixups__ is corrupt.
 */
static bool shift_phandles(struct tree *overlay, uint32_t shift)
{
	for_each_node(node, overlay) {
		void *cell = cell_at(node, "phandle", 0);

		if (cell)
			fdt32_st(cell, fdt32_ld(cell) + shift);
	}

	return shift_references(tree_at(overlay, "/__local_fixups__"), tree_root(overlay), shift);
}

/* Return the cell that an @entry of __fixups__ names as "path:property:offset", or else NULL. */
static void *cell_named(const struct tree *overlay, const char *entry)
{
	char *copy = check_alloc(strdup(entry)), *rest = copy;
	const char *path = strsep(&rest, ":"), *property = strsep(&rest, ":");
	void *cell = NULL;

	if (rest)
		cell = cell_at(tree_at(overlay, path), property, parse_number(rest, INT_MAX));
	free(copy);

	return cell;
}

/*
 * Edit @overlay so that each reference holds the phandle that its node will have once the overlay
 * is merged into @base. Return NULL on success, or else the reason for the failure. Call this
 * only once for an overlay, because each call shifts its phandles.
 */
const char *overlay_resolve(struct tree *overlay, const struct tree *base)
{
	struct node fixups = tree_at(overlay, "/__fixups__");
	struct property label = { };
	uint32_t highest;

	if (fdt_find_max_phandle(base->fdt, &highest))
		return CORRUPT;
	if (!shift_phandles(overlay, highest))
		return CORRUPT;

	while (next_property(&label, fixups)) {
		uint32_t phandle = node_number(tree_labelled(base, label.name), "phandle", 0);
		const char *entry;

		if (!node_exists(tree_at(base, "/__symbols__")))
			return "the tree was compiled without symbols";
		if (!phandle)
			return text_of("the tree has no node with the label %s", quote(label.name));

		for (int i = 0; (entry = node_text_at(fixups, label.name, i)); i++) {
			void *cell = cell_named(overlay, entry);

			if (!cell)
				return CORRUPT;
			fdt32_st(cell, phandle);
		}
		if (!label.size || label.value[label.size - 1])
			return CORRUPT;
	}

	return NULL;
}

/*
 * Return the base tree's label that cell number @cell of a property refers to, where @node is in
 * an overlay. Return NULL if the cell refers to no such label. The result lasts until the program
 * ends.
 */
const char *overlay_label_at(struct node node, const char *property, int cell)
{
	const char *entry = text_of("%s:%s:%zu", node_path(node), property, cell * sizeof(fdt32_t));
	struct node fixups = tree_at(node.tree, "/__fixups__");
	struct property label = { };

	while (next_property(&label, fixups))
		if (fdt_stringlist_contains(label.value, label.size, entry))
			return text_of("%s", label.name);

	return NULL;
}
