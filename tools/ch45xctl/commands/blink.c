// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl blink" prints or sets the positions of the display that blink, counted from 0 at the
 * left. "ch45xctl clear" blanks the display and stops the blinking.
 */

#include <stdio.h>
#include <strings.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "../show/framebuffer.h"
#include "commands.h"

/* Exit with a usage error unless @list is like "0-1,3", with no position above @highest. */
static void check_positions(const char *list, int highest)
{
	const char *rest = list;

	do {
		int last, first = parse_range(&rest, highest, &last);

		if (first < 0 || first > last)
			die(STATUS_USAGE, "%s is not a list of positions from 0 to %d, all or off",
			    quote(list), highest);
	} while (*rest);
}

/* Return what to write to the "blink" file for the user's argument. Exit if that is invalid. */
static const char *blink_value_for(const char *typed, int highest)
{
	if (!strcasecmp(typed, "all"))
		return text_of("0-%d", highest);
	if (!strcasecmp(typed, "off"))
		return "\n";

	check_positions(typed, highest);

	return typed;
}

/*
 * With no argument and no --fast, print the positions that blink. Otherwise set the rate, which is
 * slow without --fast, and the positions if any are given.
 */
enum status cmd_blink(const struct request *request)
{
	const char *list = NULL;
	char value[VALUE_SIZE];
	struct panel panel;
	int highest;

	choose_panel(&panel, request->panel, NEED_DISPLAY);

	if (!request->nr_words && !request->fast) {
		int len = display_read(&panel, "blink", value);

		puts(len ? value : "off");
		return STATUS_OK;
	}

	highest = display_number(&panel, "num_chars") - 1;
	if (request->nr_words)
		list = blink_value_for(trim(request->words[0]), highest);

	display_set(&panel, "blink_fast", request->fast);
	if (list)
		display_write(&panel, "blink", list);

	return STATUS_OK;
}

enum status cmd_clear(const struct request *request)
{
	struct panel panel;

	choose_panel(&panel, request->panel, NEED_DISPLAY);

	/* Without this, a later "text --for" would bring the last picture of a matrix back. */
	framebuffer_wipe(&panel);
	display_write(&panel, "message", "\n");
	display_write(&panel, "blink", "\n");

	return STATUS_OK;
}
