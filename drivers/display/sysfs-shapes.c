// SPDX-License-Identifier: GPL-2.0-only
/* The files for fonts, glyphs of one's own and raw segments. */

#include <linux/fs.h>
#include <linux/slab.h>

#include "../compat.h"
#include "sysfs.h"

#define CH45X_GLYPH_LINE	(CH45X_MAX_UTF8 + CH45X_MAX_COLUMNS * 3 + 2)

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

	ret = ch45x_read_patterns(w, input, patterns);
	if (ret)
		return ret;

	ch45x_display_set_raw(display);
	for (position = 0; position < w->nr_digits; position++)
		display->digits[position].pattern = patterns[position];

	return ch45x_display_redraw(display);
}

CH45X_ATTR_RW(segments);

static size_t ch45x_print_glyph(const struct ch45x_wiring *w, const struct ch45x_own *own,
				char line[CH45X_GLYPH_LINE])
{
	size_t len = ch45x_utf8_put(line, own->c);

	if (w->nr_digits)
		return len + scnprintf(line + len, CH45X_GLYPH_LINE - len, " %0*x\n",
				       w->nr_segments / 4 + 1, own->pattern);

	return len + scnprintf(line + len, CH45X_GLYPH_LINE - len, " %*ph\n", own->dots.width - 1,
			       own->dots.columns);
}

/* A binary file, as the list can be longer than a page */
static ssize_t glyphs_read(struct file *file, struct kobject *kobj, CH45X_BIN_ATTRIBUTE *attr,
			   char *buf, loff_t offset, size_t count)
{
	char *list __free(kfree) = kmalloc(CH45X_MAX_OWN * CH45X_GLYPH_LINE, GFP_KERNEL);
	struct ch45x_display *display = to_display(kobj_to_dev(kobj));
	size_t i, len = 0;

	guard(ch45x)(display->ch);

	if (!list)
		return -ENOMEM;

	for (i = 0; i < display->can.nr_own; i++)
		len += ch45x_print_glyph(&display->ch->wiring, &display->can.own[i], list + len);

	return memory_read_from_buffer(buf, count, &offset, list, len);
}

/* Add the lines of @input to the glyphs, in the room at @own. After an error none is added. */
static int ch45x_set_glyphs(struct ch45x_display *display, char *input, struct ch45x_own **own)
{
	struct ch45x_repertoire can = display->can;
	int ret;

	if (can.nr_own)
		memcpy(*own, can.own, can.nr_own * sizeof(*can.own));
	can.own = *own;

	ret = ch45x_read_glyphs(&display->ch->wiring, input, &can);
	if (ret)
		return ret;

	kfree(display->can.own);
	display->can.own = can.nr_own ? no_free_ptr(*own) : NULL;
	display->can.nr_own = can.nr_own;

	return ch45x_display_restyle(display);
}

static ssize_t glyphs_write(struct file *file, struct kobject *kobj, CH45X_BIN_ATTRIBUTE *attr,
			    char *buf, loff_t offset, size_t count)
{
	struct ch45x_own *own __free(kfree) = kcalloc(CH45X_MAX_OWN, sizeof(*own), GFP_KERNEL);
	struct ch45x_display *display = to_display(kobj_to_dev(kobj));
	char *input;
	int ret = 0;

	if (!own)
		return -ENOMEM;

	input = ch45x_written_string(buf, count, PAGE_SIZE - 1);
	if (IS_ERR(input))
		return PTR_ERR(input);

	scoped_guard(ch45x, display->ch)
		ret = ch45x_set_glyphs(display, input, &own);
	kfree(input);

	return ret ?: count;
}

static CH45X_BIN_ATTRIBUTE bin_attr_glyphs = __BIN_ATTR_RW(glyphs, 0);

static CH45X_BIN_ATTRIBUTE *ch45x_shapes_bin_attrs[] = {
	&bin_attr_glyphs,
	NULL
};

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
	.bin_attrs = ch45x_shapes_bin_attrs,
	.is_visible = ch45x_shapes_is_visible,
};
