// SPDX-License-Identifier: GPL-2.0-only
/* Make the text of "ch45xctl clock", shortened to fit the display. */

#include <time.h>

#include "../base/quote.h"
#include "clock.h"

/* Return how many positions a ":" after @position takes. */
static int colon_width(const struct face *face, int position)
{
	return colon_has_led(face, position) ? 0 : 1;
}

/* Return the strftime() format for as much of the time as fits without scrolling. */
static const char *time_format(const struct face *face)
{
	int first_colon = colon_width(face, 1);
	int second_colon = colon_width(face, 3 + first_colon);

	if (face->room >= 6 + first_colon + second_colon)
		return "%H:%M:%S";
	if (face->room >= 6 && !first_colon)
		return "%H:%M%S";
	if (face->room >= 4 + first_colon)
		return "%H:%M";

	return "%H%M";
}

static void format_time(char *text, const char *format, time_t now)
{
	/* Use localtime(), because localtime_r() need not notice a change of time zone. */
	const struct tm *local = localtime(&now);

	if (!local)
		die(STATUS_FAILED, "the system's time is out of range");
	if (!strftime(text, MAX_TEXT + 1, format, local))
		die(STATUS_USAGE, "--format %s gives no text, or more than %d bytes", quote(format),
		    MAX_TEXT);
}

/* Write the time @now into @text, which holds MAX_TEXT + 1 bytes. @format may be NULL. */
void time_text(const struct face *face, const char *format, time_t now, char *text)
{
	format_time(text, format ?: time_format(face), now);
}
