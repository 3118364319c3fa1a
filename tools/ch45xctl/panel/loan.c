// SPDX-License-Identifier: GPL-2.0-only
/* Borrow a display, and put back what it showed. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/quote.h"
#include "display.h"
#include "loan.h"

static struct {
	const struct panel *panel;
	char message[VALUE_SIZE];
	int len;
	char patterns[VALUE_SIZE];	/* empty unless they stand in for a message */
	char blink[VALUE_SIZE];		/* empty unless something blinks */
	bool was_dark;
	bool showing_patterns;
} saved;

static void restore_file(const char *name, const char *value)
{
	int ret = write_file(saved.panel->display, name, value, strlen(value));

	if (ret)
		complain_of_file(-ret, "put back", saved.panel->display, name);
}

static void restore_message(void)
{
	int ret = display_try_show(saved.panel, saved.message, saved.len);

	if (ret)
		complain_of_file(-ret, "put back", saved.panel->display, "message");
}

/* This also runs from exit(), so it must not call that. */
void loan_end(void)
{
	if (!saved.panel)
		return;

	if (saved.was_dark)
		restore_file("brightness", "0");
	restore_message();
	if (*saved.patterns)
		restore_file("segments", saved.patterns);
	if (*saved.blink)
		restore_file("blink", saved.blink);
	saved.panel = NULL;
}

/* Make the display steady and visible, until loan_end() or the program's end. */
void loan_begin(const struct panel *panel)
{
	char trigger[VALUE_SIZE];

	if (display_trigger(panel, trigger))
		die(STATUS_FAILED, "the LED trigger %s drives the display: set its trigger to none",
		    quote(trigger));

	saved.len = display_read(panel, "message", saved.message);
	if (!saved.len && display_has_patterns(panel))
		display_read(panel, "segments", saved.patterns);
	read_text(panel->display, "blink", saved.blink, sizeof(saved.blink));
	saved.was_dark = !display_number(panel, "brightness");

	/* Without permission, nothing changes and there is nothing to put back. */
	if (!is_writable(panel->display, "message"))
		exit(complain_of_file(errno, "write", panel->display, "message"));

	saved.panel = panel;
	atexit(loan_end);

	if (*saved.blink)
		display_write(panel, "blink", "\n");
	if (saved.was_dark)
		display_set(panel, "brightness", display_number(panel, "max_brightness"));
}

void loan_show_text(const char *text)
{
	display_write(saved.panel, "message", text);
	saved.showing_patterns = false;
}

void loan_show_patterns(const char *words)
{
	char text[VALUE_SIZE];

	if (saved.showing_patterns && display_read(saved.panel, "message", text)) {
		/* That text is newer than the one we saved. */
		saved.len = display_read(saved.panel, "message", saved.message);
		*saved.patterns = '\0';
		die(STATUS_FAILED, "another program, such as ch45x-clock, is using the display");
	}

	display_write(saved.panel, "segments", words);
	saved.showing_patterns = true;
}
