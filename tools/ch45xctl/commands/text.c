// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl text" shows its arguments on a display, or with no arguments each line of standard
 * input in turn. The driver scrolls a text that does not fit.
 */

#include <stdlib.h>
#include <string.h>

#include "../base/input.h"
#include "../panel/display.h"
#include "../show/timed.h"
#include "commands.h"

/* How often --once checks whether another program has replaced the text or stopped its scrolling */
#define RECHECK_MS	200

/*
 * Blank a display that is scrolling, so that the next text starts from its beginning. If the same
 * text were simply written again, the driver would scroll on from where it is.
 */
static void rewind_text(const struct panel *panel)
{
	if (display_number(panel, "scrolling"))
		display_write(panel, "message", "\n");
}

/*
 * Wait until the text has scrolled by once. Return early if it does not scroll, or if another
 * program replaces it.
 */
static void wait_for_a_pass(const struct panel *panel)
{
	char ours[VALUE_SIZE], now[VALUE_SIZE];

	display_read(panel, "message", ours);
	strcpy(now, ours);

	while (!strcmp(now, ours) && display_is_on_first_pass(panel)) {
		display_wait_for_pass(panel, time_now() + RECHECK_MS * NS_PER_MS);
		display_read(panel, "message", now);
	}
}

/*
 * Join the arguments with spaces into @text, which holds at least MAX_TEXT + 1 bytes. Exit if they
 * do not fit.
 */
static void join_words(char *text, const struct request *request)
{
	size_t len = 0;

	for (int i = 0; i < request->nr_words; i++) {
		if (i)
			len += strlen(" ");
		len += strlen(request->words[i]);
	}
	if (len > MAX_TEXT)
		die(STATUS_USAGE, "the text has %zu bytes, and the limit is %d", len, MAX_TEXT);

	*text = '\0';
	for (int i = 0; i < request->nr_words; i++) {
		if (i)
			text = stpcpy(text, " ");
		text = stpcpy(text, request->words[i]);
	}
}

/*
 * Write @text with a final newline, as `echo` would, so that the driver drops a byte-order mark and
 * the CR that "$(cat dos.txt)" leaves. @text must have room for that newline. Exit if the write
 * fails.
 */
static void show_words(const struct panel *panel, char *text)
{
	size_t len = strlen(text);

	if (!len || text[len - 1] != '\n')
		strcpy(text + len, "\n");

	display_write(panel, "message", text);
}

/*
 * Show each line of standard input until the input ends. A pipe may run for months, so neither a
 * bad line nor a bus error ends the loop. Return STATUS_FAILED if any write failed, or else
 * STATUS_USAGE if any line was bad, or else STATUS_OK.
 */
static enum status show_lines(const struct panel *panel, const struct request *request)
{
	enum status status = STATUS_OK;
	const struct lines *line;
	int last_error = 0;

	while (!stop_requested() && (line = input_line())) {
		if (line->fault) {
			complain("line %lu %s", line->number, line->fault);
			if (status == STATUS_OK)
				status = STATUS_USAGE;
			continue;
		}

		if (request->for_ms) {
			if (!show_for(panel, line->text, request->for_ms))
				status = STATUS_FAILED;
			continue;
		}

		if (request->once)
			rewind_text(panel);
		if (!display_keep_showing(panel, line->text, &last_error))
			status = STATUS_FAILED;
		if (request->once)
			wait_for_a_pass(panel);
		if (request->delay_ms > 0)
			pause_for_ms(request->delay_ms);
	}

	return status;
}

enum status cmd_text(const struct request *request)
{
	char text[VALUE_SIZE];
	struct panel panel;

	if (request->nr_words && request->delay_ms >= 0)
		die(STATUS_USAGE, "--delay is for lines of standard input, not for words");
	if (request->once && !request->scroll_ms)
		die(STATUS_USAGE, "with --scroll 0, --once would never end");
	if (request->for_ms && (request->once || request->delay_ms >= 0))
		die(STATUS_USAGE, "--for says how long the text stays, so leave out --%s",
		    request->once ? "once" : "delay");

	join_words(text, request);
	choose_panel(&panel, request->panel, NEED_DISPLAY);

	if (request->scroll_ms >= 0)
		display_set(&panel, "scroll_step_ms", request->scroll_ms);
	if (request->align)
		display_write(&panel, "align", request->align);
	if (request->gap >= 0)
		display_set(&panel, "scroll_gap", request->gap);

	/* With --for, a signal puts back what was there before. */
	if (request->for_ms)
		catch_stop_signals();

	if (!request->nr_words)
		return show_lines(&panel, request);
	if (request->for_ms)
		return show_for(&panel, text, request->for_ms) ? STATUS_OK : STATUS_FAILED;

	if (request->once)
		rewind_text(&panel);
	show_words(&panel, text);
	if (request->once)
		wait_for_a_pass(&panel);

	return STATUS_OK;
}
