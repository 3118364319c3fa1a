// SPDX-License-Identifier: GPL-2.0-only
/* ch45xctl blink, and ch45xctl clear */

#include <stdio.h>
#include <strings.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "commands.h"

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

static const char *blink_value_for(const char *typed, int highest)
{
	if (!strcasecmp(typed, "all"))
		return text_of("0-%d", highest);
	if (!strcasecmp(typed, "off"))
		return "\n";

	check_positions(typed, highest);

	return typed;
}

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
	display_write(&panel, "message", "\n");
	display_write(&panel, "blink", "\n");

	return STATUS_OK;
}
