// SPDX-License-Identifier: GPL-2.0-only
/*
 * Show test text or segment patterns on a display, and restore what it showed before. The identify
 * and selftest commands do so through the display's ordinary sysfs files. Only one display can be
 * saved at a time.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../base/quote.h"
#include "content.h"
#include "lock.h"
#include "preview.h"

static struct {
	const struct panel *panel;	/* NULL while there is nothing to restore */
	struct content content;
	int lock;			/* from lock_open() */
	char blink[VALUE_SIZE];		/* the "blink" file; empty if nothing was blinking */
	bool was_dark;			/* the brightness was 0 */
	bool showing_patterns;		/* this program last wrote patterns, not text */
} saved;

static void restore_file(const char *name, const char *value)
{
	int ret = write_file(saved.panel->display, name, value, strlen(value));

	if (ret)
		complain_of_file(-ret, "put back", saved.panel->display, name);
}

/*
 * Restore the display that preview_begin() saved, if any. Errors are only reported: this function
 * is also an atexit() handler, so it must not call exit().
 */
void preview_end(void)
{
	if (!saved.panel)
		return;

	if (saved.was_dark)
		restore_file("brightness", "0");
	content_show(&saved.content, saved.panel);
	if (*saved.blink)
		restore_file("blink", saved.blink);
	close(saved.lock);
	saved.panel = NULL;
}

/*
 * Keep the clock away, save what the display of @panel shows, stop it blinking, and light it if it
 * is dark. The display is restored by preview_end(), or when the program exits, and @panel must
 * stay valid until then. Exit if an LED trigger controls the display, or if its files cannot be
 * used.
 */
void preview_begin(const struct panel *panel)
{
	char trigger[VALUE_SIZE];

	if (led_trigger(panel->display, trigger))
		die(STATUS_FAILED, "the LED trigger %s drives the display: set its trigger to none",
		    quote(trigger));

	saved.lock = lock_open(panel);
	lock_against_clock(saved.lock);
	content_read(&saved.content, panel);
	read_text(panel->display, "blink", saved.blink, sizeof(saved.blink));
	saved.was_dark = !display_number(panel, "brightness");

	/* Check permission first, so that a denied user gets no second error from the restore. */
	if (!is_writable(panel->display, "message"))
		exit(complain_of_file(errno, "write", panel->display, "message"));

	saved.panel = panel;
	atexit(preview_end);

	if (*saved.blink)
		display_write(panel, "blink", "\n");
	if (saved.was_dark)
		display_set(panel, "brightness", display_number(panel, "max_brightness"));
}

/* Show @text on the display that preview_begin() saved. Exit if the write fails. */
void preview_show_text(const char *text)
{
	display_write(saved.panel, "message", text);
	saved.showing_patterns = false;
}

/*
 * Light single segments of the display that preview_begin() saved. @words has a hex word for each
 * position, as the "segments" file takes them. Exit if the write fails, or if another program has
 * set a message since the last patterns, as the user would then not see what is asked about.
 */
void preview_show_patterns(const char *words)
{
	char text[VALUE_SIZE];

	if (saved.showing_patterns && display_read(saved.panel, "message", text)) {
		/* The other program's message is newer than the saved one, so restore that. */
		content_read(&saved.content, saved.panel);
		die(STATUS_FAILED, "another program is using the display");
	}

	display_write(saved.panel, "segments", words);
	saved.showing_patterns = true;
}
