// SPDX-License-Identifier: GPL-2.0-only
/* Notice each write to a display's "message" file, even one of the text that it shows already. */

#include <sys/inotify.h>
#include <unistd.h>

#include "watch.h"

/*
 * Start to watch the display of @panel, and return a descriptor for was_written(), which the caller
 * must close. On a kernel without inotify that is -1, and no write is ever noticed.
 */
int watch_message(const struct panel *panel)
{
	int watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	char path[PATH_MAX];

	inotify_add_watch(watch, join(path, panel->display, "message"), IN_MODIFY);

	return watch;
}

/* Return whether any program, also this one, has written the file since the last call. */
bool was_written(int watch)
{
	struct inotify_event event;
	bool written = false;

	while (read(watch, &event, sizeof(event)) > 0)
		written = true;

	return written;
}
