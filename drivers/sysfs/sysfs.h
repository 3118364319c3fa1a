/* SPDX-License-Identifier: GPL-2.0-only */
/* Shared by the display's files, as in Documentation/ABI/testing/sysfs-class-led-driver-ch45x. */
#ifndef CH45X_SYSFS_H
#define CH45X_SYSFS_H

#include <linux/device.h>
#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../display/display.h"

static inline struct ch45x_display *to_display(struct device *dev)
{
	struct led_classdev *led = dev_get_drvdata(dev);

	return container_of(led, struct ch45x_display, led);
}

static inline unsigned int ch45x_num_chars(const struct ch45x_display *display)
{
	return display->ch->wiring.nr_digits ?: ch45x_matrix_chars(display);
}

/* Return what was written as a string, which the caller frees; or an error pointer. */
static inline char *ch45x_written_string(const char *buf, size_t count, size_t limit)
{
	struct ch45x_text text __free(ch45x_text) = { };
	int ret;

	ret = ch45x_text_clean(&text, buf, count, limit);
	if (ret)
		return ERR_PTR(ret);

	/* A NUL would hide what follows it. */
	if (memchr(text.bytes, 0, text.len))
		return ERR_PTR(-EINVAL);

	return kmemdup_nul(text.bytes, text.len, GFP_KERNEL) ?: ERR_PTR(-ENOMEM);
}

/**
 * ch45x_store() - hand a write to a parser, as a string and with the lock held
 * @dev: the LED class device
 * @buf: what was written
 * @count: its length
 * @store: the parser, which may cut the string up, and must not allocate
 *
 * Return: @count, or an error.
 */
static inline ssize_t ch45x_store(struct device *dev, const char *buf, size_t count,
				  int (*store)(struct ch45x_display *display, char *input))
{
	char *input = ch45x_written_string(buf, count, CH45X_MAX_TEXT);
	struct ch45x_display *display = to_display(dev);
	int ret = 0;

	if (IS_ERR(input))
		return PTR_ERR(input);

	scoped_guard(ch45x, display->ch)
		ret = store(display, input);
	kfree(input);

	return ret ?: count;
}

/* A file that is read by @name_show() and parsed by ch45x_set_@name() */
#define CH45X_ATTR_RW(name)								\
static ssize_t name##_store(struct device *dev, struct device_attribute *attr,		\
			    const char *buf, size_t count)				\
{											\
	return ch45x_store(dev, buf, count, ch45x_set_##name);				\
}											\
static DEVICE_ATTR_RW(name)

#endif
