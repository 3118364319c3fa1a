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
	bool raw;			/* patterns of ours are showing */
} loan;

static void restore_file(const char *name, const char *value)
{
	int ret = write_file(loan.panel->display, name, value, strlen(value));

	if (ret)
		complain_of_file(-ret, "put back", loan.panel->display, name);
}

static void restore_message(void)
{
	int ret = display_try_show(loan.panel, loan.message, loan.len);

	if (ret)
		complain_of_file(-ret, "put back", loan.panel->display, "message");
}

/* This also runs from exit(), so it must not call that. */
void loan_end(void)
{
	if (!loan.panel)
		return;

	if (loan.was_dark)
		restore_file("brightness", "0");
	restore_message();
	if (*loan.patterns)
		restore_file("segments", loan.patterns);
	if (*loan.blink)
		restore_file("blink", loan.blink);
	loan.panel = NULL;
}

/* Make the display steady and visible, until loan_end() or the program's end. */
void loan_begin(const struct panel *panel)
{
	char trigger[VALUE_SIZE];

	if (display_trigger(panel, trigger))
		die(STATUS_FAILED, "the LED trigger %s drives the display: set its trigger to none",
		    quote(trigger));

	loan.len = display_read(panel, "message", loan.message);
	if (!loan.len && display_has_patterns(panel))
		display_read(panel, "segments", loan.patterns);
	read_text(panel->display, "blink", loan.blink, sizeof(loan.blink));
	loan.was_dark = !display_number(panel, "brightness");

	/* Without permission, nothing changes and there is nothing to put back. */
	if (!is_writable(panel->display, "message"))
		exit(complain_of_file(errno, "write", panel->display, "message"));

	loan.panel = panel;
	atexit(loan_end);

	if (*loan.blink)
		display_write(panel, "blink", "\n");
	if (loan.was_dark)
		display_set(panel, "brightness", display_number(panel, "max_brightness"));
}

void loan_show_text(const char *text)
{
	display_write(loan.panel, "message", text);
	loan.raw = false;
}

void loan_show_patterns(const char *words)
{
	char text[VALUE_SIZE];

	if (loan.raw && display_read(loan.panel, "message", text)) {
		/* That text is newer than the one we saved. */
		loan.len = display_read(loan.panel, "message", loan.message);
		*loan.patterns = '\0';
		die(STATUS_FAILED, "another program, such as ch45x-clock, is using the display");
	}

	display_write(loan.panel, "segments", words);
	loan.raw = true;
}
