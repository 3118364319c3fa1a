// SPDX-License-Identifier: GPL-2.0-only
/*
 * Map a path as the board sees it to a path on this machine.
 *
 * The "root" is the folder of this machine that stands for the board's "/". Usually ch45xctl runs
 * on the board itself, and the two are the same. With --root it works on another system's files,
 * such as an SD card that is mounted on a PC.
 */

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "../base/quote.h"
#include "../base/report.h"
#include "files.h"
#include "root.h"

#define MAX_LINKS	40	/* as many as Linux follows in one path */

static const char *root = ROOT;

/* Use @folder as the board's "/" from now on. */
void root_set(const char *folder)
{
	int len = strlen(folder);

	while (len && folder[len - 1] == '/')
		len--;

	root = text_of("%.*s", len, folder);
}

/* Return the root with no slash at its end, so an empty string means this machine's own "/". */
const char *root_folder(void)
{
	return root;
}

/*
 * Return where the board's @path is on this machine. The file need not exist, and the result
 * lasts until the program ends.
 *
 * Symbolic links are followed as the board would follow them, so neither an absolute link nor
 * ".." leads out of the root. A loop of links ends the program.
 */
const char *root_path(const char *path)
{
	const char *found = root;
	char target[PATH_MAX];
	int nr_links = 0;

	for (path += strspn(path, "/"); *path; path += strspn(path, "/")) {
		int len = strcspn(path, "/");
		const char *next = text_of("%s/%.*s", found, len, path);
		ssize_t size;

		path += len;
		if (!strcmp(base_name(next), "."))
			continue;

		if (!strcmp(base_name(next), "..")) {
			if (strlen(found) > strlen(root))
				found = text_of("%.*s", (int)(base_name(found) - found) - 1, found);
			continue;
		}

		size = readlink(next, target, sizeof(target));
		if (size < 0) {
			found = next;
			continue;
		}

		if (++nr_links > MAX_LINKS)
			die(STATUS_FAILED, "cannot follow %s: %s", quote(next), strerror(ELOOP));
		if (*target == '/')
			found = root;
		path = text_of("%.*s%s", (int)size, target, path);
	}

	return *found ? found : "/";
}

/* Return whether the board has a file or folder at @path. */
bool root_has(const char *path)
{
	return !access(root_path(path), F_OK);
}
