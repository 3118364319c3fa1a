// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl setup" makes the device-tree overlay of a panel (a chip with its LEDs, keys and GPIOs)
 * from options, and installs it in the boot files. It also changes, removes and lists the "stored"
 * panels, which are the ones that it installed earlier.
 *
 * Each change starts as a "plan": the files to write and the units to switch, with notes and
 * objections. The plan is shown, confirmed and only then applied. This file sets that order, and
 * ../setup/ does the work.
 */

#include <stdlib.h>
#include <unistd.h>

#include "../base/ask.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "../setup/setup.h"
#include "commands.h"

/* Return the model that --board names, or NULL if it is not given. Exit if the name is unknown. */
static const struct model *board_option(const struct options *options)
{
	char *name = option(options, OPT_BOARD);
	const struct model *model;

	if (!name)
		return NULL;

	model = model_by_name(trim(name));
	if (!model)
		refuse(OPT_BOARD, "%s is not raspberrypi or beaglebone", quote(name));

	return model;
}

/* Examine the target system, and return an empty plan for it. Do not free the result. */
static struct plan *start_plan(const struct options *options)
{
	const struct model *asked = board_option(options);
	struct system *system = system_open(option(options, OPT_TREE), asked);
	struct plan *plan;

	/*
	 * --print with --board works on a machine that is no known board. Assume the model that was
	 * asked for, and check against no device tree.
	 */
	if (!system->model && asked && given(options, OPT_PRINT) && !given(options, OPT_TREE)) {
		system->model = asked;
		system->views.count = 0;
	}

	plan = plan_new(system, given(options, OPT_FORCE));

	/* --print also works on a board where the overlay cannot be installed. */
	if (!system->model && !asked && system->refused && given(options, OPT_PRINT)) {
		plan->board = board_to_print_for(system->refused);
		plan_note(plan, "This overlay is only a start: %s.", system->why_no_model);
	}

	return plan;
}

/* Exit with the reason unless the plan has a board to make an overlay for. */
static void require_board(const struct plan *plan, const struct options *options)
{
	if (plan->board.model)
		return;

	complain("%s", plan->system->why_no_model);
	if (given(options, OPT_PRINT))
		complain("to print an overlay, give --board for a Pi or a BeagleBone, or --tree");
	else if (plan->system->refused)
		complain("nothing was changed; --print gives an overlay to start from");

	exit(STATUS_USAGE);
}

/*
 * For --change, add the stored panel's options to the ones that the user has typed. Exit if there
 * is no such panel, or if it cannot be read back in full; --force accepts one that is read in part.
 */
static void add_stored_options(struct options *options, const struct plan *plan)
{
	const struct stored *stored;
	struct stored_list all;

	system_require_boot(plan->system);
	all = stored_panels(plan->system);
	stored = find_stored(&all, options);

	if (!stored)
		refuse(OPT_CHANGE, "no panel %s is set up; see --list",
		       quote(label_option(options)));
	if (stored->problem && (!stored->description || !plan->force))
		refuse(OPT_CHANGE, "%s; leave --change out, and give all the panel's options",
		       stored->problem);

	keep_options(options, read_stored(stored, &plan->board), &plan->board);
}

/*
 * Return the description of the panel that the options ask for. Exit if the options are wrong or
 * the board is unknown. Do not free the result.
 */
static struct description *describe_panel(const struct plan *plan, const struct options *typed)
{
	struct description *panel = keep(malloc(sizeof(*panel)));
	struct options options = *typed;

	require_board(plan, typed);
	if (given(typed, OPT_CHANGE))
		add_stored_options(&options, plan);
	describe(panel, &options, &plan->board);

	return panel;
}

/* For --print, write the overlay's source to standard output and any notes to standard error. */
static void print_source(const struct options *options)
{
	struct plan *plan = start_plan(options);
	const struct description *panel = describe_panel(plan, options);

	warn_of_panel(plan, panel, options);
	for_each_item(note, &plan->notes)
		say("Note: %s\n", *note);

	fputs(overlay_source(panel, &plan->board), stdout);
}

/*
 * Return the plan that installs the panel. If a stored panel has the same label, the plan replaces
 * it, and has notes on what is lost.
 */
static struct plan *plan_to_add(const struct options *options)
{
	struct plan *plan = start_plan(options);
	const struct description *panel = describe_panel(plan, options), *old;
	const struct stored *stored;
	struct stored_list all;

	system_require_boot(plan->system);
	all = stored_panels(plan->system);
	stored = stored_named(&all, overlay_name_of(panel->label));
	old = read_stored(stored, &plan->board);

	plan_add(plan, panel, stored_source(panel, &plan->board));
	warn_of_panel(plan, panel, options);
	if (old) {
		note_dropped(plan, old, options);
		note_hand_edits(plan, stored);
		warn_of_relays(plan, old);
	}

	return plan;
}

/* Return the plan for --remove, which may turn out to have nothing to change. */
static struct plan *plan_to_remove(const struct options *options)
{
	struct plan *plan = start_plan(options);
	const struct stored *stored;
	struct stored_list all;

	system_require_boot(plan->system);
	all = stored_panels(plan->system);
	stored = find_stored(&all, options);

	if (stored)
		plan_remove(plan, stored->name);
	else
		plan_remove(plan, overlay_name_of(label_option(options)));

	if (stored && stored->description)
		warn_of_relays(plan, stored->description);

	return plan;
}

/* Ask until the answer is yes or no. Return on yes; exit on no, on "quit" or at end of input. */
static void ask_to_confirm(void)
{
	const char *reply;

	do {
		say("Go on? (y/n) ");
		reply = try_answer();
		if (!reply)
			die(STATUS_FAILED, "nothing was changed; see --yes");
	} while (parse_yes(reply) < 0);

	if (!parse_yes(reply))
		die(STATUS_FAILED, "nothing was changed");
}

/*
 * Return a plan that the user has agreed to, with the boot files locked until the program ends.
 * Exit if the plan has objections or the user declines. Nothing is asked with --yes, or if the plan
 * changes nothing.
 *
 * The lock is released while the question waits, so the files can change meanwhile. The plan is
 * therefore made again after the answer, and if it differs the user is asked again.
 */
static struct plan *agree_on_plan(const struct options *options)
{
	const struct plan *agreed = NULL;

	for (;;) {
		int lock = boot_lock();
		struct plan *plan;

		if (given(options, OPT_REMOVE))
			plan = plan_to_remove(options);
		else
			plan = plan_to_add(options);

		plan_stop_at_objections(plan);
		if (agreed && same_plan(agreed, plan))
			return plan;
		if (agreed)
			say("The files have changed while the question was waiting.\n");

		say("%s", plan_as_text(plan));
		if (given(options, OPT_YES) || !plan_changes_anything(plan))
			return plan;

		close(lock);
		ask_to_confirm();
		agreed = plan;
	}
}

/*
 * Report the result of an applied plan, and how to wire the panel. With @now, first try to load the
 * overlay into the running system, and start the panel's clock if it has one.
 */
static void finish_adding(struct plan *plan, bool now)
{
	bool loaded = false;

	if (now) {
		const char *why_not = load_now(plan);

		if (why_not)
			say("It cannot be loaded now: %s.\n", why_not);
		else
			loaded = true;
	}

	if (loaded)
		say("Done. It is loaded now, and will be at each boot.\n");
	else if (plan_changes_anything(plan))
		say("Done. Reboot to use it.\n");
	else
		say("It is set up already; nothing was changed.%s\n",
		    now ? " Reboot to use it." : "");

	if (loaded && plan->panel->clock.on)
		clock_start(plan->panel->label);
	say("%s\n", wires_as_text(&plan->panel->connection, &plan->board));
}

/* Report the result of a removal. With --now, first try to unload the running overlay. */
static void finish_removing(const struct plan *plan, const struct options *options)
{
	const char *why_not = NULL;

	if (given(options, OPT_NOW)) {
		why_not = unload_now(plan);
		if (!why_not) {
			say("Done. It is unloaded.\n");
			return;
		}
	}

	if (plan_changes_anything(plan)) {
		if (why_not)
			say("It cannot be unloaded now: %s.\n", why_not);
		say("Done. Reboot to stop using it.\n");
	} else {
		say("No panel %s is set up; nothing was changed.\n", quote(label_option(options)));
	}
}

/*
 * For --list, print the setup command of each stored panel. The rest of the output is comments, so
 * the whole is a shell script that makes the panels again.
 */
static void list_panels(const struct options *options)
{
	struct plan *plan = start_plan(options);
	struct board board = plan->board;
	struct stored_list all;

	system_require_boot(plan->system);
	all = stored_panels(plan->system);
	if (!board.model)
		board.model = model_by_name(plan->system->boot->loader->family);
	if (!board.model)
		board = board_to_print_for(plan->system->refused);

	for_each_item(stored, &all) {
		const char *why_not = stored_why_not_loaded(plan->system, stored);
		struct options command = { };

		printf("# %s%s%s\n", quote(stored_label(stored)),
		       why_not ? " is not loaded at boot: " : "", why_not ?: "");
		if (stored->problem)
			printf("# Its command is not known in full: %s\n", stored->problem);
		if (!stored->description)
			continue;

		options_for(&command, read_stored(stored, &board), &board);
		printf("sudo ch45xctl setup %s\n", options_as_text(&command));
	}

	if (!all.count)
		say("No panel is set up.\n");
}

/* Run setup with options that have been parsed already. Return STATUS_OK, as any failure exits. */
enum status run_setup(const struct options *options)
{
	bool removes = given(options, OPT_REMOVE), lists = given(options, OPT_LIST);
	struct plan *plan;

	options_need(options, !removes, "a panel to make, not --remove", OPT_PRINT, OPT_CHANGE,
		     OPT_LIST);
	options_need(options, !lists, "a panel to make, not --list", OPT_PRINT, OPT_CHANGE,
		     OPT_NOW);
	options_need(options, !given(options, OPT_PRINT), "a panel to install, not --print",
		     OPT_NOW);

	/* board_option() and label_option() are called here only to refuse bad values early. */
	board_option(options);
	if (given(options, OPT_ROOT))
		root_set(option(options, OPT_ROOT));
	if (lists) {
		list_panels(options);
		return STATUS_OK;
	}

	label_option(options);
	if (given(options, OPT_PRINT)) {
		print_source(options);
		return STATUS_OK;
	}

	plan = agree_on_plan(options);
	plan_apply(plan);
	if (removes)
		finish_removing(plan, options);
	else
		finish_adding(plan, given(options, OPT_NOW));

	return STATUS_OK;
}

enum status cmd_setup(const struct request *request)
{
	struct options options = { };

	if (request->panel)
		die(STATUS_USAGE, "setup has no option --panel; its panel is named with --label");

	options_read(&options, request->words, request->nr_words);

	return run_setup(&options);
}
