// SPDX-License-Identifier: GPL-2.0-only
/*
 * Wait for a line on standard input, for another file descriptor, or for some time to pass.
 *
 * The "stop signals" are those, such as Ctrl-C, that ask the program to end. After
 * catch_stop_signals() they only end the wait, so that a command can clean up before it exits.
 */

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include "input.h"
#include "report.h"

/* A line that goes on for this long after its fault is taken to have no end. */
#define MAX_SKIPPED	(1024 * 1024)

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
static atomic_bool stopping;

/* Standard input has its own buffer here, because poll() cannot see bytes in stdio's buffer. */
static struct {
	unsigned char bytes[4096];
	ssize_t len;
	ssize_t next;		/* the index of the first byte not yet fed to @lines */
	bool ended;		/* by the end of the file, or by a stop signal */
	bool line_ready;	/* @lines holds a line that input_line() has not returned yet */
	struct lines lines;
} input;

static void note_signal(int number)
{
	stopping = number;
}

/*
 * Keep the stop signals from killing the program. From now on they are blocked except during a
 * wait in this file. A stop signal ends that wait and all later ones, and makes stop_requested()
 * true. SIGPIPE is ignored, so that a closed pipe does not kill the program either.
 */
void catch_stop_signals(void)
{
	const struct sigaction action = { .sa_handler = note_signal };
	sigset_t blocked;

	sigemptyset(&blocked);
	for (int i = 0; i < COUNT(stop_signals); i++) {
		/* Leave SIGHUP ignored if it already is, as it is under nohup. */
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

/*
 * Wait until one of @fds is ready, @time has passed or a stop signal arrives. A NULL @time means
 * no limit. ppoll() unblocks the signals only while it waits, so none can slip in between the
 * test of "stopping" and the wait.
 */
static void wait_for(struct pollfd *fds, int count, const struct timespec *time)
{
	sigset_t none;

	sigemptyset(&none);
	if (!stopping && ppoll(fds, count, time, &none) < 0 && errno != EINTR)
		die(STATUS_FAILED, "cannot wait: %s", strerror(errno));
}

int64_t time_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/*
 * Wait until @fd has one of the poll() @events, or an error, and return true. Return false if the
 * time @deadline, which may be NEVER, or a stop signal comes first.
 */
bool ready_before(int fd, short events, int64_t deadline)
{
	struct pollfd file = { .fd = fd, .events = events };
	int64_t left = MAX(0, deadline - time_now());
	const struct timespec time = { left / NS_PER_S, left % NS_PER_S };

	wait_for(&file, 1, deadline == NEVER ? NULL : &time);

	return file.revents;
}

/* Sleep until the time @deadline, or until a stop signal arrives. */
void pause_until(int64_t deadline)
{
	ready_before(-1, 0, deadline);
}

void pause_for_ms(int ms)
{
	pause_until(time_now() + ms * NS_PER_MS);
}

/*
 * Wait for standard input, read what it has into the buffer, and return true. A stop signal
 * counts as the end of the input. If @fd is ready, return false and read nothing. A read error
 * ends the program.
 */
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

/*
 * Wait for standard input and for @fd, which may be -1 for none. Return false if @fd becomes
 * readable first. Return true once input_line() can return without waiting: a line is complete,
 * the input has ended, or a stop signal has arrived.
 */
bool input_comes_before(int fd)
{
	while (!input.line_ready && !input.ended) {
		if (input.next < input.len) {
			input.line_ready = lines_feed(&input.lines, input.bytes[input.next++]);
			continue;
		}
		if (input.lines.nr_skipped > MAX_SKIPPED)
			die(STATUS_USAGE, "line %lu does not end, so this is not lines of text",
			    input.lines.number);

		if (!refill_buffer(fd))
			return false;
		if (input.ended && !stopping)
			input.line_ready = lines_finish(&input.lines);
	}

	return true;
}

/*
 * Return whether a wait has found the end of standard input, and every line has been taken. After
 * a stop signal the result is false.
 */
bool input_has_ended(void)
{
	return input.ended && !input.line_ready && !stopping;
}

/*
 * Wait for the next line of standard input, and return it. The line is valid until the next read;
 * check its @fault before using its text. Return NULL at the end of the input, or once a stop
 * signal has ended the wait.
 */
struct lines *input_line(void)
{
	input_comes_before(-1);
	if (!input.line_ready)
		return NULL;

	input.line_ready = false;

	return &input.lines;
}
