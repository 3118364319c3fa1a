// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl identify" finds out a panel's wiring: which LED or key is on which DIG and SEG lines of
 * its chip. It lights LEDs, asks the user what they see, and has them press keys. The result is
 * printed as an overlay and a setup command, or with --setup is installed. The questions themselves
 * are in ../identify/.
 *
 * With the driver's raw-access file in debugfs, any LED can be lit and any key read. Without that
 * file, only the digits and keys that the panel's device-tree node already lists can be tried.
 *
 * In a struct survey, "node" is the wiring that the node gives, and "found" is the result.
 */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "../base/ask.h"
#include "../base/input.h"
#include "../base/quote.h"
#include "../identify/survey.h"
#include "../setup/setup.h"
#include "../show/preview.h"
#include "commands.h"

/*
 * Add a note for each property or child of the panel's node that contradicts the wiring that was
 * found. The user has to remove those by hand, because an overlay can add and replace but not
 * delete.
 */
static void note_leftovers(struct survey *survey)
{
	const struct wiring *node = &survey->node, *found = &survey->found;
	const struct {
		const char *name;
		bool stale;
	} all[] = {
		{ "wch,invert-segments", !found->invert },
		{ "wch,colons", !found->nr_colons },
		{ "wch,digits", found->irregular || found->matrix.across },
		{ "wch,segments", found->irregular },
		{ "wch,matrix-mirror", !found->matrix.mirror },
		{ "digits", !found->irregular || found->nr_digits < node->nr_digits },
		{ "leds", found->nr_leds < node->nr_leds },
	};

	for (int i = 0; i < COUNT(all); i++)
		if (all[i].stale && (node_has(survey->panel.node, all[i].name) ||
				     node_exists(node_child(survey->panel.node, all[i].name))))
			overlay_note(survey, "Remove %s from the node: no overlay can.",
				     all[i].name);
}

/* Return whether the driver's raw-access file is open. */
static bool has_raw_access(const struct survey *survey)
{
	return survey->raw_fd >= 0;
}

/*
 * Return whether the display should be asked about. Unless an option says otherwise, a panel that
 * has a keypad and no display now is assumed to have no LEDs.
 */
static bool wants_display(const struct panel *panel, const struct request *request)
{
	if (request->display || request->matrix)
		return true;
	if (request->keys)
		return false;

	return *panel->display || !*panel->keypad;
}

/* Return whether the LEDs can be lit one by one. A dot matrix needs raw access for that. */
static bool can_ask_about_display(const struct survey *survey, bool matrix)
{
	return has_raw_access(survey) || (*survey->panel.display && !matrix);
}

/*
 * Return whether key presses can be read. Without raw access they come from the input device. With
 * it the chip must scan keys, and a chip on GPIOs must have its DOUT wired.
 */
static bool can_ask_about_keys(const struct survey *survey)
{
	const struct panel *panel = &survey->panel;

	if (!has_raw_access(survey))
		return *panel->keypad;

	return chip_has(panel->chip, KEYS) &&
	       (!node_has(panel->node, "load-gpios") || node_has(panel->node, "dout-gpios"));
}

/* Return the reason, or the remedy, for the message that nothing can be tried. */
static const char *why_cannot_ask(const struct survey *survey)
{
	if (survey->node.pins && chip_has(survey->panel.chip, OC_PINS))
		return "its pins are GPIOs";
	if (!has_raw_access(survey))
		return "use " ALL_LINES;

	return "keys need a chip that has them, and on a CH451 or CH452 its DOUT";
}

/*
 * Find the wiring of the LEDs from scratch, into survey->found. Afterwards turn the test LEDs off,
 * or without raw access restore what the display showed.
 */
static void ask_about_display(struct survey *survey, bool matrix)
{
	const struct wiring *node = &survey->node;

	survey->found = (struct wiring){
		.chip = node->chip, .nr_chips = node->nr_chips, .invert = node->invert,
		.irq_takes_line = node->irq_takes_line, .pins = node->pins,
	};

	if (!has_raw_access(survey))
		preview_begin(&survey->panel);
	say("Watch panel %s. Type \"back\" to change an answer, or \"quit\".\n",
	    quote(survey->panel.label));

	if (matrix) {
		survey_matrix(survey);
	} else {
		survey_digits(survey);
		survey_colons(survey);
		survey_leds(survey);
	}

	if (has_raw_access(survey))
		light_leds(survey, NULL, 0);
	preview_end();
}

/*
 * Ask about the display, the keys or both, and leave the whole wiring in survey->found. A part that
 * is not asked about is kept as the node has it. Exit if the user gives up, or if a part that an
 * option asks for cannot be tried.
 */
static void ask_questions(struct survey *survey, const struct request *request)
{
	const struct panel *panel = &survey->panel;
	bool matrix = request->matrix || survey->node.matrix.across;
	bool display_requested = request->display || request->matrix;
	bool display, keys;

	open_raw_access(survey);
	display = wants_display(panel, request) && can_ask_about_display(survey, matrix);
	keys = (request->keys || !display_requested) && can_ask_about_keys(survey);

	if ((display_requested && !display) || (request->keys && !keys) || (!display && !keys))
		die(STATUS_NO_PANEL, "%s has no such display or keys that identify can try; %s",
		    quote(panel->label), why_cannot_ask(survey));

	/* Check access to the keypad now, so that it does not fail after twenty answers. */
	if (keys && *panel->keypad && access(panel->keypad, R_OK))
		exit(complain_of_file(errno, "open", ROOT "/dev/input", base_name(panel->keypad)));

	catch_stop_signals();
	survey->found = survey->node;
	if (display)
		ask_about_display(survey, matrix);

	survey->found.nr_keys = 0;
	if (keys)
		survey_keys(survey);
	else
		survey_keep_keys(survey);

	if (!keys && !display_requested && chip_has(panel->chip, KEYS))
		say("Keys were not tried: they need %s.\n",
		    has_raw_access(survey) ? "DOUT" : "evdev and a keymap, or " ALL_LINES);
	say("\n");
	close(survey->raw_fd);
}

/*
 * Fill in @description and @board from the running system, as setup would need them to make @panel
 * again. Return the name of the first thing that setup has no option for, or NULL. On a board that
 * setup does not know, that thing is "this board".
 */
static const char *describe_running(struct description *description, const struct panel *panel,
				    struct board *board)
{
	const char *left_out;

	board->model = model_of_tree(panel->node.tree);
	/* Reading the whole running tree is slow, so look for the other boards' files first. */
	if (!board->model && boot_open(ANY_U_BOOT))
		board->model = system_open(NULL, NULL)->model;
	if (!board->model) {
		description_read(description, panel->node, (const char * const []){ NULL });
		return "this board";
	}

	board->tree = running_tree();
	left_out = description_read(description, tree_at(board->tree, node_path(panel->node)),
				    board->model->family->labels);
	description->clock = stored_clock(panel->label);

	return left_out;
}

static void print_command(const struct options *options)
{
	say("sudo ch45xctl setup %s\n", options_as_text(options));
}

enum status cmd_identify(const struct request *request)
{
	static struct description description;
	static struct survey survey;
	struct options options = { };
	struct board board = { };
	const char *left_out;

	if (request->all_lines &&
	    (request->setup || request->display || request->keys || request->matrix))
		die(STATUS_USAGE, "--all-lines asks nothing, so it takes no other option");

	options_read(&options, request->words, request->nr_words);
	choose_panel(&survey.panel, request->panel, NEED_NOTHING);
	wiring_read(&survey.node, survey.panel.node);

	if (request->all_lines) {
		survey_all_lines(&survey);
		overlay_print(&survey);
		return STATUS_OK;
	}

	left_out = describe_running(&description, &survey.panel, &board);
	if (request->setup && left_out)
		die(STATUS_USAGE, "--setup: it has no option for %s; leave it out, for an overlay",
		    quote(left_out));

	ask_questions(&survey, request);
	description.wiring = survey.found;

	if (request->setup) {
		keep_options(&options, &description, &board);
		/* Print the command first, so that no answer is lost if setup refuses. */
		print_command(&options);
		return run_setup(&options);
	}

	note_leftovers(&survey);
	overlay_print(&survey);
	if (left_out)
		say("This command installs that wiring, but knows nothing of %s:\n",
		    quote(left_out));
	else
		say("This command installs that wiring:\n");
	options_for(&options, &description, &board);
	print_command(&options);

	return STATUS_OK;
}
