// SPDX-License-Identifier: GPL-2.0-only
/*
 * Merge an overlay into a tree, as the boot loaders do. Both trees are changed, and after a
 * failure they are of no use, so the caller passes copies.
 */

#include <libfdt.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../base/report.h"
#include "overlay.h"

#define ORIGIN	"ch45xctl,origin"

/* Note in a node what has made or changed it, as a number whose meaning is up to the caller. */
void origin_mark(struct tree *tree, int offset, int origin)
{
	fdt32_t cell = cpu_to_fdt32(origin);

	tree_set(tree, offset, ORIGIN, &cell, sizeof(cell));
}

int origin_of(struct node node)
{
	return node_number(node, ORIGIN, NO_ORIGIN);
}

static bool sets_a_property(struct node node)
{
	struct property property = { };

	while (next_property(&property, node))
		if (strcmp(property.name, "phandle"))
			return true;

	return false;
}

static void mark_branch(struct tree *overlay, struct node node, int origin)
{
	if (sets_a_property(node))
		origin_mark(overlay, node.offset, origin);

	for_each_child(child, node)
		mark_branch(overlay, child, origin);
}

/* Mark each node that the overlay makes or changes. The marks go with it into the base tree. */
void origin_mark_overlay(struct tree *overlay, int origin)
{
	for_each_child(fragment, tree_root(overlay))
		mark_branch(overlay, node_child(fragment, "__overlay__"), origin);
}

/* The node of @tree that a fragment is for. libfdt's search also takes an alias for a path. */
static struct node target_of(struct node fragment, const struct tree *tree)
{
	const char *path = node_text(fragment, "target-path", "");

	if (node_has(fragment, "target"))
		return tree_with_phandle(tree, node_number(fragment, "target", 0));
	if (*path != '/') {
		const char *rest = strchrnul(path, '/');
		const char *alias = text_of("%.*s", (int)(rest - path), path);

		path = text_of("%s%s", node_text(tree_at(tree, "/aliases"), alias, "none"), rest);
	}

	if (*path != '/')
		return (struct node){ tree, -FDT_ERR_NOTFOUND };

	return (struct node){ tree, fdt_path_offset(tree->fdt, path) };
}

static const char *missing_target_message(struct node fragment)
{
	return text_of("the tree has no node %s",
		       quote(node_text(fragment, "target-path", node_name(fragment))));
}

/* As U-Boot and fdtoverlay do it */
const char *merge_as_libfdt(struct tree *base, struct tree *overlay)
{
	/* libfdt trusts the lists of references, and does not say which label is missing. */
	struct tree *copy = tree_copy(overlay);
	const char *why_not = overlay_resolve(copy, base);
	int ret;

	tree_free(copy);
	if (why_not)
		return why_not;

	/* Beside the overlay's nodes, its labels are added, and each gains a longer path. */
	tree_make_room(base, 4 * fdt_totalsize(overlay->fdt));
	ret = fdt_overlay_apply(base->fdt, overlay->fdt);
	if (ret == -FDT_ERR_NOTFOUND)
		return "the tree lacks a node that it changes";
	if (ret)
		return text_of("libfdt says %s", fdt_strerror(ret));

	return NULL;
}

/* Copy the properties and children of @from, which is in another tree, to the node at @offset. */
static int merge_node(struct tree *tree, int offset, struct node from, bool with_phandle)
{
	struct property property = { };
	int ret;

	while (next_property(&property, from)) {
		if (!with_phandle && !strcmp(property.name, "phandle"))
			continue;

		ret = tree_set(tree, offset, property.name, property.value, property.size);
		if (ret)
			return ret;
	}

	for_each_child(child, from) {
		int to = fdt_subnode_offset(tree->fdt, offset, node_name(child));

		if (to < 0) {
			tree_make_room(tree, strlen(node_name(child)));
			to = fdt_add_subnode(tree->fdt, offset, node_name(child));
			if (to < 0)
				return to;
		}

		ret = merge_node(tree, to, child, true);
		if (ret)
			return ret;
	}

	return 0;
}

static int merge_fragment(struct tree *tree, struct node target, struct node fragment)
{
	struct node body = node_child(fragment, "__overlay__");

	return merge_node(tree, target.offset, body, node_has(body, "dtoverlay,preserve-phandle"));
}

static bool is_enabled_fragment(struct node fragment)
{
	return starts_with(node_name(fragment), "fragment") &&
	       node_exists(node_child(fragment, "__overlay__"));
}

/* The first fragment whose target is a node of the overlay itself */
static struct node first_inner_fragment(const struct tree *overlay)
{
	for_each_child(fragment, tree_root(overlay))
		if (is_enabled_fragment(fragment) && node_has(fragment, "target") &&
		    node_exists(target_of(fragment, overlay)))
			return fragment;

	return tree_root(NULL);
}

/* Merge the fragments that add to the overlay itself, and put each to sleep. */
static bool merge_inner_fragments(struct tree *overlay)
{
	/* No overlay of the Pi's comes near this. A corrupt one could wake itself for ever. */
	for (int left = 256; left; left--) {
		struct node fragment = first_inner_fragment(overlay);
		struct tree *before;
		int ret;

		if (!node_exists(fragment))
			return true;

		before = tree_copy(overlay);
		ret = tree_rename(overlay, node_child(fragment, "__overlay__").offset,
				  "__dormant__");
		if (!ret)
			ret = merge_fragment(overlay, target_of(fragment, overlay),
					     (struct node){ before, fragment.offset });
		tree_free(before);
		if (ret || !tree_is_within_limits(overlay))
			return false;
	}

	return false;
}

/* The labels of a Pi's overlay stay private, but for those that it lists in __exports__. */
static void export_labels(struct tree *base, const struct tree *overlay)
{
	struct property label = { };

	while (next_property(&label, tree_at(overlay, "/__exports__"))) {
		struct node node = tree_labelled(overlay, label.name);
		const char *path;

		/* The body of a fragment has become a part of its target. */
		if (!strcmp(node_name(node), "__overlay__"))
			path = node_path(target_of(node_parent(node), base));
		else
			path = node_path(tree_with_phandle(base, node_number(node, "phandle", 0)));

		if (*path)
			tree_set(base, tree_at(base, "/__symbols__").offset, label.name, path,
				 strlen(path) + 1);
	}
}

/* As a Raspberry Pi's firmware does it, after overlay_resolve() and any parameters */
const char *merge_as_pi(struct tree *base, struct tree *overlay)
{
	if (!merge_inner_fragments(overlay))
		return "it is corrupt";

	for_each_child(fragment, tree_root(overlay)) {
		struct node target;

		if (!is_enabled_fragment(fragment))
			continue;

		target = target_of(fragment, base);
		if (!node_exists(target))
			return missing_target_message(fragment);
		if (merge_fragment(base, target, fragment))
			return "it is corrupt";
	}

	export_labels(base, overlay);

	return NULL;
}
