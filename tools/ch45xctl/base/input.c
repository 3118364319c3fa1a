// SPDX-License-Identifier: GPL-2.0-only
/* Waiting: for a line on standard input, for another descriptor, or for a signal to stop. */

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "input.h"
#include "report.h"

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
static atomic_bool stopping;

/* Not stdio, whose buffer poll() cannot see */
static struct {
	unsigned char bytes[4096];
	ssize_t len;
	ssize_t next;
	bool ended;
	bool line_ready;
	struct lines lines;
} input;

static void note_signal(int number)
{
	stopping = number;
}

/* From here on these signals are held back until a wait, and end that wait. */
void catch_stop_signals(void)
{
	const struct sigaction action = { .sa_handler = note_signal };
	sigset_t blocked;

	sigemptyset(&blocked);
	for (int i = 0; i < COUNT(stop_signals); i++) {
		/* As under nohup */
		if (stop_signals[i] == SIGHUP && signal(SIGHUP, SIG_IGN) == SIG_IGN)
			continue;

		sigaddset(&blocked, stop_signals[i]);
		sigaction(stop_signals[i], &action, NULL);
	}

	sigprocmask(SIG_BLOCK, &blocked, NULL);
	signal(SIGPIPE, SIG_IGN);
}

bool stop_requested(void)
{
	return stopping;
}

static void wait_for(struct pollfd *fds, int count, const struct timespec *time)
{
	sigset_t none;

	sigemptyset(&none);
	if (!stopping && ppoll(fds, count, time, &none) < 0 && errno != EINTR)
		die(STATUS_FAILED, "cannot wait: %s", strerror(errno));
}

void pause_for(struct timespec time)
{
	wait_for(NULL, 0, &time);
}

/* Read what there is, unless @fd is ready first. */
static bool refill_buffer(int fd)
{
	struct pollfd fds[] = {
		{ .fd = STDIN_FILENO, .events = POLLIN },
		{ .fd = fd, .events = POLLIN },
	};

	wait_for(fds, COUNT(fds), NULL);
	if (fds[1].revents)
		return false;

	input.next = 0;
	if (stopping)
		input.len = 0;
	else
		input.len = read(STDIN_FILENO, input.bytes, sizeof(input.bytes));
	if (input.len < 0)
		die(STATUS_FAILED, "cannot read standard input: %s", strerror(errno));

	input.ended = !input.len;

	return true;
}

/* Wait until a line is complete or the input has ended (true), or until @fd is ready (false). */
bool input_comes_before(int fd)
{
	while (!input.line_ready && !input.ended) {
		if (input.next < input.len) {
			input.line_ready = lines_feed(&input.lines, input.bytes[input.next++]);
			continue;
		}

		if (!refill_buffer(fd))
			return false;
		if (input.ended && !stopping)
			input.line_ready = lines_finish(&input.lines);
	}

	return true;
}

bool input_has_ended(void)
{
	return input.ended && !input.line_ready && !stopping;
}

/* The next line; NULL at the end of the input, or after a signal to stop */
struct lines *input_line(void)
{
	input_comes_before(-1);
	if (!input.line_ready)
		return NULL;

	input.line_ready = false;

	return &input.lines;
}
