// SPDX-License-Identifier: GPL-2.0-only
/* ch45xctl text */

#include <stdlib.h>
#include <string.h>

#include "../base/input.h"
#include "../panel/display.h"
#include "commands.h"

/* With spaces between; @text holds MAX_TEXT + 1 bytes. */
static void join_words(char *text, const struct request *request)
{
	size_t len = 0;

	for (int i = 0; i < request->nr_words; i++)
		len += !!i + strlen(request->words[i]);
	if (len > MAX_TEXT)
		die(STATUS_USAGE, "the text has %zu bytes, and the limit is %d", len, MAX_TEXT);

	*text = '\0';
	for (int i = 0; i < request->nr_words; i++)
		text = stpcpy(stpcpy(text, i ? " " : ""), request->words[i]);
}

/* As `echo` would, so that the driver drops the CR of "$(cat dos.txt)" and a byte-order mark */
static void show_words(const struct panel *panel, char *text)
{
	size_t len = strlen(text);

	if (!len || text[len - 1] != '\n')
		strcpy(text + len, "\n");

	display_write(panel, "message", text);
}

/* A pipe may run for months, so neither a bad line nor a bus error ends it. */
static enum status show_lines(const struct panel *panel, int delay_ms)
{
	enum status status = STATUS_OK;
	const struct lines *line;
	int failure = 0;

	while ((line = input_line())) {
		if (line->fault) {
			complain("line %lu %s", line->number, line->fault);
			status = status ?: STATUS_USAGE;
			continue;
		}

		if (!display_keep_showing(panel, line->text, &failure))
			status = STATUS_FAILED;
		if (delay_ms > 0)
			pause_for((struct timespec){ delay_ms / 1000, delay_ms % 1000 * 1000000 });
	}

	return status;
}

enum status cmd_text(const struct request *request)
{
	char text[VALUE_SIZE];
	struct panel panel;

	if (request->nr_words && request->delay_ms >= 0)
		die(STATUS_USAGE, "--delay is for lines of standard input, not for words");

	join_words(text, request);
	choose_panel(&panel, request->panel, NEED_DISPLAY);

	if (request->scroll_ms >= 0)
		display_set(&panel, "scroll_step_ms", request->scroll_ms);
	if (!request->nr_words)
		return show_lines(&panel, request->delay_ms);

	show_words(&panel, text);

	return STATUS_OK;
}
