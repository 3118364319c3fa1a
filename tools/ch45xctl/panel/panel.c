// SPDX-License-Identifier: GPL-2.0-only
/* The panels that the driver has bound. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/quote.h"
#include "../base/report.h"
#include "../base/texts.h"
#include "panel.h"

#define DRIVER	"drivers/ch45x"

static const char * const buses[] = {
	ROOT "/sys/bus/platform", ROOT "/sys/bus/spi", ROOT "/sys/bus/i2c",
};

/* The names of all the chips, with blanks between */
const char *chip_models(void)
{
	struct texts names = { };

	for (const struct chip *chip = chips; chip->name; chip++)
		texts_add(&names, chip_model(chip));

	return texts_join(&names, " ");
}

/* NULL unless it is a panel's node */
const struct chip *panel_chip_of(struct node node)
{
	const char *compatible;

	for (int i = 0; (compatible = node_text_at(node, "compatible", i)); i++) {
		const struct chip *chip = chip_by_compatible(compatible);

		if (chip)
			return chip;
	}

	return NULL;
}

/* The name that the driver gives the panel of this node */
const char *panel_label_of(struct node node)
{
	const struct chip *chip = panel_chip_of(node);
	const char *name = chip_has(chip, TM16XX_NODE) ? node_name(node) : chip->name;
	const char *label = node_text(node, "label", NULL);

	if (label)
		return text_of("%s", label);

	return text_of("%.*s", (int)strcspn(name, "@"), name);
}

bool driver_is_loaded(void)
{
	for (int i = 0; i < COUNT(buses); i++)
		if (exists(buses[i], DRIVER))
			return true;

	return false;
}

/* Step through this folder of each bus in turn. */
bool next_device(struct devices *devices, const char *folder)
{
	char dir[PATH_MAX];

	for (; devices->bus < COUNT(buses); devices->bus++)
		if (next_entry(&devices->listing, join(dir, buses[devices->bus], folder), ""))
			return true;

	return false;
}

/* The file in /dev of what the panel's @folder holds under a name that begins with @prefix */
bool panel_device_file(char *path, const struct panel *panel, const char *folder,
		       const char *prefix)
{
	char dir[PATH_MAX], found[PATH_MAX];

	if (!first_entry(found, join(dir, panel->device, folder), prefix))
		return false;

	join(path, ROOT "/dev", last_part(found));

	return true;
}

bool panel_from_device(struct panel *panel, const char *device)
{
	const char *path = running_path_of(device);
	char dir[PATH_MAX], found[PATH_MAX];

	memset(panel, 0, sizeof(*panel));
	if (!path)
		return false;

	panel->node = running_branch(path);
	panel->chip = panel_chip_of(panel->node);
	if (!panel->chip)
		return false;

	strcpy(panel->device, device);
	panel->label = panel_label_of(panel->node);

	/* Not by its label: the LED core renames a display whose label is taken or has a slash. */
	first_entry(panel->display, device, "linedisp.");

	if (first_entry(found, join(dir, device, "input"), "input") &&
	    first_entry(dir, found, "event"))
		join(panel->keypad, ROOT "/dev/input", last_part(dir));

	return true;
}

/* Step to the next panel with this label or device name; to any, if @name is NULL. */
bool next_panel(struct devices *devices, struct panel *panel, const char *name)
{
	while (next_device(devices, DRIVER)) {
		if (!panel_from_device(panel, devices->listing.path))
			continue;
		if (!name || !strcmp(name, panel->label) || !strcmp(name, devices->listing.name))
			return true;
	}

	return false;
}

static bool meets_need(const struct panel *panel, enum need need)
{
	if (need == NEED_DISPLAY)
		return *panel->display;
	if (need == NEED_KEYPAD)
		return *panel->keypad;

	return true;
}

void die_of_no_panel(const char *name)
{
	if (!driver_is_loaded())
		die(STATUS_NO_PANEL, "the ch45x module is not loaded; try 'ch45xctl doctor'");
	if (name)
		die(STATUS_NO_PANEL, "no panel is called %s; try 'ch45xctl list'", quote(name));

	die(STATUS_NO_PANEL, "the driver has found no panel; try 'ch45xctl doctor'");
}

static noreturn void die_of_several_panels(const char *name, enum need need)
{
	struct devices devices = { };
	struct panel panel;

	complain("several panels would do; give --panel the label or the device of one:");
	while (next_panel(&devices, &panel, name))
		if (meets_need(&panel, need))
			fprintf(stderr, "  %s on %s\n", quote(panel.label),
				quote(last_part(panel.device)));

	exit(STATUS_USAGE);
}

/* Find the one panel that fits, or exit with the reason. */
void choose_panel(struct panel *panel, const char *name, enum need need)
{
	const char *needed = need == NEED_DISPLAY ? "display (wch,digits or wch,matrix)" :
						    "keypad (linux,keymap, and the evdev module)";
	struct devices devices = { };
	int nr_matching = 0, nr_suitable = 0;
	struct panel each;

	while (next_panel(&devices, &each, name)) {
		nr_matching++;
		if (!meets_need(&each, need))
			continue;

		if (!nr_suitable)
			*panel = each;
		nr_suitable++;
	}

	if (nr_suitable > 1)
		die_of_several_panels(name, need);
	if (!nr_matching)
		die_of_no_panel(name);
	if (!nr_suitable && name)
		die(STATUS_NO_PANEL, "panel %s has no %s", quote(name), needed);
	if (!nr_suitable)
		die(STATUS_NO_PANEL, "no panel has a %s", needed);
}
