// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a panel's wiring from its device-tree node, and answer questions about it. The wiring says
 * which LED or key is on which DIG and SEG lines of the chips; a struct point is one such pair of
 * lines. A "position" is a digit's place on the display, from 0 at the left.
 *
 * Checking a node is the driver's job, so nothing here reports a bad value. Values are only clamped
 * or wrapped, to keep every index within its array.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "wiring.h"

static const struct point unwired = { .dig = 0, .seg = UNWIRED };

/*
 * Return how many GPIOs a property such as "load-gpios" lists. The GPIO controllers are looked up
 * in the running system's tree if there is one, because the node of a struct panel comes without
 * the rest of its tree.
 */
int wiring_count_gpios(struct node node, const char *property)
{
	int nr_cells = node_count_cells(node, property), count = 0;

	if (!nr_cells)
		return 0;

	/* Two GPIOs need at least four cells. Returning here avoids reading the whole tree. */
	if (nr_cells < 4)
		return 1;

	/* Each GPIO is a phandle, followed by as many cells as that controller asks for. */
	for (uint64_t at = 0; at < (uint64_t)nr_cells; count++) {
		uint32_t phandle = node_cell(node, property, at, 0);
		const struct tree *tree = running_tree() ?: node.tree;

		at += 1ULL + node_number(tree_with_phandle(tree, phandle), "#gpio-cells", 0);
	}

	return count;
}

/*
 * Return how many chips the panel of @node has. Only 4-wire chips can be cascaded: in a daisy
 * chain, or in parallel with a LOAD line each.
 */
int wiring_count_chips(struct node node)
{
	uint64_t in_series = node_number(node, "#daisy-chained-devices", 1);
	int in_parallel = wiring_count_gpios(node, "load-gpios");

	if (!chip_has(panel_chip_of(node), FOUR_WIRE))
		return 1;

	return MIN(MAX_CHIPS, MAX(1, in_series) * MAX(1, in_parallel));
}

/* Return whether @point is on the line, SEG7 or DIG15, that the panel's interrupt takes. */
bool wiring_is_irq_line(const struct wiring *wiring, struct point point)
{
	if (!wiring->irq_takes_line)
		return false;
	if (chip_has(wiring->chip, IRQ_ON_SEG7))
		return point.seg == 7;

	return point.dig == 15;
}

/* Give the digits @nr_segments segments (7, 14 or 16), and mark every segment as unwired. */
void wiring_set_type(struct wiring *wiring, int nr_segments)
{
	wiring->nr_segments = nr_segments;
	for (int i = 0; i < NR_SEG_LINES; i++)
		wiring->segments[i] = UNWIRED;
}

/* Read the kind of digit, and the SEG line of each segment. */
static void read_segments(struct wiring *wiring, struct node node)
{
	const char *type = node_text(node, "wch,digit-type", "");
	uint32_t cells[NR_SEG_LINES];
	int count;

	if (!strcasecmp(type, "16-segment"))
		wiring_set_type(wiring, 16);
	else if (!strcasecmp(type, "14-segment"))
		wiring_set_type(wiring, 14);
	else
		wiring_set_type(wiring, 7);

	count = node_cells(node, "wch,segments", cells, wiring->nr_segments + 1);
	for (int i = 0; i < count; i++)
		wiring->segments[i] = cells[i] < NR_SEG_LINES ? cells[i] : UNWIRED;
	if (count)
		return;

	/* By default segment N is on SEG line N, except on the 17th line and the interrupt's. */
	for (int i = 0; i <= wiring->nr_segments && i < LINE_17TH; i++)
		if (!wiring_is_irq_line(wiring, (struct point){ 0, i }))
			wiring->segments[i] = i;
}

/* Return the kind of digit that lists @nr_listed LEDs, of which the last may be the dot. */
static int digit_type_for(int nr_listed)
{
	if (nr_listed >= 16)
		return 16;
	if (nr_listed >= 14)
		return 14;

	return 7;
}

/* Read the "digits" node, if any, which gives the lines of each segment of each digit. */
static void read_irregular(struct wiring *wiring, struct node node)
{
	for_each_child(digit, node_child(node, "digits")) {
		uint32_t cells[2 * NR_SEG_LINES], position;
		int count;

		if (!node_enabled(digit))
			continue;

		position = node_number(digit, "reg", 0) % MAX_DIGITS;
		count = node_cells(digit, "segments", cells, COUNT(cells)) / 2;
		if (!wiring->irregular && !node_has(node, "wch,digit-type"))
			wiring->nr_segments = digit_type_for(count);

		wiring->irregular = true;
		wiring->nr_digits = MAX(wiring->nr_digits, (int)position + 1);
		for (int i = 0; i < NR_SEG_LINES; i++) {
			struct point point = unwired;

			if (i < count && cells[2 * i + 1] < NR_SEG_LINES) {
				point.dig = cells[2 * i] % MAX_DIGITS;
				point.seg = cells[2 * i + 1];
			}
			wiring->points[position][i] = point;
		}
	}
}

static void read_leds(struct wiring *wiring, struct node node)
{
	uint32_t reg[2];

	for_each_child(child, node_child(node, "leds")) {
		struct led *led = &wiring->leds[wiring->nr_leds];

		if (wiring->nr_leds == COUNT(wiring->leds) || !node_enabled(child) ||
		    node_cells(child, "reg", reg, 2) != 2)
			continue;

		led->point = (struct point){ reg[0] % MAX_DIGITS, reg[1] % NR_SEG_LINES };
		snprintf(led->name, sizeof(led->name), "%s", node_text(child, "label", ""));
		wiring->nr_leds++;
	}
}

static void read_matrix(struct wiring *wiring, struct node node)
{
	uint32_t size[2], angles[MAX_CHIPS], order[MAX_CHIPS];
	int nr_angles = node_cells(node, "wch,matrix-rotation", angles, MAX_CHIPS);
	int nr_listed = node_cells(node, "wch,matrix-order", order, MAX_CHIPS);
	struct matrix *matrix = &wiring->matrix;

	if (node_cells(node, "wch,matrix", size, 2) != 2)
		return;

	matrix->across = MIN(size[0], MAX_CHIPS);
	matrix->down = MIN(size[1], MAX_CHIPS);
	matrix->mirror = node_has(node, "wch,matrix-mirror");
	/* A single angle applies to every chip, and the default order is 0, 1, 2 and so on. */
	for (int i = 0; i < MAX_CHIPS; i++) {
		matrix->angles[i] = nr_angles ? angles[i % nr_angles] % 360 : 0;
		matrix->order[i] = i < nr_listed ? (int)(order[i] % MAX_CHIPS) : i;
	}
}

/* Fill in all of @wiring from @node, which must be for a supported chip. */
void wiring_read(struct wiring *wiring, struct node node)
{
	bool has_irq = node_has(node, "interrupts") || node_has(node, "interrupts-extended");
	const struct chip *chip = panel_chip_of(node);
	uint32_t cells[3 * MAX_DIGITS];

	*wiring = (struct wiring){
		.chip = chip,
		.nr_chips = wiring_count_chips(node),
		.invert = node_has(node, "wch,invert-segments"),
		.pins = node_has(node, "gpio-controller"),
		.irq_takes_line = node_has(node, "wch,interrupt-takes-line") ||
				  (has_irq && chip_has(chip, NO_INT_PIN)),
	};

	read_segments(wiring, node);

	wiring->nr_digits = node_cells(node, "wch,digits", cells, MAX_DIGITS);
	for (int i = 0; i < wiring->nr_digits; i++)
		wiring->digits[i] = cells[i] % MAX_DIGITS;
	read_irregular(wiring, node);
	read_leds(wiring, node);
	read_matrix(wiring, node);

	wiring->nr_colons = node_cells(node, "wch,colons", cells, COUNT(cells)) / 3;
	for (int i = 0; i < wiring->nr_colons; i++)
		wiring->colons[i] = (struct colon){
			.position = cells[3 * i] % MAX_DIGITS,
			.point = { cells[3 * i + 1] % MAX_DIGITS, cells[3 * i + 2] % NR_SEG_LINES },
		};

	wiring->nr_keys = node_cells(node, "linux,keymap", wiring->keys, MAX_KEYS);
	for (int i = 0; i < wiring->nr_keys; i++)
		wiring->keys[i] = keymap_for(wiring->chip, wiring->keys[i]);
}

/*
 * Return the lines of one segment of the digit at @position. Segment wiring->nr_segments is the
 * dot. If the segment is not connected, the result's seg is UNWIRED.
 */
struct point wiring_point(const struct wiring *wiring, int position, int segment)
{
	if (wiring->irregular)
		return wiring->points[position][segment];

	return (struct point){ wiring->digits[position], wiring->segments[segment] };
}

/* Return whether there is a digit at @position, which may be out of range, with its dot wired. */
bool wiring_has_dot(const struct wiring *wiring, int position)
{
	return position >= 0 && position < wiring->nr_digits &&
	       wiring_point(wiring, position, wiring->nr_segments).seg != UNWIRED;
}

/*
 * Return @point as the chip's pins name it. On a CH454, a node may say DIG lines 8 to 15 with
 * SEG0-7 to mean DIG0-7 with XSG0-7. Any other point is returned unchanged.
 */
struct point wiring_on_pins(const struct wiring *wiring, struct point point)
{
	if (chip_has(wiring->chip, XSG) && point.dig >= CHIP_DIGS && point.seg < CHIP_SEGS)
		return (struct point){ point.dig - CHIP_DIGS, point.seg + CHIP_SEGS };

	return point;
}

/* Return whether @a and @b are the same LED, which on a CH454 can have two names. */
bool wiring_same_led(const struct wiring *wiring, struct point a, struct point b)
{
	a = wiring_on_pins(wiring, a);
	b = wiring_on_pins(wiring, b);

	return a.dig == b.dig && a.seg == b.seg;
}

/*
 * Return whether the LED at @point is a segment or the dot of a digit. If so, @position and
 * @segment say which; otherwise their values mean nothing.
 */
bool wiring_locate(const struct wiring *wiring, struct point point, int *position, int *segment)
{
	for (*position = 0; *position < wiring->nr_digits; ++*position) {
		for (*segment = 0; *segment <= wiring->nr_segments; ++*segment) {
			struct point here = wiring_point(wiring, *position, *segment);

			if (here.seg != UNWIRED && wiring_same_led(wiring, here, point))
				return true;
		}
	}

	return false;
}

/* Return whether a colon stands after the digit at @position. */
bool wiring_has_colon(const struct wiring *wiring, int position)
{
	for (int i = 0; i < wiring->nr_colons; i++)
		if (wiring->colons[i].position == position)
			return true;

	return false;
}

static bool has_line(const int *lines, int count, int line)
{
	for (int i = 0; i < count; i++)
		if (lines[i] == line)
			return true;

	return false;
}

/* Return whether wiring->digits lists the DIG line @dig. wiring->points is not searched. */
bool wiring_has_digit(const struct wiring *wiring, int dig)
{
	return has_line(wiring->digits, wiring->nr_digits, dig);
}

/* Return whether wiring->segments lists the SEG line @seg. wiring->points is not searched. */
bool wiring_has_segment(const struct wiring *wiring, int seg)
{
	return has_line(wiring->segments, wiring->nr_segments + 1, seg);
}

/*
 * Return whether the digits use any of a CH454's lines beyond SEG7. If so, a DIG line cannot carry
 * two digits, one on SEG0-7 and one on XSG0-7.
 */
bool wiring_has_xsg_segment(const struct wiring *wiring)
{
	for (int seg = CHIP_SEGS; seg < NR_SEG_LINES; seg++)
		if (wiring_has_segment(wiring, seg))
			return true;

	return false;
}

/* Return whether any LED is on a CH454's 17th segment line, so that DIG7 is not available. */
bool wiring_has_17th(const struct wiring *wiring)
{
	for (int dig = 0; dig < CHIP_DIGS; dig++)
		if (wiring_uses(wiring, (struct point){ dig, LINE_17TH }))
			return true;

	return false;
}

/*
 * Return whether the panel's chips can light an LED at @point: both lines must exist, and neither
 * may be taken by the GPIOs or the interrupt. Whether an LED is wired there does not matter.
 */
bool wiring_can_light(const struct wiring *wiring, struct point point)
{
	const struct chip *chip = wiring->chip;
	int digs_per_chip = chip->last_dig < CHIP_DIGS ? CHIP_DIGS : 2 * CHIP_DIGS;
	int nr_segs = chip_has(chip, XSG) && !wiring->pins ? NR_SEG_LINES : CHIP_SEGS;
	int dig_on_chip;

	if (wiring->pins && chip_has(chip, OC_PINS))
		return false;

	point = wiring_on_pins(wiring, point);
	if (point.dig >= wiring->nr_chips * digs_per_chip || point.seg >= nr_segs)
		return false;
	if (wiring_is_irq_line(wiring, point))
		return false;

	dig_on_chip = point.dig % digs_per_chip;
	/* The 17th segment line is the pin of the last DIG line, so no LED is between the two. */
	if (point.seg == LINE_17TH && dig_on_chip == chip->last_dig)
		return false;

	return dig_on_chip >= chip->first_dig && dig_on_chip <= chip->last_dig;
}

/* Return whether the LED at @point belongs to a digit or a colon, or is a single LED. */
bool wiring_uses(const struct wiring *wiring, struct point point)
{
	int position, segment;

	for (int i = 0; i < wiring->nr_colons; i++)
		if (wiring_same_led(wiring, wiring->colons[i].point, point))
			return true;
	for (int i = 0; i < wiring->nr_leds; i++)
		if (wiring_same_led(wiring, wiring->leds[i].point, point))
			return true;

	return wiring_locate(wiring, point, &position, &segment);
}

/*
 * Convert the wiring of a transposed display, whose digits are on SEG lines and whose segments are
 * on DIG lines. The caller has put those lines in wiring->digits and wiring->segments. Only the
 * irregular form can express such a display, so fill in wiring->points from them.
 */
void wiring_transpose(struct wiring *wiring)
{
	for (int position = 0; position < wiring->nr_digits; position++) {
		for (int i = 0; i <= wiring->nr_segments; i++) {
			struct point point = unwired;

			if (wiring->segments[i] != UNWIRED) {
				point.dig = wiring->segments[i];
				point.seg = wiring->digits[position];
			}
			wiring->points[position][i] = point;
		}
	}

	wiring->irregular = true;
}
