// SPDX-License-Identifier: GPL-2.0-only
/* The files for the message, and for how it stands or scrolls. */

#include "sysfs.h"

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	if (display->len)
		memcpy(buf, display->message, display->len);

	return display->len + sysfs_emit_at(buf, display->len, "\n");
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	return ch45x_display_set_message(to_display(dev), buf, count) ?: count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%u\n", display->style.step_ms);
}

static int ch45x_set_scroll_step_ms(struct ch45x_display *display, char *input)
{
	unsigned int step_ms;
	int ret;

	ret = kstrtouint(strim(input), 10, &step_ms);
	if (ret)
		return ret;

	ch45x_timing_set_step(display, step_ms);

	/* The next step may be due at once. If the bus fails then, the new speed holds anyway. */
	ch45x_display_redraw(display);

	return 0;
}

CH45X_ATTR_RW(scroll_step_ms);

static ssize_t scroll_gap_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%u\n", display->style.gap);
}

static int ch45x_set_scroll_gap(struct ch45x_display *display, char *input)
{
	u32 gap;

	if (kstrtou32(strim(input), 10, &gap) || gap > CH45X_MAX_GAP)
		return -EINVAL;

	display->style.gap = gap;

	return ch45x_display_restyle(display);
}

CH45X_ATTR_RW(scroll_gap);

static ssize_t align_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%s\n", ch45x_align_name(display->style.align));
}

static int ch45x_set_align(struct ch45x_display *display, char *input)
{
	int align = ch45x_find_align(strim(input));

	if (align < 0)
		return align;

	display->style.align = align;

	return ch45x_display_restyle(display);
}

CH45X_ATTR_RW(align);

static ssize_t scroll_passes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%u\n", display->passes);
}
static DEVICE_ATTR_RO(scroll_passes);

static ssize_t scrolling_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%d\n", ch45x_display_moves(display));
}
static DEVICE_ATTR_RO(scrolling);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%u\n", ch45x_num_chars(display));
}
static DEVICE_ATTR_RO(num_chars);

static struct attribute *ch45x_text_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_scroll_gap.attr,
	&dev_attr_align.attr,
	&dev_attr_scroll_passes.attr,
	&dev_attr_scrolling.attr,
	&dev_attr_num_chars.attr,
	NULL
};

const struct attribute_group ch45x_text_group = {
	.attrs = ch45x_text_attrs,
};
