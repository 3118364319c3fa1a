/* SPDX-License-Identifier: GPL-2.0-only */
/* Show test text or segment patterns on a display, and restore what it showed before. */
#ifndef LOAN_H
#define LOAN_H

#include "panel.h"

void loan_begin(const struct panel *panel);
void loan_end(void);
void loan_show_text(const char *text);
void loan_show_patterns(const char *words);

#endif
