// SPDX-License-Identifier: GPL-2.0-only
/*
 * For "ch45xctl setup --now": load or unload a panel's overlay in the running system, with the
 * Raspberry Pi's program dtoverlay. That program can unload only the overlays that it has loaded
 * itself, and not those that were loaded at boot.
 *
 * A struct step stands for one overlay with its parameters, and a struct reading for a list of
 * them. A struct use says that a device-tree node has a pin, a chip select or an I2C address.
 */

#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/program.h"
#include "../files/root.h"
#include "../tree/overlay.h"
#include "../tree/running.h"
#include "setup.h"

#define DTOVERLAY	"dtoverlay"

/*
 * Run dtoverlay, and return what it prints, or NULL if it fails. Its arguments end at the first
 * that is NULL.
 */
static char *dtoverlay(const char *first, const char *second, const char *third)
{
	const char * const argv[] = { DTOVERLAY, first, second, third, NULL };

	return run_program(argv, "").data;
}

/*
 * Fill in @loaded with the overlays that dtoverlay has loaded since boot. Return NULL on success,
 * or the reason why dtoverlay cannot be used.
 */
static const char *list_loaded(const struct plan *plan, struct reading *loaded)
{
	struct system *system = plan->system;
	char *text, *line;

	if (!system->running)
		return "the card is not that of the running system";
	if (system->boot->loader != &config_txt_loader)
		return "this board loads overlays only at boot";

	text = dtoverlay("-l", NULL, NULL);
	if (!text)
		return "the program " DTOVERLAY " is missing, or does not work";

	/* After a title, each line is like "0:  ch451-gpio  din_pin=5 keypad=true". */
	loaded->prefix = boot_read(system->boot, system_identity(system)).prefix;
	while ((line = next_item(&text, "\n"))) {
		struct step step = { };
		const char *word;

		if (parse_number(strsep(&line, ":"), INT_MAX) < 0)
			continue;

		step.overlay = next_item(&line, " ") ?: "";
		step.path = text_of("%s%s.dtbo", loaded->prefix, step.overlay);
		while ((word = next_item(&line, " ")))
			texts_add(&step.parameters, word);
		LIST_ADD(loaded, step);
	}

	return NULL;
}

/*
 * Return the uses that the overlay of @step has, when it is merged into a copy of the running tree
 * without any panels. The list is empty if the overlay does not merge.
 */
static struct uses uses_of(const struct plan *plan, const struct step *step)
{
	struct tree *tree = without_our_panels(running_tree());
	struct uses all = { }, own = { };
	const char *failure;

	failure = trial_merge(plan->system->boot, &tree, step, 0);
	if (!failure)
		all = find_uses(&(struct board){ .model = plan->board.model, .tree = tree });
	tree_free(tree);

	for_each_item(each, &all)
		if (each->origin == 0)
			LIST_ADD(&own, *each);

	return own;
}

/*
 * Return whether @use clashes with any of @wanted: it has the same resource, or belongs to a panel
 * with the same label. It is no clash if two overlays turn the same bus on.
 */
static bool is_in_the_way(const struct use *use, const struct uses *wanted)
{
	for_each_item(each, wanted) {
		if (same_resource(each, use) && !(use->shared && !strcmp(each->user, use->user)))
			return true;
		if (each->panel && use->panel && !strcmp(each->panel, use->panel))
			return true;
	}

	return false;
}

/*
 * Return whether @use is out of the way once the overlays in @to_unload are unloaded. The file of
 * the panel's old overlay has been overwritten by now, so its uses are recognised by the overlay's
 * name or the panel's label. A spidev node counts as freed, as the new overlay disables it.
 */
static bool is_freed(const struct plan *plan, const struct use *use,
		     const struct reading *to_unload)
{
	bool is_own = strstr(use->user, plan->name) ||
		      !strcmp(use->panel ?: "", plan->panel->label);

	for_each_item(step, to_unload) {
		struct uses uses = uses_of(plan, step);

		if (is_own && !strcmp(step->overlay, plan->name))
			return true;

		for_each_item(each, &uses)
			if (same_resource(each, use))
				return true;
	}

	return is_spidev(tree_at(running_tree(), use->user));
}

/*
 * Return the overlays of @loaded that the new panel replaces: its own old overlay, and any that is
 * in the way of @wanted and either ships with the driver or was made by setup.
 */
static struct reading choose_to_unload(const struct plan *plan, const struct reading *loaded,
				       const struct uses *wanted)
{
	struct reading to_unload = { };

	for_each_item(step, loaded) {
		bool unload = !strcmp(step->overlay, plan->name);
		struct uses uses = uses_of(plan, step);

		if (is_shipped_overlay(step->overlay) || starts_with(step->overlay, NAME_PREFIX))
			for_each_item(each, &uses)
				if (is_in_the_way(each, wanted))
					unload = true;
		if (unload)
			LIST_ADD(&to_unload, *step);
	}

	return to_unload;
}

/*
 * Load the plan's panel into the running system, after unloading the overlays that it replaces. The
 * plan must have been applied. Return NULL on success, or the reason why a reboot is needed.
 */
const char *load_now(struct plan *plan)
{
	struct reading loaded = { }, to_unload;
	const char *why_not = list_loaded(plan, &loaded);
	struct step step = { .overlay = plan->name };
	struct uses wanted, running;

	if (why_not)
		return why_not;
	if (*base_name(loaded.prefix))
		return DTOVERLAY " cannot use an overlay_prefix that is not a folder";

	step.path = text_of("%s%s.dtbo", loaded.prefix, plan->name);
	wanted = uses_of(plan, &step);
	to_unload = choose_to_unload(plan, &loaded, &wanted);

	running = find_uses(&(struct board){ .model = plan->board.model, .tree = running_tree() });
	for_each_item(use, &running)
		if (is_in_the_way(use, &wanted) && !is_freed(plan, use, &to_unload))
			return text_of("%s is in the way, and was loaded at boot",
				       quote(use->user));

	for_each_item(each, &to_unload)
		if (!dtoverlay("-r", each->overlay, NULL))
			return text_of(DTOVERLAY " cannot unload %s", quote(each->overlay));
	if (!dtoverlay("-d", root_path(loaded.prefix), plan->name))
		return DTOVERLAY " cannot load it";

	return NULL;
}

/*
 * Unload the plan's overlay from the running system. Return NULL on success, or the reason why a
 * reboot is needed.
 */
const char *unload_now(const struct plan *plan)
{
	struct reading loaded = { };
	const char *why_not = list_loaded(plan, &loaded);

	if (why_not)
		return why_not;

	for_each_item(step, &loaded) {
		if (strcmp(step->overlay, plan->name))
			continue;
		if (!dtoverlay("-r", plan->name, NULL))
			return DTOVERLAY " has failed";

		return NULL;
	}

	return "only what " DTOVERLAY " has loaded can be unloaded";
}
