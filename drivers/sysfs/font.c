// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's files for the shapes that it draws: "font" chooses a built-in font,
 * "map_seg7" and its like hold the whole font of digits, and "segments" sets each
 * digit's segments directly. All callbacks but map_seg_store() run with the
 * panel's lock held.
 */

#include <linux/bits.h>
#include <linux/string.h>

#include "../wiring/names.h"
#include "sysfs.h"

static ssize_t font_show(struct ch45x_display *display, char *buf)
{
	const struct ch45x_canvas *canvas = &display->canvas;

	return sysfs_emit(buf, "%s\n",
			  ch45x_font_name(&canvas->ch->wiring, canvas->style.second_font));
}

static int font_store(struct ch45x_display *display, char *input)
{
	struct ch45x_canvas *canvas = &display->canvas;
	const struct ch45x_wiring *w = &canvas->ch->wiring;
	int second = ch45x_find_font(w, strim(input));

	if (second < 0)
		return second;

	canvas->style.second_font = second;
	if (w->nr_digits)
		ch45x_segment_font_init(&canvas->font, w->nr_segments, second);

	return ch45x_display_rearrange(display);
}
static DISPLAY_ATTR_RW(font);

static ssize_t map_seg_show(struct ch45x_display *display, char *buf)
{
	size_t size = ch45x_segment_font_size(display->canvas.ch->wiring.nr_segments);

	memcpy(buf, &display->canvas.font, size);

	return size;
}

/* The font is binary, and must come whole in one write. */
static ssize_t map_seg_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct ch45x_display *display = to_display(dev);
	struct ch45x *ch = display->canvas.ch;
	int ret;

	if (count != ch45x_segment_font_size(ch->wiring.nr_segments))
		return -EINVAL;

	guard(ch45x)(ch);

	memcpy(&display->canvas.font, buf, count);

	ret = ch45x_display_redraw(display);
	if (ret)
		return ret;

	return count;
}

#define CH45X_MAP_ATTR(name) { __ATTR(name, 0644, ch45x_attr_show, map_seg_store), map_seg_show }

static struct ch45x_attribute ch45x_attr_map_seg7 = CH45X_MAP_ATTR(map_seg7);
static struct ch45x_attribute ch45x_attr_map_seg14 = CH45X_MAP_ATTR(map_seg14);
static struct ch45x_attribute ch45x_attr_map_seg16 = CH45X_MAP_ATTR(map_seg16);

/* Print a word of hex for each digit, with a bit for each segment and one for the dot. */
static ssize_t segments_show(struct ch45x_display *display, char *buf)
{
	const struct ch45x_wiring *w = &display->canvas.ch->wiring;
	u32 mask = GENMASK(w->nr_segments, 0);
	int position, len = 0;

	for (position = 0; position < w->nr_digits; position++)
		len += sysfs_emit_at(buf, len, "%0*x%c", w->nr_segments / 4 + 1,
				     display->canvas.digits[position].pattern & mask,
				     position + 1 < w->nr_digits ? ' ' : '\n');

	return len;
}

/* Digits for which there is no word become blank. */
static int segments_store(struct ch45x_display *display, char *input)
{
	struct ch45x_canvas *canvas = &display->canvas;
	const struct ch45x_wiring *w = &canvas->ch->wiring;
	u32 patterns[CH45X_MAX_DIGITS] = { };
	int position, ret;

	ret = ch45x_parse_patterns(input, patterns, w->nr_digits, w->nr_segments + 1);
	if (ret < 0)
		return ret;

	ch45x_message_drop(canvas);
	for (position = 0; position < w->nr_digits; position++)
		canvas->digits[position].pattern = patterns[position];

	return ch45x_display_redraw(display);
}
static DISPLAY_ATTR_RW(segments);

static struct attribute *ch45x_font_attrs[] = {
	&ch45x_attr_font.dev_attr.attr,
	&ch45x_attr_map_seg7.dev_attr.attr,
	&ch45x_attr_map_seg14.dev_attr.attr,
	&ch45x_attr_map_seg16.dev_attr.attr,
	&ch45x_attr_segments.dev_attr.attr,
	NULL
};

/* A matrix has only "font". Digits have "segments" too, and the map for their kind of digit. */
static umode_t ch45x_font_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct ch45x_wiring *w = &to_display(kobj_to_dev(kobj))->canvas.ch->wiring;
	unsigned int nr_segments = w->nr_digits ? w->nr_segments : 0;
	bool visible = true;

	if (attr == &ch45x_attr_map_seg7.dev_attr.attr)
		visible = nr_segments == 7;
	else if (attr == &ch45x_attr_map_seg14.dev_attr.attr)
		visible = nr_segments == 14;
	else if (attr == &ch45x_attr_map_seg16.dev_attr.attr)
		visible = nr_segments == 16;
	else if (attr == &ch45x_attr_segments.dev_attr.attr)
		visible = nr_segments;

	return visible ? attr->mode : 0;
}

const struct attribute_group ch45x_font_group = {
	.attrs = ch45x_font_attrs,
	.is_visible = ch45x_font_is_visible,
};
