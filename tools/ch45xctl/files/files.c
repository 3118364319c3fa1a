// SPDX-License-Identifier: GPL-2.0-only
/*
 * Paths, folder listings, and small files such as sysfs attributes.
 *
 * Most functions take a file as a folder @dir and a @name in it, and end the program if the two
 * together are too long for a path. A buffer @path must hold PATH_MAX bytes.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../base/quote.h"
#include "../base/report.h"
#include "files.h"

/* Write "@dir/@name" into @path, and return @path. End the program if the result does not fit. */
char *join(char *path, const char *dir, const char *name)
{
	if (snprintf(path, PATH_MAX, "%s/%s", dir, name) >= PATH_MAX)
		die(STATUS_FAILED, "a path under %s is too long", quote(dir));

	return path;
}

/* Return the part of @path after its last slash, or all of @path if it has no slash. */
const char *base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

bool exists(const char *dir, const char *name)
{
	char path[PATH_MAX];

	return !access(join(path, dir, name), F_OK);
}

/* Return whether the user may write the file. If not, errno says why. */
bool is_writable(const char *dir, const char *name)
{
	char path[PATH_MAX];

	return !access(join(path, dir, name), W_OK);
}

/*
 * Write the absolute path of a file into @path, with every symbolic link followed. On failure
 * return false, and leave @path empty.
 */
bool resolve(char *path, const char *dir, const char *name)
{
	char link[PATH_MAX];

	if (!realpath(join(link, dir, name), path))
		*path = '\0';

	return *path;
}

/*
 * Move @listing to the next entry of @dir whose name begins with @prefix. Names that begin with a
 * dot are skipped, and numbers in names sort by value. A folder that is missing or unreadable
 * counts as empty. At the end, return false and reset @listing, so that it can be used again.
 */
bool next_entry(struct listing *listing, const char *dir, const char *prefix)
{
	if (!listing->entries)
		listing->count = scandir(dir, &listing->entries, NULL, versionsort);

	while (listing->next < listing->count) {
		struct dirent *entry = listing->entries[listing->next++];

		listing->name = base_name(join(listing->path, dir, entry->d_name));
		listing->is_folder = entry->d_type == DT_DIR;
		free(entry);

		if (*listing->name != '.' && !strncmp(listing->name, prefix, strlen(prefix)))
			return true;
	}

	free(listing->entries);
	memset(listing, 0, sizeof(*listing));

	return false;
}

/*
 * Write into @path the path of the first entry of @dir whose name begins with @prefix. If there
 * is none, return false and leave @path empty.
 */
bool first_entry(char *path, const char *dir, const char *prefix)
{
	struct listing listing = { };

	*path = '\0';
	/* Go on to the end of the listing, which frees it. */
	while (next_entry(&listing, dir, prefix))
		if (!*path)
			strcpy(path, listing.path);

	return *path;
}

/* Read at most @size bytes of a file, and ignore the rest. Return the length read, or -errno. */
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

/*
 * Read a file into @text as a string, without the final newline that sysfs adds, and cut to fit
 * in @size bytes. Return its length. On failure return -errno, and leave @text empty.
 */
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

/*
 * Write to an existing file with a single write(), because sysfs takes each write as a whole
 * value. Return 0 or -errno; -EMSGSIZE means that only a part of @data was taken.
 */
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
