/* SPDX-License-Identifier: GPL-2.0-only */
/* Show test text or segment patterns on a display, and restore what it showed before. */
#ifndef PREVIEW_H
#define PREVIEW_H

#include "../panel/panel.h"

void preview_begin(const struct panel *panel);
void preview_end(void);
void preview_show_text(const char *text);
void preview_show_patterns(const char *words);

#endif
