// SPDX-License-Identifier: GPL-2.0-only
/*
 * The step of "ch45xctl identify" that finds the digits of a display. It lights one line of the
 * chip at a time, and asks which digit or which segment the user sees.
 *
 * Each LED sits between a DIG line and a SEG line. Usually the DIG line selects the digit and the
 * SEG line selects the segment. On a "transposed" display it is the other way round. A CH454 has
 * eight more SEG lines, called XSG, and can use its pin DIG7 as a 17th SEG line.
 *
 * survey->node is the wiring in the device tree, and survey->found is the one that the answers
 * describe. survey->raw_fd is the driver's raw-access file, which can light any LED, or is -1.
 */

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "survey.h"

/**
 * struct round - a series of questions that finds the line of each digit, or of each segment
 * @kind: the name of the lines in prompts, "DIG" or "SEG"
 * @question: the question that is asked about each line
 * @expected: describes the valid answers, for the message about an invalid one
 * @light: lights the LEDs of one line
 * @parse: returns the index in @places that an answer names, or -1
 * @lines: the lines to try, which are those that can be lit
 * @nr_lines: the number of entries in @lines
 * @nr_unreachable: the number of lines that cannot be lit, counted only without the raw-access file
 * @places: the result: for each digit or segment, its line or UNWIRED
 * @nr_places: the number of entries in @places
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

/* Return the DIG and SEG lines of the LED where a digit's line and a segment's line cross. */
static struct point led_at(const struct survey *survey, int digit_line, int segment_line)
{
	if (survey->transposed)
		return (struct point){ .dig = segment_line, .seg = digit_line };

	return (struct point){ .dig = digit_line, .seg = segment_line };
}

/* Return the number of DIG lines to try if @digs is true, and else the number of SEG lines. */
static int count_lines(const struct survey *survey, bool digs)
{
	return digs ? survey->nr_digs : survey->nr_segs;
}

/* Return DIG line @n of those to try if @digs is true, and else SEG line @n. */
static int nth_line(const struct survey *survey, bool digs, int n)
{
	return digs ? survey->digs[n] : n;
}

/*
 * Light every segment of the digit on @line. The 17th SEG line is left out unless the node already
 * uses it: lighting it takes the pin DIG7, and a digit on DIG7 could then not be found. That line
 * is tried later, with the segments.
 */
static void light_digit(const struct survey *survey, int line)
{
	struct point points[MAX_DIGITS];
	int count = count_lines(survey, survey->transposed);

	if (!survey->transposed && count == NR_SEG_LINES && !wiring_has_17th(&survey->node))
		count--;

	for (int i = 0; i < count; i++)
		points[i] = led_at(survey, line, nth_line(survey, survey->transposed, i));

	light_leds(survey, points, count);
}

/* Light the segment on @line in every digit, as some modules have a dot on only one digit. */
static void light_segment(const struct survey *survey, int line)
{
	struct point points[MAX_DIGITS];

	for (int i = 0; i < survey->found.nr_digits; i++)
		points[i] = led_at(survey, survey->found.digits[i], line);

	light_leds(survey, points, survey->found.nr_digits);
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

/* Return whether @reply says that no digit or segment is lit. Colons are found in a later step. */
static bool means_nothing(const char *reply)
{
	return !*reply || !strcasecmp(reply, "none") || !strcasecmp(reply, "colon") ||
	       !strcmp(reply, ":");
}

/*
 * Light each line of @round in turn and ask about it, until every place has a line or no line is
 * left. Return true, or false as soon as the user answers "all" if @allow_all is set.
 */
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
			dialogue_refuse("You gave that answer for line %d. If wrong, type back.\n",
					round->places[place]);
		} else {
			round->places[place] = round->lines[at++];
			filled++;
		}
	}

	return true;
}

/* Add @line to the lines that @round tries, or count it as unreachable if it cannot be lit. */
static void add_line(const struct survey *survey, struct round *round, int line, bool can_light)
{
	if (can_light)
		round->lines[round->nr_lines++] = line;
	else if (survey->raw_fd < 0)
		round->nr_unreachable++;
}

/* Exit because @what, such as "digit 2", never lit. Advise on how to try any unreachable lines. */
static noreturn void die_of_unlit(const struct round *round, const char *what)
{
	if (round->nr_unreachable)
		die(STATUS_FAILED,
		    "%s never lit; to try the %d %s line(s) that the node lacks, use "
		    ALL_LINES, what, round->nr_unreachable, round->kind);

	die(STATUS_FAILED, "%s never lit on any %s line: check the display's wiring", what,
	    round->kind);
}

/*
 * Set the number of segments in a digit, and from that the DIG and SEG lines to try. Only a CH454
 * has the lines for more than seven segments, so the question is not asked for other chips.
 */
static void ask_type(struct survey *survey)
{
	const char *question = "How many segments does a digit have, without its dot: 7, 14 or 16?";
	const struct wiring *node = &survey->node;
	const struct chip *chip = node->chip;
	int type = 7, nr_groups = node->nr_chips;
	bool split_digs;

	while (chip_has(chip, XSG)) {
		type = dialogue_number(question, 16, node->nr_segments);
		if (type == 7 || type == 14 || type == 16)
			break;

		dialogue_refuse("If it has fewer, give the next larger of these numbers.\n");
	}
	wiring_set_type(&survey->found, type);

	/*
	 * A CH454 can drive a second 7-segment digit from each DIG line, on its XSG lines. Those
	 * digits count as DIG lines 8 to 15. There are none if the XSG lines are GPIOs, or if the
	 * node's 7-segment digits already have a segment on one of them.
	 */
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

/*
 * Find out whether the SEG lines must be inverted, and set survey->found.invert. If the node has
 * the wrong polarity, a blank display is all lit. Exit if neither polarity makes the display dark.
 */
void survey_polarity(struct survey *survey)
{
	light_leds(survey, NULL, 0);
	if (dialogue_yes("Are all the digits dark?"))
		return;

	survey->found.invert = !survey->node.invert;
	light_leds(survey, NULL, 0);
	if (!dialogue_yes("Are they all dark now?"))
		die(STATUS_FAILED,
		    "the digits stay lit: check their wiring, or if only some do, use "
		    ALL_LINES);
}

/*
 * Find the line of each digit. Return false if the user's answer shows that the display is
 * transposed, so that the caller must ask again. Exit if a digit never lit.
 */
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

/* Print a drawing of a digit with the names of its segments, which the user's answers use. */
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

/*
 * Exit if no segment lit, or if some did not and the user says that the display has them. A dot
 * that never lit gets only a note, and only if some lines could not be tried.
 */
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
		if (!dialogue_yes("Does the display really lack them?"))
			die_of_unlit(round, text);
	}

	if (found->segments[found->nr_segments] == UNWIRED && round->nr_unreachable)
		overlay_note(survey, "No dot lit. To try more lines, use " ALL_LINES ".");
}

/* Find the line of each segment and of the dot. Only lines that every digit can light are tried. */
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

	found->nr_digits = dialogue_number("How many digits does the display have?",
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
