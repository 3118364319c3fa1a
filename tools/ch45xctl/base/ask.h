/* SPDX-License-Identifier: GPL-2.0-only */
/* Questions for the user. They go to standard error, as standard output is for the result. */
#ifndef ASK_H
#define ASK_H

#include "report.h"

PRINTF(1, 2) void say(const char *format, ...);
PRINTF(1, 2) const char *ask(const char *format, ...);
const char *try_answer(void);
const char *answer(void);

#endif
