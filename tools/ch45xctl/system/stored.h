/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that setup has stored on a system: ch45x-<label>.dtbo, with its .dts beside it. */
#ifndef STORED_H
#define STORED_H

#include "system.h"

/* How the source of each begins */
#define SOURCE_TITLE	"// Made by ch45xctl setup, for a "

/**
 * struct stored - the files of one panel. Either may be missing after a run that was cut off.
 * @name: of its overlay
 * @stem: the path of its files, less their endings
 * @foreign: a file of that name is there, but setup did not make it
 * @source: the text of the .dts, or NULL
 * @chip: its chip; NULL if neither file tells
 * @description: the panel; NULL if the .dtbo cannot be read
 * @problem: why it cannot; or else what the description lacks; or NULL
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
