/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of a display in sysfs share. */
#ifndef CH45X_SYSFS_H
#define CH45X_SYSFS_H

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/sysfs.h>

#include "../display/display.h"

/**
 * struct ch45x_attribute - a file whose callbacks run with the panel's lock held
 * @dev_attr: the file
 * @show: print the value into a page, and return its length
 * @store: parse and apply a write, and return 0 or an error. It is given the write as a string
 *	with no byte-order mark or last line ending, which it may overwrite. It must not allocate.
 */
struct ch45x_attribute {
	struct device_attribute dev_attr;
	ssize_t (*show)(struct ch45x_display *display, char *buf);
	int (*store)(struct ch45x_display *display, char *input);
};

/* Define ch45x_attr_<name>, for the functions <name>_show() and, if writable, <name>_store(). */
#define DISPLAY_ATTR_RO(name)						\
	struct ch45x_attribute ch45x_attr_##name = {			\
		__ATTR(name, 0444, ch45x_attr_show, NULL), name##_show	\
	}

#define DISPLAY_ATTR_RW(name)								\
	struct ch45x_attribute ch45x_attr_##name = {					\
		__ATTR(name, 0644, ch45x_attr_show, ch45x_attr_store), name##_show,	\
		name##_store								\
	}

/* Return the display whose LED class device is @dev. */
static inline struct ch45x_display *to_display(struct device *dev)
{
	struct led_classdev *led = dev_get_drvdata(dev);

	return container_of(led, struct ch45x_display, led);
}

/* Return how many characters fit on a display. */
static inline unsigned int ch45x_num_chars(const struct ch45x_canvas *canvas)
{
	if (canvas->ch->wiring.nr_digits)
		return canvas->ch->wiring.nr_digits;

	return ch45x_matrix_chars(canvas);
}

/* attribute.c */
char *ch45x_written_string(const char *prefix, const char *buf, size_t count, size_t limit);
ssize_t ch45x_attr_show(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t ch45x_attr_store(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count);

/* message.c, font.c, glyphs.c and blink.c */
extern const struct attribute_group ch45x_message_group;
extern const struct attribute_group ch45x_font_group;
extern const struct attribute_group ch45x_glyphs_group;
extern const struct attribute_group ch45x_blink_group;

#endif
