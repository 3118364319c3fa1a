// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl clock" shows the time on a display until a signal stops it. With --show it shows
 * several "pages" in turn, such as the time and the date. This file has the loop, and ../clock/ the
 * rest.
 *
 * The loop runs at each "tick": when a second begins, and with --blink also halfway through it.
 * The driver scrolls a text that is too long. A "pass" is when all of that text has gone by once.
 */

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "../base/input.h"
#include "../clock/clock.h"
#include "../show/lock.h"
#include "commands.h"

#define DEFAULT_EVERY_S	5
#define REBIND_WAIT_S	5	/* how long to wait for a panel that has gone */
#define GAP		"  "	/* put after a text that scrolls, if scroll_gap is 0 */

/**
 * struct clock - a running clock
 * @request: its options
 * @face: its display
 * @sharing: what it knows of other programs that use the display
 * @page: the index, in request->pages, of the page whose turn it is
 * @page_ends: when that turn is over, from time_now()
 * @text: what the clock last showed, without GAP
 * @last_error: the errno of the last write, or 0
 */
struct clock {
	const struct request *request;
	struct face face;
	struct sharing sharing;
	int page;
	int64_t page_ends;
	char text[VALUE_SIZE];
	int last_error;
};

/* Fill in the rest of clock->face from its panel. */
static void read_face(struct clock *clock)
{
	struct face *face = &clock->face;

	wiring_read(&face->wiring, face->panel.node);
	face->room = display_number(&face->panel, "num_chars");
	find_colon_leds(face, clock->request->blink);
}

/*
 * Return a descriptor from lock_open(). If the panel has gone, wait a little for the driver to bind
 * it again, and exit if it does not.
 */
static int open_display(struct clock *clock)
{
	struct panel *panel = &clock->face.panel;
	int lock = lock_open(panel), error = errno;
	struct panel again;

	for (int i = 0; lock < 0 && i < 2 * REBIND_WAIT_S && !stop_requested(); i++) {
		pause_for_ms(500);
		if (panel_from_device(&again, panel->device) && *again.display) {
			*panel = again;
			read_face(clock);
			lock = lock_open(panel);
		}
	}
	if (lock < 0 && stop_requested())
		exit(STATUS_OK);
	if (lock < 0)
		exit(complain_of_file(error, "open", panel->display, "message"));

	return lock;
}

/* Return whether the display has the clock's own text, and that has not had a whole pass yet. */
static bool is_on_first_pass(const struct clock *clock)
{
	return *clock->sharing.ours && display_is_on_first_pass(&clock->face.panel);
}

static void start_turn(struct clock *clock, int page)
{
	int seconds = clock->request->every ?: DEFAULT_EVERY_S;

	clock->page = page % clock->request->pages.count;
	/* End a little early, so that the tick that is due at that time finds the turn over. */
	clock->page_ends = time_now() + seconds * NS_PER_S - NS_PER_S / 4;
}

/*
 * Write into @text what the page whose turn it is shows at the time @now. A page with no data loses
 * its turn. If no page has data, return false and leave @text empty.
 */
static bool choose_text(struct clock *clock, time_t now, char *text)
{
	const struct request *request = clock->request;

	if (time_now() >= clock->page_ends)
		start_turn(clock, clock->page + 1);

	for (int i = 0; i < request->pages.count; i++) {
		enum page page = request->pages.items[clock->page];

		if (page_text(&clock->face, page, request->format, now, text))
			return true;
		start_turn(clock, clock->page + 1);
	}
	*text = '\0';

	return false;
}

/* Show @text, unless the display has it already. A write that failed is tried again. */
static void show(struct clock *clock, const char *text)
{
	const struct panel *panel = &clock->face.panel;
	char written[VALUE_SIZE];

	if (!strcmp(text, clock->text) && (*clock->sharing.ours || !*text) && !clock->last_error)
		return;

	strcpy(clock->text, text);
	strcpy(written, text);
	display_keep_showing(panel, written, &clock->last_error);

	/* Only the driver can tell whether a text scrolls. Its end must not run into its start. */
	if (!clock->request->once && display_number(panel, "scrolling") &&
	    !display_number(panel, "scroll_gap") && strlen(text) + strlen(GAP) <= MAX_TEXT)
		display_keep_showing(panel, strcat(written, GAP), &clock->last_error);

	sharing_note_write(&clock->sharing, written);
}

/* Show @text with its colons @lit or dark, whether they are in the display or LEDs of their own. */
static void show_with_colons(struct clock *clock, const char *text, bool lit)
{
	char copy[MAX_TEXT + 1];
	bool leds_on = place_colons(&clock->face, strcpy(copy, text), lit);

	show(clock, copy);
	light_colon_leds(&clock->face, leds_on);
}

/* Bring the display up to date. Return false if no page has data. */
static bool update(struct clock *clock)
{
	const struct request *request = clock->request;
	const struct panel *panel = &clock->face.panel;
	char text[MAX_TEXT + 1];
	struct timespec now;
	bool has_data, dark;

	clock_gettime(CLOCK_REALTIME, &now);
	has_data = choose_text(clock, now.tv_sec, text);
	dark = request->blink && !request->once && now.tv_nsec >= NS_PER_S / 2;

	/*
	 * A text that scrolls does not blink, because each change would start its pass again.
	 * Whether a new text scrolls is known only once it is shown.
	 */
	if (dark && !display_number(panel, "scrolling"))
		show_with_colons(clock, text, false);
	if (!dark || display_number(panel, "scrolling"))
		show_with_colons(clock, text, true);

	return has_data;
}

/* Do the work of one tick. Return false if no page has data. */
static bool tick(struct clock *clock)
{
	int lock = open_display(clock);
	bool has_data = true;

	if (!sharing_allows_write(&clock->sharing, &clock->face.panel, lock))
		light_colon_leds(&clock->face, false);
	else if (!is_on_first_pass(clock))
		has_data = update(clock);
	close(lock);

	return has_data;
}

/*
 * Sleep until the next tick. While a text is on its first pass, tick once a second, and also wake
 * when the pass ends. The next text then follows with no jump.
 */
static void sleep_until_tick(const struct clock *clock)
{
	bool scrolls = is_on_first_pass(clock);
	int64_t period = clock->request->blink && !scrolls ? NS_PER_S / 2 : NS_PER_S, deadline;
	struct timespec now;

	/* time_now() is monotonic, so the clock goes on if the time of day is set back. */
	clock_gettime(CLOCK_REALTIME, &now);
	deadline = time_now() + period - now.tv_nsec % period;

	if (scrolls)
		display_wait_for_pass(&clock->face.panel, deadline);
	else
		pause_until(deadline);
}

/* Blank the display if the clock still has it, as a stopped clock would show the wrong time. */
static void stop(struct clock *clock)
{
	const struct panel *panel = &clock->face.panel;
	int lock = lock_open(panel);

	if (lock < 0)
		return;

	if (sharing_allows_write(&clock->sharing, panel, lock) && *clock->sharing.ours)
		display_write(panel, "message", "\n");
	light_colon_leds(&clock->face, false);
	close(lock);
}

enum status cmd_clock(const struct request *request)
{
	struct request options = *request;
	static struct clock clock;

	if (!options.pages.count)
		parse_pages("time", &options.pages);

	setlocale(LC_TIME, "");
	clock.request = &options;
	choose_panel(&clock.face.panel, request->panel, NEED_DISPLAY);
	read_face(&clock);

	/* page_text() exits on a bad --format. Find that out now, and not at the time's turn. */
	page_text(&clock.face, PAGE_TIME, request->format, time(NULL), clock.text);
	*clock.text = '\0';

	start_turn(&clock, 0);
	if (request->once) {
		if (!tick(&clock))
			die(STATUS_FAILED, "there is no sensor or IP address for --show");
		return clock.last_error ? STATUS_FAILED : STATUS_OK;
	}

	catch_stop_signals();
	while (!stop_requested()) {
		tick(&clock);
		sleep_until_tick(&clock);
	}
	stop(&clock);

	return STATUS_OK;
}
