// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl clock" shows the time on a display until a signal stops it. When another program sets
 * the display, the clock pauses, so that the other text can be read.
 *
 * A "position" is a character's place on the display, from 0 at the left.
 */

#include <locale.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "../base/input.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "../panel/wiring.h"
#include "commands.h"

#define PAUSE_S		5	/* how long another program's text stays */
#define MAX_PAUSE_S	60	/* how long it may stay to finish scrolling by once */

/**
 * struct clock - a running clock
 * @panel: the device whose display shows the time
 * @wiring: says which positions have a dot or a colon after them
 * @ours: the text that the clock last wrote; empty at first, and during a pause
 * @theirs: the text or segment patterns that another program last showed
 * @paused_at: when @theirs was first seen, in seconds of CLOCK_MONOTONIC; 0 if never
 * @last_error: the errno of the last write, or 0
 */
struct clock {
	struct panel panel;
	struct wiring wiring;
	char ours[VALUE_SIZE];
	char theirs[VALUE_SIZE];
	time_t paused_at;
	int last_error;
};

/*
 * Return whether a ":" after @position lights a colon or a dot. If not, the driver draws it as a
 * character, which takes a position of its own.
 */
static bool colon_has_led(const struct wiring *wiring, int position)
{
	return wiring_has_dot(wiring, position) || wiring_has_colon(wiring, position);
}

/* Return how many positions a ":" after @position takes. */
static int colon_width(const struct wiring *wiring, int position)
{
	return colon_has_led(wiring, position) ? 0 : 1;
}

/* Return the strftime() format for as much of the time as fits without scrolling. */
static const char *default_format(const struct clock *clock)
{
	int room = display_number(&clock->panel, "num_chars");
	int first_colon = colon_width(&clock->wiring, 1);
	int second_colon = colon_width(&clock->wiring, 3 + first_colon);

	if (room >= 6 + first_colon + second_colon)
		return "%H:%M:%S";
	if (room >= 6 && !first_colon)
		return "%H:%M%S";
	if (room >= 4 + first_colon)
		return "%H:%M";

	return "%H%M";
}

/* Write the local time into @text, which holds MAX_TEXT + 1 bytes. Exit if that fails. */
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

/*
 * Return whether the byte @c starts a character that takes a position. Colons, dots and commas are
 * taken to join the digit before them, and UTF-8 continuation bytes start no character.
 */
static bool takes_position(char c)
{
	return !strchr(":.,", c) && (c & 0xc0) != 0x80;
}

/* Return the position at which the display's alignment makes @text start. */
static int first_position(const struct clock *clock, const char *text)
{
	int unused = clock->wiring.nr_digits;
	char align[VALUE_SIZE];

	for (; *text; text++)
		if (takes_position(*text))
			unused--;

	display_read(&clock->panel, "align", align);
	if (unused < 0 || *align == 'l')
		return 0;
	if (*align == 'r')
		return unused;

	return unused / 2;
}

/*
 * Remove the colons from @text, for the dark half of a blink. A colon that takes a position becomes
 * a space, so that the digits do not move.
 */
static void hide_colons(const struct clock *clock, char *text)
{
	int position = first_position(clock, text);
	char *out = text;

	for (; *text; text++) {
		if (*text == ':' && colon_has_led(&clock->wiring, position - 1))
			continue;

		*out = *text == ':' ? ' ' : *text;
		if (takes_position(*out))
			position++;
		out++;
	}
	*out = '\0';
}

/*
 * Return whether @shown, which is on the display now, is a new text from another program. Whatever
 * was there before the clock's first write does not count.
 */
static bool changed_by_other(const struct clock *clock, const char *shown)
{
	if (*clock->ours)
		return strcmp(shown, clock->ours) != 0;

	return clock->paused_at && strcmp(shown, clock->theirs) != 0;
}

/*
 * Return whether the clock has to leave the display alone, and start a pause if another program has
 * just set the display. A pause lasts PAUSE_S, or up to MAX_PAUSE_S while the other text is still
 * scrolling by for the first time.
 */
static bool is_paused(struct clock *clock)
{
	const struct panel *panel = &clock->panel;
	char shown[VALUE_SIZE];
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	if (!display_read(panel, "message", shown))
		read_text(panel->display, "segments", shown, sizeof(shown));

	if (changed_by_other(clock, shown)) {
		strcpy(clock->theirs, shown);
		*clock->ours = '\0';
		clock->paused_at = now.tv_sec;
	}

	if (*clock->ours || !clock->paused_at || now.tv_sec - clock->paused_at > MAX_PAUSE_S)
		return false;
	if (now.tv_sec - clock->paused_at <= PAUSE_S)
		return true;

	return display_number(panel, "scrolling") && !display_number(panel, "scroll_passes");
}

/* Show @text, unless the display has it already. A write that failed is tried again. */
static void show(struct clock *clock, const char *text)
{
	if (strcmp(text, clock->ours) || clock->last_error)
		display_keep_showing(&clock->panel, text, &clock->last_error);

	strcpy(clock->ours, text);
}

enum status cmd_clock(const struct request *request)
{
	long tick_ns = request->blink ? NS_PER_S / 2 : NS_PER_S;
	static struct clock clock;
	char text[MAX_TEXT + 1];
	struct timespec now;
	const char *format;

	setlocale(LC_TIME, "");
	choose_panel(&clock.panel, request->panel, NEED_DISPLAY);
	wiring_read(&clock.wiring, clock.panel.node);
	format = request->format;
	if (!format)
		format = default_format(&clock);
	catch_stop_signals();

	while (!stop_requested()) {
		clock_gettime(CLOCK_REALTIME, &now);
		format_time(text, format, now.tv_sec);

		/*
		 * With --blink, hide the colons in the second half of each second. Skip that while
		 * the text scrolls, because a new text would restart the scroll.
		 */
		if (now.tv_nsec >= tick_ns && !request->once &&
		    !display_number(&clock.panel, "scrolling"))
			hide_colons(&clock, text);
		if (!is_paused(&clock))
			show(&clock, text);
		if (request->once)
			return clock.last_error ? STATUS_FAILED : STATUS_OK;

		/*
		 * Sleep until the next tick. The sleep is a duration and not a deadline, so that
		 * the display follows at once if the system's time is set.
		 */
		clock_gettime(CLOCK_REALTIME, &now);
		pause_until(time_now() + tick_ns - now.tv_nsec % tick_ns);
	}

	/* Blank the display, as a stopped clock would show the wrong time. */
	if (!is_paused(&clock) && *clock.ours)
		display_write(&clock.panel, "message", "\n");

	return STATUS_OK;
}
