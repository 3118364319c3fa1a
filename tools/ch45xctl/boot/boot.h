/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A board's boot files, such as config.txt or uEnv.txt: what its boot loader makes of them, and how
 * the setup command edits them. "Our overlay" is a device tree overlay that setup has made.
 *
 * Nothing here writes a file: all edits are in memory. Nothing here knows more of a pin than its
 * name. Every path is as the board sees it, without the folder that --root names, and "the card" is
 * the board's files wherever they are.
 */
#ifndef BOOT_H
#define BOOT_H

#include "../tree/node.h"
#include "text-file.h"

/* Setup puts this comment above each extra line that it adds so that our overlay will load. */
#define ADDED_MARK	"# The next line is from ch45xctl setup."

/*
 * Setup adds these suffixes to a file's name: the first for the backup from before its first
 * change, and the second for the recovery copy that exists while the file is being replaced.
 */
#define ORIGINAL_SUFFIX	".ch45x-old"
#define COPY_SUFFIX	".ch45x-copy"

/**
 * struct step - one overlay that the boot loader loads, or parameters that it sets in the tree
 * @line: the line that asks for the step; NULL if the loader does the step unasked
 * @overlay: the overlay's name, with no folder or suffix; NULL for parameters of the base tree
 * @path: the overlay's file; NULL if the board has no such overlay, or for parameters of the base
 *	tree
 * @parameters: the parameters, each as "name" or "name=value"
 * @more_lines: the later lines that set parameters of this overlay
 * @skipped: why the loader skips the step, for a message; or NULL
 * @doubt: the filters of config.txt above the line, such as "[gpio4=1]", if it cannot be known here
 *	whether they let the step happen; otherwise NULL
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
 * @count: the number of steps
 * @tree: the path of the device tree that the loader starts from; NULL if that is not on the card
 * @prefix: what comes before an overlay's name in its path; usually a folder, with its slash
 * @home: the file that a new line goes into
 * @kernel_32_bit: the card has a 32-bit kernel that this board could start
 * @held: the pins that the loader itself sets up, which no tree shows. Each has its name and, for a
 *	message, what uses it.
 * @objection: why our overlay may not load, now or after an update; or NULL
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
 * @folder: the folder of the main file, with no slash at its end; empty for "/"
 * @files: the main file, and then the files that it includes
 * @trees: a cache of the trees and overlays that have been read, so that each is read once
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
 * struct loader - a boot loader
 * @family: the name of the family of boards that has this loader
 * @file_name: the name of its main file
 * @stops_at_failure: an overlay that does not merge stops the boot
 * @find: return the path of the main file, or NULL if the card has none
 * @parse: set a line's key and value from its text
 * @usual_prefix: return what comes before an overlay's name in its path, when no line changes that
 * @why_foreign: optional; return why the card seems to be for another board, or NULL. Weak signs do
 *	not count if the user has named the board.
 * @find_trees: add to @paths the trees on the card that the loader could start from, at most one
 *	for each model
 * @read: go through the files as the loader does, fill in @reading, and set the meaning of each
 *	line that has an effect. @identity is a tree whose root node tells the model of board, or
 *	NULL.
 * @overlay_of: return the name of the overlay that a line loads, or NULL
 * @merge: apply a step to @tree, and mark the nodes that it changes with @origin. @overlay is a
 *	copy of the step's overlay, which may be changed, or NULL if the step has none. Return NULL,
 *	or why the step fails.
 * @add: add to @file the line that loads the overlay @name, and any extra line that it needs. The
 *	program ends if the file cannot take the line.
 * @tidy: drop the extra lines that @add has added and that nothing needs now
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
struct lines_of_text boot_reassign(struct boot *boot, const char *name, const char *replacer);

#endif
