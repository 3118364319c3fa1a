/* SPDX-License-Identifier: GPL-2.0-only */
/* The names of alignments and fonts, which the device tree and sysfs share. */
#ifndef CH45X_WIRING_NAMES_H
#define CH45X_WIRING_NAMES_H

#include "wiring.h"

/* By enum ch45x_align */
extern const char * const ch45x_align_names[];

int ch45x_find_name(const char * const *names, unsigned int count, const char *name);
int ch45x_find_align(const char *name);
const char *ch45x_font_name(const struct ch45x_wiring *wiring, bool second);
int ch45x_find_font(const struct ch45x_wiring *wiring, const char *name);

#endif
