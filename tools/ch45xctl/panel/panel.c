// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the panels of the running system, in sysfs. A panel is one device that the ch45x driver has
 * bound: a chip, or a cascade of chips, with its display, keys and GPIOs. One device-tree node
 * describes it.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/quote.h"
#include "../base/report.h"
#include "../base/texts.h"
#include "attached.h"
#include "panel.h"

#define DRIVER	"drivers/ch45x"

static const char * const buses[] = {
	ROOT "/sys/bus/platform", ROOT "/sys/bus/spi", ROOT "/sys/bus/i2c",
};

/* Return the names of all supported chips, separated by spaces. Do not free the result. */
const char *chip_models(void)
{
	struct texts names = { };

	for (const struct chip *chip = chips; chip->name; chip++)
		texts_add(&names, chip_model(chip));

	return texts_join(&names, " ");
}

/* Return the first supported chip in the node's "compatible", or NULL if the node is no panel. */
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

/*
 * Return the name that the driver gives the panel of @node, which must be a panel's node. The name
 * is the "label" property; without one it is the chip's name, or in the tm16xx binding the node's
 * name. Do not free the result.
 */
const char *panel_label_of(struct node node)
{
	const struct chip *chip = panel_chip_of(node);
	const char *name = chip_has(chip, TM16XX_NODE) ? node_name(node) : chip->name;
	const char *label = node_text(node, "label", NULL);

	if (label)
		return text_of("%s", label);

	return text_of("%.*s", (int)strcspn(name, "@"), name);
}

bool panel_is_matrix(const struct panel *panel)
{
	return node_has(panel->node, "wch,matrix");
}

bool driver_is_loaded(void)
{
	for (int i = 0; i < COUNT(buses); i++)
		if (exists(buses[i], DRIVER))
			return true;

	return false;
}

/*
 * Step to the next entry of /sys/bus/<bus>/@folder, over the platform, SPI and I2C buses in turn.
 * The entry is left in devices->listing. Return false when there are no more.
 */
bool next_device(struct devices *devices, const char *folder)
{
	char dir[PATH_MAX];

	for (; devices->bus < COUNT(buses); devices->bus++)
		if (next_entry(&devices->listing, join(dir, buses[devices->bus], folder), ""))
			return true;

	return false;
}

/*
 * Find one of the panel's files in /dev, and store its path in @path. The file is named after the
 * first entry that begins with @prefix in @folder of the panel's sysfs device, so "graphics" and
 * "fb" may give /dev/fb0. Return false if there is no such entry.
 */
bool panel_device_file(char *path, const struct panel *panel, const char *folder,
		       const char *prefix)
{
	char dir[PATH_MAX], found[PATH_MAX];

	if (!first_entry(found, join(dir, panel->device, folder), prefix))
		return false;

	join(path, ROOT "/dev", base_name(found));

	return true;
}

/*
 * Fill in @panel from the sysfs folder @device. Return false if the device has no node, or its node
 * is not for a supported chip.
 */
bool panel_from_device(struct panel *panel, const char *device)
{
	const char *path = running_path_of(device);
	struct attached buttons;

	memset(panel, 0, sizeof(*panel));
	if (!path)
		return false;

	panel->node = running_branch(path);
	panel->chip = panel_chip_of(panel->node);
	if (!panel->chip)
		return false;

	strcpy(panel->device, device);
	panel->label = panel_label_of(panel->node);

	/*
	 * Find the display by its link in the device's folder. The label would not do, because the
	 * LED core renames a display whose label is taken or has a slash.
	 */
	first_entry(panel->display, device, "linedisp.");

	find_event_file(panel->keypad, device);
	if (find_attached(&buttons, panel->node, BUTTONS_NODE))
		find_buttons_file(panel->buttons, &buttons);

	return true;
}

/*
 * Fill in @panel with the next panel whose label or device name is @name, or with the next of all
 * if @name is NULL. Return false when there are no more.
 */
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
	if (need == NEED_MATRIX)
		return panel_is_matrix(panel);
	if (need == NEED_KEYPAD)
		return *panel->keypad || *panel->buttons;

	return true;
}

/* Say why no panel was found, and exit. @name is what the user asked for, or NULL. */
void die_of_no_panel(const char *name)
{
	if (!driver_is_loaded())
		die(STATUS_NO_PANEL, "the ch45x module is not loaded; try 'ch45xctl doctor'");
	if (name)
		die(STATUS_NO_PANEL, "no panel is called %s; try 'ch45xctl list'", quote(name));

	die(STATUS_NO_PANEL, "the driver has found no panel; try 'ch45xctl doctor'");
}

/* List the panels among which the user has to choose, and exit. */
static noreturn void die_of_several_panels(const char *name, enum need need)
{
	struct devices devices = { };
	struct panel panel;

	complain("several panels would do; give --panel the label or the device of one:");
	while (next_panel(&devices, &panel, name))
		if (meets_need(&panel, need))
			fprintf(stderr, "  %s on %s\n", quote(panel.label),
				quote(base_name(panel.device)));

	exit(STATUS_USAGE);
}

/*
 * Fill in @panel with the only panel that meets @need and has the label or device name @name. A
 * NULL @name matches every panel. If there is none, or more than one, say so and exit.
 */
void choose_panel(struct panel *panel, const char *name, enum need need)
{
	static const char * const needs[] = {
		[NEED_DISPLAY] = "display (wch,digits or wch,matrix)",
		[NEED_MATRIX] = "dot matrix (wch,matrix)",
		[NEED_KEYPAD] = "keypad (linux,keymap or buttons, and the evdev module)",
	};
	const char *needed = needs[need];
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
