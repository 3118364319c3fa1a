// SPDX-License-Identifier: GPL-2.0-only
/* Ask which DIG line is which digit, and which SEG line is which segment. */

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "survey.h"

/**
 * struct round - questions that match lines to places: digits, or segments
 * @kind: what the lines are called
 * @question: what is asked of each
 * @expected: the answers that name a place
 * @light: lights a line
 * @parse: gives the place that an answer names, or -1
 * @lines: those that can be lit
 * @nr_lines: how many
 * @nr_dark: how many others cannot be
 * @places: the line of each place, or UNWIRED
 * @nr_places: how many
 */
struct round {
	const char *kind;
	const char *question;
	const char *expected;
	void (*light)(const struct survey *survey, int line);
	int (*parse)(const struct survey *survey, const char *reply);
	int lines[MAX_DIGITS];
	int nr_lines;
	int nr_unreachable;
	int *places;
	int nr_places;
};

static struct point led_at(const struct survey *survey, int digit_line, int segment_line)
{
	if (survey->transposed)
		return (struct point){ .dig = segment_line, .seg = digit_line };

	return (struct point){ .dig = digit_line, .seg = segment_line };
}

/* The DIG lines or the segment lines: how many there are, and each of them */
static int count_lines(const struct survey *survey, bool digs)
{
	return digs ? survey->nr_digs : survey->nr_segs;
}

static int nth_line(const struct survey *survey, bool digs, int n)
{
	return digs ? survey->digs[n] : n;
}

/* The 17th segment waits for its own turn, as trying it takes DIG7 away. */
static void light_digit(const struct survey *survey, int line)
{
	struct point points[MAX_DIGITS];
	int count = count_lines(survey, survey->transposed);

	if (!survey->transposed && count == NR_SEG_LINES && !wiring_has_17th(&survey->node))
		count--;

	for (int i = 0; i < count; i++)
		points[i] = led_at(survey, line, nth_line(survey, survey->transposed, i));

	lamps_light(survey, points, count);
}

/* On every digit, as some modules have a dot on only one */
static void light_segment(const struct survey *survey, int line)
{
	struct point points[MAX_DIGITS];

	for (int i = 0; i < survey->found.nr_digits; i++)
		points[i] = led_at(survey, survey->found.digits[i], line);

	lamps_light(survey, points, survey->found.nr_digits);
}

static int place_of_digit(const struct survey *survey, const char *reply)
{
	int number = parse_number(reply, survey->found.nr_digits);

	return number > 0 ? number - 1 : -1;
}

static int place_of_segment(const struct survey *survey, const char *reply)
{
	return parse_segment(reply, survey->found.nr_segments);
}

static bool means_nothing(const char *reply)
{
	return !*reply || !strcasecmp(reply, "none") || !strcasecmp(reply, "colon") ||
	       !strcmp(reply, ":");
}

/* Return false at the answer "all", where that is allowed. */
static bool ask_round(const struct survey *survey, struct round *round, bool allow_all)
{
	int at = 0, filled = 0;

	for (int place = 0; place < round->nr_places; place++)
		round->places[place] = UNWIRED;

	while (at < round->nr_lines && filled < round->nr_places) {
		const char *reply;
		int place;

		round->light(survey, round->lines[at]);
		dialogue_say("%s line %d: %s ", round->kind, round->lines[at], round->question);
		reply = dialogue_answer();
		place = round->parse(survey, reply);

		if (allow_all && !strcasecmp(reply, "all"))
			return false;

		if (means_nothing(reply)) {
			at++;
		} else if (place < 0) {
			dialogue_refuse("%s is not %s, none, back or quit.\n", quote(reply),
					round->expected);
		} else if (round->places[place] != UNWIRED) {
			dialogue_refuse("That was the answer for line %d. If wrong, go back.\n",
					round->places[place]);
		} else {
			round->places[place] = round->lines[at++];
			filled++;
		}
	}

	return true;
}

static void add_line(const struct survey *survey, struct round *round, int line, bool can_light)
{
	if (can_light)
		round->lines[round->nr_lines++] = line;
	else if (survey->lent < 0)
		round->nr_unreachable++;
}

static noreturn void die_of_unlit(const struct round *round, const char *what)
{
	if (round->nr_unreachable)
		die(STATUS_FAILED,
		    "%s never lit; to try the %d %s line(s) that the node lacks, use "
		    ALL_LINES, what, round->nr_unreachable, round->kind);

	die(STATUS_FAILED, "%s never lit on any %s line: check the display's wiring", what,
	    round->kind);
}

static void ask_type(struct survey *survey)
{
	const char *question = "How many segments has a digit, without its dot: 7, 14 or 16?";
	const struct wiring *node = &survey->node;
	const struct chip *chip = node->chip;
	int type = 7, nr_groups = node->nr_chips;
	bool split_digs;

	while (chip_has(chip, XSG)) {
		type = dialogue_number(question, 16, node->nr_segments);
		if (type == 7 || type == 14 || type == 16)
			break;

		dialogue_refuse("Give the next size up; missing segments can be left out later.\n");
	}
	wiring_set_type(&survey->found, type);

	/* A CH454 drives two 7-segment digits from each DIG line, unless they use both halves. */
	split_digs = chip_has(chip, XSG) && type == 7 && !node->pins &&
		 (node->nr_segments != 7 || !wiring_has_xsg_segment(node));
	survey->nr_segs = CHIP_SEGS;
	if (split_digs)
		nr_groups = 2;
	else if (chip_has(chip, XSG))
		survey->nr_segs = NR_SEG_LINES;

	for (int i = 0; i < nr_groups; i++)
		for (int dig = chip->first_dig; dig <= chip->last_dig; dig++)
			survey->digs[survey->nr_digs++] = i * CHIP_DIGS + dig;
}

/* Where the node has the polarity wrong, a blank display is all lit. */
void survey_polarity(struct survey *survey)
{
	lamps_light(survey, NULL, 0);
	if (dialogue_yes("Are all the digits dark?"))
		return;

	survey->found.invert = !survey->node.invert;
	lamps_light(survey, NULL, 0);
	if (!dialogue_yes("Are they all dark now?"))
		die(STATUS_FAILED,
		    "the digits stay lit: check their wiring, or if only some do, use "
		    ALL_LINES);
}

/* Return false if the module turns out to be transposed. */
static bool ask_digits(struct survey *survey)
{
	struct wiring *found = &survey->found;
	char text[sizeof("a number from 1 to -2147483648")];
	struct round round = {
		.kind = survey->transposed ? "SEG" : "DIG",
		.question = "which digit is lit?",
		.expected = text,
		.light = light_digit,
		.parse = place_of_digit,
		.places = found->digits,
	};

	round.nr_places = found->nr_digits;
	sprintf(text, "a number from 1 to %d", found->nr_digits);

	for (int i = 0; i < count_lines(survey, !survey->transposed); i++) {
		int line = nth_line(survey, !survey->transposed, i);
		bool can_light = false;

		for (int j = 0; j < count_lines(survey, survey->transposed); j++) {
			int other = nth_line(survey, survey->transposed, j);

			if (can_light_led(survey, led_at(survey, line, other)))
				can_light = true;
		}
		add_line(survey, &round, line, can_light);
	}

	if (!ask_round(survey, &round, !survey->transposed))
		return false;

	for (int i = 0; i < found->nr_digits; i++) {
		if (found->digits[i] == UNWIRED) {
			sprintf(text, "digit %d", i + 1);
			die_of_unlit(&round, text);
		}
	}

	return true;
}

static void draw_digit(int nr_segments)
{
	if (nr_segments == 7)
		dialogue_say("\n     --a--\n"
			     "    f     b\n"
			     "     --g--\n"
			     "    e     c\n"
			     "     --d--  dp\n\n");
	else
		dialogue_say("\n     %s\n"
			     "    | \\  |  / |\n"
			     "    f  h i j  b\n"
			     "     -g1- -g2-\n"
			     "    e  k l m  c\n"
			     "    | /  |  \\ |\n"
			     "     %s  dp\n\n",
			     nr_segments == 14 ? "----a----" : "-a1- -a2-",
			     nr_segments == 14 ? "----d----" : "-d1- -d2-");
}

static void check_missing_segments(struct survey *survey, const struct round *round)
{
	const struct wiring *found = &survey->found;
	char text[128];
	char *end = stpcpy(text, "segment(s)");
	int missing = 0;

	for (int i = 0; i < found->nr_segments; i++) {
		if (found->segments[i] == UNWIRED) {
			end += sprintf(end, " %s", segment_name(i, found->nr_segments));
			missing++;
		}
	}

	if (missing == found->nr_segments)
		die_of_unlit(round, text);
	if (missing) {
		dialogue_say("The %s never lit. ", text);
		if (!dialogue_yes("Is the display made without them?"))
			die_of_unlit(round, text);
	}

	if (found->segments[found->nr_segments] == UNWIRED && round->nr_unreachable)
		overlay_note(survey, "No dot lit. To try more lines, use " ALL_LINES ".");
}

static void ask_segments(struct survey *survey)
{
	struct wiring *found = &survey->found;
	struct round round = {
		.kind = survey->transposed ? "DIG" : "SEG",
		.question = "which segment is lit?",
		.expected = "a name from the drawing",
		.light = light_segment,
		.parse = place_of_segment,
		.places = found->segments,
		.nr_places = found->nr_segments + 1,
	};

	for (int j = 0; j < count_lines(survey, survey->transposed); j++) {
		int line = nth_line(survey, survey->transposed, j);
		bool can_light = true;

		for (int i = 0; i < found->nr_digits; i++)
			if (!can_light_led(survey, led_at(survey, found->digits[i], line)))
				can_light = false;
		add_line(survey, &round, line, can_light);
	}

	draw_digit(found->nr_segments);
	dialogue_say("Press Enter alone if no segment or dot is lit; colons come later.\n");
	ask_round(survey, &round, false);
	check_missing_segments(survey, &round);
}

static void find_digits(struct survey *survey)
{
	struct wiring *found = &survey->found;

	ask_type(survey);
	survey_polarity(survey);

	found->nr_digits = dialogue_number("How many digits has the display?",
					   MAX(survey->nr_digs, CHIP_SEGS), 0);
	dialogue_say("\nThe leftmost digit is 1. Press Enter alone if no digit is lit.\n"
		     "If one segment of every digit is lit, answer \"all\".\n");
	while (!ask_digits(survey)) {
		survey->transposed = true;
		dialogue_say("So the digits are on SEG lines. Now answer only with numbers.\n");
	}
	ask_segments(survey);

	if (survey->transposed)
		wiring_transpose(found);
}

void survey_digits(struct survey *survey)
{
	dialogue_run(survey, find_digits);
}
