// SPDX-License-Identifier: GPL-2.0-only
/*
 * Error messages, and allocation that ends the program when memory runs out.
 *
 * ch45xctl is short-lived, so it frees little. Memory that goes through keep() or comes from
 * text_of() lasts until the program ends, and nobody frees it.
 */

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

/* Print an error on standard error, after "ch45xctl: " and with a newline, and carry on. */
void complain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_error(format, args);
	va_end(args);
}

/* Print an error as complain() does, and exit with @status. */
void die(enum status status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_error(format, args);
	va_end(args);

	exit(status);
}

/* Return @allocation, the result of malloc() or the like. End the program if it is NULL. */
void *check_alloc(void *allocation)
{
	if (!allocation)
		die(STATUS_FAILED, "out of memory");

	return allocation;
}

/*
 * Take ownership of memory that is needed until the program ends, and return it. The caller must
 * not free it. End the program if @allocation is NULL.
 */
void *keep(void *allocation)
{
	/* The list only keeps the memory reachable, so that a leak checker does not report it. */
	static void **kept;
	static size_t count, capacity;

	if (count == capacity) {
		capacity = capacity ? 2 * capacity : 1;
		kept = check_alloc(reallocarray(kept, capacity, sizeof(*kept)));
	}
	kept[count++] = check_alloc(allocation);

	return allocation;
}

/* Format a string as sprintf() does. The result is never NULL, and lasts until the program ends. */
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

/* Flush standard output. End the program if this or any earlier write to it has failed. */
void flush_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		die(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
}
