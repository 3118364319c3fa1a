// SPDX-License-Identifier: GPL-2.0-only
/*
 * All files that a display has in sysfs, beside those of any LED. They are
 * described in Documentation/ABI/testing/sysfs-class-led-driver-ch45x.
 */

#include <linux/stddef.h>

#include "api.h"
#include "sysfs.h"

const struct attribute_group *ch45x_display_groups[] = {
	&ch45x_message_group,
	&ch45x_font_group,
	&ch45x_glyphs_group,
	&ch45x_blink_group,
	NULL
};
