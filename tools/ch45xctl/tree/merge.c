// SPDX-License-Identifier: GPL-2.0-only
/*
 * Merge a device-tree overlay into a base tree in memory, as U-Boot or a Raspberry Pi's firmware
 * does. A merge changes both trees, and a failure leaves them unusable, so callers pass copies.
 *
 * An overlay is made of "fragments". Each names a target node, and has a body, the child
 * __overlay__, to merge into that target. A Pi's firmware skips a fragment whose body is named
 * __dormant__ instead.
 *
 * A node's "origin" is a number that records what made or last changed the node, so that a
 * message can name the line of a boot file that is responsible. It is stored as a property of the
 * node.
 */

#include <libfdt.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../base/report.h"
#include "overlay.h"

#define ORIGIN	"ch45xctl,origin"

/* Set the origin of the node at @offset. The meaning of the number is up to the caller. */
void origin_mark(struct tree *tree, int offset, int origin)
{
	fdt32_t cell = cpu_to_fdt32(origin);

	tree_set(tree, offset, ORIGIN, &cell, sizeof(cell));
}

/* Return the number that origin_mark() stored in @node, or NO_ORIGIN if there is none. */
int origin_of(struct node node)
{
	return node_number(node, ORIGIN, NO_ORIGIN);
}

/* Return whether @node has any property but "phandle", which dtc adds for a mere label. */
static bool sets_a_property(struct node node)
{
	struct property property = { };

	while (next_property(&property, node))
		if (strcmp(property.name, "phandle"))
			return true;

	return false;
}

/* Set the origin of @node and of each node below it, except for those that set no property. */
static void mark_branch(struct tree *overlay, struct node node, int origin)
{
	if (sets_a_property(node))
		origin_mark(overlay, node.offset, origin);

	for_each_child(child, node)
		mark_branch(overlay, child, origin);
}

/*
 * Set the origin of each node in which @overlay sets a property. Call this before the merge,
 * which copies the origins into the base tree like any other property.
 */
void origin_mark_overlay(struct tree *overlay, int origin)
{
	for_each_child(fragment, tree_root(overlay))
		mark_branch(overlay, node_child(fragment, "__overlay__"), origin);
}

/*
 * Return the node of @tree that @fragment is to be merged into; that node may not exist. The
 * fragment names it by a phandle in "target" or by a path in "target-path". As in libfdt's own
 * search, the path may begin with an alias.
 */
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

/*
 * Merge @overlay into @base with libfdt, as U-Boot and fdtoverlay do. The caller must not have
 * called overlay_resolve() on @overlay. Return NULL on success, or else the reason for the
 * failure.
 */
const char *merge_as_libfdt(struct tree *base, struct tree *overlay)
{
	/*
	 * Resolve a copy first, only as a check. libfdt trusts the overlay's lists of references,
	 * and does not say which label is missing.
	 */
	struct tree *copy = tree_copy(overlay);
	const char *why_not = overlay_resolve(copy, base);
	int ret;

	tree_free(copy);
	if (why_not)
		return why_not;

	/* Leave room for the overlay's nodes, and for its labels, whose paths get longer. */
	tree_make_room(base, 4 * fdt_totalsize(overlay->fdt));
	ret = fdt_overlay_apply(base->fdt, overlay->fdt);
	if (ret == -FDT_ERR_NOTFOUND)
		return "the tree lacks a node that it changes";
	if (ret)
		return text_of("libfdt says %s", fdt_strerror(ret));

	return NULL;
}

/*
 * Copy the properties and children of @from, which is in another tree, into the node at @offset.
 * The phandle of @from itself is copied only if @with_phandle; those of its children always are.
 * Return 0, or a negative libfdt error.
 */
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

/*
 * Merge the body of @fragment into @target, a node of @tree. The target keeps its own phandle,
 * unless the body has "dtoverlay,preserve-phandle". Return 0, or a negative libfdt error.
 */
static int merge_fragment(struct tree *tree, struct node target, struct node fragment)
{
	struct node body = node_child(fragment, "__overlay__");

	return merge_node(tree, target.offset, body, node_has(body, "dtoverlay,preserve-phandle"));
}

/* Return whether a child of an overlay's root is a fragment that a Pi's firmware would merge. */
static bool is_enabled_fragment(struct node fragment)
{
	return starts_with(node_name(fragment), "fragment") &&
	       node_exists(node_child(fragment, "__overlay__"));
}

/*
 * Return the first enabled fragment whose target is a node of the overlay itself, or else a node
 * that does not exist.
 */
static struct node first_inner_fragment(const struct tree *overlay)
{
	for_each_child(fragment, tree_root(overlay))
		if (is_enabled_fragment(fragment) && node_has(fragment, "target") &&
		    node_exists(target_of(fragment, overlay)))
			return fragment;

	return tree_root(NULL);
}

/*
 * Merge each fragment whose target is in the overlay itself, and disable it so that it is merged
 * only once. Each body is read from a copy, because the edits move the overlay's nodes. Return
 * false if the overlay is corrupt.
 */
static bool merge_inner_fragments(struct tree *overlay)
{
	/* No real overlay nears the limit. A corrupt one could re-enable a fragment for ever. */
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

/*
 * Add to @base the labels that the merged @overlay lists in __exports__. A Pi's firmware keeps an
 * overlay's other labels private.
 */
static void export_labels(struct tree *base, const struct tree *overlay)
{
	struct property label = { };

	while (next_property(&label, tree_at(overlay, "/__exports__"))) {
		struct node node = tree_labelled(overlay, label.name);
		const char *path;

		/* A label on a fragment's body now stands for the fragment's target. */
		if (!strcmp(node_name(node), "__overlay__"))
			path = node_path(target_of(node_parent(node), base));
		else
			path = node_path(tree_with_phandle(base, node_number(node, "phandle", 0)));

		if (*path)
			tree_set(base, tree_at(base, "/__symbols__").offset, label.name, path,
				 strlen(path) + 1);
	}
}

/*
 * Merge @overlay into @base as a Raspberry Pi's firmware does. The caller must first call
 * overlay_resolve(), and then parameter_apply() for any parameters. Return NULL on success, or
 * else the reason for the failure.
 */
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
