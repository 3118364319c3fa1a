/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The system that a command works on: its board, its boot files, and the device trees that it may
 * boot with. The system is this machine, or else the one in the folder that --root names, such as a
 * mounted SD card. "The card" is the system's files in either case.
 */
#ifndef SYSTEM_H
#define SYSTEM_H

#include "../board/board.h"
#include "../boot/boot.h"

/**
 * struct view - one device tree that the system may boot with, to check a change against
 * @identity: the tree whose root node tells the model of board; NULL if the model is not known
 * @base: the tree to merge overlays into; NULL to use the tree that the boot files select
 * @running: @base is from the running system, so it has the overlays of the last boot already
 */
struct view {
	const struct tree *identity;
	const struct tree *base;
	bool running;
};

/**
 * struct system - what is known about a system
 * @model: the kind of board; NULL unless it is one that the setup command knows
 * @why_no_model: why @model is NULL, for a message
 * @refused: where @model is NULL, the tree of the board that setup cannot serve; or NULL
 * @boot: the boot files; NULL if there are none
 * @running: the system has a running device tree, so the board is this machine
 * @model_is_assumed: the views come from the trees on a card, and the board may be any one of those
 *	models
 * @views: the trees to check a change against. A running board has up to two, a card has one for
 *	each model that it may be for, and there is none if no tree was found.
 * @unchecked: what could not be checked, and why, for a message
 */
struct system {
	const struct model *model;
	const char *why_no_model;
	const struct tree *refused;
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
 * struct trial - the result of a trial boot, which merges overlays in memory as the loader would
 * @reading: the boot loader's steps. origin_of() a node of @tree is the index of the step that made
 *	or changed the node.
 * @failures: for each step, why its overlay could not be merged; or NULL
 * @tree: the merged tree, which the caller frees with tree_free()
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
struct trial trial_run(struct boot *boot, const struct view *view, const struct step *left_out);
bool is_same_step(const struct step *a, const struct step *b);
const char *trial_why_none_loads(const struct boot *boot, const struct trial *trial);

#endif
