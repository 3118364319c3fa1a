// SPDX-License-Identifier: GPL-2.0-only
/* How doctor's checks report. */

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

void fine(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report("ok", format, args);
	va_end(args);
}

void remark(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report("note", format, args);
	va_end(args);
}

void fault(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report("FAULT", format, args);
	va_end(args);

	nr_faults++;
}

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
