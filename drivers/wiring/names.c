// SPDX-License-Identifier: GPL-2.0-only
/*
 * The names of alignments and fonts, which the device tree and sysfs share.
 * A name is taken in any letter case. Nothing here needs a lock.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../size.h"
#include "names.h"

const char * const ch45x_align_names[] = {
	[CH45X_LEFT] = "left",
	[CH45X_RIGHT] = "right",
	[CH45X_CENTER] = "center",
};

/* Each kind of display has two built-in fonts. The first is the default. */
static const char * const ch45x_digit_font_names[] = { "kernel", "legible" };
static const char * const ch45x_matrix_font_names[] = { "normal", "narrow" };

/* Return the index of @name among the @count @names, or -EINVAL. */
noinline_for_size int ch45x_find_name(const char * const *names, unsigned int count,
				      const char *name)
{
	while (count--)
		if (!strcasecmp(name, names[count]))
			return count;

	return -EINVAL;
}

/* Return the enum ch45x_align that has @name, or -EINVAL. */
int ch45x_find_align(const char *name)
{
	if (!strcasecmp(name, "centre"))
		return CH45X_CENTER;

	return ch45x_find_name(ch45x_align_names, ARRAY_SIZE(ch45x_align_names), name);
}

static const char * const *ch45x_font_names(const struct ch45x_wiring *wiring)
{
	return wiring->matrix.across ? ch45x_matrix_font_names : ch45x_digit_font_names;
}

const char *ch45x_font_name(const struct ch45x_wiring *wiring, bool second)
{
	return ch45x_font_names(wiring)[second];
}

/* Return 0 if @name is the display's first font, 1 if it is the second, or -EINVAL. */
int ch45x_find_font(const struct ch45x_wiring *wiring, const char *name)
{
	return ch45x_find_name(ch45x_font_names(wiring), ARRAY_SIZE(ch45x_digit_font_names), name);
}
