// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's files for its message, and for how that is aligned and scrolled.
 * All callbacks but message_store() run with the panel's lock held.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "../wiring/names.h"
#include "sysfs.h"

static ssize_t message_show(struct ch45x_display *display, char *buf)
{
	const struct ch45x_message *message = &display->canvas.message;

	/* The message may have NULs in it, so it cannot be printed with %s. */
	if (message->len)
		memcpy(buf, message->bytes, message->len);
	buf[message->len] = '\n';

	return message->len + 1;
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	int ret;

	ret = ch45x_display_set_message(to_display(dev), buf, count);
	if (ret)
		return ret;

	return count;
}

static struct ch45x_attribute ch45x_attr_message = {
	.dev_attr = __ATTR(message, 0644, ch45x_attr_show, message_store),
	.show = message_show,
};

static ssize_t scroll_step_ms_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%u\n", display->canvas.style.step_ms);
}

static int scroll_step_ms_store(struct ch45x_display *display, char *input)
{
	u32 step_ms;
	int ret;

	ret = kstrtou32(strim(input), 10, &step_ms);
	if (ret)
		return ret;

	ch45x_timing_set_step(&display->timing, &display->canvas, step_ms);

	/* The next step may be due at once. If the bus fails then, the new speed holds anyway. */
	ch45x_display_redraw(display);

	return 0;
}
static DISPLAY_ATTR_RW(scroll_step_ms);

static ssize_t scroll_gap_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%u\n", display->canvas.style.gap);
}

static int scroll_gap_store(struct ch45x_display *display, char *input)
{
	u32 gap;

	if (kstrtou32(strim(input), 10, &gap) || gap > CH45X_MAX_GAP)
		return -EINVAL;

	display->canvas.style.gap = gap;

	return ch45x_display_rearrange(display);
}
static DISPLAY_ATTR_RW(scroll_gap);

static ssize_t align_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%s\n", ch45x_align_names[display->canvas.style.align]);
}

static int align_store(struct ch45x_display *display, char *input)
{
	int align = ch45x_find_align(strim(input));

	if (align < 0)
		return align;

	display->canvas.style.align = align;

	return ch45x_display_rearrange(display);
}
static DISPLAY_ATTR_RW(align);

static ssize_t scroll_passes_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%u\n", display->canvas.view.passes);
}
static DISPLAY_ATTR_RO(scroll_passes);

static ssize_t scrolling_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%u\n", ch45x_canvas_moves(&display->canvas));
}
static DISPLAY_ATTR_RO(scrolling);

static ssize_t num_chars_show(struct ch45x_display *display, char *buf)
{
	return sysfs_emit(buf, "%u\n", ch45x_num_chars(&display->canvas));
}
static DISPLAY_ATTR_RO(num_chars);

static struct attribute *ch45x_message_attrs[] = {
	&ch45x_attr_message.dev_attr.attr,
	&ch45x_attr_scroll_step_ms.dev_attr.attr,
	&ch45x_attr_scroll_gap.dev_attr.attr,
	&ch45x_attr_align.dev_attr.attr,
	&ch45x_attr_scroll_passes.dev_attr.attr,
	&ch45x_attr_scrolling.dev_attr.attr,
	&ch45x_attr_num_chars.dev_attr.attr,
	NULL
};

const struct attribute_group ch45x_message_group = {
	.attrs = ch45x_message_attrs,
};
