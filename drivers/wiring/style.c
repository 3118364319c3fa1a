// SPDX-License-Identifier: GPL-2.0-only
/* How text is shown at probe, and the names that the node and sysfs share for that. */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "names.h"
#include "reader.h"

#define CH45X_STEP_MS	500

int ch45x_read_style(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	const char *align = ch45x_align_name(CH45X_LEFT), *font = ch45x_font_name(w, false);
	int ret;

	w->style.step_ms = CH45X_STEP_MS;

	ret = ch45x_read_number(r, "wch,scroll-step-ms", 0, UINT_MAX, &w->style.step_ms) ?:
	      ch45x_read_number(r, "wch,scroll-gap", 0, CH45X_MAX_GAP, &w->style.gap) ?:
	      ch45x_read_string(r, "wch,align", CH45X_MAX_TEXT, &align) ?:
	      ch45x_read_string(r, "wch,font", CH45X_MAX_TEXT, &font);
	if (ret)
		return ret;

	ret = ch45x_find_align(align);
	if (ret < 0)
		return ch45x_refuse(r, "wch,align", "\"%*pE\" is not left, right or center",
				    (int)strlen(align), align);

	w->style.align = ret;

	ret = ch45x_find_font(w, font);
	if (ret < 0)
		return ch45x_refuse(r, "wch,font", "\"%*pE\" is not %s or %s", (int)strlen(font),
				    font, ch45x_font_name(w, false), ch45x_font_name(w, true));

	w->style.second_font = ret;

	return 0;
}
