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
#include "commands.h"

/* An overlay adds and replaces properties, but cannot delete one. */
static void note_leftovers(struct survey *survey)
{
	if (survey->node.invert && !survey->found.invert)
		overlay_note(survey, "Remove wch,invert-segments from the node: no overlay can.");
	if (survey->node.nr_colons && !survey->found.nr_colons)
		overlay_note(survey, "Remove wch,colons from the node: no overlay can.");
}

static void interview(struct survey *survey)
{
	const struct panel *panel = &survey->panel;
	bool has_digits = *panel->display && survey->node.nr_digits;

	if (!has_digits && !*panel->keypad)
		die(STATUS_NO_PANEL, "the node of %s has neither digits nor keys; see " ALL_LINES,
		    quote(panel->label));

	/* Now, and not after twenty answers */
	if (*panel->keypad && access(panel->keypad, R_OK))
		exit(complain_of_file(errno, "open", ROOT "/dev/input", last_part(panel->keypad)));

	survey->found.chip = panel->chip;
	survey->found.nr_chips = survey->node.nr_chips;
	survey->found.invert = survey->node.invert;
	catch_stop_signals();

	if (has_digits) {
		loan_begin(panel);
		say("Watch panel %s. \"back\" redoes a line, and \"quit\" stops.\n",
		    quote(panel->label));
		survey_digits(survey);
		survey_colons(survey);
		loan_end();
		note_leftovers(survey);
	}

	if (*panel->keypad)
		survey_keys(survey);
	else
		survey_keep_keys(survey);

	if (!*panel->keypad && panel->chip->has_keys)
		say("Keys were not tried: they need evdev, and a keymap (see " ALL_LINES ").\n");
	say("\n");
}

enum status cmd_identify(const struct request *request)
{
	static struct survey survey;

	choose_panel(&survey.panel, request->panel, NEED_NOTHING);
	wiring_read(&survey.node, &survey.panel);

	if (request->all_lines)
		survey_all_lines(&survey);
	else
		interview(&survey);

	overlay_print(&survey);

	return STATUS_OK;
}
