/* SPDX-License-Identifier: GPL-2.0-only */
/* Wait for a line on standard input, for another file descriptor, or for a signal to stop. */
#ifndef INPUT_H
#define INPUT_H

#include <time.h>

#include "lines.h"

void catch_stop_signals(void);
bool stop_requested(void);
void pause_for(struct timespec time);
bool input_comes_before(int fd);
bool input_has_ended(void);
struct lines *input_line(void);

#endif
