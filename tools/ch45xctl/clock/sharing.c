// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decide when "ch45xctl clock" must leave its display to another program:
 *
 * - for as long as that program holds a flock on the display's "message" file;
 * - or, if it has no lock, for a "pause" after each write, so that its text can be read.
 *
 * A program that blanks the display hands it back at once.
 */

#include <errno.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/input.h"
#include "../show/watch.h"
#include "clock.h"

#define PAUSE_NS	(5 * NS_PER_S)	/* how long another program's text stays */
#define MAX_PAUSE_NS	(60 * NS_PER_S)	/* how long it may stay to finish scrolling by once */

/* End any pause, and forget what is on the display, so that the clock writes over it. */
static void start_afresh(struct sharing *sharing)
{
	*sharing->ours = '\0';
	sharing->paused_at = 0;
}

/*
 * Watch "message", which is open as @fd, and start afresh, if it is another file than at the last
 * call. That is so at the first call, and after the driver has been bound to the panel again.
 */
static void follow_file(struct sharing *sharing, const struct panel *panel, int fd)
{
	struct stat status;

	if (fstat(fd, &status) || status.st_ino == sharing->inode)
		return;

	if (sharing->inode)
		close(sharing->watch);
	sharing->inode = status.st_ino;
	sharing->watch = watch_message(panel);
	start_afresh(sharing);
}

/*
 * Return whether a display whose message is empty is blank. It may show segment patterns instead,
 * or a picture from the framebuffer. Nothing in sysfs tells of a picture, so a matrix counts as
 * blank only if its message has just been @written.
 */
static bool is_blank(const struct panel *panel, bool written)
{
	return panel_is_matrix(panel) ? written : !display_has_patterns(panel);
}

/* Start a pause if another program has set the display, or end it if the display is blank. */
static void look_at_display(struct sharing *sharing, const struct panel *panel)
{
	bool written = was_written(sharing->watch), is_new;
	char shown[VALUE_SIZE];

	if (display_read(panel, "message", shown) == 0) {
		if (is_blank(panel, written)) {
			start_afresh(sharing);
			return;
		}
		read_text(panel->display, "segments", shown, sizeof(shown));
	}

	/* After start_afresh(), whatever is on the display is old, and the clock replaces it. */
	if (*sharing->ours)
		is_new = strcmp(shown, sharing->ours);
	else
		is_new = sharing->paused_at && (written || strcmp(shown, sharing->theirs));

	if (is_new) {
		strcpy(sharing->theirs, shown);
		*sharing->ours = '\0';
		sharing->paused_at = time_now();
	}
}

/*
 * Return whether the clock may write to the display at this tick. @lock is from lock_open(). If the
 * result is true it is locked, so that no program can take the display before the caller closes it.
 */
bool sharing_allows_write(struct sharing *sharing, const struct panel *panel, int lock)
{
	int64_t paused_for;

	follow_file(sharing, panel, lock);
	if (flock(lock, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK) {
		start_afresh(sharing);
		return false;
	}

	look_at_display(sharing, panel);
	paused_for = time_now() - sharing->paused_at;
	if (sharing->paused_at && paused_for < PAUSE_NS)
		return false;
	if (sharing->paused_at && paused_for < MAX_PAUSE_NS && display_is_on_first_pass(panel))
		return false;

	sharing->paused_at = 0;

	return true;
}

/*
 * Record that the clock has written @text, so that this write is not taken for another program's.
 */
void sharing_note_write(struct sharing *sharing, const char *text)
{
	strcpy(sharing->ours, text);

	/* Use up the report of that write. */
	was_written(sharing->watch);
}
