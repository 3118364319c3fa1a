// SPDX-License-Identifier: GPL-2.0-only
/* Warnings about panels that are possible, but that can take their owner by surprise. */

#include <linux/input-event-codes.h>
#include <string.h>

#include "../base/quote.h"
#include "../tree/overlay.h"
#include "plan.h"

#define IO_PINS		0xff
#define DRIVES_ALL	"drives every pin for digits, so relays on them will switch on at boot"

/* The eight IO pins have one direction, so one output among them makes all of them outputs. */
static void warn_of_driven_lines(struct plan *plan, const struct description *panel)
{
	unsigned int outputs = (panel->relays | panel->io_outputs) & IO_PINS;
	struct texts names = { };

	if (!outputs || panel->settings[SET_RELEASE_ON_READ].given)
		return;

	for (int line = 0; line < CHIP_IO_PINS; line++)
		if (panel->lines[line] && !(outputs & (1 << line)))
			texts_add(&names, text_of("%s", quote(panel->lines[line])));
	if (!names.count)
		return;

	plan_note(plan,
		  "Lines 0 to 7 have one direction, so all eight pins are driven, also %s. Do not wire a button or a sensor to those.",
		  texts_join(&names, ", "));
	if (panel->wiring.chip->nr_oc)
		plan_note(plan, "To have inputs, put the outputs on OC pins: --relays OC0=pump");
}

/* The keymap that is built into the kernel has F13, F14 and Help on the codes of these keys. */
static void warn_of_volume_keys(struct plan *plan, const struct wiring *wiring)
{
	for (const uint32_t *key = wiring->keys; key < wiring->keys + wiring->nr_keys; key++)
		if (keymap_code(*key) >= KEY_MUTE && keymap_code(*key) <= KEY_VOLUMEUP)
			plan_note(plan,
				  "With the kernel's own keymap, the console types an escape code for MUTE, VOLUMEDOWN and VOLUMEUP.");
}

/* Add what the user should know of a panel, whether it is installed or only printed. */
void warn_of_panel(struct plan *plan, const struct description *panel,
		   const struct options *options)
{
	const struct package *package = package_option(options);

	warn_of_driven_lines(plan, panel);
	if (given(options, OPT_NO_TYPING))
		warn_of_volume_keys(plan, &panel->wiring);

	if (package && package->lacks_low_reset && panel->settings[SET_WATCHDOG].given)
		plan_note(plan, "This package has no RST# pin. Its RST is high during a reset.");

	if (panel->relays && !panel->active_low)
		plan_note(plan,
			  "The chip's pins are high from power-on, so without --active-low the relays switch on at boot.");
}

/* Whether the overlay that this line loads runs a display on a CH422 or CH423 */
static bool loads_display(struct plan *plan, const struct line *line)
{
	struct trial trial = trial_run(plan->system->boot, plan->system->views.items, NULL);
	bool found = false;

	for_each_node(node, trial.tree) {
		int origin = origin_of(node);

		if (panel_chip_of(node) && chip_has(panel_chip_of(node), OC_PINS) &&
		    !node_has(node, "gpio-controller") && origin >= 0 &&
		    origin < trial.reading.count && trial.reading.items[origin].line == line)
			found = true;
	}
	tree_free(trial.tree);

	return found;
}

/* For a chip that has had GPIO lines until now: warn if the plan's panel has digits on them. */
void warn_of_digits(struct plan *plan)
{
	if (chip_has(plan->panel->wiring.chip, OC_PINS) && !plan->panel->wiring.pins)
		plan_note(plan, "The chip had GPIO lines. Now it %s.", DRIVES_ALL);
}

/* A display drives every pin. Warn if the plan puts one where the panel @old had GPIO lines. */
void warn_of_relays(struct plan *plan, const struct description *old)
{
	if (!old->wiring.pins || !plan->system->views.count || !plan->board.model)
		return;

	if (plan->panel)
		warn_of_digits(plan);

	for_each_item(file, &plan->system->boot->files)
		for_each_line(line, *file)
			if (line->was && strcmp(line->text, line->was) && loads_display(plan, line))
				plan_note(plan,
					  "The line %s comes back. It %s. If there are any, delete the line before you reboot.",
					  quote(line->text), DRIVES_ALL);
}
