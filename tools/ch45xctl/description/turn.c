// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turn the wiring of a module of digits by 180 degrees, for "ch45xctl setup --rotate 180". The
 * driver knows nothing of this: it is simply given the wiring that the turned module has.
 *
 * A "position" is a digit's place, from 0 at the left. A struct point is the pair of DIG and SEG
 * lines that one LED is wired to.
 */

#include "description.h"

static const struct point unwired = { .dig = 0, .seg = UNWIRED };

/* Return the segment that takes the place of @segment when a digit is turned by 180 degrees. */
static int opposite_segment(int segment, int nr_segments)
{
	/* The segments, from 0, are a b c d e f g. */
	static const int seven[] = { 3, 4, 5, 0, 1, 2, 6 };
	/* a b c d e f, the middle bar's halves g1 g2, and the inner strokes h i j k l m */
	static const int fourteen[] = { 3, 4, 5, 0, 1, 2, 7, 6, 13, 12, 11, 10, 9, 8 };
	/* The same, but the top and bottom bars have halves too: a1 a2 b c d1 d2 e f g1 ... */
	static const int sixteen[] = { 5, 4, 6, 7, 1, 0, 2, 3, 9, 8, 15, 14, 13, 12, 11, 10 };

	if (nr_segments == 7)
		return seven[segment];
	if (nr_segments == 14)
		return fourteen[segment];

	return sixteen[segment];
}

/*
 * An irregular @wiring lists the point of every LED. A regular one lists only a DIG line for each
 * digit and a SEG line for each segment, and lets the chip blink digits by itself. Change @wiring
 * to that form if it fits. In the loops, the index nr_segments is the dot.
 */
static void make_regular(struct wiring *wiring)
{
	for (int i = 0; i <= wiring->nr_segments; i++) {
		wiring->segments[i] = wiring->points[0][i].seg;
		for (int position = 0; position < wiring->nr_digits; position++)
			if (wiring->segments[i] != UNWIRED)
				wiring->digits[position] = wiring->points[position][i].dig;
	}

	for (int position = 0; position < wiring->nr_digits; position++) {
		for (int i = 0; i <= wiring->nr_segments; i++) {
			struct point point = wiring->points[position][i];

			if (point.seg != wiring->segments[i] ||
			    (point.seg != UNWIRED && point.dig != wiring->digits[position]))
				return;
		}
	}

	wiring->irregular = false;
}

/**
 * turn_digits() - turn the digits and colons of a wiring by 180 degrees
 * @wiring: the wiring, which must have no colon after its last digit
 * @last_dot: the LED to use as the dot of the last position afterwards, or NULL for none
 *
 * A dot is at the bottom right of its digit, and after the turn at the top left. It is still
 * between the same two digits, so it becomes the dot of the digit that is now on its left.
 *
 * Return: the dot that is left over, because it now stands before the first digit. A second turn,
 * with that as @last_dot, gives the first wiring back.
 */
struct point turn_digits(struct wiring *wiring, const struct point *last_dot)
{
	int last = wiring->nr_digits - 1, dot = wiring->nr_segments;
	const struct wiring old = *wiring;

	for (int position = 0; position <= last; position++) {
		struct point *points = wiring->points[position];

		for (int i = 0; i < dot; i++)
			points[i] = wiring_point(&old, last - position, opposite_segment(i, dot));

		if (position < last)
			points[dot] = wiring_point(&old, last - position - 1, dot);
		else
			points[dot] = last_dot ? *last_dot : unwired;
	}

	for (int i = 0; i < wiring->nr_colons; i++)
		wiring->colons[i].position = last - wiring->colons[i].position - 1;

	wiring->irregular = true;
	make_regular(wiring);

	return wiring_point(&old, last, dot);
}
