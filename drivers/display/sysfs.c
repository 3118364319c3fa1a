// SPDX-License-Identifier: GPL-2.0-only
/* The display's files, as in Documentation/ABI/testing/sysfs-class-led-driver-ch45x. */

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/leds.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "display.h"

static struct ch45x_display *to_display(struct device *dev)
{
	struct led_classdev *led = dev_get_drvdata(dev);

	return container_of(led, struct ch45x_display, led);
}

DEFINE_FREE(ch45x_string, char *, if (!IS_ERR(_T)) kfree(_T))

/* For the files that are parsed as strings, where a NUL would hide what follows it */
static char *ch45x_take_string(const char *buf, size_t count)
{
	struct ch45x_text text __free(ch45x_text) = { };
	int ret = ch45x_text_clean(&text, buf, count);

	if (ret)
		return ERR_PTR(ret);
	if (memchr(text.bytes, 0, text.len))
		return ERR_PTR(-EINVAL);

	return kmemdup_nul(text.bytes, text.len, GFP_KERNEL) ?: ERR_PTR(-ENOMEM);
}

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
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return ch45x_display_set_message(display, buf, count) ?: count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%u\n", display->step_ms);
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	char *input __free(ch45x_string) = ch45x_take_string(buf, count);
	struct ch45x_display *display = to_display(dev);
	int ret;

	guard(ch45x)(display->ch);

	ret = PTR_ERR_OR_ZERO(input) ?: kstrtouint(strim(input), 10, &display->step_ms);
	if (ret)
		return ret;

	ch45x_display_schedule(display);

	return count;
}
static DEVICE_ATTR_RW(scroll_step_ms);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ch45x_wiring *w = &to_display(dev)->ch->wiring;

	return sysfs_emit(buf, "%u\n", w->nr_digits ?: ch45x_matrix_chars(&w->matrix));
}
static DEVICE_ATTR_RO(num_chars);

static ssize_t map_seg_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);
	size_t size = ch45x_segment_font_size(display->ch->wiring.nr_segments);

	guard(ch45x)(display->ch);

	memcpy(buf, &display->font, size);

	return size;
}

static ssize_t map_seg_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct ch45x_display *display = to_display(dev);

	if (count != ch45x_segment_font_size(display->ch->wiring.nr_segments))
		return -EINVAL;

	guard(ch45x)(display->ch);

	memcpy(&display->font, buf, count);

	return ch45x_display_redraw(display) ?: count;
}

static struct device_attribute dev_attr_map_seg7 =
	__ATTR(map_seg7, 0644, map_seg_show, map_seg_store);
static struct device_attribute dev_attr_map_seg14 =
	__ATTR(map_seg14, 0644, map_seg_show, map_seg_store);
static struct device_attribute dev_attr_map_seg16 =
	__ATTR(map_seg16, 0644, map_seg_show, map_seg_store);

static ssize_t segments_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);
	const struct ch45x_wiring *w = &display->ch->wiring;
	int position, len = 0;

	guard(ch45x)(display->ch);

	for (position = 0; position < w->nr_digits; position++)
		len += sysfs_emit_at(buf, len, "%0*x%c", w->nr_segments / 4 + 1,
				     display->digits[position].pattern &
				     (u32)GENMASK(w->nr_segments, 0),
				     position + 1 < w->nr_digits ? ' ' : '\n');

	return len;
}

static ssize_t segments_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct ch45x_display *display = to_display(dev);
	const struct ch45x_wiring *w = &display->ch->wiring;
	char *input __free(ch45x_string) = ch45x_take_string(buf, count);
	u32 patterns[CH45X_MAX_DIGITS];
	int position, ret;

	guard(ch45x)(display->ch);

	ret = PTR_ERR_OR_ZERO(input) ?: ch45x_text_patterns(w, input, patterns);
	if (ret)
		return ret;

	ch45x_display_set_raw(display);
	for (position = 0; position < w->nr_digits; position++)
		display->digits[position].pattern = patterns[position];

	return ch45x_display_redraw(display) ?: count;
}
static DEVICE_ATTR_RW(segments);

static ssize_t blink_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%*pbl\n", display->ch->wiring.nr_digits, display->blink);
}

static ssize_t blink_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct ch45x_display *display = to_display(dev);
	unsigned int nr_digits = display->ch->wiring.nr_digits;
	char *input __free(ch45x_string) = ch45x_take_string(buf, count);
	DECLARE_BITMAP(blink, CH45X_MAX_DIGITS);
	int ret;

	guard(ch45x)(display->ch);

	if (IS_ERR(input))
		return PTR_ERR(input);

	/* The kernel's parser would take the first of several lines and drop the rest. */
	strreplace(input, '\n', ',');

	ret = bitmap_parselist(input, blink, nr_digits);
	if (ret)
		return ret;

	bitmap_copy(display->blink, blink, nr_digits);
	ch45x_digits_want_blink(display);

	return ch45x_sync(display->ch) ?: count;
}
static DEVICE_ATTR_RW(blink);

static ssize_t blink_fast_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x *ch = to_display(dev)->ch;

	guard(ch45x)(ch);

	return sysfs_emit(buf, "%d\n", ch45x_is_on(ch, ch->chip->system.blink_fast));
}

static ssize_t blink_fast_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	char *input __free(ch45x_string) = ch45x_take_string(buf, count);
	struct ch45x *ch = to_display(dev)->ch;
	bool fast;
	int ret;

	guard(ch45x)(ch);

	ret = PTR_ERR_OR_ZERO(input) ?: kstrtobool(strim(input), &fast);
	if (ret)
		return ret;

	ch45x_switch_all(ch, ch->chip->system.blink_fast, fast);

	return ch45x_sync(ch) ?: count;
}
static DEVICE_ATTR_RW(blink_fast);

static struct attribute *ch45x_display_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_num_chars.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_map_seg14.attr,
	&dev_attr_map_seg16.attr,
	&dev_attr_segments.attr,
	&dev_attr_blink.attr,
	&dev_attr_blink_fast.attr,
	NULL
};

static umode_t ch45x_display_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct ch45x *ch = to_display(kobj_to_dev(kobj))->ch;
	unsigned int nr_segments = ch->wiring.nr_digits ? ch->wiring.nr_segments : 0;
	bool visible = true;

	if (attr == &dev_attr_map_seg7.attr)
		visible = nr_segments == 7;
	else if (attr == &dev_attr_map_seg14.attr)
		visible = nr_segments == 14;
	else if (attr == &dev_attr_map_seg16.attr)
		visible = nr_segments == 16;
	else if (attr == &dev_attr_segments.attr)
		visible = nr_segments;
	else if (attr == &dev_attr_blink.attr || attr == &dev_attr_blink_fast.attr)
		visible = nr_segments && ch->chip->lights.blink.mask;

	return visible ? attr->mode : 0;
}

static const struct attribute_group ch45x_display_group = {
	.attrs = ch45x_display_attrs,
	.is_visible = ch45x_display_is_visible,
};

const struct attribute_group *ch45x_display_groups[] = {
	&ch45x_display_group,
	NULL
};
