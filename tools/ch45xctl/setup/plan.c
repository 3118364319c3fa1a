// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make the plan for adding or removing a panel (a chip with its LEDs and keys): edit the boot files
 * in memory, check the result, and list the files to write. Nothing is written here.
 *
 * A "view" is one device tree that the SD card may boot with; there are several if the card fits
 * several models of board. A "line" is a line of a boot file, and is "turned off" by making it a
 * comment. A "prefix" is what comes before an overlay's name in its path, usually a folder.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/quote.h"
#include "../files/program.h"
#include "../files/root.h"
#include "setup.h"

/*
 * Compile device-tree source with dtc, and return the blob. If dtc fails, the data is NULL, and
 * errno is as run_program() leaves it.
 */
static struct contents compile(const char *source)
{
	static const char * const dtc[] = { "dtc", "-q", "-@", "-Idts", "-Odtb", "-", NULL };

	return run_program(dtc, source);
}

/* Return the tree in @blob, which dtc has made. End the program if it is not a valid tree. */
static const struct tree *tree_of(struct contents blob)
{
	const char *why_not;
	struct tree *tree = tree_from_blob(blob.data, blob.size, &why_not);

	if (!tree)
		die(STATUS_FAILED, "what dtc has made %s", why_not);

	return keep(tree);
}

/*
 * Return an empty plan for @system. The tree of the plan's board is that of the first view, with
 * the overlays that the boot files load before any edit. It is NULL if the model of the board is
 * unknown, or no tree was found.
 */
struct plan *plan_new(struct system *system, bool force)
{
	struct plan *plan = keep(calloc(1, sizeof(*plan)));

	plan->system = system;
	plan->force = force;
	plan->board.model = system->model;
	if (!system->model || !system->views.count)
		return plan;

	if (system->boot)
		plan->board.tree = keep(trial_run(system->boot, system->views.items, NULL).tree);
	else
		plan->board.tree = system_identity(system);

	return plan;
}

/*
 * If no device tree was found for the board, add a view with a small stand-in tree, on which the
 * overlays can still be checked against each other. If dtc fails, the system is left with no view.
 * Either way, record what could not be checked.
 */
static void add_stand_in_tree(struct system *system)
{
	struct contents blob;

	if (system->views.count)
		return;

	texts_add(&system->unchecked,
		  "the board itself, as no device tree was found for it; give one with --tree");
	blob = compile(system->model->family->stand_in_tree);
	if (blob.data)
		LIST_ADD(&system->views, ((struct view){ .base = tree_of(blob) }));
	else
		texts_add(&system->unchecked, "the other overlays, as dtc does not work");
}

/* Add an action that writes @after to the file at @path, or removes it if @after has no data. */
static void plan_file(struct plan *plan, const char *path, struct contents after,
		      bool needs_backup)
{
	LIST_ADD(&plan->actions, ((struct action){
		.path = path,
		.before = load_file(root_path(path), MAX_TREE_SIZE),
		.after = after,
		.needs_backup = needs_backup,
	}));
}

/*
 * Return whether @file has a line that loads the plan's panel: after the edits if the panel is
 * being added, and before them if it is being removed.
 */
static bool has_own_line(const struct plan *plan, const struct text_file *file)
{
	for_each_item(each, &file->lines) {
		struct line line = **each;

		if (!plan->panel)
			line_set(&line, line.was);
		if (loads_panel(plan, &line))
			return true;
	}

	return false;
}

/*
 * Add an action for each boot file. The edits can be in several files, so the order matters: other
 * overlays are turned off before the panel's line is added, and turned on after it is removed. A
 * run that stops in between then never leaves two conflicting overlays to be loaded.
 */
static void plan_boot_files(struct plan *plan)
{
	bool own_first = !plan->panel;

	for_each_item(file, &plan->system->boot->files)
		if (has_own_line(plan, *file) == own_first)
			plan_text_file(plan, *file, true);
	for_each_item(file, &plan->system->boot->files)
		if (has_own_line(plan, *file) != own_first)
			plan_text_file(plan, *file, true);
}

/*
 * Add actions that remove the panel's files under @prefix, unless setup did not make them. The .dts
 * file goes last: it proves that setup made the files, so a run that stops can be repeated.
 */
static void plan_removal_under(struct plan *plan, const char *prefix)
{
	static const char * const endings[] = { ".dtbo", (".dts" ORIGINAL_SUFFIX), ".dts" };

	if (stored_at(plan->system->boot, prefix, plan->name).foreign)
		return;

	for (int i = 0; i < COUNT(endings); i++)
		plan_file(plan, text_of("%s%s%s", prefix, plan->name, endings[i]),
			  (struct contents){ }, false);
}

/* End the program if an overlay under @prefix has the panel's name, but setup did not make it. */
static void refuse_if_foreign(const struct plan *plan, const char *prefix)
{
	struct stored stored = stored_at(plan->system->boot, prefix, plan->name);

	if (stored.foreign)
		refuse(OPT_LABEL, "%s is not from setup: take another label",
		       quote(root_path(text_of("%s.dtbo", stored.stem))));
}

/*
 * Return a line that is sure to load the overlay at @path in @view, and that is in a file where it
 * can stay. Return NULL if there is none.
 */
static struct line *working_line(const struct plan *plan, const struct view *view, const char *path)
{
	struct boot *boot = plan->system->boot;
	struct reading reading = boot_read(boot, view->identity);

	for_each_item(step, &reading) {
		if (!step->line || !step->overlay || step->skipped || step->doubt ||
		    strcmp(step->path, path))
			continue;

		/*
		 * If the user's lines belong in an included file, system updates overwrite the main
		 * file, so a line there does not count.
		 */
		if (step->line->file == reading.home || step->line->file != boot->files.items[0])
			return step->line;
	}

	return NULL;
}

/* Have the boot loader add the panel's overlay, and return the line that loads it. */
static struct line *add_line(struct plan *plan)
{
	struct boot *boot = plan->system->boot;
	struct reading reading = boot_read(boot, system_identity(plan->system));
	struct line *line = boot->loader->add(boot, &reading, plan->name);

	if (reading.objection)
		plan_object(plan, "%s", reading.objection);
	for_each_item(note, &reading.notes)
		plan_note(plan, "%s", *note);

	return line;
}

/*
 * Make sure that one line loads the overlay at @path in every view, and return that line. A line
 * that does so already is kept. Otherwise the panel's lines are dropped, and a new one is added.
 */
static struct line *place_line(struct plan *plan, const char *path)
{
	struct system *system = plan->system;
	struct boot *boot = system->boot;
	struct line *line = working_line(plan, system->views.items, path);

	for_each_item(view, &system->views)
		if (working_line(plan, view, path) != line)
			line = NULL;

	/* A loader with lists may have more of them, which still lack the overlay. */
	if (line)
		return boot->loader->drop ? add_line(plan) : line;

	boot_drop(boot, plan->name, false);
	boot_tidy(boot);

	return add_line(plan);
}

/*
 * Object if the boot loader may not load a new overlay in some view. End the program unless every
 * view loads its overlays from @prefix, as the overlay is installed in only one place.
 */
static void check_folder(struct plan *plan, const char *prefix)
{
	for_each_item(view, &plan->system->views) {
		struct reading reading = boot_read(plan->system->boot, view->identity);

		if (reading.objection)
			plan_object(plan, "%s", reading.objection);
		if (strcmp(reading.prefix, prefix))
			refuse(OPT_TREE, "the overlays' folder depends on the model: give yours");
	}
}

/*
 * Plan to install @panel, in place of any panel with the same label. @source is the source of its
 * overlay. Conflicts become objections in the plan. An error that --force cannot override, such as
 * a failure of dtc, ends the program.
 */
void plan_add(struct plan *plan, const struct description *panel, const char *source)
{
	struct system *system = plan->system;
	struct boot *boot = system->boot, *before = boot_open(boot->loader->family);
	struct texts prefixes = stored_prefixes(system);
	struct contents blob = compile(source);
	struct lines_of_text turned_on;
	const char *stem, *overlay;
	const struct line *line;

	if (!blob.data)
		die(STATUS_FAILED, errno == ENOENT ?
		    "dtc is missing: install device-tree-compiler" :
		    "dtc cannot compile the overlay; see --print");

	plan->panel = panel;
	plan->name = overlay_name_of(panel->label);
	stem = text_of("%s%s", prefixes.items[0], plan->name);
	overlay = text_of("%s.dtbo", stem);
	plan->summary = text_of("This installs the overlay %s.", quote(root_path(overlay)));

	refuse_if_foreign(plan, prefixes.items[0]);
	add_stand_in_tree(system);
	if (!system->views.count)
		die(STATUS_FAILED, "dtc cannot compile a tree to check the overlay with");
	check_folder(plan, prefixes.items[0]);
	boot_assume_tree(boot, overlay, tree_of(blob));

	/*
	 * Start afresh: drop the panel's line if it is turned off, and turn on the lines that an
	 * earlier setup of this panel turned off.
	 */
	boot_drop(boot, plan->name, true);
	turned_on = boot_reassign(boot, plan->name, NULL);
	line = place_line(plan, overlay);
	check_new_panel(plan, line, &turned_on);
	check_turned_on(plan, &turned_on);
	check_other_lines(plan, before);

	/* Write the overlay first, so that no boot file ever names one that is missing. */
	if (boot->loader->makes_folder && !root_has(prefixes.items[0]))
		plan->new_folder = prefixes.items[0];
	plan_file(plan, text_of("%s.dts", stem), contents_of(source), true);
	plan_file(plan, overlay, blob, false);
	plan_boot_files(plan);
	for (int i = 1; i < prefixes.count; i++)
		plan_removal_under(plan, prefixes.items[i]);
	plan_clock(plan, panel->label, &panel->clock);
}

/*
 * Plan to remove the panel whose overlay is called @name, or whatever is left of its files. End the
 * program if setup did not make that overlay.
 */
void plan_remove(struct plan *plan, const char *name)
{
	struct system *system = plan->system;
	struct boot *boot = system->boot, *before = boot_open(boot->loader->family);
	struct texts prefixes = stored_prefixes(system);
	const char *replacer = boot_replacer_of(boot, name);
	struct lines_of_text turned_on;

	plan->name = name;
	plan->summary = text_of("This removes the overlay %s.",
				quote(root_path(text_of("%s%s.dtbo", prefixes.items[0], name))));
	refuse_if_foreign(plan, prefixes.items[0]);

	/*
	 * Turn on the lines that this panel had turned off. But if another overlay has turned this
	 * panel off, those lines stay off, and are marked as replaced by that overlay.
	 */
	boot_drop(boot, name, false);
	turned_on = boot_reassign(boot, name, replacer);

	/*
	 * An older release may have installed the panel on a board that this one does not know.
	 * Nothing can be checked there, but the panel is still removed.
	 */
	if (system->model) {
		add_stand_in_tree(system);
		check_turned_on(plan, &turned_on);
		check_other_lines(plan, before);
	}

	/* If no line is turned on again, the checks that could not be made do not matter. */
	if (!turned_on.count)
		system->unchecked.count = 0;
	boot_tidy(boot);

	plan_boot_files(plan);
	plan_clock(plan, name + strlen(NAME_PREFIX), &(struct clock_options){ });
	for_each_item(prefix, &prefixes)
		plan_removal_under(plan, *prefix);
}
