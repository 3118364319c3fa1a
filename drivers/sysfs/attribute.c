// SPDX-License-Identifier: GPL-2.0-only
/* The work that a display's files in sysfs share: taking the lock, and decoding a write. */

#include <linux/err.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sysfs.h"

static char *ch45x_text_to_string(const struct ch45x_text *text)
{
	char *string;

	/* A NUL would hide what follows it. */
	if (memchr(text->bytes, 0, text->len))
		return ERR_PTR(-EINVAL);

	string = kmemdup_nul(text->bytes, text->len, GFP_KERNEL);
	if (!string)
		return ERR_PTR(-ENOMEM);

	return string;
}

/*
 * Return a write as a string of at most @limit bytes, without a byte-order mark or a
 * last line ending; or an error pointer. The caller frees it, and must not hold the lock.
 */
char *ch45x_written_string(const char *buf, size_t count, size_t limit)
{
	struct ch45x_text text = { };
	char *string;
	int ret;

	ret = ch45x_text_clean(&text, buf, count, limit);
	string = ret ? ERR_PTR(ret) : ch45x_text_to_string(&text);
	kfree(text.copy);

	return string;
}

/* Call the show() of a struct ch45x_attribute, with the panel's lock held. */
ssize_t ch45x_attr_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x_attribute *file = container_of(attr, struct ch45x_attribute, dev_attr);
	struct ch45x_display *display = to_display(dev);

	guard(ch45x)(display->canvas.ch);

	return file->show(display, buf);
}

/* Call the store() of a struct ch45x_attribute, with the panel's lock held. */
ssize_t ch45x_attr_store(struct device *dev, struct device_attribute *attr, const char *buf,
			 size_t count)
{
	struct ch45x_attribute *file = container_of(attr, struct ch45x_attribute, dev_attr);
	struct ch45x_display *display = to_display(dev);
	char *input;
	int ret = 0;

	input = ch45x_written_string(buf, count, CH45X_MAX_TEXT);
	if (IS_ERR(input))
		return PTR_ERR(input);

	scoped_guard(ch45x, display->canvas.ch)
		ret = file->store(display, input);
	kfree(input);
	if (ret)
		return ret;

	return count;
}
