/* SPDX-License-Identifier: GPL-2.0-only */
/* The system under the root: its board, its boot files, and the trees that it may boot with. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "../board/board.h"
#include "../boot/boot.h"

/**
 * struct view - one tree to check a change against
 * @identity: the tree that tells the model; NULL if that is not known
 * @base: the tree to merge overlays into; NULL for the one that the boot files then name
 * @running: @base is the running system's, so it has the overlays of the last boot already
 */
struct view {
	const struct tree *identity;
	const struct tree *base;
	bool running;
};

/**
 * struct system - what could be found out
 * @model: the kind of board; NULL unless it is one that setup knows
 * @why_no_model: if so, why
 * @boot: the boot files; NULL if there are none
 * @running: the board is this machine
 * @model_is_assumed: the views are from the trees on a card, which may boot any of them
 * @views: one for each model that the card may be for. There is none if no tree was found.
 * @unchecked: what could not be checked, and why
 */
struct system {
	const struct model *model;
	const char *why_no_model;
	struct boot *boot;
	bool running;
	bool model_is_assumed;
	struct {
		struct view *items;
		int count;
	} views;
	struct texts unchecked;
};

/**
 * struct trial - a boot, as the loader would do it
 * @reading: its steps. A node's origin is the index of the step that made or changed it.
 * @failures: for each step, why its overlay could not be merged; or NULL
 * @tree: the result, for the caller to free
 */
struct trial {
	struct reading reading;
	const char **failures;
	struct tree *tree;
};

/* system.c */
struct system *system_open(const char *tree_file, const struct model *asked);
const struct tree *system_identity(const struct system *system);
void system_require_boot(const struct system *system);
const char *system_advice_32_bit(const struct system *system);

/* trial.c */
struct tree *without_our_panels(const struct tree *tree);
const char *trial_merge(struct boot *boot, struct tree **tree, const struct step *step, int origin);
struct trial trial_run(struct boot *boot, const struct view *view, const struct line *left_out);

#endif
