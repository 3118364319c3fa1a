/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A board's boot files: what its boot loader makes of them, and how to edit them. Nothing here
 * writes a file, or knows more of a pin than its name. Every path is as the board sees it.
 */
#ifndef BOOT_H
#define BOOT_H

#include "../tree/node.h"
#include "text-file.h"

/* The comment above a line that setup has added for the sake of an overlay's own line */
#define ADDED_MARK	"# The next line is from ch45xctl setup."

/* What setup adds to a file's name: for its first version, and for a copy during a change */
#define ORIGINAL_SUFFIX	".ch45x-old"
#define COPY_SUFFIX	".ch45x-copy"

/**
 * struct step - one overlay that the boot loader loads, or parameters that it sets in the tree
 * @line: the line that asks for it; NULL if the loader does it unasked
 * @overlay: the overlay's name, with no folder or ending; NULL for parameters of the tree
 * @path: the overlay's file
 * @parameters: each as "name" or "name=value"
 * @more_lines: the later lines that set parameters of this overlay
 * @skipped: why the loader passes over it, or NULL
 * @doubt: what it depends on that cannot be known here, or NULL
 */
struct step {
	struct line *line;
	const char *overlay;
	const char *path;
	struct texts parameters;
	struct lines_of_text more_lines;
	const char *skipped;
	const char *doubt;
};

/**
 * struct reading - what the boot loader makes of the boot files, on one model of board
 * @items: the steps, in order
 * @count: how many
 * @tree: the path of the tree that it starts from; NULL if that is not on the card
 * @prefix: what comes before an overlay's name in its path: a folder, with its slash
 * @home: the file that a new line goes into
 * @kernel_32_bit: the card has a 32-bit kernel that this board could start
 * @held: the pins that the loader itself gives to something, which no tree shows
 * @objection: why an overlay that we add may not load, now or after an update; or NULL
 */
struct reading {
	struct step *items;
	int count;
	const char *tree;
	const char *prefix;
	struct text_file *home;
	bool kernel_32_bit;
	struct {
		struct held_pin {
			const char *name;
			const char *user;
		} *items;
		int count;
	} held;
	const char *objection;
};

/**
 * struct boot - the boot files, with the edits made so far
 * @loader: the boot loader that reads them
 * @folder: the one that holds the main file; empty for the root
 * @files: the main file, and then those that it includes
 * @trees: the trees and overlays that have been read, so that each is read once
 */
struct boot {
	const struct loader *loader;
	const char *folder;
	struct {
		struct text_file **items;
		int count;
	} files;
	struct {
		struct known_tree {
			const char *path;
			const struct tree *tree;
			const char *why_not;
		} *items;
		int count;
	} trees;
};

/**
 * struct loader - a boot loader. An "identity" is a tree that tells the model; it may be NULL.
 * @family: the name of the family of boards that has it
 * @file_name: of its main file
 * @stops_at_failure: an overlay that does not merge stops the boot
 * @find: return the path of the main file, or NULL
 * @parse: set a line's key and value
 * @usual_prefix: return the overlays' prefix, as it is when no line changes it
 * @why_foreign: optional; return why the card seems to be for another board, or NULL. Weak
 *	signs do not count if the user has named the board.
 * @find_trees: add the trees on the card that it would start from, one for each model
 * @read: go through the files as the loader does, and set each line's meaning
 * @overlay_of: return the name of the overlay that a line loads, or NULL
 * @merge: apply a step to a tree, with @overlay as a copy of its overlay; see tree/overlay.h
 * @add: add the line that loads an overlay, and any that this needs
 * @tidy: drop the lines that @add has added and that nothing needs now
 */
struct loader {
	const char *family;
	const char *file_name;
	bool stops_at_failure;
	const char *(*find)(void);
	void (*parse)(struct line *line);
	const char *(*usual_prefix)(const struct boot *boot);
	const char *(*why_foreign)(struct boot *boot, bool user_named_board);
	void (*find_trees)(struct boot *boot, struct texts *paths);
	void (*read)(struct boot *boot, const struct tree *identity, struct reading *reading);
	const char *(*overlay_of)(const struct line *line);
	const char *(*merge)(struct tree *tree, struct tree *overlay, const struct step *step,
			     int origin);
	void (*add)(struct text_file *file, const char *name);
	void (*tidy)(struct boot *boot);
};

extern const struct loader config_txt_loader;
extern const struct loader uenv_txt_loader;

/* boot.c */
struct boot *boot_open(const char *family);
const char *boot_why_missing(const char *family);
void boot_require_readable(struct boot *boot);
int boot_lock(void);
struct text_file *boot_file(struct boot *boot, const char *path);
const struct tree *boot_tree(struct boot *boot, const char *path, const char **why_not);
void boot_assume_tree(struct boot *boot, const char *path, const struct tree *tree);
struct reading boot_read(struct boot *boot, const struct tree *identity);

/* edit.c */
void add_marked(struct text_file *file, const char *text);
struct line *marked_line(const struct line *mark, const char *text);
struct line line_if_on(const struct line *line);
const char *replacer_of(const struct line *line);
const char *boot_replacer_of(struct boot *boot, const char *name);
void boot_turn_off(const struct step *step, const char *replacer);
void boot_drop(struct boot *boot, const char *name, bool only_if_off);
struct lines_of_text boot_pass_on(struct boot *boot, const char *name, const char *replacer);

#endif
