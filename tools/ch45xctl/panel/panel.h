/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that the driver has bound. */
#ifndef PANEL_H
#define PANEL_H

#include "../files/files.h"
#include "../tree/running.h"
#include "access.h"
#include "chips.h"

enum need {
	NEED_NOTHING,
	NEED_DISPLAY,
	NEED_KEYPAD,
};

/* The path of a function that the panel lacks is empty. @node is from running_branch(). */
struct panel {
	const struct chip *chip;
	const char *label;
	char device[PATH_MAX];
	struct node node;
	char display[PATH_MAX];
	char keypad[PATH_MAX];
};

/* Set it to zeros, and call next_device() until that fails. */
struct devices {
	int bus;
	struct listing listing;
};

const char *chip_models(void);
const struct chip *panel_chip_of(struct node node);
const char *panel_label_of(struct node node);
bool driver_is_loaded(void);
bool next_device(struct devices *devices, const char *folder);
bool panel_device_file(char *path, const struct panel *panel, const char *folder,
		       const char *prefix);
bool panel_from_device(struct panel *panel, const char *device);
bool next_panel(struct devices *devices, struct panel *panel, const char *name);
noreturn void die_of_no_panel(const char *name);
void choose_panel(struct panel *panel, const char *name, enum need need);

#endif
