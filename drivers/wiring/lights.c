// SPDX-License-Identifier: GPL-2.0-only
/* The part of a panel's node that says what lights: digits, colons, a matrix and single LEDs. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/string.h>

#include "reader.h"

#define CH45X_LMTC_MA		30	/* for each segment */
#define CH45X_DIG_MAX_MA	180

/* Why the LED between these two lines cannot be used, or NULL if it now is */
static const char *ch45x_try_claim(struct ch45x_reader *r, u32 dig, u32 seg)
{
	bool has_xsg = r->chip->lights.has_xsg;
	struct ch45x_wiring *w = r->wiring;
	bool upper_half = has_xsg && dig / CH45X_DIGS == 1;

	if (!upper_half && !ch45x_has_dig(r, r->chip->lights.digs, dig))
		return "is on a DIG line that the chip lacks";
	if (seg >= CH45X_SEGS && (!has_xsg || upper_half || seg > CH45X_SEG_17TH))
		return "is on a segment line that it cannot have";

	w->uses_xsg |= upper_half || seg >= CH45X_SEGS;
	w->uses_17th |= seg == CH45X_SEG_17TH;
	w->scan_limit = max(w->scan_limit, dig % CH45X_DIGS + 1);

	if (w->uses_17th && w->scan_limit == CH45X_DIGS)
		return "makes DIG7 both a digit and the 17th segment";
	/* The CH454 keeps its SEG lines beside the GPIOs; the CH422 has no other pins. */
	if (w->pins && (w->uses_xsg || !has_xsg))
		return "needs a pin that gpio-controller takes";
	if (__test_and_set_bit(ch45x_point(w, dig, seg), r->points))
		return "is used twice";

	return NULL;
}

/* Return the LED's point. */
static int ch45x_claim(struct ch45x_reader *r, const char *property, u32 dig, u32 seg)
{
	const char *fault = ch45x_try_claim(r, dig, seg);

	return fault ? ch45x_refuse(r, property, "DIG %u, SEG %u %s", dig, seg, fault) :
		       ch45x_point(r->wiring, dig, seg);
}

static int ch45x_read_digit_type(struct ch45x_reader *r)
{
	static const char * const names[] = { "7-segment", "14-segment", "16-segment" };
	static const u8 sizes[] = { 7, 14, 16 };
	const char *name = names[0];
	int ret;

	ret = ch45x_read_string(r, "wch,digit-type", CH45X_MAX_TEXT, &name);
	if (ret)
		return ret;

	ret = match_string(names, ARRAY_SIZE(names), name);
	if (ret < 0)
		return ch45x_refuse(r, "wch,digit-type", "\"%*pE\" is not %s, %s or %s",
				    (int)strlen(name), name, names[0], names[1], names[2]);

	r->wiring->nr_segments = sizes[ret];

	return 0;
}

static int ch45x_read_segments(struct ch45x_reader *r)
{
	u32 last = r->chip->lights.has_xsg ? CH45X_SEG_17TH : CH45X_SEGS - 1;
	struct ch45x_wiring *w = r->wiring;
	unsigned long seen = 0;
	int i, count;

	memset(r->segments, CH45X_SEG_UNWIRED, sizeof(r->segments));

	count = ch45x_read_cells(r, "wch,segments", 1, w->nr_segments + 1);
	if (count < 0)
		return count;

	if (!count) {
		if (w->nr_segments > last)
			return ch45x_refuse(r, "wch,digit-type",
					    "%u-segment needs more lines than a %s has",
					    w->nr_segments, r->chip->name);

		for (i = 0; i <= w->nr_segments && i < CH45X_SEG_17TH; i++)
			r->segments[i] = i;
		return 0;
	}

	if (count < w->nr_segments)
		return ch45x_refuse(r, "wch,segments", "%d lines for %u segments", count,
				    w->nr_segments);

	for (i = 0; i < count; i++) {
		u32 seg = r->cells[i];

		if (seg == CH45X_SEG_UNWIRED)
			continue;
		if (seg > last)
			return ch45x_refuse(r, "wch,segments", "a %s has no line %u",
					    r->chip->name, seg);
		if (__test_and_set_bit(seg, &seen))
			return ch45x_refuse(r, "wch,segments", "line %u is used twice", seg);

		r->segments[i] = seg;
	}

	return seen ? 0 : ch45x_refuse(r, "wch,segments", "every line is 0xff, not wired");
}

static int ch45x_read_digits(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	int i, j, count, ret;

	count = ch45x_read_cells(r, "wch,digits", 1, CH45X_MAX_DIGITS);
	if (count <= 0)
		return count;

	w->digits = devm_kcalloc(r->dev, count, sizeof(*w->digits), GFP_KERNEL);
	if (!w->digits)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		for (j = 0; j <= w->nr_segments; j++) {
			ret = r->segments[j] == CH45X_SEG_UNWIRED ? CH45X_NO_POINT :
			      ch45x_claim(r, "wch,digits", r->cells[i], r->segments[j]);
			if (ret < 0)
				return ret;

			w->digits[i].points[j] = ret;
		}

		w->digits[i].dig = r->cells[i] % (w->nr_chips * CH45X_DIGS);
	}

	w->nr_digits = count;

	return 0;
}

static int ch45x_read_colons(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	int i, count, point;

	count = ch45x_read_cells(r, "wch,colons", 3, CH45X_MAX_DIGITS);
	if (count <= 0)
		return count;

	w->colons = devm_kcalloc(r->dev, count, sizeof(*w->colons), GFP_KERNEL);
	if (!w->colons)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		u32 position = r->cells[3 * i];

		if (position >= w->nr_digits)
			return ch45x_refuse(r, "wch,colons", "no position %u among %u digits",
					    position, w->nr_digits);
		if (w->digits[position].has_colon)
			return ch45x_refuse(r, "wch,colons", "position %u is listed twice",
					    position);

		point = ch45x_claim(r, "wch,colons", r->cells[3 * i + 1], r->cells[3 * i + 2]);
		if (point < 0)
			return point;

		w->digits[position].has_colon = true;
		w->colons[w->nr_colons++] = (struct ch45x_colon){ position, point };
	}

	return 0;
}

static int ch45x_read_blocks(struct ch45x_reader *r)
{
	static const char property[] = "wch,matrix-rotation";
	bool mirror = device_property_read_bool(r->dev, "wch,matrix-mirror");
	struct ch45x_wiring *w = r->wiring;
	struct ch45x_matrix_wiring *m = &w->matrix;
	int i, count;

	count = ch45x_read_cells(r, property, 1, w->nr_chips);
	if (count < 0)
		return count;
	if (count > 1 && count != w->nr_chips)
		return ch45x_refuse(r, property, "%d angles for %u chips", count, w->nr_chips);

	/* Only CH451s cascade, and their modules are square, so any angles fit together. */
	for (i = 0; i < m->nr_blocks; i++) {
		u32 degrees = count ? r->cells[i % count] : 0;
		struct ch45x_block *block = &m->blocks[i];

		if (degrees % 90 || degrees >= 360)
			return ch45x_refuse(r, property, "%u is not 0, 90, 180 or 270", degrees);

		block->transposed = degrees % 180;
		block->flip_regs = degrees == 90 || degrees == 180;
		block->flip_bits = mirror != (degrees >= 180);
		block->tile = r->chip->lights.has_xsg ? i ^ block->flip_bits : i;
	}

	return 0;
}

static int ch45x_read_matrix(struct ch45x_reader *r)
{
	const struct ch45x_chip_lights *lights = &r->chip->lights;
	u32 across, down, dig, seg, columns = lights->has_xsg ? 2 * CH45X_SEGS : CH45X_SEGS;
	struct ch45x_wiring *w = r->wiring;
	struct ch45x_matrix_wiring *m = &w->matrix;
	int ret;

	ret = ch45x_read_cells(r, "wch,matrix", 2, 1);
	if (ret <= 0)
		return ret;

	across = r->cells[0];
	down = r->cells[1];
	if ((u64)across * down != w->nr_chips)
		return ch45x_refuse(r, "wch,matrix", "%u by %u modules on %u chips", across, down,
				    w->nr_chips);

	for (dig = 0; dig < w->nr_chips * CH45X_DIGS; dig++) {
		for (seg = 0; seg < columns && ch45x_has_dig(r, lights->digs, dig); seg++) {
			ret = ch45x_claim(r, "wch,matrix", dig, seg);
			if (ret < 0)
				return ret;
		}
	}

	m->across = across;
	m->first_dig = __ffs(lights->digs);
	m->rows = hweight32(lights->digs);
	m->nr_blocks = w->nr_chips * columns / CH45X_SEGS;

	ret = ch45x_read_blocks(r);
	m->width = across * (m->blocks[0].transposed ? m->rows : columns);
	m->height = down * (m->blocks[0].transposed ? columns : m->rows);

	return ret;
}

static int ch45x_read_led(struct ch45x_reader *r, struct fwnode_handle *led)
{
	u32 reg[2];
	int ret;

	if (fwnode_property_count_u32(led, "reg") != ARRAY_SIZE(reg) ||
	    fwnode_property_read_u32_array(led, "reg", reg, ARRAY_SIZE(reg)))
		return ch45x_refuse(r, "leds", "reg of %pfwP is not <DIG SEG>", led);

	r->wiring->nr_leds++;

	ret = ch45x_claim(r, "leds", reg[0], reg[1]);

	return min(ret, 0);
}

static int ch45x_read_leds(struct ch45x_reader *r)
{
	struct fwnode_handle *leds = device_get_named_child_node(r->dev, "leds");
	struct fwnode_handle *led;
	int ret = 0;

	fwnode_for_each_available_child_node(leds, led) {
		ret = ch45x_read_led(r, led);
		if (ret) {
			fwnode_handle_put(led);
			break;
		}
	}
	fwnode_handle_put(leds);

	return ret;
}

static int ch45x_read_scan_limit(struct ch45x_reader *r)
{
	static const char property[] = "wch,scan-limit";
	struct ch45x_wiring *w = r->wiring;
	u32 limit = 0, needed = DIV_ROUND_UP((w->uses_xsg ? 2 : 1) * CH45X_SEGS * CH45X_LMTC_MA,
					     CH45X_DIG_MAX_MA);
	int ret;

	ret = ch45x_read_number(r, property, 1, CH45X_DIGS, &limit);
	if (ret || !w->scan_limit)
		return ret;

	if (!limit && w->current_limit && w->scan_limit < needed)
		dev_warn(r->dev, "a DIG pin may carry more than it is rated for: set wch,scan-limit to %u or more\n",
			 needed);
	if (!limit)
		return 0;

	if (limit < w->scan_limit)
		return ch45x_refuse(r, property, "%u leaves out DIG%u, which is in use", limit,
				    w->scan_limit - 1);
	if (limit == CH45X_DIGS && w->uses_17th)
		return ch45x_refuse(r, property, "%u scans DIG7, which is the 17th segment", limit);

	w->scan_limit = limit;

	return 0;
}

int ch45x_read_lights(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;

	w->invert = device_property_read_bool(r->dev, "wch,invert-segments");
	w->digits_high = device_property_read_bool(r->dev, "wch,digits-active-high");
	w->current_limit = device_property_read_bool(r->dev, "wch,current-limit");
	w->brightness = r->chip->lights.max_brightness;
	w->boot_message = "";

	return ch45x_read_number(r, "default-brightness", 0, w->brightness, &w->brightness) ?:
	       ch45x_read_string(r, "wch,boot-message", CH45X_MAX_TEXT, &w->boot_message) ?:
	       ch45x_read_digit_type(r) ?:
	       ch45x_read_segments(r) ?:
	       ch45x_read_digits(r) ?:
	       ch45x_read_colons(r) ?:
	       ch45x_read_matrix(r) ?:
	       ch45x_read_leds(r) ?:
	       ch45x_read_scan_limit(r);
}
