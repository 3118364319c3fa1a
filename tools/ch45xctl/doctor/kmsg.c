// SPDX-License-Identifier: GPL-2.0-only
/* Find in the kernel's log why the driver's probe of a device failed, for "ch45xctl doctor". */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../files/files.h"
#include "kmsg.h"

/*
 * Return the rest of @text after @prefix, or NULL if @text does not begin with @prefix. @text may
 * be NULL, so that calls can be nested to match several prefixes in a row.
 */
static const char *after(const char *text, const char *prefix)
{
	return text && !strncmp(text, prefix, strlen(prefix)) ? text + strlen(prefix) : NULL;
}

/* Decode @text in place. The kernel writes backslashes and all but printable ASCII as \xNN. */
static void unescape(char *text)
{
	char *out = text;

	for (const char *p = text; *p; p++) {
		if (after(p, "\\x") && isxdigit((unsigned char)p[2]) &&
		    isxdigit((unsigned char)p[3])) {
			*out++ = strtol((char[]){ p[2], p[3], '\0' }, NULL, 16);
			p += 3;
		} else {
			*out++ = *p;
		}
	}

	*out = '\0';
}

/*
 * Update @history from one @record of /dev/kmsg, which is changed in place. A record has the form
 * "level,sequence,microseconds,flags;text\n". Records about other devices are ignored.
 *
 * When a probe fails, the driver usually logs the reason, and the driver core then logs only the
 * error number. So the core's line is kept only if the driver logged no reason before it.
 */
void history_add(struct history *history, char *record)
{
	char *text = strchr(record, ';');
	const char *message, *core_error;
	unsigned long long us;

	if (!text || sscanf(record, "%*u,%*u,%llu", &us) != 1)
		return;

	text++;
	text[strcspn(text, "\n")] = '\0';
	unescape(text);

	message = after(after(after(text, "ch45x "), history->device), ": ");
	/* The driver core's line has one of two forms, depending on the kernel's version. */
	core_error = after(message, "probe with driver ch45x ");
	if (!core_error)
		core_error = after(after(after(text, "ch45x: probe of "), history->device), " ");

	if (after(message, "error -")) {
		snprintf(history->probe_error, RECORD_SIZE, "%s", message);
		history->explained = true;
	} else if (core_error) {
		if (!history->explained)
			snprintf(history->probe_error, RECORD_SIZE, "%s", core_error);
		history->explained = false;
	}
}

/* Pass every record of the log to history_add(). Return 0, or -errno if it cannot be opened. */
int history_read(struct history *history)
{
	int fd = open(ROOT "/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char record[RECORD_SIZE];
	ssize_t len;

	if (fd < 0)
		return -errno;

	for (;;) {
		len = read(fd, record, sizeof(record) - 1);
		/* EPIPE means that unread records were overwritten; later ones can be read. */
		if (len < 0 && errno == EPIPE)
			continue;
		if (len <= 0)
			break;

		record[len] = '\0';
		history_add(history, record);
	}
	close(fd);

	return 0;
}
