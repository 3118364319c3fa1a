/* SPDX-License-Identifier: GPL-2.0-only */
/* Notice each write to a display's "message" file, even one of the text that it shows already. */
#ifndef WATCH_H
#define WATCH_H

#include "../panel/panel.h"

int watch_message(const struct panel *panel);
bool was_written(int watch);

#endif
