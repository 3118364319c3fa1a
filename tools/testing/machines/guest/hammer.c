// SPDX-License-Identifier: GPL-2.0-only
/*
 * Use everything that the driver offers, from several processes at once, while
 * its devices come and go. It runs until it is killed, and counts what
 * succeeded in /tmp/hammer.
 */

#include <fcntl.h>
#include <glob.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define COUNT(array)	(sizeof(array) / sizeof(*(array)))
#define REST_US		120000	/* any less starves the guest of the time to unbind */
#define BURST		8

static void rest(void)
{
	usleep(rand() % REST_US);
}

/* Any one of the files that match */
static int open_any(const char *pattern, int flags)
{
	glob_t found;
	int fd;

	if (glob(pattern, GLOB_NOSORT, NULL, &found))
		return -1;

	fd = open(found.gl_pathv[rand() % found.gl_pathc], flags);
	globfree(&found);

	return fd;
}

static int use_sysfs(void)
{
	static const char * const writes[][2] = {
		{ "message", "a long text, 12:34.5" }, { "message", "1" },
		{ "scroll_step_ms", "20" }, { "segments", "1 2" }, { "blink", "0-1" },
		{ "blink_fast", "1" }, { "brightness", "0" }, { "brightness", "1" },
		{ "trigger", "timer" }, { "trigger", "heartbeat" }, { "delay_on", "20" },
		{ "delay_off", "20" }, { "map_seg7", NULL },
	};
	const char * const *what = writes[rand() % COUNT(writes)];
	char path[64], font[128] = { 1 };
	size_t len = what[1] ? strlen(what[1]) : sizeof(font);
	int i, fd, done = 0;

	snprintf(path, sizeof(path), "/sys/class/leds/*/%s", what[0]);
	fd = open_any(path, O_RDWR);
	for (i = 0; i < BURST && fd >= 0; i++) {
		done |= pwrite(fd, what[1] ?: font, len, 0) > 0 && pread(fd, path, 1, 0) > 0;
		usleep(rand() % (REST_US / BURST));
	}
	close(fd);

	return done;
}

static int use_evdev(void)
{
	int fd = open_any("/dev/input/event*", O_RDONLY | O_NONBLOCK), done;
	char events[256];

	rest();
	rest();
	done = read(fd, events, sizeof(events)) > 0;
	close(fd);

	return done;
}

static int use_gpio(void)
{
	struct gpio_v2_line_values values = { .bits = rand(), .mask = 3 };
	struct gpio_v2_line_request request = { .offsets = { 1, 6 }, .num_lines = 2 };
	int fd = -1, done = 0, tries;
	struct gpiochip_info info;

	request.config.flags = rand() % 2 ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT;

	/* Only ours: the others are the machine's own, and the rigs. */
	for (tries = 0; tries < BURST && fd < 0; tries++) {
		fd = open_any("/dev/gpiochip*", O_RDWR);
		if (ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &info) || strncmp(info.label, "panel", 5)) {
			close(fd);
			fd = -1;
		}
	}

	if (!ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request)) {
		done = !ioctl(request.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values);
		ioctl(request.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
		rest();
		done |= !ioctl(request.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values);
		close(request.fd);
	}
	close(fd);

	return done;
}

static int use_framebuffer(void)
{
	int fd = open_any("/dev/fb*", O_RDWR), done;
	char *pixels = mmap(NULL, 8, PROT_WRITE, MAP_SHARED, fd, 0);

	rest();
	done = write(fd, "frame", 5) > 0;
	if (pixels != MAP_FAILED) {
		pixels[0] = rand();
		munmap(pixels, 8);
	}
	close(fd);

	return done;
}

/*
 * With any driver, the watchdog core can leak if open() runs while a watchdog is
 * being registered, and crash while it is being unregistered. So that one call
 * takes turns with the test, by a token in a pipe.
 */
static int use_watchdog(void)
{
	int fd = -1, done, turn = open("/tmp/turn", O_RDWR);
	char token;

	if (read(turn, &token, 1) == 1) {
		fd = open_any("/dev/watchdog?", O_WRONLY);
		dprintf(turn, "\n");
	}
	close(turn);

	rest();
	done = write(fd, "V", 1) > 0;
	close(fd);

	return done;
}

static int use_keys(void)
{
	int fd = open_any("/sys/kernel/debug/chipsim/*/ctl", O_WRONLY);
	static const char * const acts[] = { "press 0 0 2", "release 0 0 2", "tap 0 1 3" };
	int done = dprintf(fd, "%s", acts[rand() % COUNT(acts)]) > 0;

	close(fd);

	return done;
}

int main(void)
{
	static int (* const users[])(void) = {
		use_sysfs, use_sysfs, use_evdev, use_gpio, use_framebuffer, use_watchdog, use_keys,
	};
	int fd = open("/tmp/hammer", O_RDWR | O_CREAT, 0644);
	unsigned int i, *counts;

	if (ftruncate(fd, COUNT(users) * sizeof(*counts)))
		return 1;
	counts = mmap(NULL, getpagesize(), PROT_WRITE, MAP_SHARED, fd, 0);

	for (i = 0; i < COUNT(users) - 1 && fork(); i++)
		;

	for (srand(i); ; rest())
		counts[i] += users[i]();
}
