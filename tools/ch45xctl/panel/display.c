// SPDX-License-Identifier: GPL-2.0-only
/* A display's files. A function that has no way to return a failure exits with it. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

#define BOM	"\xef\xbb\xbf"

/* Return the length, as a message may hold NULs. */
int display_read(const struct panel *panel, const char *name, char *value)
{
	int len = read_text(panel->display, name, value, VALUE_SIZE);

	if (len < 0)
		exit(complain_of_file(-len, "read", panel->display, name));

	return len;
}

int display_number(const struct panel *panel, const char *name)
{
	char value[VALUE_SIZE];

	display_read(panel, name, value);

	return atoi(value);
}

void display_write(const struct panel *panel, const char *name, const char *value)
{
	int ret = write_file(panel->display, name, value, strlen(value));

	if (ret)
		exit(complain_of_file(-ret, "write", panel->display, name));
}

void display_set(const struct panel *panel, const char *name, int number)
{
	char value[sizeof("-2147483648\n")];

	sprintf(value, "%d\n", number);
	display_write(panel, name, value);
}

/* The driver drops one byte-order mark and one line ending, so with those it takes @text as is. */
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

/* For loops: report a bus error once, until it changes, and exit only for what cannot mend. */
bool display_keep_showing(const struct panel *panel, const char *text, int *last_error)
{
	int error = -display_try_show(panel, text, strlen(text));

	if (error && error != *last_error) {
		enum status status = complain_of_file(error, "write", panel->display, "message");

		if (status != STATUS_FAILED)
			exit(status);
	}
	*last_error = error;

	return !error;
}

/* Whether it has digits, and some segment of them is set */
bool display_has_patterns(const struct panel *panel)
{
	char words[VALUE_SIZE];

	read_text(panel->display, "segments", words, sizeof(words));

	return strspn(words, "0 ") < strlen(words);
}

/* Whether an LED trigger drives the brightness; its name goes in @trigger, of VALUE_SIZE. */
bool display_trigger(const struct panel *panel, char *trigger)
{
	char list[16384];
	char *name;

	read_text(panel->display, "trigger", list, sizeof(list));
	name = strchr(list, '[');
	if (!name)
		return false;

	snprintf(trigger, VALUE_SIZE, "%.*s", (int)strcspn(name + 1, "]"), name + 1);

	return strcmp(trigger, "none") != 0;
}
