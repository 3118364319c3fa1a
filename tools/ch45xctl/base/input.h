/* SPDX-License-Identifier: GPL-2.0-only */
/* Wait for a line on standard input, for another file descriptor, or for a signal to stop. */
#ifndef INPUT_H
#define INPUT_H

#include <stdint.h>

#include "lines.h"

/* Times are in nanoseconds of CLOCK_MONOTONIC. */
#define NS_PER_MS	1000000LL
#define NS_PER_S	1000000000LL
#define NEVER		INT64_MAX

void catch_stop_signals(void);
bool stop_requested(void);
int64_t time_now(void);
bool ready_before(int fd, short events, int64_t deadline);
void pause_until(int64_t deadline);
void pause_for_ms(int ms);
bool input_comes_before(int fd);
bool input_has_ended(void);
struct lines *input_line(void);

#endif
