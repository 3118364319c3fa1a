/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Find the panels of the running system. A panel is one device that the ch45x driver has bound: a
 * chip, or a cascade of chips, with its display, keys and GPIOs. One device-tree node describes it.
 */
#ifndef PANEL_H
#define PANEL_H

#include "../files/files.h"
#include "../tree/running.h"
#include "access.h"
#include "chips.h"

/* What a command requires of the panel that choose_panel() picks */
enum need {
	NEED_NOTHING,
	NEED_DISPLAY,
	NEED_MATRIX,
	NEED_KEYPAD,
};

/**
 * struct panel - a device that the driver has bound
 * @chip: its kind of chip
 * @label: the name that the driver gives it
 * @device: the device's folder in sysfs
 * @node: its node, from running_branch(), so the node's phandles cannot be followed
 * @display: the display's folder in sysfs; empty if the panel has no display
 * @keypad: the keypad's file in /dev/input; empty if there is none
 * @buttons: the same for the buttons of "setup --buttons"
 */
struct panel {
	const struct chip *chip;
	const char *label;
	char device[PATH_MAX];
	struct node node;
	char display[PATH_MAX];
	char keypad[PATH_MAX];
	char buttons[PATH_MAX];
};

/* An iterator for next_device() or next_panel(). Zero it, then call until false is returned. */
struct devices {
	int bus;
	struct listing listing;
};

const char *chip_models(void);
const struct chip *panel_chip_of(struct node node);
const char *panel_label_of(struct node node);
bool panel_is_matrix(const struct panel *panel);
bool driver_is_loaded(void);
bool next_device(struct devices *devices, const char *folder);
bool panel_device_file(char *path, const struct panel *panel, const char *folder,
		       const char *prefix);
bool panel_from_device(struct panel *panel, const char *device);
bool next_panel(struct devices *devices, struct panel *panel, const char *name);
noreturn void die_of_no_panel(const char *name);
void choose_panel(struct panel *panel, const char *name, enum need need);

#endif
