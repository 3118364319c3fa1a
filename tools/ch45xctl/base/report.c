// SPDX-License-Identifier: GPL-2.0-only
/* Errors, and the exit statuses that go with them. */

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"

PRINTF(1, 0) static void print_error(const char *format, va_list args)
{
	fputs("ch45xctl: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
}

void complain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_error(format, args);
	va_end(args);
}

void die(enum status status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_error(format, args);
	va_end(args);

	exit(status);
}

void *must_have(void *allocation)
{
	if (!allocation)
		die(STATUS_FAILED, "out of memory");

	return allocation;
}

/* Take over memory that is needed until the program ends, and so is never freed. */
void *keep(void *allocation)
{
	/* The list is only there to tell a leak checker so. */
	static void **kept;
	static size_t count, capacity;

	if (count == capacity) {
		capacity = capacity ? 2 * capacity : 1;
		kept = must_have(reallocarray(kept, capacity, sizeof(*kept)));
	}
	kept[count++] = must_have(allocation);

	return allocation;
}

/* A short text, which lasts until the program ends */
char *text_of(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);

	return keep(text);
}

void flush_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		die(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
}
