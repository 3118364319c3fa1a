/* SPDX-License-Identifier: GPL-2.0-only */
/* Show a text for some time, and then what was there before: "ch45xctl text --for". */
#ifndef TIMED_H
#define TIMED_H

#include "../panel/panel.h"

bool show_for(const struct panel *panel, const char *text, int ms);

#endif
