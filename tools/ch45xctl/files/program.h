/* SPDX-License-Identifier: GPL-2.0-only */
/* Run another program, such as dtc, without a shell, and collect its output. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include "store.h"

struct contents run_program(const char * const *argv, const char *input);

#endif
