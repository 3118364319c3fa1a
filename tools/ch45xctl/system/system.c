// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find out which board a system is for, and which device trees it may boot with. The system is this
 * machine, or the one in the folder that --root names; "the card" is the system's files in either
 * case. Each tree becomes a "view", against which a change of the boot files is checked.
 *
 * A device tree decides the board: the tree that the user gives, or else the running one, or else
 * one on the card. Only where there is no tree at all does the name of the boot file decide.
 */

#include <stdlib.h>
#include <string.h>

#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "../tree/running.h"
#include "system.h"

#define SEARCH_DEPTH	3

/*
 * Add a view. @identity tells the model of board. @base is the tree to merge overlays into, or NULL
 * for the tree that the boot files select.
 */
static void add_view(struct system *system, const struct tree *identity, const struct tree *base)
{
	bool running = base && identity == running_tree();

	LIST_ADD(&system->views, ((struct view){ identity, base, running }));
}

/* Return the model for @tree, which is never NULL. */
static const struct model *any_model_of(const struct tree *tree)
{
	return model_of_tree(tree) ?: other_model_of(tree);
}

/* Return the family of boot loaders that a board of this @model can have. */
static const char *loaders_of(const struct model *model)
{
	return model->family->name ?: ANY_U_BOOT;
}

/* Return why setup cannot serve @board, which has @boot for its boot files; or NULL. */
static const char *why_refused(const struct board *board, const struct boot *boot)
{
	const char *family = loaders_of(board->model);
	bool is_known = boot && !strcmp(boot->loader->family, family);
	bool by_tree = board->model->family->by_tree;
	const char *why = by_tree ? why_no_overlays(board) : NULL;

	if (why)
		return why;
	if (!is_known && (boot || by_tree))
		return text_of("setup does not know how it boots: %s", boot_why_missing(family));

	return NULL;
}

/*
 * Set the system's model from @tree, and return true. If setup cannot serve the board, or the board
 * is not in the family of @asked, set why_no_model instead and return false. @asked may be NULL.
 */
static bool set_model(struct system *system, const struct tree *tree, const struct model *asked)
{
	const struct board board = { .model = any_model_of(tree), .tree = tree };
	const char *why = why_refused(&board, system->boot);

	system->model = NULL;
	if (asked && asked->family != board.model->family)
		system->why_no_model = text_of("this board is a %s, not a %s", board_title(tree),
					       asked->family->title);
	else if (why)
		system->why_no_model = text_of("this board is a %s, but %s", board_title(tree),
					       why);
	else
		system->model = board.model;

	if (!system->model && board.model->family->by_tree)
		system->refused = tree;

	return system->model;
}

/*
 * Add a view of the tree on the card that the running board will start from at its next boot. If
 * that tree cannot be read, note it as unchecked. If it takes no overlay, or is for another kind of
 * processor, the board is refused.
 */
static void add_next_boot_view(struct system *system, const struct tree *running)
{
	const char *path = boot_read(system->boot, running).tree;
	const struct tree *tree;
	const char *why_not;

	if (!path)
		return;

	tree = boot_tree(system->boot, path, &why_not);
	if (!tree) {
		texts_add(&system->unchecked, text_of("the tree of the next boot, as %s %s",
						      quote(root_path(path)), why_not));
		return;
	}

	add_view(system, running, NULL);
	if (system->model->family->by_tree)
		set_model(system, tree, system->model);
}

/*
 * Fill in @system from @tree, which is the user's --tree or the running tree. A running board gets
 * two views: the card's tree, which the next boot uses, and the running tree, which has the overlay
 * of any HAT or cape. On a board that is no Pi or BeagleBone, a --tree gets both views too, because
 * the card's own tree may take no overlay.
 */
static void open_with_tree(struct system *system, const struct tree *tree,
			   const struct model *asked)
{
	system->boot = boot_open(loaders_of(any_model_of(tree)));
	if (!set_model(system, tree, asked)) {
		/* Open any boot files, so that a panel can still be listed and removed. */
		system->boot = boot_open(NULL);
		return;
	}

	if (system->boot && (tree == running_tree() || system->model->family->by_tree))
		add_next_boot_view(system, tree);

	add_view(system, tree, keep(without_our_panels(tree)));
}

/* Return whether @name appears in a line of the main boot file that is not a comment. */
static bool boot_file_mentions(const struct boot *boot, const char *name)
{
	for_each_line(line, boot->files.items[0])
		if (*line->text != '#' && strstr(line->text, name))
			return true;

	return false;
}

/*
 * Return the path of the tree, in or below the boot files' folder, that is most likely to be the
 * board's; or NULL if there is none. A tree that the main boot file mentions is best. A BeagleBone
 * AI's comes next, since an overlay from setup would stop that board from booting.
 */
static const char *likeliest_tree(const struct boot *boot)
{
	struct texts paths = { };
	const char *best = NULL;

	find_dtb_files(boot->folder, SEARCH_DEPTH, &paths);
	for_each_item(path, &paths) {
		if (boot_file_mentions(boot, base_name(*path)))
			return *path;
		if (!best || strstr(*path, "beagleboneai"))
			best = *path;
	}

	return best;
}

/*
 * As set_model(), for a @tree from the card. A Pi's or a BeagleBone's must suit the boot file. Any
 * other is checked by set_model(), as many boards have a uEnv.txt that setup cannot use.
 */
static bool set_model_from_card(struct system *system, const struct tree *tree)
{
	const struct model *expected = model_by_name(system->boot->loader->family);

	return set_model(system, tree, model_of_tree(tree) ? expected : NULL);
}

/*
 * Find the model when no tree is where the boot loader would look. Any other tree on the card can
 * still name the board. If the card has no tree at all, the name of the boot file decides.
 */
static void guess_from_card(struct system *system)
{
	const char *path = likeliest_tree(system->boot), *why_not;
	const struct tree *tree;

	if (!path) {
		system->model = model_by_name(system->boot->loader->family);
		return;
	}

	tree = boot_tree(system->boot, path, &why_not);
	if (!tree)
		system->why_no_model = text_of("the board's tree %s %s", quote(root_path(path)),
					       why_not);
	else if (set_model_from_card(system, tree))
		add_view(system, tree, tree);
}

/* Return why the boot files of a board with any U-Boot lead to no tree. */
static const char *why_no_tree(struct boot *boot)
{
	const char *objection = boot_read(boot, NULL).objection;

	if (boot->files.items[0]->problem)
		return boot->files.items[0]->problem;
	if (objection)
		return objection;

	return text_of("%s does not name the board's tree: give --tree", boot->loader->file_name);
}

/*
 * Fill in @system from the files on the card alone, with a view for each tree that the boot loader
 * could start from. @asked is the user's --board, or NULL.
 */
static void open_card(struct system *system, const struct model *asked)
{
	struct boot *boot = boot_open(asked ? asked->family->name : NULL);
	const char *why_not, *foreign = NULL, *broken = NULL;
	struct texts paths = { };
	bool is_any;

	system->boot = boot;
	if (!boot) {
		system->model = asked;
		system->why_no_model = boot_why_missing(NULL);
		return;
	}

	boot->loader->find_trees(boot, &paths);
	for_each_item(path, &paths) {
		const struct tree *tree = boot_tree(boot, *path, &why_not);

		if (tree) {
			add_view(system, tree, NULL);
			continue;
		}

		broken = text_of("%s %s", quote(root_path(*path)), why_not);
		texts_add(&system->unchecked, text_of("one model of board, as %s", broken));
	}

	/* A card for any U-Boot has one tree, if it names one at all. */
	is_any = !strcmp(boot->loader->family, ANY_U_BOOT);
	system->model_is_assumed = system->views.count && !is_any;
	if (system->views.count)
		set_model_from_card(system, system->views.items[0].identity);
	else if (broken)
		system->why_no_model = text_of("the board's tree %s", broken);
	else if (is_any)
		system->why_no_model = why_no_tree(boot);
	else
		guess_from_card(system);

	if (system->model && boot->loader->why_foreign && !boot->files.items[0]->problem)
		foreign = boot->loader->why_foreign(boot, asked);
	if (foreign) {
		system->why_no_model = text_of("this card may not be for a %s: %s",
					       system->model->family->title, foreign);
		system->model = NULL;
	}
}

/*
 * Examine this machine, or the system that --root names. @tree_file is the user's --tree and @asked
 * is their --board; each may be NULL. The result lasts until the program ends.
 *
 * A bad @tree_file or a broken running tree ends the program. An unknown board, or boot files that
 * are missing or unreadable, do not: they show in the result.
 */
struct system *system_open(const char *tree_file, const struct model *asked)
{
	struct system *system = keep(calloc(1, sizeof(*system)));
	const struct tree *tree = running_tree();
	const char *why_not;

	system->running = tree;
	if (tree_file) {
		struct tree *given = tree_from_file(tree_file, &why_not);

		if (!given)
			die(STATUS_USAGE, "--tree: %s %s", quote(tree_file), why_not);
		tree = keep(given);
	}

	if (tree)
		open_with_tree(system, tree, asked);
	else
		open_card(system, asked);

	return system;
}

/* Return the tree that tells the system's model of board, or NULL if none was found. */
const struct tree *system_identity(const struct system *system)
{
	return system->views.count ? system->views.items[0].identity : NULL;
}

/* End the program unless there are boot files, and they can be read. */
void system_require_boot(const struct system *system)
{
	if (!system->boot)
		die(STATUS_FAILED, "%s",
		    boot_why_missing(system->model ? loaders_of(system->model) : NULL));

	boot_require_readable(system->boot);
}

/*
 * Return advice for the user of a 32-bit Raspberry Pi system that runs a 64-bit kernel, and so
 * cannot build modules for that kernel.
 */
const char *system_advice_32_bit(const struct system *system)
{
	if (system->boot && boot_read(system->boot, system_identity(system)).kernel_32_bit)
		return "Add arm_64bit=0 to config.txt and reboot, or install the 64-bit system.";

	return "The card has no 32-bit kernel for this board: install the 64-bit system.";
}
