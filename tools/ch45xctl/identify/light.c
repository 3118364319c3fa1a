// SPDX-License-Identifier: GPL-2.0-only
/* Light chosen LEDs, as the driver lends them, or else by way of the digits that it has now. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../panel/display.h"
#include "../panel/loan.h"
#include "survey.h"

#define RAW_ACCESS_DIR	ROOT "/sys/kernel/debug/ch45x"

/* Closing the file, also by dying, gives all back. */
void lamps_borrow(struct survey *survey)
{
	char path[PATH_MAX];

	join(path, RAW_ACCESS_DIR, last_part(survey->panel.device));
	survey->lent = open(path, O_RDWR | O_CLOEXEC);
	if (survey->lent < 0 && errno == EBUSY)
		die(STATUS_FAILED, "another identify is using this panel");
}

/* The `segments` file reaches only the segments of the node's digits. */
bool can_light_led(const struct survey *survey, struct point point)
{
	int position, segment;

	if (survey->lent < 0)
		return wiring_locate(&survey->node, point, &position, &segment);

	return wiring_has_point(&survey->node, point) &&
	       !(point.dig % CHIP_DIGS == CHIP_DIGS - 1 && wiring_has_17th(&survey->node));
}

static unsigned int seg_line_mask(const struct wiring *node, bool has_17th)
{
	if (!chip_has(node->chip, XSG) || node->pins)
		return 0xff;

	return has_17th ? 0x1ffff : 0xffff;
}

/* A CH454's DIG7 is a 17th segment only where that is in use or being tried. */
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

	if (write(survey->lent, words, len) < 0)
		die(STATUS_FAILED, "cannot light the display: %s", strerror(errno));
}

/* Light these points and no others. */
void lamps_light(const struct survey *survey, const struct point *points, int count)
{
	const struct wiring *node = &survey->node;
	unsigned int patterns[MAX_DIGITS] = { }, flip = 0;
	char words[VALUE_SIZE];
	int position, segment, len = 0;

	if (survey->lent >= 0) {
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

	loan_show_patterns(words);
}

/* A colon that the node has is lit only by text. */
void light_colon(int position)
{
	char text[MAX_DIGITS + sizeof(":")];

	snprintf(text, sizeof(text), "%*s:", position + 1, "");
	loan_show_text(text);
}
