/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files that read a Raspberry Pi's config.txt share: its lines, and the models of Pi that
 * each line is for. A "filter" is a line such as "[pi4]", which makes the lines below it
 * conditional. An "identity" is a device tree whose root node tells the model, or NULL.
 */
#ifndef PI_LINES_H
#define PI_LINES_H

#include "boot.h"

/* The parser gives a filter this key. The filter's value is the text between its brackets. */
#define FILTER_KEY	"["

/**
 * struct pi_model - what the firmware knows of one model
 * @compatible: the "compatible" string of the root node of its device tree
 * @filters: the model filters that match it, each with a blank on both sides
 * @tree: the file name of its device tree
 */
struct pi_model {
	const char *compatible;
	const char *filters;
	const char *tree;
};

/*
 * Whether the firmware obeys a line. The values are in rising order, so that MIN() of two
 * conditions is the answer for both together.
 */
enum applies { NEVER, PERHAPS, ALWAYS };

/* The lines that set something, in the order in which the firmware meets them */
struct pi_lines {
	struct pi_line {
		struct line *line;
		enum applies applies;
		const char *section;	/* the filters above it, as "[pi4]"; or "[all]" */
	} *items;
	int count;
};

/* The list ends with an entry whose compatible is NULL. */
extern const struct pi_model pi_models[];

/* pi-lines.c */
const struct pi_model *pi_model_of(const struct tree *identity);
void pi_parse_line(struct line *line);
struct pi_lines pi_lines_of(struct boot *boot, const struct pi_model *model);

/* pi-paths.c */
const char *pi_setting(const struct pi_lines *lines, const char *key, const char *otherwise);
void pi_find_paths(const struct boot *boot, const struct pi_lines *lines,
		   const struct pi_model *model, const struct tree *identity,
		   struct reading *reading);

/* pi-pins.c */
void pi_find_held_pins(const struct pi_lines *lines, const struct tree *identity,
		       struct reading *reading);

#endif
