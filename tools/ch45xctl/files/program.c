// SPDX-License-Identifier: GPL-2.0-only
/* Run another program, with no shell between. */

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../base/report.h"
#include "program.h"

static struct contents read_output(int fd)
{
	off_t size = lseek(fd, 0, SEEK_END);
	char *data;

	if (size < 0)
		return (struct contents){ };

	data = keep(calloc(size + 1, 1));
	if (pread(fd, data, size, 0) != size)
		data = NULL;

	return (struct contents){ data, size };
}

/*
 * Give a program @input, and return what it printed. Its errors go to our standard error.
 * If it fails, the data is NULL, and errno says why it could not start, or is 0 if it did start.
 */
struct contents run_program(const char * const *argv, const char *input)
{
	int in = memfd_create("in", MFD_CLOEXEC), out = memfd_create("out", MFD_CLOEXEC);
	posix_spawn_file_actions_t actions;
	struct contents output = { };
	int error, status;
	pid_t pid;

	if (in < 0 || out < 0 || pwrite(in, input, strlen(input), 0) < 0)
		die(STATUS_FAILED, "cannot run %s: %s", argv[0], strerror(errno));

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, in, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	error = posix_spawnp(&pid, argv[0], &actions, NULL, (char **)argv, environ);
	posix_spawn_file_actions_destroy(&actions);

	if (!error && waitpid(pid, &status, 0) == pid && !status)
		output = read_output(out);

	close(in);
	close(out);
	errno = error;

	return output;
}
