// SPDX-License-Identifier: GPL-2.0-only
/* Small files and folders, as sysfs has them. Functions that return int give -errno on failure. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../base/quote.h"
#include "../base/report.h"
#include "files.h"

char *join(char *path, const char *dir, const char *name)
{
	if (snprintf(path, PATH_MAX, "%s/%s", dir, name) >= PATH_MAX)
		die(STATUS_FAILED, "a path under %s is too long", quote(dir));

	return path;
}

const char *last_part(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

bool exists(const char *dir, const char *name)
{
	char path[PATH_MAX];

	return !access(join(path, dir, name), F_OK);
}

/* If not, errno says why. */
bool is_writable(const char *dir, const char *name)
{
	char path[PATH_MAX];

	return !access(join(path, dir, name), W_OK);
}

/* Follow every link; @path is empty where that fails. */
bool resolve(char *path, const char *dir, const char *name)
{
	char link[PATH_MAX];

	if (!realpath(join(link, dir, name), path))
		*path = '\0';

	return *path;
}

/* Step to the next name that begins with @prefix. A missing folder is an empty one. */
bool next_entry(struct listing *listing, const char *dir, const char *prefix)
{
	if (!listing->entries)
		listing->count = scandir(dir, &listing->entries, NULL, versionsort);

	while (listing->next < listing->count) {
		struct dirent *entry = listing->entries[listing->next++];

		listing->name = last_part(join(listing->path, dir, entry->d_name));
		listing->is_folder = entry->d_type == DT_DIR;
		free(entry);

		if (*listing->name != '.' && !strncmp(listing->name, prefix, strlen(prefix)))
			return true;
	}

	free(listing->entries);
	memset(listing, 0, sizeof(*listing));

	return false;
}

/* @path is empty if there is none. */
bool first_entry(char *path, const char *dir, const char *prefix)
{
	struct listing listing = { };

	*path = '\0';
	while (next_entry(&listing, dir, prefix))
		if (!*path)
			strcpy(path, listing.path);

	return *path;
}

/* Return the length, which is at most @size. */
int read_file(const char *dir, const char *name, void *data, size_t size)
{
	char path[PATH_MAX];
	int fd = open(join(path, dir, name), O_RDONLY | O_CLOEXEC);
	ssize_t got = 0;
	size_t len = 0;
	int ret;

	if (fd < 0)
		return -errno;

	while (len < size && (got = read(fd, (char *)data + len, size - len)) > 0)
		len += got;

	if (got < 0)
		ret = -errno;
	else
		ret = len;
	close(fd);

	return ret;
}

/* As a string, without the newline that sysfs adds; empty on failure */
int read_text(const char *dir, const char *name, char *text, size_t size)
{
	int len = read_file(dir, name, text, size - 1);

	if (len < 0) {
		text[0] = '\0';
		return len;
	}

	if (len > 0 && text[len - 1] == '\n')
		len--;
	text[len] = '\0';

	return len;
}

/* One write(), as sysfs takes each for a whole value */
int write_file(const char *dir, const char *name, const void *data, size_t len)
{
	char path[PATH_MAX];
	int fd = open(join(path, dir, name), O_WRONLY | O_TRUNC | O_CLOEXEC);
	ssize_t done;
	int ret = 0;

	if (fd < 0)
		return -errno;

	done = write(fd, data, len);
	if (done < 0)
		ret = -errno;
	else if ((size_t)done < len)
		ret = -EMSGSIZE;
	close(fd);

	return ret;
}
