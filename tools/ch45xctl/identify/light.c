// SPDX-License-Identifier: GPL-2.0-only
/*
 * Light chosen LEDs for "ch45xctl identify". A struct point names an LED by its DIG and SEG lines.
 *
 * There are two ways. The driver's raw-access file in debugfs lights any LED, whatever the panel's
 * device-tree node says. Where that file cannot be opened, the display's "segments" file in sysfs
 * is used, which reaches only the digits that the node lists.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../panel/display.h"
#include "../show/preview.h"
#include "survey.h"

#define RAW_ACCESS_DIR	ROOT "/sys/kernel/debug/ch45x"

/*
 * Open the panel's raw-access file into survey->raw_fd, or set that to -1 if it cannot be opened.
 * Exit if another program has it open. The driver restores the display and the keys when the file
 * is closed, which also happens if this program dies.
 */
void open_raw_access(struct survey *survey)
{
	char path[PATH_MAX];

	join(path, RAW_ACCESS_DIR, base_name(survey->panel.device));
	survey->raw_fd = open(path, O_RDWR | O_CLOEXEC);
	if (survey->raw_fd < 0 && errno == EBUSY)
		die(STATUS_FAILED, "another identify is using this panel");
}

/*
 * Return whether light_leds() can light the LED at @point. The "segments" file reaches only the
 * segments of the node's digits. The raw-access file reaches every LED that the chip can drive,
 * except those on DIG7 if the node uses that pin of a CH454 as a 17th SEG line.
 */
bool can_light_led(const struct survey *survey, struct point point)
{
	int position, segment;

	if (survey->raw_fd < 0)
		return wiring_locate(&survey->node, point, &position, &segment);

	return wiring_can_light(&survey->node, point) &&
	       !(point.dig % CHIP_DIGS == CHIP_DIGS - 1 && wiring_has_17th(&survey->node));
}

/*
 * Return a bit for each SEG line that drives LEDs. A chip has eight. A CH454 has eight more,
 * called XSG, unless those are GPIOs, and with @has_17th it has a 17th.
 */
static unsigned int seg_line_mask(const struct wiring *node, bool has_17th)
{
	if (!chip_has(node->chip, XSG) || node->pins)
		return 0xff;

	return has_17th ? 0x1ffff : 0xffff;
}

/*
 * Light @points through the raw-access file, which takes one hex word for each DIG line, with a
 * bit for each SEG line. Leaving out the word for DIG7 makes that pin of a CH454 the 17th SEG
 * line, which is done only if the node uses that line or one of @points is on it.
 */
static void light_raw(const struct survey *survey, const struct point *points, int count)
{
	const struct wiring *node = &survey->node;
	int nr_digs = node->nr_chips * (node->chip->last_dig + 1), len = 0;
	unsigned int lit[MAX_DIGITS] = { }, flip = 0;
	bool has_17th = wiring_has_17th(node);
	char words[VALUE_SIZE];

	for (int i = 0; i < count; i++) {
		struct point point = wiring_on_pins(node, points[i]);

		if (can_light_led(survey, points[i])) {
			lit[point.dig] |= 1 << point.seg;
			if (point.seg == LINE_17TH)
				has_17th = true;
		}
	}

	if (node->invert != survey->found.invert)
		flip = seg_line_mask(node, has_17th);
	if (has_17th)
		nr_digs--;

	for (int dig = 0; dig < MIN(nr_digs, MAX_DIGITS); dig++)
		len += sprintf(words + len, "%x ", lit[dig] ^ flip);

	if (write(survey->raw_fd, words, len) < 0)
		die(STATUS_FAILED, "cannot light the display: %s", strerror(errno));
}

/*
 * Light the LEDs at @points and turn the others off. An LED that cannot be lit is skipped. The
 * driver applies the node's polarity, so every bit is inverted if survey->found has the other
 * polarity. Exit if the write fails.
 */
void light_leds(const struct survey *survey, const struct point *points, int count)
{
	const struct wiring *node = &survey->node;
	unsigned int patterns[MAX_DIGITS] = { }, flip = 0;
	char words[VALUE_SIZE];
	int position, segment, len = 0;

	if (survey->raw_fd >= 0) {
		light_raw(survey, points, count);
		return;
	}

	for (int i = 0; i < count; i++)
		if (wiring_locate(node, points[i], &position, &segment))
			patterns[position] |= 1 << segment;

	if (node->invert != survey->found.invert)
		flip = (1 << (node->nr_segments + 1)) - 1;

	for (position = 0; position < node->nr_digits; position++)
		len += sprintf(words + len, "%x ", patterns[position] ^ flip);

	preview_show_patterns(words);
}

/*
 * Light the colon that the node lists after the digit at @position, counted from 0. The "segments"
 * file does not reach colons, so a text of blanks and a ':' is shown.
 */
void light_colon(int position)
{
	char text[MAX_DIGITS + sizeof(":")];

	snprintf(text, sizeof(text), "%*s:", position + 1, "");
	preview_show_text(text);
}
