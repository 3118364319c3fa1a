// SPDX-License-Identifier: GPL-2.0-only
/*
 * Add notes to the plan of "ch45xctl setup" about a panel (a chip with its LEDs, keys or GPIO
 * lines) that is valid, but may surprise its owner, as by switching relays on at boot.
 */

#include <linux/input-event-codes.h>
#include <string.h>

#include "../base/quote.h"
#include "../tree/overlay.h"
#include "setup.h"

#define IO_PINS		0xff
#define DRIVES_ALL	"drives every pin for digits, so relays on them will switch on at boot"

/*
 * Warn if a named IO line is driven, although the user has not made it an output. The eight IO pins
 * share one direction, so one output among them makes all of them outputs.
 */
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

/*
 * Warn that the console may type the volume keys in spite of --no-typing. The keymap that is built
 * into the kernel has F13, F14 and Help on their codes.
 */
static void warn_of_volume_keys(struct plan *plan, const struct description *panel)
{
	struct key_codes codes = key_codes_of(panel);

	for_each_item(code, &codes)
		if (*code >= KEY_MUTE && *code <= KEY_VOLUMEUP)
			plan_note(plan,
				  "With the kernel's own keymap, the console types an escape code for MUTE, VOLUMEDOWN and VOLUMEUP.");
}

/* Add the notes that depend only on @panel, which apply to --print as well as to installing. */
void warn_of_panel(struct plan *plan, const struct description *panel,
		   const struct options *options)
{
	const struct package *package = package_option(options);

	warn_of_driven_lines(plan, panel);
	if (given(options, OPT_NO_TYPING))
		warn_of_volume_keys(plan, panel);

	if (panel->upside_down && wiring_has_dot(&panel->wiring, 0))
		plan_note(plan,
			  "Upside down, the dots are at the top, between the digits. The last digit has none.");

	if (package && package->lacks_low_reset && panel->settings[SET_WATCHDOG].given)
		plan_note(plan, "This package has no RST# pin. Its RST is high during a reset.");

	if (panel->relays && !panel->active_low)
		plan_note(plan,
			  "The chip's pins are high from power-on, so without --active-low the relays switch on at boot.");
	if (panel->start_off && !panel->active_low)
		plan_note(plan, "--start-off turns them off only when the driver has loaded.");
}

/* Return whether the overlay that a boot file's @line loads runs a display on a CH422 or CH423. */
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

/*
 * Warn if the plan's panel is a CH422 or CH423 that drives a display, which would switch any relays
 * on its pins. The caller has found that the chip's pins were GPIO lines until now.
 */
void warn_of_digits(struct plan *plan)
{
	if (chip_has(plan->panel->wiring.chip, OC_PINS) && !plan->panel->wiring.pins)
		plan_note(plan, "The chip had GPIO lines. Now it %s.", DRIVES_ALL);
}

/*
 * Warn if the plan puts a display where the panel @old had GPIO lines, because a display drives
 * every pin. The display can be the new panel, or an overlay whose line the plan turns on again.
 */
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
