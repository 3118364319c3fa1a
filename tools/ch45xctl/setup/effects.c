// SPDX-License-Identifier: GPL-2.0-only
/*
 * Check that the edits which "ch45xctl setup" plans to the boot files have no side effects, by
 * comparing a simulated boot (a "trial") with the edits against one without them. The panel's
 * overlay must merge into the device tree, and the user's own lines must go on doing what they did.
 *
 * A "view" is one device tree that the SD card may boot with. A "reading" is the list of steps that
 * the boot loader takes; each "step" loads an overlay or sets parameters of the board's tree.
 */

#include <fnmatch.h>
#include <string.h>

#include "../base/quote.h"
#include "../files/root.h"
#include "setup.h"

/* Return whether @line loads the overlay of the plan's panel. */
bool loads_panel(const struct plan *plan, const struct line *line)
{
	return !strcmp(boot_overlay_of(plan->system->boot, line) ?: "", plan->name);
}

/*
 * Return the line that corresponds to @line in @other, which is another copy of the boot files.
 * Return NULL if the edits have added @line, or if @other does not have it.
 */
static const struct line *same_line_in(const struct line *line, const struct boot *other)
{
	for_each_item(file, &other->files) {
		const struct lines_of_text *lines = &(*file)->lines;

		if (!line->was || strcmp((*file)->path, line->file->path))
			continue;

		/* An inserted line moves the others down, and never up. */
		for (int i = line->first_index; i < lines->count; i++)
			if (lines->items[i]->was &&
			    lines->items[i]->first_index == line->first_index)
				return lines->items[i];
	}

	return NULL;
}

static const char *step_name(const struct plan *plan, const struct step *step)
{
	if (step->line && !plan->system->boot->loader->drop)
		return text_of("the line %s", quote(step->line->text));

	return text_of("the overlay %s", quote(step->overlay));
}

/*
 * Object to each unedited line that the boot loader would take differently after the edits. The
 * caller must just have read both sets of files for the same view, which sets each line's meaning.
 */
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

/*
 * Object if the plan turns off a line that sets a parameter of the board. One line can set
 * parameters of both an overlay and the board, and only the overlay's may be turned off.
 */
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
				    step_name(plan, step), quote(step->parameters.items[0]));
	}
}

/*
 * Return the index of the step that loaded the same overlay as @step before the edits, or -1.
 * @trial is the trial of the unedited files, @before.
 */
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

/*
 * Report that the overlay of @step does not merge after the edits, for the reason @why. @is_new
 * says that the edits are to blame: the overlay merged before them, or was not loaded then.
 *
 * End the program if the overlay is the panel's own, or if a new failure would stop the board from
 * booting. Any other new failure is an objection. An old failure, or a missing file, only means
 * that the overlay could not be checked.
 */
static void report_failure(struct plan *plan, const struct view *view, const struct step *step,
			   const char *why, bool is_new)
{
	const char *text = text_of("%s would then fail, as %s", step_name(plan, step), why);

	if (plan->panel && !strcmp(step->overlay, plan->name)) {
		complain("the overlay does not merge into the tree of the %s, as %s",
			 view->identity ? board_title(view->identity) : "board", why);
		die(STATUS_USAGE, "nothing was changed; if that is not your board, give --tree");
	}

	if (!is_new || !root_has(step->path))
		texts_add_once(&plan->system->unchecked,
			       text_of("what %s uses, as %s", step_name(plan, step), why));
	else if (plan->system->boot->loader->stops_at_failure)
		die(STATUS_USAGE, "%s, and the board would not boot: take that out first", text);
	else
		plan_object(plan, "%s", text);
}

/* Compare the boot with the edits against the boot with the unedited files, @before, in @view. */
static void check_view(struct plan *plan, const struct view *view, struct boot *before)
{
	struct trial old = { .reading = boot_read(before, view->identity) };
	struct trial new = trial_run(plan->system->boot, view, NULL);
	bool is_stand_in = !view->identity;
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

		/*
		 * A stand-in for a tree that was not found lacks most of the board, so a newly
		 * loaded overlay that fails on it may still be good.
		 */
		was = step_before(step, &old, before);
		if (was < 0)
			is_new = !is_stand_in;
		else
			is_new = !old.failures[was];

		report_failure(plan, view, step, new.failures[i], is_new);
	}

	/* The running tree has the overlays already, so a failure there proves nothing. */
	why_not = trial_why_none_loads(plan->system->boot, &new);
	if (why_not && plan->panel && !view->running)
		plan_object(plan, "%s", why_not);
}

/*
 * Record that @file could not be fully checked, if it has lines that end in a CR with no LF. This
 * program reads such lines as one. A Raspberry Pi's firmware may not: its manual does not say.
 */
static void note_lone_crs(struct plan *plan, const struct text_file *file)
{
	for_each_line(line, file)
		if (!fnmatch("*\r[!\r]*", line->text, 0))
			texts_add_once(&plan->system->unchecked,
				       text_of("all of %s, as lines there end in a CR alone",
					       quote(root_path(file->path))));
}

/*
 * Check the plan's edits for side effects in every view. @before is a second copy of the boot
 * files, with no edits. A problem becomes an objection, or ends the program if it is fatal.
 */
void check_other_lines(struct plan *plan, struct boot *before)
{
	for_each_item(file, &before->files)
		note_lone_crs(plan, *file);

	for_each_item(view, &plan->system->views)
		check_view(plan, view, before);
}
