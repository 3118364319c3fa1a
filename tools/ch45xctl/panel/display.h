/* SPDX-License-Identifier: GPL-2.0-only */
/* A display's files. A function that has no way to return a failure exits with it. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include "panel.h"

#define MAX_TEXT	2048
/* Holds what any file but a font gives, as a string */
#define VALUE_SIZE	(MAX_TEXT + 2)

int display_read(const struct panel *panel, const char *name, char *value);
int display_number(const struct panel *panel, const char *name);
void display_write(const struct panel *panel, const char *name, const char *value);
void display_set(const struct panel *panel, const char *name, int number);
int display_try_show(const struct panel *panel, const char *text, size_t len);
bool display_keep_showing(const struct panel *panel, const char *text, int *last_error);
bool display_has_patterns(const struct panel *panel);
bool display_trigger(const struct panel *panel, char *trigger);

#endif
