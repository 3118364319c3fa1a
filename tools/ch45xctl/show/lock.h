/* SPDX-License-Identifier: GPL-2.0-only */
/* The flock on a display's "message" file, with which a program keeps the clock away. */
#ifndef LOCK_H
#define LOCK_H

#include "../panel/panel.h"

int lock_open(const struct panel *panel);
bool lock_against_clock(int fd);

#endif
