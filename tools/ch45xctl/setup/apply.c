// SPDX-License-Identifier: GPL-2.0-only
/*
 * Show a plan to the user, and carry it out. A plan is the list of files that "ch45xctl setup" is
 * to write or remove, and of systemd units to switch. No other file of setup writes to the disk,
 * which is called "the card" here because it is usually an SD card.
 */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../base/ask.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/program.h"
#include "../files/root.h"
#include "setup.h"

static bool changes_anything(const struct action *action)
{
	return action->unit || !same_contents(action->before, action->after);
}

bool plan_changes_anything(const struct plan *plan)
{
	for_each_item(action, &plan->actions)
		if (changes_anything(action))
			return true;

	return false;
}

/* End the program if the plan has objections and no --force, or if a folder is not writable. */
void plan_stop_at_objections(struct plan *plan)
{
	if (plan->objections.count && !plan->force && plan_changes_anything(plan)) {
		for_each_item(objection, &plan->objections)
			complain("%s", *objection);
		if (plan->system->model_is_assumed)
			complain("to check the card for just your model of board, give --tree");
		die(STATUS_USAGE, "nothing was changed; if you know better, add --force");
	}

	for_each_item(action, &plan->actions)
		if (action->path && changes_anything(action) &&
		    !(plan->new_folder && starts_with(action->path, plan->new_folder)))
			check_folder_writable(root_path(action->path));
}

static const char *quote_without_indent(const char *line)
{
	return quote(line + strspn(line, " \t"));
}

/* Add the name of @file to @text, and then each line that the plan removes from it or adds. */
static void add_lines(struct texts *text, const struct text_file *file)
{
	texts_add(text, text_of("In %s:", quote(root_path(file->path))));

	for_each_item(each, &file->lines) {
		const struct line *line = *each;

		if (line->was && line->text && !strcmp(line->was, line->text))
			continue;
		if (line->was)
			texts_add(text, text_of("  remove  %s", quote_without_indent(line->was)));
		if (line->text)
			texts_add(text, text_of("  add     %s", quote_without_indent(line->text)));
	}
}

/* Return all that the user must see before they agree to @plan. Each line ends in a newline. */
const char *plan_as_text(const struct plan *plan)
{
	struct texts text = { };

	for_each_item(action, &plan->actions) {
		if (action->unit)
			texts_add(&text, text_of("This %s %s.", action->enable ? "enables" :
						 "disables", action->unit));
		else if (action->lines && changes_anything(action))
			add_lines(&text, action->lines);
	}
	if (plan_changes_anything(plan))
		texts_add(&text, plan->summary);

	for_each_item(each, &plan->system->unchecked)
		texts_add(&text, text_of("Could not check %s.", *each));
	for_each_item(each, &plan->objections)
		texts_add(&text, text_of("Warning: %s", *each));
	for_each_item(each, &plan->notes)
		texts_add(&text, text_of("Note: %s", *each));

	texts_add(&text, "");

	return texts_join(&text, "\n");
}

/* Return whether two plans find the same files, would do the same to them, and say the same. */
bool same_plan(const struct plan *a, const struct plan *b)
{
	if (a->actions.count != b->actions.count || strcmp(plan_as_text(a), plan_as_text(b)))
		return false;

	for (int i = 0; i < a->actions.count; i++)
		if (!same_contents(a->actions.items[i].before, b->actions.items[i].before) ||
		    !same_contents(a->actions.items[i].after, b->actions.items[i].after))
			return false;

	return true;
}

/*
 * Back a file up before its first change, and return what the backup holds. An existing backup is
 * kept. On FAT an empty backup may come from a power cut, so it is made again. But if a boot file
 * has a line from setup already, the backup was completed before that line was written, and the
 * original file really was empty.
 */
static struct contents ensure_backup(const struct action *action)
{
	const char *path = root_path(text_of("%s" ORIGINAL_SUFFIX, action->path));
	struct contents original = load_file(path, MAX_TREE_SIZE);
	bool was_changed = action->is_boot_file && strstr(action->before.data, NAME_PREFIX);

	if (original.size || (original.data && was_changed))
		return original;

	store_file(path, action->before, NULL);

	return action->before;
}

/* Return the path of the copy that is kept of a boot file while the file is being replaced. */
static const char *recovery_copy_of(const struct action *action)
{
	return root_path(text_of("%s" COPY_SUFFIX, action->path));
}

/*
 * Write or remove the file of @action. While a boot file is being replaced, a whole copy of it is
 * on the card: the backup if that is the same, or else a recovery copy. An empty file never
 * overwrites that copy after a power cut, because boot_require_readable() has ended such a run.
 */
static void apply_to_file(const struct action *action)
{
	struct contents original = { };

	if (!action->after.data) {
		remove_file(root_path(action->path));
		return;
	}

	/* An empty .dts file is what a power cut has left, and is not worth a backup. */
	if (action->needs_backup && action->before.data &&
	    (action->is_boot_file || action->before.size))
		original = ensure_backup(action);
	if (action->is_boot_file && !same_contents(original, action->before))
		store_file(recovery_copy_of(action), action->before, NULL);

	store_file(root_path(action->path), action->after, &action->before);
}

/* Enable or disable a unit with systemctl, under --root if given. End the program on failure. */
static void apply_to_unit(const struct action *action)
{
	const char *verb = action->enable ? "enable" : "disable";
	const char * const argv[] = {
		"systemctl", verb, "--quiet", action->unit,
		*root_folder() ? text_of("--root=%s", root_folder()) : NULL, NULL
	};

	if (!run_program(argv, "").data)
		die(STATUS_FAILED, "systemctl cannot %s %s: fix that, and run this command again",
		    verb, action->unit);
}

/* Flush an action to the card, and then remove its temporary files and its recovery copy. */
static void sync_and_clean_up(const struct action *action)
{
	const char *path = action->unit ? "/etc/systemd" : action->path;

	/*
	 * The file's folder may not exist, and then there is nothing to flush. root_has() resolves
	 * ".." by name, so "<file>/.." is the folder even though the file is no directory.
	 */
	if (!root_has(text_of("%s/..", path)))
		return;

	sync_file_system_of(root_path(path));
	if (action->unit)
		return;

	remove_temporary_of(root_path(path));
	remove_temporary_of(root_path(text_of("%s" ORIGINAL_SUFFIX, path)));
	remove_temporary_of(recovery_copy_of(action));
	remove_file(recovery_copy_of(action));
}

/*
 * Carry out the plan's actions in order, and flush each to the card before the next. A failure ends
 * the program. The caller must hold boot_lock(), and have held it since the plan was made.
 */
void plan_apply(const struct plan *plan)
{
	if (plan->new_folder)
		make_folder(root_path(plan->new_folder),
			    root_path(plan->system->boot->files.items[0]->path));

	for_each_item(action, &plan->actions) {
		if (action->unit)
			apply_to_unit(action);
		else if (changes_anything(action))
			apply_to_file(action);

		/*
		 * Flush even if nothing changed: a killed run may have written the file, but not
		 * flushed it.
		 */
		sync_and_clean_up(action);
	}
}
