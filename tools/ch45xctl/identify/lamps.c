// SPDX-License-Identifier: GPL-2.0-only
/* Light chosen LEDs, by way of the wiring that the driver has now. */

#include <stdio.h>

#include "../panel/display.h"
#include "../panel/loan.h"
#include "survey.h"

/* The `segments` file reaches only the segments of the node's digits. */
bool lamps_can_light(const struct survey *survey, struct point point)
{
	int position, segment;

	return wiring_locate(&survey->node, point, &position, &segment);
}

/* Light these points and no others. */
void lamps_light(const struct survey *survey, const struct point *points, int count)
{
	const struct wiring *node = &survey->node;
	unsigned int flip = node->invert == survey->found.invert ? 0 : (2 << node->nr_segments) - 1;
	unsigned int patterns[MAX_DIGITS] = { };
	char words[VALUE_SIZE];
	int position, segment, len = 0;

	for (int i = 0; i < count; i++)
		if (wiring_locate(node, points[i], &position, &segment))
			patterns[position] |= 1 << segment;

	for (position = 0; position < node->nr_digits; position++)
		len += sprintf(words + len, "%x ", patterns[position] ^ flip);

	loan_show_patterns(words);
}

/* A colon that the node has is lit only by text. */
void lamps_light_colon(int position)
{
	char text[MAX_DIGITS + sizeof(":")];

	snprintf(text, sizeof(text), "%*s:", position + 1, "");
	loan_show_text(text);
}
