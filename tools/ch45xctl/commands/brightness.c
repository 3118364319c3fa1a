// SPDX-License-Identifier: GPL-2.0-only
/* "ch45xctl brightness" prints the display's brightness, or sets it. */

#include <stdio.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "commands.h"

enum status cmd_brightness(const struct request *request)
{
	struct panel panel;
	int level, max;

	choose_panel(&panel, request->panel, NEED_DISPLAY);
	level = display_number(&panel, "brightness");

	if (!request->nr_words) {
		printf("%d\n", level);
		return STATUS_OK;
	}

	max = display_number(&panel, "max_brightness");
	level = parse_brightness(trim(request->words[0]), level, max);
	if (level < 0)
		die(STATUS_USAGE, "brightness %s is not 0 to %d, 0%% to 100%%, +N, -N, off or max",
		    quote(request->words[0]), max);

	display_set(&panel, "brightness", level);

	return STATUS_OK;
}
