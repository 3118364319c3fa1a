// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whole files, read at once, and replaced so that a power cut leaves the old one or the new.
 * Each public function but try_load() ends the program with a message if it fails.
 * "The card" is the SD card, or whatever disk holds the file.
 */

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/quote.h"
#include "../base/report.h"
#include "store.h"

/* The name of a file while it is being written. It is fixed, so that the next run can find it. */
#define TEMPORARY	"%s.ch45x-new"
#define READ_SIZE	16384

static noreturn void die_with_file_error(int error, const char *verb, const char *path)
{
	if (error == EACCES || error == EPERM)
		die(STATUS_DENIED, "cannot %s %s: %s; use sudo", verb, quote(path),
		    strerror(error));

	die(STATUS_FAILED, "cannot %s %s: %s", verb, quote(path), strerror(error));
}

/* Read a file of at most @limit bytes. Return 0, and the caller frees the data; or -errno. */
int try_load(const char *path, size_t limit, struct contents *contents)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	size_t size = 0, room = READ_SIZE;
	char *data = NULL;
	ssize_t got;
	int ret = 0;

	*contents = (struct contents){ };
	if (fd < 0)
		return -errno;

	do {
		if (size == room)
			room *= 2;
		data = must_have(realloc(data, room + 1));
		got = read(fd, data + size, room - size);
		if (got > 0)
			size += got;
	} while (got > 0 && size <= limit);

	if (got < 0)
		ret = -errno;
	else if (size > limit)
		ret = -EFBIG;
	close(fd);
	if (ret) {
		free(data);
		return ret;
	}

	data[size] = '\0';
	*contents = (struct contents){ must_have(realloc(data, size + 1)), size };

	return 0;
}

/* Like try_load(), but do not free the data. A missing file is no error, and has NULL data. */
struct contents load_file(const char *path, size_t limit)
{
	struct contents contents;
	int ret = try_load(path, limit, &contents);

	if (ret == -EFBIG)
		die(STATUS_FAILED, "%s is larger than the limit of %zu KiB", quote(path),
		    limit / 1024);
	if (ret && ret != -ENOENT && ret != -ENOTDIR)
		die_with_file_error(-ret, "read", path);
	if (contents.data)
		keep(contents.data);

	return contents;
}

struct contents contents_of(const char *text)
{
	return (struct contents){ (char *)text, text ? strlen(text) : 0 };
}

/* A missing file differs from an empty one. */
bool same_contents(struct contents a, struct contents b)
{
	if (!a.data || !b.data)
		return a.data == b.data;

	return a.size == b.size && !memcmp(a.data, b.data, a.size);
}

static const char *folder_of(const char *path)
{
	return dirname(text_of("%s", path));
}

void check_folder_writable(const char *path)
{
	if (access(folder_of(path), W_OK))
		die_with_file_error(errno, "write in", folder_of(path));
}

static int open_folder_of(const char *path)
{
	int folder = open(folder_of(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (folder < 0)
		die_with_file_error(errno, "write in", folder_of(path));

	return folder;
}

/*
 * Flush a file to the card. Return false, with errno set, if that fails.
 *
 * The order is for FAT. A sync of the folder writes the allocation table, and only then does a sync
 * of the file write its directory entry. So a power cut cannot leave the entry on free clusters.
 * syncfs() is for ext4, where the other two write only the journal, which U-Boot does not read.
 */
static bool sync_file(int folder, int file)
{
	if (fsync(folder))
		return false;
	if (fsync(file))
		return false;

	return !syncfs(folder);
}

static bool write_all(int fd, struct contents contents)
{
	for (size_t done = 0; done < contents.size;) {
		ssize_t len = write(fd, contents.data + done, contents.size - done);

		if (len < 0)
			return false;
		done += len;
	}

	return true;
}

/* Failure is no error: FAT has no owners or modes, and only root may give a file away. */
static void copy_permissions(int fd, int old)
{
	struct stat status = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };

	if (old >= 0)
		fstat(old, &status);
	if (fchown(fd, status.st_uid, status.st_gid))
		errno = 0;	/* The compiler insists that the result is used. */
	fchmod(fd, status.st_mode & 07777);
}

static bool still_holds(const char *path, struct contents expected)
{
	struct contents now;
	int ret = try_load(path, expected.size, &now);
	bool same = ret != -EFBIG && same_contents(now, expected);

	free(now.data);
	if (ret && ret != -ENOENT && ret != -EFBIG)
		die_with_file_error(-ret, "read", path);

	return same;
}

/*
 * Replace or make the file at @path. When this returns, the new file is on the card. The caller
 * has resolved any symbolic link, and holds a lock that keeps other runs out. If @expected is not
 * NULL, the program ends unless the old file has those contents.
 *
 * The old file is held open to the end. FAT would otherwise free its space at the rename, while
 * the entry on the card still points there.
 */
void store_file(const char *path, struct contents new, const struct contents *expected)
{
	const char *temporary = text_of(TEMPORARY, path);
	int folder = open_folder_of(path), old = open(path, O_RDONLY | O_CLOEXEC);
	sigset_t all, before;
	int fd, error;

	/* Ctrl-C waits until the file is safe. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);

	remove_temporary_of(path);
	fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (fd < 0)
		die_with_file_error(errno, "write", path);

	copy_permissions(fd, old);
	if (!write_all(fd, new) || !sync_file(folder, fd))
		goto discard;

	if (expected && !still_holds(path, *expected)) {
		remove_file(temporary);
		die(STATUS_FAILED, "another program has just changed %s: run this command again",
		    quote(path));
	}

	if (rename(temporary, path))
		goto discard;
	if (!sync_file(folder, fd))
		die_with_file_error(errno, "finish writing", path);

	if (old >= 0)
		close(old);
	close(fd);
	close(folder);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return;

discard:
	error = errno;
	unlink(temporary);
	die_with_file_error(error, "write", path);
}

/* Write out all that has changed on the file system that holds @path. */
void sync_file_system_of(const char *path)
{
	int folder = open_folder_of(path);

	if (fsync(folder) || syncfs(folder))
		die_with_file_error(errno, "write in", folder_of(path));
	close(folder);
}

/*
 * A file that is missing already is no error. The first sync writes the removal of the name. Only
 * then does close() let FAT free the file's space, which the second sync writes.
 */
void remove_file(const char *path)
{
	int fd = open(path, O_PATH | O_NOFOLLOW | O_CLOEXEC);

	if (fd < 0 && (errno == ENOENT || errno == ENOTDIR))
		return;
	if (fd < 0 || unlink(path))
		die_with_file_error(errno, "remove", path);

	sync_file_system_of(path);
	close(fd);
	sync_file_system_of(path);
}

/* Remove the temporary file that an interrupted store_file() of @path has left. */
void remove_temporary_of(const char *path)
{
	remove_file(text_of(TEMPORARY, path));
}
