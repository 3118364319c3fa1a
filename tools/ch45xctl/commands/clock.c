// SPDX-License-Identifier: GPL-2.0-only
/* ch45xctl clock */

#include <locale.h>
#include <stdio.h>
#include <string.h>

#include "../base/input.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "../panel/wiring.h"
#include "commands.h"

#define NS_PER_S	1000000000L

/* Whether a colon after this position lights an LED, and so takes no position itself */
static bool colon_is_free(const struct wiring *wiring, int position)
{
	return wiring->nr_digits && (wiring->segments[wiring->nr_segments] != UNWIRED ||
				     wiring_has_colon(wiring, position));
}

/* As much of the time as fits without scrolling */
static const char *default_format(const struct panel *panel)
{
	int room = display_number(panel, "num_chars");
	struct wiring wiring;
	int first, second;

	wiring_read(&wiring, panel);
	first = !colon_is_free(&wiring, 1);
	second = !colon_is_free(&wiring, 3 + first);

	if (room >= 6 + first + second)
		return "%H:%M:%S";
	if (room >= 6 && !first)
		return "%H:%M%S";

	return room >= 4 + first ? "%H:%M" : "%H%M";
}

static void format_time(char *text, const char *format, time_t now)
{
	/* Not localtime_r(), which need not notice that the time zone has been changed */
	const struct tm *local = localtime(&now);

	if (!local)
		die(STATUS_FAILED, "the system's time is out of range");
	if (!strftime(text, MAX_TEXT + 1, format, local))
		die(STATUS_USAGE, "--format %s gives no text, or more than %d bytes", quote(format),
		    MAX_TEXT);
}

enum status cmd_clock(const struct request *request)
{
	char text[MAX_TEXT + 1];
	struct timespec now;
	struct panel panel;
	const char *format;
	int failure = 0;

	setlocale(LC_TIME, "");
	choose_panel(&panel, request->panel, NEED_DISPLAY);
	format = request->format ?: default_format(&panel);
	catch_stop_signals();

	while (!stop_requested()) {
		clock_gettime(CLOCK_REALTIME, &now);
		format_time(text, format, now.tv_sec);

		/* The same text again costs no bus traffic, and does not restart a scroll. */
		display_keep_showing(&panel, text, &failure);
		if (request->once)
			return failure ? STATUS_FAILED : STATUS_OK;

		/* A wait, not a deadline, so that a step of the system's clock shows at once */
		clock_gettime(CLOCK_REALTIME, &now);
		pause_for((struct timespec){ .tv_nsec = NS_PER_S - 1 - now.tv_nsec });
	}

	/* A stopped clock would tell the wrong time. */
	display_write(&panel, "message", "\n");

	return STATUS_OK;
}
