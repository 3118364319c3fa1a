// SPDX-License-Identifier: GPL-2.0-only
/*
 * Show a text for some time, and then what was there before: "ch45xctl text --for".
 *
 * Several of these commands can overlap, as when a volume key is pressed again and again. The
 * second must not take the first one's text for what was there before. So they share a small file,
 * with a stack of the timed texts and the content that those cover. Each command locks that file
 * while it changes the display.
 */

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/input.h"
#include "content.h"
#include "lock.h"
#include "timed.h"
#include "watch.h"

#define MAX_LAYERS	8
#define RELOCK_MS	100	/* how often to try for the display's lock */
#define GROUP_MAY_WRITE	0020

/**
 * struct stack - the contents of the shared file
 * @covered: what the display showed before the first timed text
 * @last_writer: the process that has last written a timed text, or put one back
 * @count: how many of @layers are in use
 * @layers: the timed texts. The last is on top, and is shown. Each ends before the one below it.
 *	A layer's @ends is from time_now(), and its @owner is the process that will take it away.
 */
struct stack {
	struct content covered;
	int64_t last_writer;
	unsigned int count;
	struct layer {
		int64_t ends;
		int64_t owner;
		struct content content;
	} layers[MAX_LAYERS];
};

/*
 * Open or make the file @path, for the users who may write the display's @message file. Return -1
 * if that fails, or if the file is from another user, who could put a text of their own into it.
 */
static int open_shared(const char *path, const struct stat *message)
{
	bool for_group = message->st_mode & GROUP_MAY_WRITE;
	int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	struct stat file;

	if (fd >= 0) {
		if (for_group && !fchown(fd, -1, message->st_gid))
			fchmod(fd, 0660);
		return fd;
	}

	fd = open(path, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	if (!fstat(fd, &file) && S_ISREG(file.st_mode) && file.st_nlink == 1 &&
	    (file.st_uid == geteuid() || (for_group && file.st_gid == message->st_gid)))
		return fd;

	close(fd);

	return -1;
}

/* Return the shared file of @panel. If it cannot be used, return one for this command alone. */
static int open_stack(const struct panel *panel)
{
	const char *folder = exists(ROOT "/dev", "shm") ? ROOT "/dev/shm" : ROOT "/tmp";
	char path[PATH_MAX], name[NAME_MAX + 1];
	struct stat message;
	int fd = -1;

	if (!stat(join(path, panel->display, "message"), &message)) {
		/* The inode tells the panels apart. It changes when the driver is reloaded. */
		sprintf(name, "ch45x-timed-text-%llu", (unsigned long long)message.st_ino);
		fd = open_shared(join(path, folder, name), &message);
	}

	return fd >= 0 ? fd : memfd_create("timed-text", MFD_CLOEXEC);
}

static bool is_valid(const struct stack *stack)
{
	if (stack->count > MAX_LAYERS || stack->covered.len > MAX_TEXT)
		return false;

	for (unsigned int i = 0; i < stack->count; i++)
		if (stack->layers[i].content.len > MAX_TEXT)
			return false;

	return true;
}

/*
 * Lock the file @fd, and read @stack from it. If the display does not show the top layer, something
 * newer has come. All layers are then dropped, and the newer content is the one to keep.
 */
static void load_stack(struct stack *stack, int fd, const struct panel *panel)
{
	struct content shown;

	flock(fd, LOCK_EX);
	if (pread(fd, stack, sizeof(*stack), 0) != sizeof(*stack) || !is_valid(stack))
		stack->count = 0;

	content_read(&shown, panel);
	if (!stack->count || !same_content(&shown, &stack->layers[stack->count - 1].content)) {
		stack->covered = shown;
		stack->count = 0;
	}
}

/* Write @stack to the file @fd, and unlock the file. */
static void store_stack(const struct stack *stack, int fd)
{
	if (pwrite(fd, stack, sizeof(*stack), 0) != sizeof(*stack))
		complain("cannot save what was there before: %s", strerror(errno));
	flock(fd, LOCK_UN);
}

/* Drop each layer that ends by @time, or that belongs to this process or to one that has died. */
static void drop_layers(struct stack *stack, int64_t time)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < stack->count; i++) {
		const struct layer *layer = &stack->layers[i];
		bool orphaned = kill(layer->owner, 0) && errno == ESRCH;

		if (layer->ends > time && layer->owner != getpid() && !orphaned)
			stack->layers[kept++] = *layer;
	}
	stack->count = kept;
}

/* Show @text as the top layer, until @ends. Return whether the write succeeded. */
static bool push_text(int fd, const struct panel *panel, const char *text, int64_t ends)
{
	static struct stack stack;
	struct layer *top;
	int last_error = 0;
	bool written;

	load_stack(&stack, fd, panel);

	/*
	 * Drop the layers that this one will outlast. If the stack is still full, replace its top.
	 */
	drop_layers(&stack, ends);
	stack.count = MIN(stack.count + 1, MAX_LAYERS);
	top = &stack.layers[stack.count - 1];

	written = display_keep_showing(panel, text, &last_error);
	top->ends = ends;
	top->owner = getpid();
	content_read(&top->content, panel);
	stack.last_writer = getpid();
	store_stack(&stack, fd);

	return written;
}

/*
 * Drop this process's layer, and if that was on top, show what was under it. @watch reports the
 * writes since the layer was pushed. Return false if a write fails.
 */
static bool pop_text(int fd, const struct panel *panel, int watch)
{
	static struct stack stack;
	const struct content *next = &stack.covered;
	bool written = true;
	int64_t old_top;

	load_stack(&stack, fd, panel);

	/* A write that is from no timed text is something newer, even if it is the same text. */
	if (stack.last_writer == getpid() && was_written(watch))
		stack.count = 0;

	if (stack.count) {
		old_top = stack.layers[stack.count - 1].owner;
		drop_layers(&stack, time_now());
		if (stack.count)
			next = &stack.layers[stack.count - 1].content;

		if (!stack.count || stack.layers[stack.count - 1].owner != old_top) {
			written = content_show(next, panel);
			stack.last_writer = getpid();
		}
	}
	store_stack(&stack, fd);

	return written;
}

/*
 * Show @text for @ms milliseconds, or until a stop signal. Then put back what was there before,
 * unless something newer has come. Meanwhile hold the display's lock, which keeps "ch45xctl clock"
 * from writing. Return false if a write has failed.
 */
bool show_for(const struct panel *panel, const char *text, int ms)
{
	int fd = open_stack(panel), lock = lock_open(panel), watch;
	bool locked = lock_against_clock(lock), written;
	int64_t ends = time_now() + ms * NS_PER_MS;

	written = push_text(fd, panel, text, ends);
	watch = watch_message(panel);

	/* If another program has the display's lock, keep trying: it may let go before we end. */
	while (!locked && !stop_requested() && time_now() + 2 * RELOCK_MS * NS_PER_MS < ends) {
		pause_for_ms(RELOCK_MS);
		locked = lock_against_clock(lock);
	}
	pause_until(ends);

	if (!pop_text(fd, panel, watch))
		written = false;
	close(lock);
	close(watch);
	close(fd);

	return written;
}
