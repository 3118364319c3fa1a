// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the options for digits, colons, single LEDs and a dot matrix into a panel's wiring, which
 * records the LEDs that the chips drive. Each LED is between one DIG line and one SEG line of a
 * chip, and a struct point holds that pair. Usually a digit has one DIG line, and each of its
 * segments one SEG line. An option that is wrong is refused, which ends the program.
 */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "describe.h"

#define COMMAS	", "

/**
 * struct claims - the lines that are used by the LEDs which have been checked so far
 * @taken: for each DIG and SEG line, whether an LED is there
 * @scan_limit: how many DIG lines a chip must scan to light them all
 * @has_17th: one is on the CH454's 17th segment line, which is the pin of DIG7
 */
struct claims {
	bool taken[MAX_DIGITS][NR_SEG_LINES];
	int scan_limit;
	bool has_17th;
};

/* Return the end of the error message for an LED that the chips cannot light. */
static const char *unreachable_hint(const struct wiring *wiring)
{
	if (wiring->pins)
		return " beside its GPIOs";
	if (chip_has(wiring->chip, FOUR_WIRE))
		return "; for more chips, see --chain";

	return "";
}

/*
 * Record that an LED is at @point. Refuse the option @id if the chips cannot light that LED, or if
 * it clashes with one that was claimed before.
 */
static void claim(struct claims *claims, const struct wiring *wiring, enum option_id id,
		  struct point point)
{
	struct point pins = wiring_on_pins(wiring, point);
	const char *led = text_of("DIG%d/SEG%d", point.dig, point.seg);

	if (wiring_is_irq_line(wiring, point))
		refuse(id, "%s is on the line that signals the interrupt", led);
	if (!wiring_can_light(wiring, point))
		refuse(id, "a %s cannot light %s%s", chip_model(wiring->chip), led,
		       unreachable_hint(wiring));
	if (claims->taken[pins.dig][pins.seg])
		refuse(id, "%s is used twice", led);

	claims->taken[pins.dig][pins.seg] = true;
	claims->scan_limit = MAX(claims->scan_limit, pins.dig % CHIP_DIGS + 1);
	if (pins.seg == LINE_17TH)
		claims->has_17th = true;
	if (claims->has_17th && claims->scan_limit == CHIP_DIGS)
		refuse(id, "%s makes DIG7 both a digit and the 17th segment", led);
}

/*
 * Parse @list, the value of the option @id, into at most @capacity @numbers, and return how many
 * there are. Each is from 0 to @max, and may have @prefix before it. With @allow_none, the word
 * "none" is stored as UNWIRED. @list is cut up in place, and may be NULL for an empty list.
 */
static int read_list(enum option_id id, char *list, const char *prefix, int max, bool allow_none,
		     int *numbers, int capacity)
{
	int count = 0;

	for (char *item; (item = next_item(&list, COMMAS)); count++) {
		if (count == capacity)
			refuse(id, "there are more than %d", capacity);

		if (allow_none && !strcasecmp(item, "none"))
			numbers[count] = UNWIRED;
		else
			numbers[count] = option_item_number(id, item, prefix, max);
	}

	return count;
}

static void reverse(int *numbers, int count)
{
	for (int i = 0; i < count / 2; i++) {
		int first = numbers[i];

		numbers[i] = numbers[count - 1 - i];
		numbers[count - 1 - i] = first;
	}
}

/*
 * Read --matrix, whose value is @size, with --rotate, --order, --mirror and --reverse. Each 8x8
 * module has a chip of its own, so the size also sets the number of chips.
 */
static void read_matrix(struct wiring *wiring, const struct options *options, char *size)
{
	struct matrix *matrix = &wiring->matrix;
	char *down = text_of("%s", size);
	unsigned int seen = 0;
	int count;

	matrix->across = parse_number(trim(strsep(&down, "xX")), MAX_CHIPS);
	matrix->down = down ? parse_number(trim(down), MAX_CHIPS) : 1;
	count = matrix->across * matrix->down;
	if (matrix->across < 1 || matrix->down < 1 || count > MAX_CHIPS)
		refuse(OPT_MATRIX, "%s is not modules across and down, like 4x1, and at most %d",
		       quote(size), MAX_CHIPS);
	if (count > 1 && !chip_has(wiring->chip, FOUR_WIRE))
		refuse(OPT_MATRIX, "a %s drives one module: 1x1", chip_model(wiring->chip));
	if (given(options, OPT_CHAIN) && wiring->nr_chips != count)
		refuse(OPT_CHAIN, "a matrix of %d modules has %d chips", count, count);
	if (wiring->pins || wiring->irq_takes_line)
		refuse(OPT_MATRIX, "it needs every line, also those of the GPIOs or the interrupt");

	wiring->nr_chips = count;
	matrix->mirror = given(options, OPT_MIRROR);

	count = read_list(OPT_ROTATE, option(options, OPT_ROTATE) ?: text_of("0"), "", 270, false,
			  matrix->angles, MAX_CHIPS);
	if (count != 1 && count != wiring->nr_chips)
		refuse(OPT_ROTATE, "%d angles for %d chips", count, wiring->nr_chips);

	for (int i = 0; i < wiring->nr_chips; i++) {
		matrix->angles[i] = matrix->angles[i % count];
		matrix->order[i] = i;
		if (matrix->angles[i] % 90)
			refuse(OPT_ROTATE, "%d is not 0, 90, 180 or 270", matrix->angles[i]);
	}

	count = read_list(OPT_ORDER, option(options, OPT_ORDER), "", wiring->nr_chips - 1, false,
			  matrix->order, wiring->nr_chips);
	for (int i = 0; i < count; i++)
		seen |= 1 << matrix->order[i];
	if (given(options, OPT_ORDER) && seen != (1U << wiring->nr_chips) - 1)
		refuse(OPT_ORDER, "it must name each of the %d chips once", wiring->nr_chips);
	if (given(options, OPT_REVERSE))
		reverse(matrix->order, wiring->nr_chips);
}

/*
 * Read each --digit, which lists the DIG and SEG lines of every segment of one digit, and may end
 * with those of its dot.
 */
static void read_each_digit(struct wiring *wiring, const struct options *options)
{
	wiring->irregular = true;

	for_each_item(value, &options->values[OPT_DIGIT]) {
		struct point *points = wiring->points[wiring->nr_digits];
		char *list = text_of("%s", *value), *item;
		int count = 0;

		if (wiring->nr_digits == MAX_DIGITS)
			refuse(OPT_DIGIT, "there are more than %d", MAX_DIGITS);

		for (int i = 0; i <= wiring->nr_segments; i++)
			points[i].seg = UNWIRED;
		for (; (item = next_item(&list, COMMAS)); count++)
			if (count <= wiring->nr_segments && strcasecmp(item, "none"))
				points[count] = option_dig_seg(OPT_DIGIT, item, wiring->chip);

		if (count != wiring->nr_segments && count != wiring->nr_segments + 1)
			refuse(OPT_DIGIT, "%d LEDs for %d segments", count, wiring->nr_segments);
		wiring->nr_digits++;
	}
}

/*
 * Read the line of each digit from @digits, which is a number of digits or a list of lines. With
 * --transposed, the digits are on SEG lines and their segments on DIG lines.
 */
static void read_digit_lines(struct wiring *wiring, const struct options *options, char *digits)
{
	bool transposed = given(options, OPT_TRANSPOSED);
	int first = transposed ? 0 : wiring->chip->first_dig;

	if (parse_number(trim(digits), INT_MAX) >= 0) {
		wiring->nr_digits = parse_number(trim(digits), MAX_DIGITS);
		for (int i = 0; i < wiring->nr_digits; i++)
			wiring->digits[i] = (first + i) % MAX_DIGITS;
	} else {
		wiring->nr_digits = read_list(OPT_DIGITS, digits, transposed ? "SEG" : "DIG",
					      transposed ? LINE_17TH : MAX_DIGITS - 1, false,
					      wiring->digits, MAX_DIGITS);
	}
	if (wiring->nr_digits < 1 || (transposed && wiring->nr_digits > NR_SEG_LINES))
		refuse(OPT_DIGITS, "%s is no number of digits that it can have",
		       quote(option(options, OPT_DIGITS) ?: digits));
	if (given(options, OPT_REVERSE))
		reverse(wiring->digits, wiring->nr_digits);
}

/*
 * Return whether a colon is between the SEG line @seg and the DIG line of any digit. A clock module
 * often has no dots, and has its colon on the line that the dots have by default.
 */
static bool has_colon_on(const struct wiring *wiring, int seg)
{
	for (int i = 0; i < wiring->nr_colons; i++)
		for (int position = 0; position < wiring->nr_digits; position++)
			if (wiring_same_led(wiring, wiring->colons[i].point,
					    (struct point){ wiring->digits[position], seg }))
				return true;

	return false;
}

/*
 * Fill in @segments with the line that each segment has if --segments is not given: the lines in
 * rising order, with the dot last. A segment for which the chip has no line left is UNWIRED. So is
 * the dot, if the interrupt or a colon uses its line.
 */
void usual_segments(const struct wiring *wiring, bool transposed, int *segments)
{
	int first = transposed ? wiring->chip->first_dig : 0, dot = wiring->nr_segments;
	int nr_lines = chip_has(wiring->chip, XSG) ? 2 * CHIP_SEGS : CHIP_SEGS;

	if (transposed)
		nr_lines = wiring->nr_chips * (wiring->chip->last_dig + 1);

	for (int i = 0; i <= dot; i++)
		segments[i] = first + i < nr_lines ? first + i : UNWIRED;

	if (wiring_is_irq_line(wiring, (struct point){ 0, dot }) ||
	    (!transposed && has_colon_on(wiring, dot)))
		segments[dot] = UNWIRED;
}

/*
 * Read the line of each segment from --segments, or use the default. The colons must have been read
 * already, as the default depends on them.
 */
static void read_segments(struct wiring *wiring, const struct options *options)
{
	bool transposed = given(options, OPT_TRANSPOSED);
	int size = wiring->nr_segments, count;

	if (!given(options, OPT_SEGMENTS)) {
		usual_segments(wiring, transposed, wiring->segments);
		if (wiring->segments[size - 1] == UNWIRED)
			refuse(transposed ? OPT_TRANSPOSED : OPT_TYPE,
			       "a %s has too few lines for %d segments", chip_model(wiring->chip),
			       size);
		return;
	}

	count = read_list(OPT_SEGMENTS, option(options, OPT_SEGMENTS), transposed ? "DIG" : "SEG",
			  transposed ? MAX_DIGITS - 1 : LINE_17TH, true, wiring->segments,
			  size + 1);
	if (count < size)
		refuse(OPT_SEGMENTS, "%d lines for %d segments", count, size);
}

static void read_colons(struct wiring *wiring, const struct options *options)
{
	for_each_item(value, &options->values[OPT_COLON]) {
		char *item = text_of("%s", *value);
		int position = parse_number(trim(strsep(&item, "=")), wiring->nr_digits - 1);

		if (position < 0 || !item || wiring->nr_colons == MAX_DIGITS)
			refuse(OPT_COLON, "write the digit on its left, 0 to %d, as in 1=%s",
			       wiring->nr_digits - 1, example_led(wiring->chip));

		wiring->colons[wiring->nr_colons++] =
			(struct colon){ position, option_dig_seg(OPT_COLON, item, wiring->chip) };
	}
}

/* Read --rotate for digits. The colons must have been read already. */
static void read_turn(struct description *panel, const struct options *options)
{
	int angle = parse_number(trim(option(options, OPT_ROTATE)), 180);

	if (angle != 0 && angle != 180)
		refuse(OPT_ROTATE, "it needs --matrix for %s; digits can only be turned by 180",
		       quote(option(options, OPT_ROTATE)));

	panel->upside_down = angle;
	if (angle && wiring_has_colon(&panel->wiring, panel->wiring.nr_digits - 1))
		refuse(OPT_COLON, "the one after the last digit would stand before the first; %s",
		       "with --rotate 180, make it a --led");
}

static void read_leds(struct wiring *wiring, const struct options *options)
{
	for_each_item(value, &options->values[OPT_LED]) {
		struct led *led = &wiring->leds[wiring->nr_leds];
		const char *sign = strrchr(*value, '=');

		if (!sign || sign - *value >= LED_NAME_SIZE || wiring->nr_leds == MAX_DIGITS)
			refuse(OPT_LED, "write a short name and the LED, as in alarm=%s",
			       example_led(wiring->chip));

		memcpy(led->name, *value, sign - *value);
		led->point = option_dig_seg(OPT_LED, sign + 1, wiring->chip);
		for (const struct led *other = wiring->leds; other < led; other++)
			if (*led->name && !strcmp(led->name, other->name))
				refuse(OPT_LED, "%s is there twice", quote(led->name));
		wiring->nr_leds++;
	}
}

/*
 * Check that the chips can light each LED of the digits, colons and single LEDs, and that no LED is
 * used twice. Also check that --scan-limit, if given, suits those LEDs.
 */
static void claim_all(const struct wiring *wiring, const struct options *options)
{
	enum option_id digits = given(options, OPT_DIGIT) ? OPT_DIGIT : OPT_DIGITS;
	enum option_id segments = given(options, OPT_SEGMENTS) ? OPT_SEGMENTS : digits;
	struct claims claims = { };

	for (int position = 0; position < wiring->nr_digits; position++) {
		int wired = 0;

		for (int i = 0; i <= wiring->nr_segments; i++) {
			struct point point = wiring_point(wiring, position, i);

			if (point.seg == UNWIRED)
				continue;

			/*
			 * Choose the option to name in an error. Once an LED of the first digit has
			 * passed, that digit's line is good, so a fault in another of its LEDs must
			 * come from the segments' lines.
			 */
			claim(&claims, wiring, wired && !position ? segments : digits, point);
			wired++;
		}
		if (!wired)
			refuse(segments, "none is wired");
	}

	for (int i = 0; i < wiring->nr_colons; i++)
		claim(&claims, wiring, OPT_COLON, wiring->colons[i].point);
	for (int i = 0; i < wiring->nr_leds; i++)
		claim(&claims, wiring, OPT_LED, wiring->leds[i].point);

	option_number(options, OPT_SCAN_LIMIT,
		      wiring->matrix.across ? CHIP_DIGS : claims.scan_limit,
		      claims.has_17th ? CHIP_DIGS - 1 : CHIP_DIGS, 0);
}

/*
 * Return the value that --digits has by default, which is the number of digits that the chips can
 * drive. Return NULL if another option says what the chip is for. A CH422 or CH423 has no default
 * and is refused, because digits would switch any relays on its pins.
 */
static char *default_digits(const struct wiring *wiring, const struct options *options)
{
	static const enum option_id others[] = {
		OPT_DIGIT, OPT_MATRIX, OPT_LED, OPT_KEYS, OPT_KEY, OPT_WATCHDOG,
	};
	const struct chip *chip = wiring->chip;
	int count = wiring->nr_chips * (chip->last_dig + 1 - chip->first_dig);

	if (wiring->pins)
		return NULL;
	for (int i = 0; i < COUNT(others); i++)
		if (given(options, others[i]))
			return NULL;

	if (chip_has(chip, OC_PINS))
		refuse(OPT_CHIP, "say what the %s is for: --digits, --gpio, --lines or --relays",
		       chip->name);

	if (wiring_is_irq_line(wiring, (struct point){ chip->last_dig, 0 }))
		count--;

	return text_of("%d", count);
}

/*
 * Refuse the option @id if it is given twice with different values. Usually the last value counts,
 * but the user may mean a second list to continue the first. Plain numbers for --digits are not
 * lists, so they are accepted.
 */
static void refuse_second_list(const struct options *options, enum option_id id)
{
	const struct texts *values = &options->values[id];

	for_each_item(value, values)
		if (strcmp(*value, *values->items) &&
		    (id != OPT_DIGITS || parse_number(*value, INT_MAX) < 0 ||
		     parse_number(*values->items, INT_MAX) < 0))
			refuse(id, "it is given twice: write one list, with commas");
}

/*
 * Fill in the number of chips and all the LEDs of @panel. The wiring's members @chip, @pins and
 * @irq_takes_line must be set already.
 */
void describe_lights(struct description *panel, const struct options *options)
{
	struct wiring *wiring = &panel->wiring;
	char *digits, *matrix = option(options, OPT_MATRIX);
	int type = option_number(options, OPT_TYPE, 7, 16, 7);

	if (type != 7 && type != 14 && type != 16)
		refuse(OPT_TYPE, "%d is not 7, 14 or 16", type);

	refuse_second_list(options, OPT_DIGITS);
	refuse_second_list(options, OPT_SEGMENTS);
	refuse_second_list(options, OPT_ROTATE);
	refuse_second_list(options, OPT_ORDER);

	wiring_set_type(wiring, type);
	wiring->invert = given(options, OPT_INVERT);
	wiring->nr_chips = option_number(options, OPT_CHAIN, 1, MAX_CHIPS, 1);
	panel->reversed = given(options, OPT_REVERSE);
	digits = option(options, OPT_DIGITS);
	if (!digits)
		digits = default_digits(wiring, options);

	options_need(options, !matrix, "LEDs, and --matrix takes them all", OPT_DIGITS, OPT_DIGIT,
		     OPT_COLON, OPT_LED);
	options_need(options, matrix, "--matrix", OPT_MIRROR, OPT_ORDER);
	options_need(options, matrix || digits || given(options, OPT_DIGIT),
		     "--digits or --matrix", OPT_ROTATE);
	options_need(options, !digits, "to stand in place of --digits", OPT_DIGIT);
	options_need(options, digits, "--digits", OPT_SEGMENTS, OPT_TRANSPOSED);
	options_need(options, digits || given(options, OPT_DIGIT), "--digits", OPT_TYPE, OPT_COLON);
	options_need(options, digits || matrix, "--digits or --matrix", OPT_REVERSE);

	if (matrix)
		read_matrix(wiring, options, matrix);
	else if (digits)
		read_digit_lines(wiring, options, digits);
	else if (given(options, OPT_DIGIT))
		read_each_digit(wiring, options);

	read_colons(wiring, options);
	read_leds(wiring, options);
	if (digits)
		read_segments(wiring, options);
	if (given(options, OPT_TRANSPOSED))
		wiring_transpose(wiring);
	if (!matrix && given(options, OPT_ROTATE))
		read_turn(panel, options);

	claim_all(wiring, options);
}
