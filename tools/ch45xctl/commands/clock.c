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
#define PAUSE_S		5
#define MAX_PAUSE_S	60	/* for a long text to scroll by */

/**
 * struct clock - a running clock
 * @panel: its panel
 * @wiring: says where there are dots and colons
 * @ours: the text that it last wrote; empty while it stands aside
 * @theirs: what another program last showed
 * @paused_at: when that came, in seconds
 * @last_error: the error of the last write
 */
struct clock {
	struct panel panel;
	struct wiring wiring;
	char ours[VALUE_SIZE];
	char theirs[VALUE_SIZE];
	time_t paused_at;
	int last_error;
};

/* Whether a colon after this position lights an LED, and so takes no position itself */
static bool colon_has_led(const struct wiring *wiring, int position)
{
	return wiring_has_dot(wiring, position) || wiring_has_colon(wiring, position);
}

static int colon_width(const struct wiring *wiring, int position)
{
	return colon_has_led(wiring, position) ? 0 : 1;
}

/* As much of the time as fits without scrolling */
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

static bool takes_position(char c)
{
	return !strchr(":.,", c) && (c & 0xc0) != 0x80;
}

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

/* Take the colons out, so that nothing else moves: a colon with a position leaves a blank. */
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

static bool changed_by_other(const struct clock *clock, const char *shown)
{
	if (*clock->ours)
		return strcmp(shown, clock->ours) != 0;

	return clock->paused_at && strcmp(shown, clock->theirs) != 0;
}

/* Whether another program has set the display lately */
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

		/* A new text would start a scroll again. */
		if (now.tv_nsec >= tick_ns && !request->once &&
		    !display_number(&clock.panel, "scrolling"))
			hide_colons(&clock, text);
		if (!is_paused(&clock))
			show(&clock, text);
		if (request->once)
			return clock.last_error ? STATUS_FAILED : STATUS_OK;

		/* A wait, not a deadline, so that a step of the system's clock shows at once */
		clock_gettime(CLOCK_REALTIME, &now);
		pause_for((struct timespec){ .tv_nsec = tick_ns - 1 - now.tv_nsec % tick_ns });
	}

	/* A stopped clock would tell the wrong time. */
	if (!is_paused(&clock) && *clock.ours)
		display_write(&clock.panel, "message", "\n");

	return STATUS_OK;
}
