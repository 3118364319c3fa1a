// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the parts of a panel's node that describe digits and their colons.
 *
 * There are two ways to describe digits. In the regular one, wch,digits lists a DIG
 * line for each digit, and wch,segments a segment line for each segment of them all.
 * In the irregular one, a "digits" node has a child for each digit, which lists both
 * lines for every segment.
 *
 * A DIG line selects a digit, and the segment lines are SEG0 to SEG7. A CH454 has
 * eight more, called XSG (lines 8 to 15), and can drive a 17th segment (line 16).
 * To claim an LED is to check its two lines, and to refuse it if it is in use already.
 * All this runs only at probe, so it needs no lock.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/property.h>
#include <linux/string.h>

#include "names.h"
#include "parts.h"

static int ch45x_read_digit_type(struct ch45x_reader *r)
{
	static const char * const names[] = { "7-segment", "14-segment", "16-segment" };
	static const u8 sizes[] = { 7, 14, 16 };
	const char *name = names[0];
	int ret;

	ret = ch45x_read_string(r, "wch,digit-type", CH45X_MAX_TEXT, &name);
	if (ret)
		return ret;

	ret = ch45x_find_name(names, ARRAY_SIZE(names), name);
	if (ret < 0)
		return ch45x_refuse(r, "wch,digit-type", "\"%*pE\" is not %s, %s or %s",
				    (int)strlen(name), name, names[0], names[1], names[2]);

	r->wiring->nr_segments = sizes[ret];

	return 0;
}

/*
 * Read wch,segments into @r->segments. Without that property, segment N is on line N, and
 * the dot is on the next line. But this default never uses the line that signals the
 * interrupt, nor line 16, which would cost the panel its eighth digit.
 */
static int ch45x_read_segments(struct ch45x_reader *r)
{
	u32 last = r->chip->leds.has_xsg ? CH45X_SEG_17TH : CH45X_SEGS - 1;
	struct ch45x_wiring *w = r->wiring;
	u8 irq_lines = w->irq_takes_line ? r->chip->irq_line.segs : 0;
	unsigned long seen = 0;
	int i, count;

	memset(r->segments, CH45X_SEG_UNWIRED, sizeof(r->segments));

	count = ch45x_read_cells(r, "wch,segments", 1, w->nr_segments + 1);
	if (count < 0)
		return count;

	/* The property is absent. */
	if (!count) {
		if (w->nr_segments > last)
			return ch45x_refuse(r, "wch,digit-type",
					    "%u-segment needs more lines than a %s has",
					    w->nr_segments, r->chip->name);

		for (i = 0; i <= w->nr_segments && i < CH45X_SEG_17TH; i++)
			if (!(irq_lines & BIT(i)))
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
		if (seen & BIT(seg))
			return ch45x_refuse(r, "wch,segments", "line %u is used twice", seg);

		seen |= BIT(seg);
		r->segments[i] = seg;
	}

	if (!seen)
		return ch45x_refuse(r, "wch,segments", "every line is 0xff, not wired");

	return 0;
}

/* Read wch,segments and wch,digits, and claim the LEDs of each digit. */
static int ch45x_read_regular(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	int i, j, count, ret;

	ret = ch45x_read_segments(r);
	if (ret)
		return ret;

	count = ch45x_read_cells(r, "wch,digits", 1, CH45X_MAX_DIGITS);
	if (count <= 0)
		return count;

	w->digits = devm_kcalloc(r->dev, count, sizeof(*w->digits), GFP_KERNEL);
	if (!w->digits)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		for (j = 0; j <= w->nr_segments; j++) {
			if (r->segments[j] == CH45X_SEG_UNWIRED) {
				w->digits[i].addresses[j] = CH45X_NO_LED;
				continue;
			}

			ret = ch45x_claim(r, "wch,digits", r->cells[i], r->segments[j]);
			if (ret < 0)
				return ret;

			w->digits[i].addresses[j] = ret;
		}

		w->digits[i].dig = ch45x_scanned_dig(r, r->cells[i]);
	}

	w->nr_digits = count;

	return 0;
}

/* Count one child of the "digits" node. */
static int ch45x_count_digit(void *reader, struct fwnode_handle *digit)
{
	struct ch45x_reader *r = reader;

	if (r->wiring->nr_digits++ == CH45X_MAX_DIGITS)
		return ch45x_refuse(r, "digits", "%pfwP is past the limit of %u digits", digit,
				    CH45X_MAX_DIGITS);

	return 0;
}

/*
 * Read the <DIG SEG> pairs of one @digit into @r->cells, and return how many there are.
 * If the panel has no wch,digit-type, the first child's count decides the number of segments.
 */
static int ch45x_read_pairs(struct ch45x_reader *r, struct fwnode_handle *digit, u32 position)
{
	int cells = fwnode_property_count_u32(digit, "segments"), count = cells / 2;
	struct ch45x_wiring *w = r->wiring;
	int ret;

	if (cells <= 0 || cells % 2)
		return ch45x_refuse(r, "digits", "digit %u: segments is not a list of <DIG SEG>",
				    position);

	if (!w->nr_segments) {
		if (count >= 16)
			w->nr_segments = 16;
		else if (count >= 14)
			w->nr_segments = 14;
		else
			w->nr_segments = 7;
	}

	/* One more pair than there are segments is the dot. */
	if (count != w->nr_segments && count != w->nr_segments + 1)
		return ch45x_refuse(r, "digits", "digit %u: %d LEDs for %u segments", position,
				    count, w->nr_segments);

	ret = fwnode_property_read_u32_array(digit, "segments", r->cells, cells);
	if (ret)
		return ret;

	return count;
}

/* Read one child of the "digits" node, and claim its LEDs. */
static int ch45x_read_digit(void *reader, struct fwnode_handle *node)
{
	struct ch45x_reader *r = reader;
	struct ch45x_wiring *w = r->wiring;
	struct ch45x_position *digit;
	bool wired = false;
	u32 position;
	int i, count;

	if (!ch45x_read_reg(r, node, 1))
		return ch45x_refuse(r, "digits", "reg of %pfwP is not <position>", node);

	position = r->cells[0];
	if (position >= w->nr_digits)
		return ch45x_refuse(r, "digits", "digit %u: the positions of %u digits end at %u",
				    position, w->nr_digits, w->nr_digits - 1);
	if (__test_and_set_bit(position, r->positions))
		return ch45x_refuse(r, "digits", "digit %u: it is listed twice", position);

	count = ch45x_read_pairs(r, node, position);
	if (count < 0)
		return count;

	digit = &w->digits[position];
	for (i = 0; i < CH45X_MAX_SEGMENTS; i++)
		digit->addresses[i] = CH45X_NO_LED;

	for (i = 0; i < count; i++) {
		u32 dig = r->cells[2 * i], seg = r->cells[2 * i + 1];
		const char *fault;
		u8 pin;

		if (seg == CH45X_SEG_UNWIRED)
			continue;

		fault = ch45x_try_claim(r, dig, seg);
		if (fault)
			return ch45x_refuse(r, "digits", "digit %u: DIG %u, SEG %u %s", position,
					    dig, seg, fault);

		digit->addresses[i] = ch45x_led_address(w, dig, seg);

		/* A chip blinks whole DIG pins, so note if a digit is scattered over several. */
		pin = ch45x_scanned_dig(r, dig);
		if (wired && pin != digit->dig)
			w->scattered = true;

		digit->dig = pin;
		wired = true;
	}

	if (!wired)
		return ch45x_refuse(r, "digits", "digit %u: every SEG is 0xff, not wired",
				    position);

	return 0;
}

/* Read the "digits" node, whose children have been counted already. */
static int ch45x_read_irregular(struct ch45x_reader *r)
{
	static const char * const others[] = { "wch,digits", "wch,segments" };
	struct ch45x_wiring *w = r->wiring;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(others); i++)
		if (ch45x_has(r, others[i]))
			return ch45x_refuse(r, others[i], "not possible beside a digits node");

	/* Let ch45x_read_pairs() work the number of segments out. */
	if (!ch45x_has(r, "wch,digit-type"))
		w->nr_segments = 0;

	w->digits = devm_kcalloc(r->dev, w->nr_digits, sizeof(*w->digits), GFP_KERNEL);
	if (!w->digits)
		return -ENOMEM;

	return ch45x_for_each_child(r->dev, "digits", ch45x_read_digit, r);
}

/*
 * Read wch,colons, which has <position DIG SEG> for each LED of a colon. A colon that is
 * on its digit's DIG pin blinks with that digit. With scattered digits, no colon does.
 */
static int ch45x_read_colons(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	int i, count, address;

	count = ch45x_read_cells(r, "wch,colons", 3, CH45X_MAX_DIGITS);
	if (count <= 0)
		return count;

	w->colons = devm_kcalloc(r->dev, count, sizeof(*w->colons), GFP_KERNEL);
	if (!w->colons)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		u32 position = r->cells[3 * i], dig = r->cells[3 * i + 1];

		if (position >= w->nr_digits)
			return ch45x_refuse(r, "wch,colons", "no position %u among %u digits",
					    position, w->nr_digits);

		address = ch45x_claim(r, "wch,colons", dig, r->cells[3 * i + 2]);
		if (address < 0)
			return address;

		w->digits[position].has_colon = true;
		w->colons[w->nr_colons++] = (struct ch45x_colon){
			.position = position,
			.on_digit = !w->scattered &&
				    ch45x_scanned_dig(r, dig) == w->digits[position].dig,
			.address = address,
		};
	}

	return 0;
}

/*
 * Fill in the digits and colons of @r->wiring, which may have none. Its cascade, GPIOs and
 * interrupt must have been read. Return 0, -ENOMEM, or -EINVAL after a line in the log.
 */
int ch45x_read_digits(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	unsigned int position;
	int ret;

	ret = ch45x_read_digit_type(r);
	if (ret)
		return ret;

	ret = ch45x_for_each_child(r->dev, "digits", ch45x_count_digit, r);
	if (ret)
		return ret;

	if (w->nr_digits)
		ret = ch45x_read_irregular(r);
	else
		ret = ch45x_read_regular(r);
	if (ret)
		return ret;

	w->all_dots = true;
	for (position = 0; position < w->nr_digits; position++)
		if (!ch45x_has_dot(w, position))
			w->all_dots = false;

	return ch45x_read_colons(r);
}
