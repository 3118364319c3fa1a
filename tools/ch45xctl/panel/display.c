// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read and write the sysfs files of a panel's display, such as "message" and "brightness". A panel
 * is one device of the ch45x driver, and its display is a folder in /sys/class/leds.
 */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../base/input.h"
#include "display.h"

#define BOM	"\xef\xbb\xbf"

/*
 * Read the file @name into @value, which holds VALUE_SIZE bytes, and drop the final newline. Return
 * the length, because a message may contain NULs. Exit if the file cannot be read.
 */
int display_read(const struct panel *panel, const char *name, char *value)
{
	int len = read_text(panel->display, name, value, VALUE_SIZE);

	if (len < 0)
		exit(complain_of_file(-len, "read", panel->display, name));

	return len;
}

/* Return the number in the file @name. Exit if the file cannot be read. */
int display_number(const struct panel *panel, const char *name)
{
	char value[VALUE_SIZE];

	display_read(panel, name, value);

	return atoi(value);
}

/* Write the string @value to the file @name. Exit if the write fails. */
void display_write(const struct panel *panel, const char *name, const char *value)
{
	int ret = write_file(panel->display, name, value, strlen(value));

	if (ret)
		exit(complain_of_file(-ret, "write", panel->display, name));
}

/* Write @number to the file @name. Exit if the write fails. */
void display_set(const struct panel *panel, const char *name, int number)
{
	char value[sizeof("-2147483648\n")];

	sprintf(value, "%d\n", number);
	display_write(panel, name, value);
}

/*
 * Make the @len bytes of @text the display's message, unaltered. The driver strips one byte-order
 * mark and one line ending from what is written, so one of each is added for it to strip. Return 0
 * or a negative errno, and print nothing.
 */
int display_try_show(const struct panel *panel, const char *text, size_t len)
{
	char data[MAX_TEXT + sizeof(BOM "\r\n")];
	char *end;

	if (len > MAX_TEXT)
		return -EMSGSIZE;

	end = stpcpy(data, BOM);
	end = mempcpy(end, text, len);
	end = stpcpy(end, "\r\n");

	return write_file(panel->display, "message", data, end - data);
}

/* Show @text, and return whether that worked. Errors are dealt with as survive_error() says. */
bool display_keep_showing(const struct panel *panel, const char *text, int *last_error)
{
	int error = -display_try_show(panel, text, strlen(text));

	return survive_error(error, last_error, "write", panel->display, "message");
}

/*
 * Return whether the "segments" file shows any segment of a digit as set. A dot matrix has no such
 * file, so the result for one is false.
 */
bool display_has_patterns(const struct panel *panel)
{
	char words[VALUE_SIZE];

	read_text(panel->display, "segments", words, sizeof(words));

	return strspn(words, "0 ") < strlen(words);
}

/* Return whether the text is scrolling, and has not gone by once yet. */
bool display_is_on_first_pass(const struct panel *panel)
{
	return display_number(panel, "scrolling") && !display_number(panel, "scroll_passes");
}

/*
 * Sleep until the text has scrolled by once, or at most until @deadline, a time from time_now().
 * The driver wakes poll() on "scroll_passes" when a pass ends, if the file has been read before.
 */
void display_wait_for_pass(const struct panel *panel, int64_t deadline)
{
	char path[PATH_MAX], first_digit;
	int fd = open(join(path, panel->display, "scroll_passes"), O_RDONLY | O_CLOEXEC);

	if (read(fd, &first_digit, 1) == 1 && first_digit == '0')
		ready_before(fd, POLLPRI, deadline);
	close(fd);
}

/*
 * Return whether an LED trigger controls the brightness of the display or the single LED that has
 * the sysfs @folder. If so, its name is stored in @trigger, which holds VALUE_SIZE bytes.
 */
bool led_trigger(const char *folder, char *trigger)
{
	char list[16384];
	char *name;

	/* The file lists every trigger, with the active one in brackets. */
	read_text(folder, "trigger", list, sizeof(list));
	name = strchr(list, '[');
	if (!name)
		return false;

	snprintf(trigger, VALUE_SIZE, "%.*s", (int)strcspn(name + 1, "]"), name + 1);

	return strcmp(trigger, "none") != 0;
}
