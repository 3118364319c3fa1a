// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print the findings of "ch45xctl doctor" on standard output, each as one line with a tag in
 * front, and count the faults among them.
 */

#include <stdarg.h>
#include <stdio.h>

#include "doctor.h"

static int nr_faults;

PRINTF(2, 0) static void report(const char *tag, const char *format, va_list args)
{
	printf("  %-6s", tag);
	vprintf(format, args);
	putchar('\n');
}

/* Print that a check has passed. */
void passed(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report("ok", format, args);
	va_end(args);
}

/* Print something that the user should know, but that is not a fault. */
void remark(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report("note", format, args);
	va_end(args);
}

/* Print a fault and count it. Any fault makes doctor end with STATUS_FAULT_FOUND. */
void fault(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report("FAULT", format, args);
	va_end(args);

	nr_faults++;
}

/* Print how to fix the fault that was just printed. */
void advise(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report("fix", format, args);
	va_end(args);
}

int faults_found(void)
{
	return nr_faults;
}
