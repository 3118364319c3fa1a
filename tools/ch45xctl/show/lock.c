// SPDX-License-Identifier: GPL-2.0-only
/*
 * The flock on a display's "message" file. "ch45xctl clock" writes only while it has that lock for
 * itself, which is for a moment at each tick. So any other program that holds the lock, shared or
 * not, keeps the clock away. The driver knows nothing of this.
 */

#include <fcntl.h>
#include <sys/file.h>

#include "../base/input.h"
#include "lock.h"

/* Together these are longer than a tick of the clock holds the lock. */
#define NR_TRIES	10
#define RETRY_MS	5

/* Open the file to lock, and return its descriptor, or -1. Closing it releases the lock. */
int lock_open(const struct panel *panel)
{
	char path[PATH_MAX];

	return open(join(path, panel->display, "message"), O_RDONLY | O_CLOEXEC);
}

/*
 * Try to take a shared lock on @fd, from lock_open(), and return whether that worked. This does not
 * wait for a program that holds the lock for itself. That may be the script that has started us,
 * and it keeps the clock away too.
 */
bool lock_against_clock(int fd)
{
	for (int i = 0; i < NR_TRIES; i++) {
		if (!flock(fd, LOCK_SH | LOCK_NB))
			return true;
		pause_for_ms(RETRY_MS);
	}

	return false;
}
