// SPDX-License-Identifier: GPL-2.0-only
/* Find the colons, by lighting ever smaller groups of the LEDs that are no digit's segments. */

#include "../base/ask.h"
#include "survey.h"

#define QUESTION	"Is a colon lit, or half of one?"

static void place_colon(struct survey *survey, struct point point)
{
	struct wiring *found = &survey->found;
	int position = ask_number("Which digit is on its left?", found->nr_digits, 0) - 1;

	if (wiring_has_colon(found, position))
		overlay_note(survey,
			     "A colon is one LED, so DIG %d, SEG %d after digit %d stays dark.",
			     point.dig, point.seg, position + 1);
	else
		found->colons[found->nr_colons++] = (struct colon){ position, point };
}

/* With @known, these points are sure to hold a colon. Return whether they do. */
static bool search(struct survey *survey, const struct point *points, int count, bool known)
{
	int half = count / 2;

	if (!count)
		return false;

	lamps_light(survey, points, count);
	if (!known && !ask_yes(QUESTION))
		return false;

	if (count == 1)
		place_colon(survey, *points);
	else
		search(survey, points + half, count - half, !search(survey, points, half, false));

	return true;
}

static void check_colons_of_node(struct survey *survey)
{
	for (int i = 0; i < survey->node.nr_colons; i++) {
		const struct colon *colon = &survey->node.colons[i];

		lamps_light_colon(colon->position);
		if (ask_yes(QUESTION))
			place_colon(survey, colon->point);
	}
}

static void search_spare_points(struct survey *survey)
{
	static struct point spare[MAX_DIGITS * NR_SEG_LINES];
	int count = 0, position, segment;

	for (int i = 0; i < survey->nr_digs; i++) {
		for (int seg = 0; seg < survey->nr_segs; seg++) {
			struct point point = { survey->digs[i], seg };

			if (lamps_can_light(survey, point) &&
			    !wiring_locate(&survey->found, point, &position, &segment))
				spare[count++] = point;
		}
	}

	search(survey, spare, count, false);
}

/* Many clock modules have a colon in place of one digit's dot. The driver lights that for ':'. */
static bool dot_is_colon(struct survey *survey)
{
	const struct wiring *found = &survey->found;
	int dot = found->segments[found->nr_segments];

	for (int i = 0; dot != UNWIRED && i < found->nr_digits; i++) {
		lamps_light(survey, &(struct point){ found->digits[i], dot }, 1);
		if (ask_yes(QUESTION)) {
			overlay_note(survey, "The colon is digit %d's dot: ':' there lights it.",
				     i + 1);
			return true;
		}
	}

	return false;
}

void survey_colons(struct survey *survey)
{
	struct wiring *found = &survey->found;

	say("\n");
	if (!ask_yes("Has the display a colon?"))
		return;

	/* With the wrong polarity, whatever `segments` does not reach is always lit. */
	lamps_light(survey, NULL, 0);
	if (found->invert != survey->node.invert && ask_yes(QUESTION)) {
		overlay_note(survey, "A colon stays lit. Mend the polarity, then identify again.");
		return;
	}

	if (found->invert == survey->node.invert)
		check_colons_of_node(survey);
	search_spare_points(survey);

	if (!found->nr_colons && !dot_is_colon(survey))
		overlay_note(survey, "No colon lit. To try more lines, see " ALL_LINES ".");
}
