// SPDX-License-Identifier: GPL-2.0-only
/* The files for blinking. */

#include <linux/bitmap.h>

#include "sysfs.h"

static ssize_t blink_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%*pbl\n", CH45X_MAX_DIGITS, display->blink.positions);
}

static int ch45x_set_blink(struct ch45x_display *display, char *input)
{
	DECLARE_BITMAP(positions, CH45X_MAX_DIGITS) = { };
	int ret;

	/* The kernel's parser would take the first of several lines and drop the rest. */
	strreplace(input, '\n', ',');

	ret = bitmap_parselist(input, positions, ch45x_num_chars(display));
	if (ret)
		return ret;

	bitmap_copy(display->blink.positions, positions, CH45X_MAX_DIGITS);

	return ch45x_display_set_blink(display);
}

CH45X_ATTR_RW(blink);

static ssize_t blink_fast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%d\n", display->blink.fast);
}

static int ch45x_set_blink_fast(struct ch45x_display *display, char *input)
{
	return kstrtobool(strim(input), &display->blink.fast) ?: ch45x_display_set_blink(display);
}

CH45X_ATTR_RW(blink_fast);

static struct attribute *ch45x_blink_attrs[] = {
	&dev_attr_blink.attr,
	&dev_attr_blink_fast.attr,
	NULL
};

const struct attribute_group ch45x_blink_group = {
	.attrs = ch45x_blink_attrs,
};
