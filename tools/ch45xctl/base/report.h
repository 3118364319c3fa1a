/* SPDX-License-Identifier: GPL-2.0-only */
/* Errors, and the exit statuses that go with them. */
#ifndef REPORT_H
#define REPORT_H

#include <stddef.h>
#include <stdnoreturn.h>

#define PRINTF(string, first)	__attribute__((format(printf, string, first)))
#define COUNT(array)		((int)(sizeof(array) / sizeof(*(array))))

enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_PANEL,
	STATUS_DENIED,
	STATUS_FAULT_FOUND,
};

PRINTF(1, 2) void complain(const char *format, ...);
PRINTF(2, 3) noreturn void die(enum status status, const char *format, ...);
void *must_have(void *allocation);
void *keep(void *allocation);
PRINTF(1, 2) char *text_of(const char *format, ...);
void flush_output(void);

#endif
