// SPDX-License-Identifier: GPL-2.0-only
/* A trial boot: merge the overlays that the boot files load into a copy of the board's tree. */

#include <libfdt.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "../tree/overlay.h"
#include "system.h"

/* The overlays that setup makes and those that we ship all give their node such a name. */
static struct node first_of_our_panels(const struct tree *tree)
{
	struct node node = tree_root(tree);

	while (node_exists(node) && !(starts_with(node_name(node), "panel") && panel_chip_of(node)))
		node = node_next(node);

	return node;
}

static bool has_a_device(struct node bus)
{
	for_each_child(child, bus)
		if (node_enabled(child) && !is_spidev(child))
			return true;

	return false;
}

/*
 * A copy of a running tree without our panels, nor the buses that were on only for them. Their
 * pins will be free at the next boot, unless a line in the boot files loads them again.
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

/* Apply one step to *@tree. Return NULL; or why that fails, and leave the tree as it was. */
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

/* Boot with the files as they are now, less the overlay of the line @left_out, if any. */
struct trial trial_run(struct boot *boot, const struct view *view, const struct line *left_out)
{
	struct trial trial = { .reading = boot_read(boot, view->identity) };
	const struct tree *base = view->base;
	const char *why_not;

	if (!base && trial.reading.tree)
		base = boot_tree(boot, trial.reading.tree, &why_not);

	trial.tree = tree_copy(base ?: view->identity);
	trial.failures = keep(calloc(trial.reading.count + 1, sizeof(*trial.failures)));

	for (int i = 0; i < trial.reading.count; i++) {
		const struct step *step = &trial.reading.items[i];

		if (step->skipped)
			continue;
		if (left_out && step->overlay && step->line == left_out)
			continue;

		trial.failures[i] = trial_merge(boot, &trial.tree, step, i);
	}

	return trial;
}
