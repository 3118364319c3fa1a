/* SPDX-License-Identifier: GPL-2.0-only */
/* What the top floor calls in the display. */
#ifndef CH45X_DISPLAY_API_H
#define CH45X_DISPLAY_API_H

#include "../core/panel.h"

struct ch45x_display;

void ch45x_scan_prepare(struct ch45x *ch);
int ch45x_display_probe(struct ch45x *ch, struct ch45x_display **result);
void ch45x_display_resume(struct ch45x_display *display);
int ch45x_leds_probe(struct ch45x *ch);

#endif
