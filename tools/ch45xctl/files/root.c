// SPDX-License-Identifier: GPL-2.0-only
/* Paths as a board sees them, when its files are in a folder of this machine. */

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

/* From now on @folder stands for the board's "/". */
void root_set(const char *folder)
{
	int len = strlen(folder);

	while (len && folder[len - 1] == '/')
		len--;

	root = text_of("%.*s", len, folder);
}

/* Empty for this machine's own root */
const char *root_folder(void)
{
	return root;
}

/*
 * Where the board's @path is on this machine. Links are followed as the board would follow them,
 * so neither an absolute link nor ".." leads out of the root. The file need not exist.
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
		if (!strcmp(last_part(next), "."))
			continue;

		if (!strcmp(last_part(next), "..")) {
			if (strlen(found) > strlen(root))
				found = text_of("%.*s", (int)(last_part(found) - found) - 1, found);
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

bool root_has(const char *path)
{
	return !access(root_path(path), F_OK);
}
