/* SPDX-License-Identifier: GPL-2.0-only */
/* Error messages, exit statuses, and allocation that ends the program when memory runs out. */
#ifndef REPORT_H
#define REPORT_H

#include <stddef.h>
#include <stdnoreturn.h>

#define PRINTF(string, first)	__attribute__((format(printf, string, first)))
#define COUNT(array)		((int)(sizeof(array) / sizeof(*(array))))

/* The exit statuses of ch45xctl. --help and the man page give their numbers. */
enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,		/* wrong usage or input */
	STATUS_NO_PANEL,	/* no such panel (a chip with its LEDs and keys) */
	STATUS_DENIED,		/* permission denied */
	STATUS_FAULT_FOUND,	/* the command doctor or selftest found a fault */
};

PRINTF(1, 2) void complain(const char *format, ...);
PRINTF(2, 3) noreturn void die(enum status status, const char *format, ...);
void *check_alloc(void *allocation);
void *keep(void *allocation);
PRINTF(1, 2) char *text_of(const char *format, ...);
void flush_output(void);

#endif
