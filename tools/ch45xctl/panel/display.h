/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Read and write the sysfs files of a panel's display, such as "message" and "brightness". A panel
 * is one device of the ch45x driver. A function that has no way to return an error exits.
 */
#ifndef DISPLAY_H
#define DISPLAY_H

#include "panel.h"

/* The longest message that the driver accepts, in bytes */
#define MAX_TEXT	2048
/* A buffer of this size holds any of the display's values but a font, with a newline and a NUL. */
#define VALUE_SIZE	(MAX_TEXT + 2)

int display_read(const struct panel *panel, const char *name, char *value);
int display_number(const struct panel *panel, const char *name);
void display_write(const struct panel *panel, const char *name, const char *value);
void display_set(const struct panel *panel, const char *name, int number);
int display_try_show(const struct panel *panel, const char *text, size_t len);
bool display_keep_showing(const struct panel *panel, const char *text, int *last_error);
bool display_has_patterns(const struct panel *panel);
bool display_is_on_first_pass(const struct panel *panel);
void display_wait_for_pass(const struct panel *panel, int64_t deadline);
bool led_trigger(const char *folder, char *trigger);

#endif
