// SPDX-License-Identifier: GPL-2.0-only
/* Run another program, such as dtc, without a shell, and collect its output. */

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../base/report.h"
#include "program.h"

/* Return the whole contents of the file @fd. The data is NULL if the file cannot be read. */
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
 * Run the command @argv, which is looked for in PATH, with @input as its standard input. Wait for
 * it, and return its standard output, which lasts until ch45xctl ends. Its errors go to our
 * standard error.
 *
 * If the command fails, the data is NULL. errno then says why it could not start, or is 0 if it
 * did start. ch45xctl itself ends only if it cannot make the in-memory files for input and
 * output.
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
