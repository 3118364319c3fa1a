// SPDX-License-Identifier: GPL-2.0-only
/*
 * A trial boot: merge the overlays that the boot files load into a copy of the board's device tree,
 * in memory, as the boot loader would. A "step" is the loading of one overlay, or the setting of
 * some parameters of the tree. A "panel" is the node of a CH45x chip.
 */

#include <libfdt.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "../tree/overlay.h"
#include "system.h"

/*
 * Return the first panel in @tree whose node's name begins with "panel", or a node that does not
 * exist. The overlays that setup makes and those that come with the driver all use such a name.
 */
static struct node first_of_our_panels(const struct tree *tree)
{
	struct node node = tree_root(tree);

	while (node_exists(node) && !(starts_with(node_name(node), "panel") && panel_chip_of(node)))
		node = node_next(node);

	return node;
}

/* Return whether @bus has an enabled device other than a spidev. */
static bool has_a_device(struct node bus)
{
	for_each_child(child, bus)
		if (node_enabled(child) && !is_spidev(child))
			return true;

	return false;
}

/*
 * Return a copy of a running tree without the panels of our overlays, and without the buses that
 * were on only for them. Their pins will be free at the next boot, unless a line in the boot files
 * loads those overlays again. The caller frees the copy with tree_free().
 */
struct tree *without_our_panels(const struct tree *tree)
{
	struct tree *copy = tree_copy(tree);

	for (;;) {
		struct node panel = first_of_our_panels(copy), bus = node_parent(panel);
		bool on_bus = node_has(panel, "reg");

		if (!node_exists(panel))
			return copy;
		if (fdt_del_node(copy->fdt, panel.offset))
			return copy;
		if (!on_bus || has_a_device(bus))
			continue;

		if (node_is_compatible(bus, "i2c-gpio"))
			fdt_del_node(copy->fdt, bus.offset);
		else
			tree_set(copy, bus.offset, "status", "disabled", sizeof("disabled"));
	}
}

/*
 * Apply one step to *@tree, and mark the nodes that it changes with @origin. On success, free the
 * old tree, point *@tree at the new one and return NULL. On failure, return the reason and leave
 * *@tree as it was.
 */
const char *trial_merge(struct boot *boot, struct tree **tree, const struct step *step, int origin)
{
	struct tree *overlay = NULL, *result;
	const char *why_not;

	if (step->overlay) {
		const struct tree *file = boot_tree(boot, step->path, &why_not);

		if (!file)
			return text_of("%s %s", quote(root_path(step->path)), why_not);
		overlay = tree_copy(file);
	}

	result = tree_copy(*tree);
	why_not = boot->loader->merge(result, overlay, step, origin);
	if (!why_not && !tree_is_within_limits(result))
		why_not = "it makes the tree too large";

	tree_free(overlay);
	if (why_not) {
		tree_free(result);
		return why_not;
	}

	tree_free(*tree);
	*tree = result;

	return NULL;
}

/* Return whether two steps load the same overlay from the same line. */
bool is_same_step(const struct step *a, const struct step *b)
{
	return a->line == b->line && a->overlay && b->overlay && !strcmp(a->overlay, b->overlay);
}

/*
 * Run a trial boot of @view, with the boot files as they have been edited so far. Leave out the
 * overlay of the step @left_out, unless that is NULL. A step that fails is noted in the
 * result, and the later steps still run. The caller frees the result's tree with tree_free().
 */
struct trial trial_run(struct boot *boot, const struct view *view, const struct step *left_out)
{
	struct trial trial = { .reading = boot_read(boot, view->identity) };
	const struct tree *base = view->base;
	const char *why_not;

	if (!base && trial.reading.tree)
		base = boot_tree(boot, trial.reading.tree, &why_not);

	/* If the card's tree is missing or unreadable, use the tree that tells the model. */
	trial.tree = tree_copy(base ?: view->identity);
	trial.failures = keep(calloc(trial.reading.count + 1, sizeof(*trial.failures)));

	for (int i = 0; i < trial.reading.count; i++) {
		const struct step *step = &trial.reading.items[i];

		if (step->skipped)
			continue;
		if (left_out && is_same_step(step, left_out))
			continue;

		trial.failures[i] = trial_merge(boot, &trial.tree, step, i);
	}

	return trial;
}

/*
 * Some boot loaders load no overlay at all if one does not merge. Return a message if that happens
 * in @trial, and otherwise NULL. A missing file does no such harm.
 */
const char *trial_why_none_loads(const struct boot *boot, const struct trial *trial)
{
	for (int i = 0; boot->loader->all_or_none && i < trial->reading.count; i++) {
		const struct step *step = &trial->reading.items[i];

		if (trial->failures[i] && root_has(step->path))
			return text_of("U-Boot loads no overlay while one fails, and %s does: %s",
				       quote(step->overlay), trial->failures[i]);
	}

	return NULL;
}
