// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's first process: it makes the system calls that the host asks for.
 *
 * It talks through QEMU's semihosting, which stops the whole machine while it
 * waits. So no guest time passes between two requests, however slow the host.
 */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <linux/types.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define SYS_OPEN	1
#define SYS_WRITE	5
#define SYS_READ	6
#define DATA_SIZE	(4 << 20)

/* A request is followed by a path or command, a NUL, and data; a reply by data. */
struct header {
	__s64 number;		/* a descriptor or a time; in a reply, the result or -errno */
	__s64 extra;		/* flags or an ioctl; in a reply, when the call began, in ns */
	__u32 op;
	__u32 len;
};

static char *data;

static long semihost(long op, long a, long b, long c)
{
	long block[] = { a, b, c };
#ifdef __aarch64__
	register long result asm("x0") = op;
	register long *args asm("x1") = block;

	asm volatile("hlt 0xf000" : "+r"(result) : "r"(args) : "memory");
#else
	register long result asm("r0") = op;
	register long *args asm("r1") = block;

	asm volatile("svc 0xab" : "+r"(result) : "r"(args) : "memory");
#endif
	return result;
}

static void exchange(long op, long host_fd, void *buf, long len)
{
	while (len) {
		long left = semihost(op, host_fd, (long)buf, len);

		if (left < 0 || left == len)
			exit(1);
		buf += len - left;
		len = left;
	}
}

static long read_all(int fd, struct header *reply)
{
	long got;

	while ((got = read(fd, data + reply->len, DATA_SIZE - reply->len)) > 0)
		reply->len += got;

	return got;
}

/* Output goes to a file, so that what a command leaves running cannot hold us up. */
static long run(struct header *reply)
{
	char *const argv[] = { "sh", "-c", data, NULL };
	int status = 0, fd = memfd_create("output", MFD_CLOEXEC);
	posix_spawn_file_actions_t actions;
	pid_t pid;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_adddup2(&actions, fd, 1);
	posix_spawn_file_actions_adddup2(&actions, fd, 2);
	errno = posix_spawn(&pid, "/bin/sh", &actions, NULL, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	if (errno)
		return -1;

	waitpid(pid, &status, 0);
	reply->len = pread(fd, data, DATA_SIZE, 0);
	close(fd);

	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* Map a page of a file, store the data there, and keep the mapping until the next time. */
static long store(int fd, const char *payload, long len)
{
	static void *page = MAP_FAILED;

	if (page != MAP_FAILED)
		munmap(page, getpagesize());

	page = len ? mmap(NULL, getpagesize(), PROT_WRITE, MAP_SHARED, fd, 0) : MAP_FAILED;
	if (page == MAP_FAILED)
		return len ? -1 : 0;

	memcpy(page, payload, len);

	return len;
}

static long serve(const struct header *request, struct header *reply)
{
	struct timespec time = { request->number / 1000, request->number % 1000 * 1000000 };
	char *payload = data + strlen(data) + 1;
	long len = data + request->len - payload;
	int fd = request->number;

	switch (request->op) {
	case 'o':
		return open(data, request->extra | O_CLOEXEC, 0755);
	case 'c':
		return close(fd);
	case 'r':
		return read_all(fd, reply);
	case 'w':
		return write(fd, payload, len);
	case 'i':
		reply->len = len;
		return ioctl(fd, request->extra, memmove(data, payload, len));
	case 'm':
		return store(fd, payload, len);
	case 's':
		return nanosleep(&time, NULL);
	case 'x':
		return run(reply);
	}

	errno = EINVAL;

	return -1;
}

int main(void)
{
	char in_name[] = "requests", out_name[] = "replies";
	long in, out;

	/* QEMU cannot take a page fault on our behalf. */
	data = mmap(NULL, DATA_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (data == MAP_FAILED || mlockall(MCL_CURRENT))
		return 1;
	memset(data, 0, DATA_SIZE);

	in = semihost(SYS_OPEN, (long)in_name, 1, strlen(in_name));
	out = semihost(SYS_OPEN, (long)out_name, 5, strlen(out_name));

	for (;;) {
		struct header request = { }, reply = { };
		struct timespec now;

		exchange(SYS_READ, in, &request, sizeof(request));
		exchange(SYS_READ, in, data, request.len);

		clock_gettime(CLOCK_MONOTONIC, &now);
		reply.number = serve(&request, &reply);
		reply.extra = now.tv_sec * 1000000000LL + now.tv_nsec;
		if (reply.number < 0)
			reply.number = -errno;

		while (waitpid(-1, NULL, WNOHANG) > 0)
			;

		exchange(SYS_WRITE, out, &reply, sizeof(reply));
		exchange(SYS_WRITE, out, data, reply.len);
	}
}
