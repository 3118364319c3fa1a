/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The panels that the setup command has stored on a system. A "panel" is one CH45x chip with its
 * LEDs and keys. It is stored as the overlay ch45x-<label>.dtbo, with the source (.dts) beside it.
 */
#ifndef STORED_H
#define STORED_H

#include "system.h"

/* Each .dts that setup writes begins with this text, and then the chip's model. */
#define SOURCE_TITLE	"// Made by ch45xctl setup, for a "

/**
 * struct stored - the files of one panel. Either may be missing after a run that was cut off.
 * @name: the overlay's name, such as "ch45x-front"
 * @stem: the path of the files as the board sees it, without ".dtbo" or ".dts"
 * @foreign: a file of that name is there, but setup did not make it
 * @source: the text of the .dts, or NULL
 * @chip: the panel's chip; NULL if neither file tells
 * @description: the panel, as read from the .dtbo; NULL if that is unreadable or has no panel
 * @problem: why @description is NULL; or else what the overlay has that @description cannot hold;
 *	or NULL
 */
struct stored {
	const char *name;
	const char *stem;
	bool foreign;
	const char *source;
	const struct chip *chip;
	struct description *description;
	const char *problem;
};

struct stored_list {
	struct stored *items;
	int count;
};

struct texts stored_prefixes(const struct system *system);
struct stored stored_at(struct boot *boot, const char *prefix, const char *name);
struct stored_list stored_panels(const struct system *system);
const struct stored *stored_named(const struct stored_list *list, const char *name);
const char *stored_label(const struct stored *stored);
const char *stored_why_not_loaded(const struct system *system, const struct stored *stored);

#endif
