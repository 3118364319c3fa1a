// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read whole files, and replace them so that a power cut leaves either the old file or the new.
 * The files include those that a board needs to boot, which are often on a FAT partition.
 *
 * Each public function but try_load() ends the program with a message if it fails. "The card" is
 * the SD card, or whatever disk holds the file.
 */

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <unistd.h>

#include "../base/quote.h"
#include "../base/report.h"
#include "store.h"

/* The name of a file while it is being written. It is fixed, so that the next run can find it. */
#define TEMPORARY	"%s.ch45x-new"
#define READ_SIZE	16384
#define FAT_MAGIC	0x4d44

/* End the program with "cannot @verb @path" and the text of the errno value @error. */
static noreturn void die_with_file_error(int error, const char *verb, const char *path)
{
	if (error == EACCES || error == EPERM)
		die(STATUS_DENIED, "cannot %s %s: %s; use sudo", verb, quote(path),
		    strerror(error));

	die(STATUS_FAILED, "cannot %s %s: %s", verb, quote(path), strerror(error));
}

/*
 * Read a whole file into *@contents. Return 0, and then the caller must free the data. On failure
 * return -errno with NULL data; -EFBIG means that the file has more than @limit bytes.
 */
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
		data = check_alloc(realloc(data, room + 1));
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
	*contents = (struct contents){ check_alloc(realloc(data, size + 1)), size };

	return 0;
}

/*
 * Return the contents of a file, which last until the program ends. A missing file gives NULL
 * data. Any other failure, or a file of more than @limit bytes, ends the program.
 */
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

/* Wrap a string as the contents of a file, without copying it. NULL stands for a missing file. */
struct contents contents_of(const char *text)
{
	return (struct contents){ (char *)text, text ? strlen(text) : 0 };
}

/* Return whether two files have the same bytes. A missing file equals only another missing file. */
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

/* End the program unless the user may write in the folder that holds @path. */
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
 * Flush the open @file, and the @folder that holds it, to the card. Return false, with errno set,
 * if that fails.
 *
 * The order matters on FAT. Syncing the folder writes the allocation table, and only then does
 * syncing the file write its directory entry. So a power cut cannot leave the entry pointing at
 * free clusters. syncfs() is for ext4, where fsync() writes only the journal, which U-Boot does
 * not read.
 */
static bool sync_file(int folder, int file)
{
	if (fsync(folder))
		return false;
	if (fsync(file))
		return false;

	return !syncfs(folder);
}

/* Write all of @contents to @fd. Return false, with errno set, if that fails. */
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

/*
 * Give the file @fd the owner and mode of the file @old, or mode 0644 if @old is negative.
 * Failure is ignored, because FAT has no owners or modes, and only the superuser may give a file
 * away.
 */
static void copy_permissions(int fd, int old)
{
	struct stat status = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };

	if (old >= 0)
		fstat(old, &status);
	if (fchown(fd, status.st_uid, status.st_gid))
		errno = 0;	/* The compiler insists that the result is used. */
	fchmod(fd, status.st_mode & 07777);
}

/*
 * Return whether the file at @path has the @expected contents, or is missing if their data is
 * NULL.
 */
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
 * Create or replace the file at @path, by writing @new to a temporary file and renaming that. On
 * return the new file is on the card. The caller must have resolved any symbolic link, and must
 * hold a lock that keeps other runs of ch45xctl out.
 *
 * If @expected is not NULL, the program ends unless the old file still has those contents, so
 * that another program's edit is not overwritten.
 *
 * The old file is held open to the end. FAT would otherwise free its space at the rename, while
 * the directory entry on the card still points there.
 */
void store_file(const char *path, struct contents new, const struct contents *expected)
{
	const char *temporary = text_of(TEMPORARY, path);
	int folder = open_folder_of(path), old = open(path, O_RDONLY | O_CLOEXEC);
	sigset_t all, before;
	int fd, error;

	/* Block signals, so that Ctrl-C takes effect only once the file is on the card. */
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

/* Return whether @path is on a FAT file system. */
bool is_on_fat(const char *path)
{
	struct statfs status;

	return !statfs(path, &status) && status.f_type == FAT_MAGIC;
}

/*
 * Make the folder @path, and any missing folders above it, and flush each to the card. @other is
 * any unchanged file on the same file system.
 *
 * On FAT, syncing @other writes the allocation table and nothing else. That must come before the
 * new folder's name, which would otherwise point at a free cluster after a power cut.
 */
void make_folder(const char *path, const char *other)
{
	int fd;

	if (access(folder_of(path), F_OK) && errno == ENOENT)
		make_folder(folder_of(path), other);

	fd = open(other, O_RDONLY | O_CLOEXEC);
	if (fd < 0 || (mkdir(path, 0755) && errno != EEXIST) || fsync(fd))
		die_with_file_error(errno, "make the folder", path);

	close(fd);
	sync_file_system_of(path);
}

/*
 * Remove the file at @path, and flush the removal to the card. A missing file is no error.
 *
 * The file is held open so that FAT cannot free its space while the card still has its name. The
 * first sync writes the removal of the name. Only then does close() let FAT free the space, which
 * the second sync writes.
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
