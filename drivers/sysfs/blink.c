// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's files for blinking: "blink", a list of character positions, and
 * "blink_fast". Their callbacks run with the panel's lock held.
 */

#include <linux/bitmap.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "sysfs.h"

static ssize_t blink_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%*pbl\n", CH45X_MAX_DIGITS, display->canvas.blink.positions);
}

static int blink_store(struct ch45x_display *display, char *input)
{
	DECLARE_BITMAP(positions, CH45X_MAX_DIGITS) = { };
	int ret;

	/* The kernel's parser would take the first of several lines and drop the rest. */
	strreplace(input, '\n', ',');

	ret = bitmap_parselist(input, positions, ch45x_num_chars(&display->canvas));
	if (ret)
		return ret;

	bitmap_copy(display->canvas.blink.positions, positions, CH45X_MAX_DIGITS);

	return ch45x_display_update_blink(display);
}
static DISPLAY_ATTR_RW(blink);

static ssize_t blink_fast_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%d\n", display->canvas.blink.fast);
}

static int blink_fast_store(struct ch45x_display *display, char *input)
{
	int ret;

	ret = kstrtobool(strim(input), &display->canvas.blink.fast);
	if (ret)
		return ret;

	return ch45x_display_update_blink(display);
}
static DISPLAY_ATTR_RW(blink_fast);

static struct attribute *ch45x_blink_attrs[] = {
	&ch45x_attr_blink.dev_attr.attr,
	&ch45x_attr_blink_fast.dev_attr.attr,
	NULL
};

const struct attribute_group ch45x_blink_group = {
	.attrs = ch45x_blink_attrs,
};
