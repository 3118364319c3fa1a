// SPDX-License-Identifier: GPL-2.0-only
/*
 * "identify --all-lines" makes a temporary wiring that uses every free line of the chip.
 *
 * An LED sits between a DIG line, which selects a digit, and a SEG line, which selects a segment.
 * Without the driver's debugfs file, identify can light only the digits that the panel's
 * device-tree node lists. With the temporary wiring loaded, a second run can try all the lines.
 */

#include <linux/input-event-codes.h>

#include "survey.h"

/**
 * struct taken - what the node already uses, and the added digits and segments must leave alone
 * @points: the DIG and SEG lines of each colon and single LED
 * @count: the number of entries in @points
 * @pins: the node is a gpio-controller, so some or all of the chip's pins are GPIOs
 * @uses_17th: the pin DIG7 of a CH454 serves as a 17th SEG line, so it cannot select a digit
 */
struct taken {
	struct point points[MAX_DIGITS * (CHIP_SEGS + 1)];
	int count;
	bool pins;
	bool uses_17th;
};

static void add_taken(struct taken *taken, struct point point)
{
	if (taken->count < COUNT(taken->points))
		taken->points[taken->count++] = point;

	if (point.seg == LINE_17TH)
		taken->uses_17th = true;
}

static void find_taken(struct taken *taken, const struct survey *survey)
{
	const struct wiring *node = &survey->node;

	taken->pins = node->pins;
	taken->uses_17th = wiring_has_segment(node, LINE_17TH);

	for (int i = 0; i < node->nr_colons; i++)
		add_taken(taken, node->colons[i].point);
	for (int i = 0; i < node->nr_leds; i++)
		add_taken(taken, node->leds[i].point);
}

/* Return whether a digit of @wiring includes an LED that is already a colon or a single LED. */
static bool clashes(const struct wiring *wiring, const struct taken *taken)
{
	int position, segment;

	for (int i = 0; i < taken->count; i++)
		if (wiring_locate(wiring, taken->points[i], &position, &segment))
			return true;

	return false;
}

/*
 * Give each free SEG line to a segment of survey->found that has no line yet. Which segment gets
 * which line does not matter, as the only aim is that every line can be lit. A line that would
 * clash with a colon or a single LED is left out, with a note.
 */
static void add_segment_lines(struct survey *survey, const struct taken *taken)
{
	struct wiring *wide = &survey->found;
	int nr_lines = CHIP_SEGS, slot = 0;

	if (wide->nr_segments > 7 && !taken->pins) {
		wide->nr_segments = 16;
		nr_lines = 2 * CHIP_SEGS;
	}

	for (int seg = 0; seg < nr_lines; seg++) {
		while (slot <= wide->nr_segments && wide->segments[slot] != UNWIRED)
			slot++;
		if (slot > wide->nr_segments || wiring_has_segment(wide, seg) ||
		    wiring_is_irq_line(wide, (struct point){ 0, seg }))
			continue;

		wide->segments[slot] = seg;
		if (clashes(wide, taken)) {
			wide->segments[slot] = UNWIRED;
			overlay_note(survey, "SEG line %d is left to its colon or LED.", seg);
		}
	}
}

/*
 * Add a digit to survey->found for each free DIG line. A line that would clash with a colon or a
 * single LED is left out, with a note.
 *
 * A CH454 has eight more SEG lines, called XSG. If neither a segment nor a GPIO uses them, each
 * DIG line can drive a second digit on them, and those digits count as DIG lines 8 to 15.
 */
static void add_digit_lines(struct survey *survey, const struct taken *taken)
{
	struct wiring *wide = &survey->found;
	const struct chip *chip = wide->chip;
	bool split_digs = chip_has(chip, XSG) && !taken->pins && !wiring_has_xsg_segment(wide);

	for (int dig = 0; dig < MAX_DIGITS; dig++) {
		if (!wiring_can_light(wide, (struct point){ dig, 0 }))
			continue;
		if (chip_has(chip, XSG) && !split_digs && dig >= CHIP_DIGS)
			continue;
		if (taken->uses_17th && dig % CHIP_DIGS == CHIP_DIGS - 1)
			continue;
		if (wiring_has_digit(wide, dig) || wide->nr_digits == MAX_DIGITS)
			continue;

		wide->digits[wide->nr_digits++] = dig;
		if (clashes(wide, taken)) {
			wide->nr_digits--;
			overlay_note(survey, "DIG line %d is left to its colon or LED.", dig);
		}
	}
}

/* Return whether the keymap has a key on the chip with the index @chip. */
static bool scans_keys(const struct wiring *wiring, int chip)
{
	for (int i = 0; i < wiring->nr_keys; i++)
		if (keymap_point(wiring->keys[i]).dig / CHIP_DIGS == chip)
			return true;

	return false;
}

/*
 * Make the driver scan the keys of every chip that can report them. The driver scans a chip that
 * has any key in the keymap, even one with no code, so such a key is added where there is none.
 */
static void add_keypads(struct survey *survey)
{
	struct node node = survey->panel.node;
	struct wiring *wide = &survey->found;
	int first = 0, count = 1;

	/* Only the last of a chain has keys, and on GPIOs only a chip whose DOUT is wired. */
	if (node_number(node, "#daisy-chained-devices", 1) > 1)
		first = wide->nr_chips - 1;
	if (node_has(node, "load-gpios"))
		count = wiring_count_gpios(node, "dout-gpios");

	for (int chip = first; chip < first + count && wide->nr_keys < MAX_KEYS; chip++)
		if (!scans_keys(wide, chip))
			wide->keys[wide->nr_keys++] =
				keymap_cell(0, chip * CHIP_DIGS + wide->chip->first_dig,
					    KEY_RESERVED);
}

/*
 * Set survey->found to the node's wiring, widened to every free line. A dot matrix, and digits
 * that list their LEDs one by one ("irregular"), stay as they are. Exit if all the pins are GPIOs.
 */
void survey_all_lines(struct survey *survey)
{
	const struct chip *chip = survey->panel.chip;
	static struct taken taken;

	survey->found = survey->node;
	find_taken(&taken, survey);

	if (taken.pins && !chip_has(chip, XSG))
		die(STATUS_NO_PANEL, "gpio-controller takes all the pins of this %s", chip->name);

	overlay_note(survey, "This is not the real wiring. Load it, and run identify again.");

	if (!survey->node.matrix.across && !survey->node.irregular) {
		add_segment_lines(survey, &taken);
		add_digit_lines(survey, &taken);
	}
	if (chip_has(chip, KEYS))
		add_keypads(survey);
}
