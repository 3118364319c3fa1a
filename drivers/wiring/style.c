// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the properties of a panel's node that say how text is aligned, scrolled and drawn.
 * This runs only at probe, and needs no lock.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "names.h"
#include "parts.h"

#define CH45X_STEP_MS	500

/* Call this after ch45x_read_matrix(), as the names of the fonts depend on the kind of display. */
int ch45x_read_style(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	const char *align = ch45x_align_names[CH45X_LEFT], *font = ch45x_font_name(w, false);
	int ret;

	w->style.step_ms = CH45X_STEP_MS;

	ret = ch45x_read_number(r, "wch,scroll-step-ms", 0, UINT_MAX, &w->style.step_ms);
	if (ret)
		return ret;

	ret = ch45x_read_number(r, "wch,scroll-gap", 0, CH45X_MAX_GAP, &w->style.gap);
	if (ret)
		return ret;

	ret = ch45x_read_string(r, "wch,align", CH45X_MAX_TEXT, &align);
	if (ret)
		return ret;

	ret = ch45x_read_string(r, "wch,font", CH45X_MAX_TEXT, &font);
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
