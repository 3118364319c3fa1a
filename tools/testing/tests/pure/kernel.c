// SPDX-License-Identifier: GPL-2.0-only
/* The functions of kernel.h. Properties behave as those of a device tree do. */

#include <assert.h>
#include <stdio.h>

#include "kernel.h"

int kstrtou32(const char *text, unsigned int base, u32 *result)
{
	unsigned long long value;
	size_t digits;

	assert(base == 16);

	text += *text == '+';
	if (!strncasecmp(text, "0x", 2))
		text += 2;

	digits = strspn(text, "0123456789abcdefABCDEF");
	if (!digits || (text[digits] && strcmp(text + digits, "\n")))
		return -EINVAL;

	value = strtoull(text, NULL, base);
	if (value > UINT_MAX)
		return -ERANGE;

	*result = value;

	return 0;
}

static bool take(const char **format, const char *prefix)
{
	if (strncmp(*format, prefix, strlen(prefix)))
		return false;

	*format += strlen(prefix);

	return true;
}

static void print_escaped(FILE *out, const char *text, int len)
{
	for (int i = 0; i < len; i++)
		fprintf(out, isprint(text[i]) ? "%c" : "\\%03o", text[i]);
}

static void print(FILE *out, const char *format, va_list *args)
{
	while (*format) {
		if (take(&format, "%pV")) {
			struct va_format *inner = va_arg(*args, struct va_format *);

			print(out, inner->fmt, inner->va);
		} else if (take(&format, "%*pE")) {
			int len = va_arg(*args, int);

			print_escaped(out, va_arg(*args, const char *), len);
		} else if (take(&format, "%pfwP")) {
			fputs(va_arg(*args, struct fwnode_handle *)->name, out);
		} else if (take(&format, "%s")) {
			fputs(va_arg(*args, const char *), out);
		} else if (take(&format, "%d")) {
			fprintf(out, "%d", va_arg(*args, int));
		} else if (take(&format, "%u")) {
			fprintf(out, "%u", va_arg(*args, unsigned int));
		} else if (take(&format, "%zu")) {
			fprintf(out, "%zu", va_arg(*args, size_t));
		} else {
			assert(*format != '%' && "a conversion that has no stand-in");
			fputc(*format++, out);
		}
	}
}

int dev_err_probe(struct device *dev, int error, const char *format, ...)
{
	char *earlier = dev->log;
	FILE *out = open_memstream(&dev->log, &dev->log_size);
	va_list args;

	fputs(earlier ?: "", out);
	free(earlier);

	va_start(args, format);
	print(out, format, &args);
	va_end(args);
	fclose(out);

	return error;
}

void *devm_kcalloc(struct device *dev, size_t count, size_t size, int flags)
{
	unsigned int i = 0;

	while (dev->managed[i])
		assert(++i < ARRAY_SIZE(dev->managed));

	dev->managed[i] = calloc(count, size);

	return dev->managed[i];
}

void strreplace(char *text, char old, char new)
{
	for (; *text; text++)
		if (*text == old)
			*text = new;
}

static const struct property *find(const struct fwnode_handle *node, const char *name)
{
	const struct property *property = node->properties;

	while (property && strcmp(property->name, name))
		property = property->next;

	return property;
}

bool fwnode_property_present(const struct fwnode_handle *node, const char *name)
{
	return find(node, name);
}

int fwnode_property_count_u8(const struct fwnode_handle *node, const char *name)
{
	const struct property *property = find(node, name);

	return property ? (int)property->size : -EINVAL;
}

int fwnode_property_count_u32(const struct fwnode_handle *node, const char *name)
{
	int size = fwnode_property_count_u8(node, name);

	return size < 0 || size % 4 ? -EINVAL : size / 4;
}

int fwnode_property_read_u32_array(const struct fwnode_handle *node, const char *name, u32 *cells,
				   size_t count)
{
	const struct property *property = find(node, name);

	if (!property)
		return -EINVAL;
	if (property->size < count * sizeof(*cells))
		return -EOVERFLOW;

	memcpy(cells, property->value, count * sizeof(*cells));
	while (count--)
		cells[count] = __be32_to_cpu(cells[count]);

	return 0;
}

int fwnode_property_read_string(const struct fwnode_handle *node, const char *name,
				const char **string)
{
	const struct property *property = find(node, name);

	if (!property)
		return -EINVAL;
	if (!memchr(property->value, 0, property->size))
		return property->size ? -EILSEQ : -ENODATA;

	*string = (const char *)property->value;

	return 0;
}

static struct fwnode_handle *hold(struct fwnode_handle *node)
{
	if (node)
		node->references++;

	return node;
}

void fwnode_handle_put(struct fwnode_handle *node)
{
	if (!node)
		return;

	assert(node->references > 0);
	node->references--;
}

struct fwnode_handle *device_get_named_child_node(struct device *dev, const char *name)
{
	struct fwnode_handle *child = dev->node.children;

	while (child && strcmp(child->name, name))
		child = child->next;

	return hold(child);
}

struct fwnode_handle *next_child(struct fwnode_handle *parent, struct fwnode_handle *child)
{
	fwnode_handle_put(child);

	return parent ? hold(child ? child->next : parent->children) : NULL;
}
