// SPDX-License-Identifier: GPL-2.0-only
/* Read one property, and refuse a bad one in one line, by name. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/stdarg.h>
#include <linux/string.h>

#include "reader.h"

int ch45x_refuse(struct ch45x_reader *r, const char *property, const char *format, ...)
{
	struct va_format reason = { .fmt = format };
	va_list args;

	va_start(args, format);
	reason.va = &args;
	dev_err_probe(r->dev, -EINVAL, "%s: %pV\n", property, &reason);
	va_end(args);

	return -EINVAL;
}

/* Read groups of cells into r->cells, and return how many: none if the property is absent. */
int ch45x_read_cells(struct ch45x_reader *r, const char *property, unsigned int group,
		     unsigned int max_groups)
{
	int count;

	if (!device_property_present(r->dev, property))
		return 0;

	count = device_property_count_u32(r->dev, property);
	if (count <= 0)
		return ch45x_refuse(r, property, "not a list of 32-bit cells");
	if (count % group)
		return ch45x_refuse(r, property, "%d cells do not make groups of %u", count, group);
	if (count / group > max_groups)
		return ch45x_refuse(r, property, "%d cells, and the limit is %u", count,
				    max_groups * group);

	return device_property_read_u32_array(r->dev, property, r->cells, count) ?: count / group;
}

/* This and the next leave @val alone if the property is absent. */
int ch45x_read_number(struct ch45x_reader *r, const char *property, u32 min, u32 max, u32 *val)
{
	int count = ch45x_read_cells(r, property, 1, 1);

	if (count <= 0)
		return count;
	if (r->cells[0] < min || r->cells[0] > max)
		return ch45x_refuse(r, property, "%u is not from %u to %u", r->cells[0], min, max);

	*val = r->cells[0];

	return 0;
}

int ch45x_read_string(struct ch45x_reader *r, const char *property, size_t max_len,
		      const char **val)
{
	if (!device_property_present(r->dev, property))
		return 0;
	if (device_property_read_string(r->dev, property, val))
		return ch45x_refuse(r, property, "not a string");
	if (strlen(*val) > max_len)
		return ch45x_refuse(r, property, "%zu bytes, and the limit is %zu", strlen(*val),
				    max_len);

	return 0;
}

/* Whether a DIG line, counted along the cascade, is among those that each chip has */
bool ch45x_has_dig(struct ch45x_reader *r, u8 digs, u32 dig)
{
	return dig < r->wiring->nr_chips * CH45X_DIGS && digs & BIT(dig % CH45X_DIGS);
}
