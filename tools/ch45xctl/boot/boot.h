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

/* The "family" of the boot loaders that any board with U-Boot may have */
#define ANY_U_BOOT	"u-boot"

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
 * @identity: a device tree whose root node tells that model, or NULL
 * @items: the steps, in order
 * @count: the number of steps
 * @tree: the path of the device tree that the loader starts from; NULL if that is not on the card
 * @prefix: what comes before an overlay's name in its path; usually a folder, with its slash
 * @home: the file that a new line goes into
 * @kernel_32_bit: the card has a 32-bit kernel that this board could start
 * @held: the pins that the loader itself sets up, which no tree shows. Each has its name and, for a
 *	message, what uses it.
 * @objection: why our overlay may not load, now or after an update; or NULL
 * @notes: what else a user who adds an overlay should know
 */
struct reading {
	const struct tree *identity;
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
	struct texts notes;
};

/**
 * struct boot - the boot files, with the edits made so far
 * @loader: the boot loader that reads them
 * @folder: the folder of the main file, with no slash at its end; empty for "/"
 * @files: the main file, and then the files that it includes
 * @trees: a cache of the trees and overlays that have been read, so that each is read once
 * @searches: a cache of what boot_find_tree() has found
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
	struct {
		struct tree_search {
			const char *folder;
			const struct tree *identity;
			const char *found;
		} *items;
		int count;
	} searches;
};

/**
 * struct loader - a boot loader
 * @family: the name of the family of boards that has this loader, or ANY_U_BOOT
 * @file_name: the name of its main file
 * @stops_at_failure: an overlay that does not merge stops the boot
 * @all_or_none: if one overlay does not merge, the others are not loaded either
 * @makes_folder: a new card may lack the folder for overlays, so setup makes it
 * @hidden_cause: optional; advice for when the files are right, but the overlay is not loaded
 * @find: return the path of the main file, or NULL if the card has none
 * @is_certain: optional; return false if another loader's file, where there is one, is more likely
 *	to be the one that the board reads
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
 * @add: make the files load the overlay @name, and return the line that does so. @reading is what
 *	the loader makes of them now, and may get an objection or notes. The program ends if the
 *	files cannot take the overlay.
 * @tidy: drop the extra lines that @add has added and that nothing needs now
 * @drop: take the overlay @name out of every list, with any line that was added for it
 *
 * Most loaders have one line for each overlay, and they have @overlay_of and @tidy. The others have
 * a list of overlays on one line, and have @drop instead. Their @add leaves a list alone that has
 * the overlay already, and their lines are never turned off.
 */
struct loader {
	const char *family;
	const char *file_name;
	bool stops_at_failure;
	bool all_or_none;
	bool makes_folder;
	const char *hidden_cause;
	const char *(*find)(void);
	bool (*is_certain)(void);
	void (*parse)(struct line *line);
	const char *(*usual_prefix)(const struct boot *boot);
	const char *(*why_foreign)(struct boot *boot, bool user_named_board);
	void (*find_trees)(struct boot *boot, struct texts *paths);
	void (*read)(struct boot *boot, const struct tree *identity, struct reading *reading);
	const char *(*overlay_of)(const struct line *line);
	const char *(*merge)(struct tree *tree, struct tree *overlay, const struct step *step,
			     int origin);
	struct line *(*add)(struct boot *boot, struct reading *reading, const char *name);
	void (*tidy)(struct boot *boot);
	void (*drop)(struct boot *boot, const char *name);
};

extern const struct loader config_txt_loader;
extern const struct loader uenv_txt_loader;
extern const struct loader extlinux_loader;
extern const struct loader armbian_env_loader;

/* boot.c */
struct boot *boot_open(const char *family);
const char *boot_why_missing(const char *family);
void boot_require_readable(struct boot *boot);
int boot_lock(void);
struct text_file *boot_file(struct boot *boot, const char *path);
const struct tree *boot_tree(struct boot *boot, const char *path, const char **why_not);
void boot_assume_tree(struct boot *boot, const char *path, const struct tree *tree);
void find_dtb_files(const char *folder, int depth, struct texts *paths);
bool is_same_board(const struct tree *a, const struct tree *b);
const char *boot_find_tree(struct boot *boot, const char *folder, const struct tree *identity);
struct reading boot_read(struct boot *boot, const struct tree *identity);

/* edit.c */
void add_marked(struct text_file *file, const char *text);
struct line *marked_line(const struct line *mark, const char *text);
const char *boot_overlay_of(const struct boot *boot, const struct line *line);
struct line line_if_on(const struct line *line);
const char *replacer_of(const struct line *line);
const char *boot_replacer_of(struct boot *boot, const char *name);
void boot_turn_off(const struct step *step, const char *replacer);
void boot_drop(struct boot *boot, const char *name, bool only_if_off);
void boot_tidy(struct boot *boot);
struct lines_of_text boot_reassign(struct boot *boot, const char *name, const char *replacer);

/* u-boot.c */
void env_parse_line(struct line *line);
const char *env_value(const struct text_file *file, const char *name);
void env_require_room(const struct text_file *file);
const char *overlay_name_in(const char *path);
const char *u_boot_merge(struct tree *tree, struct tree *overlay, const struct step *step,
			 int origin);
const char *unquoted(const char *word);
struct texts list_items(const struct line *line, const char *list);
void list_add(struct line *line, const char *list, const char *item);
bool list_remove(struct line *line, const char *list, const char *name);

/**
 * struct menu - the settings of u-boot-menu, which writes extlinux.conf at each kernel update
 * @is_on: the package is on the card, and is not turned off
 * @folder: the folder whose overlays it adds, from the top of the partition
 * @list: the line that limits it to certain files of @folder; NULL if it adds them all
 * @objection: why setup cannot make it add an overlay, or NULL
 */
struct menu {
	bool is_on;
	const char *folder;
	struct line *list;
	const char *objection;
};

/* u-boot-menu.c */
struct menu menu_read(struct boot *boot, const char *partition, const char *kernel);
void menu_add(const struct menu *menu, const char *name);
void menu_drop(struct boot *boot, const char *name);

#endif
