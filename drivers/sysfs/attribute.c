// SPDX-License-Identifier: GPL-2.0-only
/* The work that a display's files in sysfs share: taking the lock, and decoding a write. */

#include <linux/err.h>
#include <linux/kernel.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sysfs.h"

/**
 * ch45x_written_string() - turn a write into a string, with no byte-order mark or last line ending
 * @prefix: what the string is to begin with
 * @buf: what was written
 * @count: its length
 * @limit: the most bytes that it may have once it is decoded
 *
 * This allocates, so the panel's lock must not be held.
 *
 * Return: the string, which the caller frees; or an error pointer.
 */
char *ch45x_written_string(const char *prefix, const char *buf, size_t count, size_t limit)
{
	struct ch45x_text text = { };
	char *string;
	int ret;

	ret = ch45x_text_clean(&text, buf, count, limit);
	if (ret)
		string = ERR_PTR(ret);
	else if (memchr(text.bytes, 0, text.len))
		string = ERR_PTR(-EINVAL);	/* a NUL would hide what follows it */
	else
		string = kasprintf(GFP_KERNEL, "%s%.*s", prefix, (int)text.len, text.bytes);

	kfree(text.copy);

	return string ?: ERR_PTR(-ENOMEM);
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

	input = ch45x_written_string("", buf, count, CH45X_MAX_TEXT);
	if (IS_ERR(input))
		return PTR_ERR(input);

	scoped_guard(ch45x, display->canvas.ch)
		ret = file->store(display, input);
	kfree(input);
	if (ret)
		return ret;

	return count;
}
