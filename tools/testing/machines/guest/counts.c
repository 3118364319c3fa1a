// SPDX-License-Identifier: GPL-2.0-only
/*
 * Linked into ch45xctl for "make coverage". It tells gcov to write its counts below the folder
 * COUNTS, and to keep quiet if it cannot, as when a test runs the program as another user.
 */

#include <stdlib.h>
#include <unistd.h>

#ifndef COUNTS
#define COUNTS	"."
#endif

static void __attribute__((constructor)) set_up_gcov(void)
{
	setenv("GCOV_PREFIX", COUNTS, 1);
}

/* gcov writes its counts after all other destructors. */
static void __attribute__((destructor)) silence_gcov(void)
{
	close(STDERR_FILENO);
}
