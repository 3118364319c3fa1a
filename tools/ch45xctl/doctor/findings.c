// SPDX-License-Identifier: GPL-2.0-only
/* How doctor's checks report. */

#include <stdarg.h>
#include <stdio.h>

#include "doctor.h"

static int nr_faults;

#define DEFINE_REPORTER(function, tag, faults)	\
void function(const char *format, ...)		\
{						\
	va_list args;				\
						\
	va_start(args, format);			\
	report(tag, faults, format, args);	\
	va_end(args);				\
}

PRINTF(3, 0) static void report(const char *tag, int faults, const char *format, va_list args)
{
	printf("  %-6s", tag);
	vprintf(format, args);
	putchar('\n');
	nr_faults += faults;
}

DEFINE_REPORTER(fine, "ok", 0)
DEFINE_REPORTER(remark, "note", 0)
DEFINE_REPORTER(fault, "FAULT", 1)
DEFINE_REPORTER(advise, "fix", 0)

int faults_found(void)
{
	return nr_faults;
}
