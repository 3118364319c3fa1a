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
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../base/input.h"
#include "content.h"
#include "lock.h"
#include "timed.h"

#define MAX_LAYERS	8
#define RELOCK_MS	200
#define GROUP_MAY_WRITE	0020

/**
 * struct stack - the contents of the shared file
 * @covered: what the display showed before the first timed text
 * @count: how many of @layers are in use
 * @layers: the timed texts. The last is on top, and is shown. Each ends before the one below it.
 *	A layer's @ends is from time_now(), and its @owner is the process that will take it away.
 */
struct stack {
	struct content covered;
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
		/* A panel that is bound again has a new inode, and so starts with a new file. */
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

/* Write @stack to the file @fd, and unlock that. */
static void store_stack(const struct stack *stack, int fd)
{
	if (pwrite(fd, stack, sizeof(*stack), 0) != sizeof(*stack))
		complain("cannot save the text that was there before, as the disk is full");
	flock(fd, LOCK_UN);
}

/* Drop the layers that end by @time, that of this process, and those whose owner was killed. */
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

	/* A layer that ends before this one can never be seen again. */
	drop_layers(&stack, ends);
	stack.count = MIN(stack.count + 1, MAX_LAYERS);
	top = &stack.layers[stack.count - 1];

	written = display_keep_showing(panel, text, &last_error);
	top->ends = ends;
	top->owner = getpid();
	content_read(&top->content, panel);
	store_stack(&stack, fd);

	return written;
}

/* Drop the layer of this process, and show what that uncovers. Return false after an error. */
static bool pop_text(int fd, const struct panel *panel)
{
	static struct stack stack;
	bool written = true;

	load_stack(&stack, fd, panel);
	if (stack.count) {
		drop_layers(&stack, time_now());
		written = content_show(stack.count ? &stack.layers[stack.count - 1].content :
						     &stack.covered, panel);
	}
	store_stack(&stack, fd);

	return written;
}

/*
 * Show @text for @ms milliseconds, or until a stop signal, with the clock kept away. Then put back
 * what was there before, unless something newer has come. Return false if a write has failed.
 */
bool show_for(const struct panel *panel, const char *text, int ms)
{
	int fd = open_stack(panel), lock = lock_open(panel);
	bool locked = lock_against_clock(lock), written;
	int64_t ends = time_now() + ms * NS_PER_MS;

	written = push_text(fd, panel, text, ends);

	/* Another program has the lock. Take it if that program lets go before we have finished. */
	while (!locked && !stop_requested() && time_now() + RELOCK_MS * NS_PER_MS < ends) {
		pause_for_ms(RELOCK_MS / 2);
		locked = lock_against_clock(lock);
	}
	pause_until(ends);

	if (!pop_text(fd, panel))
		written = false;
	close(lock);
	close(fd);

	return written;
}
