/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ calls for a panel's display of digits or dots, at probe, resume and shutdown. */
#ifndef CH45X_DISPLAY_API_H
#define CH45X_DISPLAY_API_H

#include "../core/panel.h"

struct ch45x_display;

int ch45x_display_probe(struct ch45x *ch, const struct attribute_group **groups,
			struct ch45x_display **result);
void ch45x_display_resume(struct ch45x_display *display);
void ch45x_display_end_blink(struct ch45x_display *display);

#endif
