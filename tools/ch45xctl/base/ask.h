/* SPDX-License-Identifier: GPL-2.0-only */
/* Ask the user questions on standard error, and read the answers from standard input. */
#ifndef ASK_H
#define ASK_H

#include "report.h"

PRINTF(1, 2) void say(const char *format, ...);
PRINTF(1, 2) const char *ask(const char *format, ...);
const char *try_answer(void);
const char *answer(void);

#endif
