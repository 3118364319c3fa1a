// SPDX-License-Identifier: GPL-2.0-only
/*
 * Compare a boot with the edited files against one with the files as they are. Our overlay must
 * merge, and the user's own lines must go on doing what they did.
 */

#include <fnmatch.h>
#include <string.h>

#include "../base/quote.h"
#include "../files/root.h"
#include "plan.h"

/* The same line in another reading of the boot files; NULL if it has been added, or is not there */
static const struct line *same_line_in(const struct line *line, const struct boot *other)
{
	for_each_item(file, &other->files) {
		const struct lines_of_text *lines = &(*file)->lines;

		if (line->was && !strcmp((*file)->path, line->file->path) &&
		    line->index < lines->count)
			return lines->items[line->index];
	}

	return NULL;
}

static const char *step_name(const struct step *step)
{
	if (step->line)
		return text_of("the line %s", quote(step->line->text));

	return text_of("the overlay %s", quote(step->overlay));
}

/* The loader has set each line's meaning, in the last reading of each set of files. */
static void check_meanings(struct plan *plan, const struct boot *before)
{
	for_each_item(file, &plan->system->boot->files) {
		for_each_line(line, *file) {
			const struct line *old = same_line_in(line, before);
			const char *meaning = line->meaning ?: "ignored";

			if (!old || !old->meaning || strcmp(line->text, line->was) ||
			    loads_panel(plan, line) || !strcmp(meaning, old->meaning))
				continue;

			plan_object(plan,
				    "the line %s would change its meaning: it is %s, and would be %s",
				    quote(line->text), old->meaning, meaning);
		}
	}
}

/* One line can set parameters of an overlay and of the board. Only the first may be turned off. */
static void check_board_parameters(struct plan *plan, const struct reading *before)
{
	for_each_item(step, before) {
		const struct line *now;

		if (step->overlay)
			continue;

		now = same_line_in(step->line, plan->system->boot);
		if (now && now->text && replacer_of(now))
			plan_object(plan,
				    "%s would be turned off, but %s is for the board: move that to a line of its own",
				    step_name(step), quote(step->parameters.items[0]));
	}
}

/* The index of the step that loaded the same overlay before the edit; or -1 */
static int step_before(const struct step *step, const struct trial *trial,
		       const struct boot *before)
{
	const struct line *old = step->line ? same_line_in(step->line, before) : NULL;

	for (int i = 0; i < trial->reading.count; i++) {
		const struct step *each = &trial->reading.items[i];

		if (each->line == old && !each->skipped &&
		    !strcmp(each->overlay ?: "", step->overlay))
			return i;
	}

	return -1;
}

/* @is_new says that the overlay merged before the edit, or was not loaded then. */
static void report_failure(struct plan *plan, const struct view *view, const struct step *step,
			   const char *why, bool is_new)
{
	const char *text = text_of("%s would then fail, as %s", step_name(step), why);

	if (plan->panel && !strcmp(step->overlay, plan->name)) {
		complain("the overlay does not merge into the tree of the %s, as %s",
			 view->identity ? board_title(view->identity) : "board", why);
		die(STATUS_USAGE, "nothing was changed; if that is not your board, give --tree");
	}

	if (!is_new || !root_has(step->path))
		texts_add_once(&plan->system->unchecked,
			       text_of("what %s uses, as %s", step_name(step), why));
	else if (plan->system->boot->loader->stops_at_failure)
		die(STATUS_USAGE, "%s, and the board would not boot: take that out first", text);
	else
		plan_object(plan, "%s", text);
}

static void check_view(struct plan *plan, const struct view *view, struct boot *before)
{
	struct trial old = { .reading = boot_read(before, view->identity) };
	struct trial new = trial_run(plan->system->boot, view, NULL);
	bool is_sketch = !view->identity;
	const char *why_not;

	tree_free(new.tree);
	if (plan->panel && !view->base && new.reading.tree &&
	    !boot_tree(plan->system->boot, new.reading.tree, &why_not))
		die(STATUS_USAGE, "the board would start from the tree %s, which %s",
		    quote(root_path(new.reading.tree)), why_not);

	check_meanings(plan, before);
	check_board_parameters(plan, &old.reading);

	for (int i = 0; i < new.reading.count; i++) {
		const struct step *step = &new.reading.items[i];
		bool is_new;
		int was;

		if (!new.failures[i] || !step->overlay)
			continue;

		/* Trials are slow, so the old files get one only now that it is needed. */
		if (!old.failures) {
			old = trial_run(before, view, NULL);
			tree_free(old.tree);
		}

		/* A sketch lacks most of a board, so it cannot judge a newly loaded overlay. */
		was = step_before(step, &old, before);
		if (was < 0)
			is_new = !is_sketch;
		else
			is_new = !old.failures[was];

		report_failure(plan, view, step, new.failures[i], is_new);
	}
}

/* We read such lines as one. A Pi's firmware may not: its manual does not say. */
static void note_lone_crs(struct plan *plan, const struct text_file *file)
{
	for_each_line(line, file)
		if (!fnmatch("*\r[!\r]*", line->text, 0))
			texts_add_once(&plan->system->unchecked,
				       text_of("all of %s, as lines there end in a CR alone",
					       quote(root_path(file->path))));
}

/* @before is a second reading of the boot files, with no edits. */
void check_other_lines(struct plan *plan, struct boot *before)
{
	for_each_item(file, &before->files)
		note_lone_crs(plan, *file);

	for_each_item(view, &plan->system->views)
		check_view(plan, view, before);
}
