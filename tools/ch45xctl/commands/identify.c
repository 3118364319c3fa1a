// SPDX-License-Identifier: GPL-2.0-only
/* ch45xctl identify */

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "../base/ask.h"
#include "../base/input.h"
#include "../base/quote.h"
#include "../identify/survey.h"
#include "../panel/loan.h"
#include "../setup/plan.h"
#include "commands.h"

/* An overlay adds and replaces properties, but cannot delete one. */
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

static bool can_ask_of_keys(const struct survey *survey)
{
	const struct panel *panel = &survey->panel;

	if (survey->lent < 0)
		return *panel->keypad;

	return chip_has(panel->chip, KEYS) &&
	       (!node_has(panel->node, "load-gpios") || node_has(panel->node, "dout-gpios"));
}

static void ask_of_display(struct survey *survey, bool matrix)
{
	const struct wiring *node = &survey->node;

	survey->found = (struct wiring){
		.chip = node->chip, .nr_chips = node->nr_chips, .invert = node->invert,
		.irq_takes_line = node->irq_takes_line, .pins = node->pins,
	};

	if (survey->lent < 0)
		loan_begin(&survey->panel);
	say("Watch panel %s. \"back\" redoes a question, and \"quit\" stops.\n",
	    quote(survey->panel.label));

	if (matrix) {
		survey_matrix(survey);
	} else {
		survey_digits(survey);
		survey_colons(survey);
		survey_leds(survey);
	}

	if (survey->lent >= 0)
		lamps_light(survey, NULL, 0);
	loan_end();
}

/* A panel whose node has keys and no lights is taken to have no display, unless that is asked. */
static void interview(struct survey *survey, const struct request *request)
{
	const struct panel *panel = &survey->panel;
	bool matrix = request->matrix || survey->node.matrix.across, display, keys;
	bool named = request->display || request->matrix;

	lamps_borrow(survey);
	display = (named || (!request->keys && (*panel->display || !*panel->keypad))) &&
		  (survey->lent >= 0 || (*panel->display && !matrix));
	keys = (request->keys || !named) && can_ask_of_keys(survey);

	if ((named && !display) || (request->keys && !keys) || (!display && !keys))
		die(STATUS_NO_PANEL, "%s has nothing of that kind that can be tried; %s",
		    quote(panel->label), survey->node.pins && chip_has(panel->chip, OC_PINS) ?
		    "its pins are GPIOs" : survey->lent < 0 ? "use " ALL_LINES :
		    "keys need a chip that has them, and on a CH451 or CH452 its DOUT");

	/* Now, and not after twenty answers */
	if (keys && *panel->keypad && access(panel->keypad, R_OK))
		exit(complain_of_file(errno, "open", ROOT "/dev/input", last_part(panel->keypad)));

	catch_stop_signals();
	survey->found = survey->node;
	if (display)
		ask_of_display(survey, matrix);

	survey->found.nr_keys = 0;
	if (keys)
		survey_keys(survey);
	else
		survey_keep_keys(survey);

	if (!keys && !named && chip_has(panel->chip, KEYS))
		say("Keys were not tried: they need %s.\n",
		    survey->lent < 0 ? "evdev and a keymap, or " ALL_LINES : "DOUT");
	say("\n");
	close(survey->lent);
}

/* Describe the running panel. Return the first thing that setup has no option for, or NULL. */
static const char *describe_running(struct description *description, const struct panel *panel,
				    struct board *board)
{
	const char *left_out;

	board->model = model_of_tree(panel->node.tree);
	if (!board->model) {
		description_read(description, panel->node, (const char * const []){ NULL });
		return "this board";
	}

	board->tree = running_tree();
	left_out = description_read(description, tree_at(board->tree, node_path(panel->node)),
				    board->model->family->labels);
	description->clock = clock_is_set_up(panel->label);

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

	interview(&survey, request);
	description.wiring = survey.found;

	if (request->setup) {
		keep_options(&options, &description, &board);
		/* So that no answer is lost if setup refuses */
		print_command(&options);
		return run_setup(&options);
	}

	note_leftovers(&survey);
	overlay_print(&survey);
	say("This command installs that wiring%s:\n",
	    left_out ? text_of(", but knows nothing of %s", quote(left_out)) : "");
	options_for(&options, &description, &board);
	print_command(&options);

	return STATUS_OK;
}
