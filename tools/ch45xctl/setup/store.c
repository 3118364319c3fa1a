// SPDX-License-Identifier: GPL-2.0-only
/* Whole files, which are replaced all at once or not at all; and other programs. */

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../base/quote.h"
#include "setup.h"

#define MAX_FILE	(256 * 1024)

static char contents[MAX_FILE + 1];

static noreturn void die_of_file(int error, const char *verb, const char *path)
{
	bool denied = error == EACCES || error == EPERM;

	die(denied ? STATUS_DENIED : STATUS_FAILED, "cannot %s %s: %s%s", verb, quote(path),
	    strerror(error), denied ? "; use sudo" : "");
}

/* Into @contents; return the length, or -1 if there is no such file. */
static int load(const char *path)
{
	int len = read_file(*path == '/' ? "" : ".", path, contents, sizeof(contents));

	if (len < 0 && len != -ENOENT)
		die_of_file(-len, "read", path);
	if (len > MAX_FILE)
		die_of_file(EFBIG, "read", path);

	return len < 0 ? -1 : len;
}

/* NULL if there is no such file */
char *load_text(const char *path)
{
	int len = load(path);

	if (len > 0 && memchr(contents, '\0', len))
		die(STATUS_FAILED, "%s has NUL bytes, as UTF-16 does: save it as UTF-8",
		    quote(path));

	return len < 0 ? NULL : text_of("%.*s", len, contents);
}

bool file_holds(const char *path, const void *data, size_t size)
{
	return load(path) == (int)size && !memcmp(contents, data, size);
}

/* A link stays a link, and the mode and the owner stay where the file system has them. */
void store_file(const char *path, const void *data, size_t size)
{
	struct stat old = { .st_mode = 0644, .st_uid = -1, .st_gid = -1 };
	char real[PATH_MAX], *beside;
	FILE *file;
	int fd;

	path = realpath(path, real) ?: path;
	stat(path, &old);

	beside = text_of("%s.XXXXXX", path);
	fd = mkstemp(beside);
	if (fd < 0)
		die_of_file(errno, "write", path);

	if (fchown(fd, old.st_uid, old.st_gid) || fchmod(fd, old.st_mode & ALLPERMS))
		errno = 0;

	file = must_have(fdopen(fd, "w"));
	if (fwrite(data, 1, size, file) != size || fflush(file) || fsync(fd) || fclose(file) ||
	    rename(beside, path)) {
		int error = errno;

		unlink(beside);
		die_of_file(error, "write", path);
	}

	fd = open(dirname(beside), O_RDONLY | O_CLOEXEC);
	fsync(fd);
	close(fd);
}

/* Return what it printed, which lasts until the next call; or NULL, with errno 0 if it ran. */
char *run_program(const char * const *argv, const char *input, size_t *size)
{
	int in = memfd_create("in", MFD_CLOEXEC), out = memfd_create("out", MFD_CLOEXEC);
	posix_spawn_file_actions_t actions;
	static char output[MAX_FILE];
	int error, status = 0;
	ssize_t len;
	pid_t pid;

	if (in < 0 || out < 0 || pwrite(in, input, strlen(input), 0) < 0)
		return NULL;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, in, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	error = posix_spawnp(&pid, argv[0], &actions, NULL, (char **)argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (!error)
		waitpid(pid, &status, 0);

	len = pread(out, output, sizeof(output), 0);
	close(in);
	close(out);
	*size = len;
	errno = error;

	return error || status || len < 0 || len == sizeof(output) ? NULL : output;
}
