// SPDX-License-Identifier: GPL-2.0-only
/*
 * The steps of "ch45xctl identify" that find a display's colons and single LEDs, once its digits
 * are known. Both light ever smaller groups of the LEDs that are still unused, and ask whether the
 * wanted one is lit. A struct point names an LED by its DIG and SEG lines.
 *
 * survey->node is the wiring in the device tree, and survey->found is the one that the answers
 * describe. survey->raw_fd is the driver's raw-access file, which can light any LED, or is -1.
 */

#include <string.h>

#include "../base/input.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "survey.h"

#define COLON_LIT	"Is a colon lit, or half of one?"

/**
 * struct target - the kind of LED that a search is for
 * @question: asks whether an LED of this kind is lit
 * @record: asks the user about one such LED, and adds it to survey->found
 */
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

	dialogue_say("What should that LED be called? ");
	for (name = dialogue_answer(); strlen(name) >= LED_NAME_SIZE; name = dialogue_answer())
		dialogue_refuse("That is too long. What should it be called? ");

	if (found->nr_leds < COUNT(found->leds)) {
		found->leds[found->nr_leds].point = point;
		strcpy(found->leds[found->nr_leds++].name, name);
	}
}

/*
 * Find and record every LED of the target's kind among @points, by bisection. Return whether there
 * is any. @known_present means that earlier answers prove that there is one, which saves a
 * question.
 */
static bool search(struct survey *survey, const struct target *target, const struct point *points,
		   int count, bool known_present)
{
	int half = count / 2;
	bool in_first_half;

	if (!count)
		return false;

	light_leds(survey, points, count);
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

/*
 * Light each colon that the node lists, and record those that the user sees. Without the
 * raw-access file, the search cannot reach them, as it lights only the segments of the node's
 * digits.
 */
static void check_colons_of_node(struct survey *survey)
{
	for (int i = 0; i < survey->node.nr_colons; i++) {
		const struct colon *colon = &survey->node.colons[i];

		light_colon(colon->position);
		if (dialogue_yes(COLON_LIT))
			record_colon(survey, colon->point);
	}
}

/*
 * Search all the LEDs that can be lit and that survey->found does not use yet.
 *
 * On a CH454 the pin DIG7 is either a DIG line or the 17th SEG line, never both. It is searched as
 * the 17th SEG line if survey->found already uses it so, and as a DIG line otherwise.
 */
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

/*
 * Light each digit's dot in turn, and return whether the user sees a colon. Many clock modules
 * have a colon in place of one dot. The driver lights that dot for ':', so a note is all that is
 * needed.
 */
static bool dot_is_colon(struct survey *survey)
{
	const struct wiring *found = &survey->found;

	for (int i = 0; i < found->nr_digits && wiring_has_dot(found, i); i++) {
		struct point dot = wiring_point(found, i, found->nr_segments);

		light_leds(survey, &dot, 1);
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
	if (!dialogue_yes("Does the display have a colon?"))
		return;

	/*
	 * If the node has the wrong polarity, an LED that the display's "segments" file does
	 * not reach is always lit, and a colon that is always lit cannot be searched for.
	 */
	light_leds(survey, NULL, 0);
	if (survey->raw_fd < 0 && found->invert != survey->node.invert && dialogue_yes(COLON_LIT)) {
		overlay_note(survey, "A colon stays lit. Load this overlay, then identify again.");
		return;
	}

	if (survey->raw_fd < 0 && found->invert == survey->node.invert)
		check_colons_of_node(survey);
	search_unused_leds(survey, &(struct target){ COLON_LIT, record_colon });

	if (found->nr_colons || dot_is_colon(survey))
		return;

	if (survey->raw_fd < 0)
		overlay_note(survey, "No colon lit. To try more lines, use " ALL_LINES ".");
	else
		overlay_note(survey, "No colon lit.");
}

/* Ask whether to search for single LEDs. An empty line, or the end of the input, means no. */
static bool wants_leds(void)
{
	for (;;) {
		const char *reply;

		dialogue_say("Does the panel have single LEDs? (y/n) ");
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

/*
 * Search for single LEDs, if the raw-access file is open and the user wants that. Otherwise keep
 * the node's single LEDs, except those that have turned out to be part of a digit or a colon.
 */
static void find_leds(struct survey *survey)
{
	struct wiring *found = &survey->found;

	if (survey->raw_fd >= 0 && wants_leds()) {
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
