// SPDX-License-Identifier: GPL-2.0-only
/* The files for fonts and raw segments. */

#include "sysfs.h"

static ssize_t font_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->ch);

	return sysfs_emit(buf, "%s\n",
			  ch45x_font_name(&display->ch->wiring, display->style.second_font));
}

static int ch45x_set_font(struct ch45x_display *display, char *input)
{
	const struct ch45x_wiring *w = &display->ch->wiring;
	int second = ch45x_find_font(w, strim(input));

	if (second < 0)
		return second;

	display->style.second_font = second;
	if (w->nr_digits)
		ch45x_segment_font_init(&display->font, w->nr_segments, second);

	return ch45x_display_restyle(display);
}

CH45X_ATTR_RW(font);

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

static int ch45x_set_segments(struct ch45x_display *display, char *input)
{
	const struct ch45x_wiring *w = &display->ch->wiring;
	u32 patterns[CH45X_MAX_DIGITS];
	int position, ret;

	ret = ch45x_parse_patterns(w, input, patterns);
	if (ret)
		return ret;

	ch45x_display_set_raw(display);
	for (position = 0; position < w->nr_digits; position++)
		display->digits[position].pattern = patterns[position];

	return ch45x_display_redraw(display);
}

CH45X_ATTR_RW(segments);

static struct attribute *ch45x_shapes_attrs[] = {
	&dev_attr_font.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_map_seg14.attr,
	&dev_attr_map_seg16.attr,
	&dev_attr_segments.attr,
	NULL
};

static umode_t ch45x_shapes_is_visible(struct kobject *kobj, struct attribute *attr, int index)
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

	return visible ? attr->mode : 0;
}

const struct attribute_group ch45x_shapes_group = {
	.attrs = ch45x_shapes_attrs,
	.is_visible = ch45x_shapes_is_visible,
};
