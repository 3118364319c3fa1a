// SPDX-License-Identifier: GPL-2.0-only
/* Find colons and single LEDs, by lighting ever smaller groups of the LEDs that are left. */

#include <string.h>

#include "../base/input.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "survey.h"

#define COLON_LIT	"Is a colon lit, or half of one?"

struct target {
	const char *question;
	void (*record)(struct survey *survey, struct point point);
};

static void record_colon(struct survey *survey, struct point point)
{
	struct wiring *found = &survey->found;
	int position = dialogue_number("Which digit is on its left?", found->nr_digits, 0) - 1;

	if (found->nr_colons < COUNT(found->colons))
		found->colons[found->nr_colons++] = (struct colon){ position, point };
}

static void record_led(struct survey *survey, struct point point)
{
	struct wiring *found = &survey->found;
	const char *name;

	dialogue_say("What shall that LED be called? ");
	for (name = dialogue_answer(); strlen(name) >= LED_NAME_SIZE; name = dialogue_answer())
		dialogue_refuse("That is too long. What shall it be called? ");

	if (found->nr_leds < COUNT(found->leds)) {
		found->leds[found->nr_leds].point = point;
		strcpy(found->leds[found->nr_leds++].name, name);
	}
}

/* With @known, these points are sure to hold one. Return whether they do. */
static bool search(struct survey *survey, const struct target *target, const struct point *points,
		   int count, bool known_present)
{
	int half = count / 2;
	bool in_first_half;

	if (!count)
		return false;

	lamps_light(survey, points, count);
	if (!known_present && !dialogue_yes(target->question))
		return false;

	if (count == 1) {
		target->record(survey, *points);
		return true;
	}

	in_first_half = search(survey, target, points, half, false);
	search(survey, target, points + half, count - half, !in_first_half);

	return true;
}

static void check_colons_of_node(struct survey *survey)
{
	for (int i = 0; i < survey->node.nr_colons; i++) {
		const struct colon *colon = &survey->node.colons[i];

		light_colon(colon->position);
		if (dialogue_yes(COLON_LIT))
			record_colon(survey, colon->point);
	}
}

/* A 17th segment and DIG7 rule each other out. */
static void search_unused_leds(struct survey *survey, const struct target *target)
{
	static struct point unused[MAX_DIGITS * NR_SEG_LINES];
	bool has_17th = wiring_has_17th(&survey->found);
	int count = 0;

	for (int i = 0; i < survey->nr_digs; i++) {
		for (int seg = 0; seg < survey->nr_segs; seg++) {
			struct point point = { survey->digs[i], seg };

			if (!can_light_led(survey, point) || wiring_uses(&survey->found, point))
				continue;
			if (has_17th && point.dig == CHIP_DIGS - 1)
				continue;
			if (!has_17th && seg == LINE_17TH)
				continue;

			unused[count++] = point;
		}
	}

	search(survey, target, unused, count, false);
}

/* Many clock modules have a colon in place of one digit's dot. The driver lights that for ':'. */
static bool dot_is_colon(struct survey *survey)
{
	const struct wiring *found = &survey->found;

	for (int i = 0; i < found->nr_digits && wiring_has_dot(found, i); i++) {
		struct point dot = wiring_point(found, i, found->nr_segments);

		lamps_light(survey, &dot, 1);
		if (dialogue_yes(COLON_LIT)) {
			overlay_note(survey, "The colon is digit %d's dot: ':' there lights it.",
				     i + 1);
			return true;
		}
	}

	return false;
}

static void find_colons(struct survey *survey)
{
	struct wiring *found = &survey->found;

	dialogue_say("\n");
	if (!dialogue_yes("Has the display a colon?"))
		return;

	/* With the wrong polarity, whatever `segments` does not reach is always lit. */
	lamps_light(survey, NULL, 0);
	if (survey->lent < 0 && found->invert != survey->node.invert && dialogue_yes(COLON_LIT)) {
		overlay_note(survey, "A colon stays lit. Mend the polarity, then identify again.");
		return;
	}

	if (survey->lent < 0 && found->invert == survey->node.invert)
		check_colons_of_node(survey);
	search_unused_leds(survey, &(struct target){ COLON_LIT, record_colon });

	if (found->nr_colons || dot_is_colon(survey))
		return;

	if (survey->lent < 0)
		overlay_note(survey, "No colon lit. To try more lines, use " ALL_LINES ".");
	else
		overlay_note(survey, "No colon lit.");
}

/* An empty line, or the end of the input, is a no. */
static bool wants_leds(void)
{
	for (;;) {
		const char *reply;

		dialogue_say("Has it single LEDs that are to be found? (y/n) ");
		if (!dialogue_is_replaying() && input_comes_before(-1) && input_has_ended())
			return false;

		reply = dialogue_answer();
		if (!*reply)
			return false;
		if (parse_yes(reply) >= 0)
			return parse_yes(reply);

		dialogue_refuse("%s is not y or n.\n", quote(reply));
	}
}

/* Unless the user says yes, those of the node stay where they can. */
static void find_leds(struct survey *survey)
{
	struct wiring *found = &survey->found;

	if (survey->lent >= 0 && wants_leds()) {
		search_unused_leds(survey, &(struct target){ "Is a single LED lit?", record_led });
		return;
	}

	for (int i = 0; i < survey->node.nr_leds; i++)
		if (!wiring_uses(found, survey->node.leds[i].point))
			found->leds[found->nr_leds++] = survey->node.leds[i];
}

void survey_colons(struct survey *survey)
{
	dialogue_run(survey, find_colons);
}

void survey_leds(struct survey *survey)
{
	dialogue_run(survey, find_leds);
}
