// SPDX-License-Identifier: GPL-2.0-only
/* The options for digits, colons, single LEDs and a dot matrix. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "setup.h"

#define COMMAS	", "

/* What the LEDs so far have claimed */
struct claims {
	bool taken[MAX_DIGITS][NR_SEG_LINES];
	int scan_limit;
	bool has_17th;
};

static void claim(struct claims *claims, const struct wiring *wiring, const char *name,
		  struct point point)
{
	struct point pins = wiring_on_pins(wiring, point);
	const char *led = text_of("DIG%d/SEG%d", point.dig, point.seg);

	if (wiring_is_irq_line(wiring, point))
		refuse(name, "%s is on the line that signals the interrupt", led);
	if (!wiring_has_point(wiring, point))
		refuse(name, "a %s cannot light %s%s", chip_model(wiring->chip), led,
		       wiring->pins ? " beside its GPIOs" :
		       chip_has(wiring->chip, FOUR_WIRE) ? "; for more chips, see --chain" : "");
	if (claims->taken[pins.dig][pins.seg])
		refuse(name, "%s is used twice", led);

	claims->taken[pins.dig][pins.seg] = true;
	claims->scan_limit = MAX(claims->scan_limit, pins.dig % CHIP_DIGS + 1);
	claims->has_17th |= pins.seg == LINE_17TH;
	if (claims->has_17th && claims->scan_limit == CHIP_DIGS)
		refuse(name, "%s makes DIG7 both a digit and the 17th segment", led);
}

/* Return how many there are. "none" is UNWIRED where @gaps. */
static int read_list(const char *name, char *list, const char *prefix, int max, bool gaps,
		     int *numbers, int room)
{
	int count = 0;

	for (char *item; (item = next_item(&list, COMMAS)); count++) {
		if (count == room)
			refuse(name, "there are more than %d", room);

		numbers[count] = gaps && !strcasecmp(item, "none") ? UNWIRED :
				 option_item_number(name, item, prefix, max);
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

static void read_matrix(struct setup *setup, char *size)
{
	struct wiring *wiring = &setup->wiring;
	struct matrix *matrix = &wiring->matrix;
	char *down = text_of("%s", size);
	unsigned int seen = 0;
	int count;

	matrix->across = parse_number(trim(strsep(&down, "xX")), MAX_CHIPS);
	matrix->down = down ? parse_number(trim(down), MAX_CHIPS) : 1;
	count = matrix->across * matrix->down;
	if (matrix->across < 1 || matrix->down < 1 || count > MAX_CHIPS)
		refuse("matrix", "%s is not modules across and down, like 4x1, and at most %d",
		       quote(size), MAX_CHIPS);
	if (count > 1 && !chip_has(wiring->chip, FOUR_WIRE))
		refuse("matrix", "a %s drives one module: 1x1", chip_model(wiring->chip));
	if (option(setup, "chain") && wiring->nr_chips != count)
		refuse("chain", "a matrix of %d modules has %d chips", count, count);
	if (wiring->pins || wiring->irq_takes_line)
		refuse("matrix", "it needs every line, also those of the GPIOs or the interrupt");

	wiring->nr_chips = count;
	matrix->mirror = option(setup, "mirror");

	count = read_list("rotate", option(setup, "rotate") ?: text_of("0"), "", 270, false,
			  matrix->angles, MAX_CHIPS);
	if (count != 1 && count != wiring->nr_chips)
		refuse("rotate", "%d angles for %d chips", count, wiring->nr_chips);

	for (int i = 0; i < wiring->nr_chips; i++) {
		matrix->angles[i] = matrix->angles[i % count];
		matrix->order[i] = i;
		if (matrix->angles[i] % 90)
			refuse("rotate", "%d is not 0, 90, 180 or 270", matrix->angles[i]);
	}

	count = read_list("order", option(setup, "order"), "", wiring->nr_chips - 1, false,
			  matrix->order, wiring->nr_chips);
	for (int i = 0; i < count; i++)
		seen |= 1 << matrix->order[i];
	if (option(setup, "order") && seen != (1U << wiring->nr_chips) - 1)
		refuse("order", "it must name each of the %d chips once", wiring->nr_chips);
	if (option(setup, "reverse"))
		reverse(matrix->order, wiring->nr_chips);
}

static void read_each_digit(struct setup *setup)
{
	struct wiring *wiring = &setup->wiring;
	char *list, *item;

	wiring->irregular = true;

	for (int at = 0; (list = option_next(setup, "digit", &at)); wiring->nr_digits++) {
		struct point *points = wiring->points[wiring->nr_digits];
		int count = 0;

		if (wiring->nr_digits == MAX_DIGITS)
			refuse("digit", "there are more than %d", MAX_DIGITS);

		for (int i = 0; i <= wiring->nr_segments; i++)
			points[i].seg = UNWIRED;
		for (; (item = next_item(&list, COMMAS)); count++)
			if (count <= wiring->nr_segments && strcasecmp(item, "none"))
				points[count] = option_point("digit", item);

		if (count != wiring->nr_segments && count != wiring->nr_segments + 1)
			refuse("digit", "%d LEDs for %d segments", count, wiring->nr_segments);
	}
}

/* In a transposed module the lines of the digits are SEG lines, and the others DIG lines. */
static void read_digit_lines(struct setup *setup, char *digits, bool transposed)
{
	struct wiring *wiring = &setup->wiring;
	int first = wiring->chip->first_dig, size = wiring->nr_segments, count;
	int nr_lines = transposed ? wiring->nr_chips * (wiring->chip->last_dig + 1) :
		       chip_has(wiring->chip, XSG) ? 2 * CHIP_SEGS : CHIP_SEGS;

	if (parse_number(trim(digits), INT_MAX) >= 0) {
		wiring->nr_digits = parse_number(trim(digits), MAX_DIGITS);
		for (int i = 0; i < wiring->nr_digits; i++)
			wiring->digits[i] = (i + (transposed ? 0 : first)) % MAX_DIGITS;
	} else {
		wiring->nr_digits = read_list("digits", digits, transposed ? "SEG" : "DIG",
					      transposed ? LINE_17TH : MAX_DIGITS - 1, false,
					      wiring->digits, MAX_DIGITS);
	}
	if (wiring->nr_digits < 1 || (transposed && wiring->nr_digits > NR_SEG_LINES))
		refuse("digits", "%s is no number of digits that it can have",
		       quote(option(setup, "digits") ?: digits));
	if (option(setup, "reverse"))
		reverse(wiring->digits, wiring->nr_digits);

	if (option(setup, "segments")) {
		count = read_list("segments", option(setup, "segments"), transposed ? "DIG" : "SEG",
				  transposed ? MAX_DIGITS - 1 : LINE_17TH, true, wiring->segments,
				  size + 1);
		if (count < size)
			refuse("segments", "%d lines for %d segments", count, size);
		return;
	}

	first = transposed ? first : 0;
	if (first + size > nr_lines)
		refuse(transposed ? "transposed" : "type", "a %s has too few lines for %d segments",
		       chip_model(wiring->chip), size);
	for (int i = 0; i <= size && first + i < nr_lines; i++)
		if (i < size || !wiring_is_irq_line(wiring, (struct point){ 0, i }))
			wiring->segments[i] = first + i;
}

static void read_colons_and_leds(struct setup *setup)
{
	struct wiring *wiring = &setup->wiring;
	char *item;

	for (int at = 0; (item = option_next(setup, "colon", &at));) {
		int position = parse_number(trim(strsep(&item, "=")), wiring->nr_digits - 1);

		if (position < 0 || !item || wiring->nr_colons == MAX_DIGITS)
			refuse("colon", "write the digit on its left, 0 to %d, as in 1=DIG4/SEG0",
			       wiring->nr_digits - 1);

		wiring->colons[wiring->nr_colons++] =
			(struct colon){ position, option_point("colon", item) };
	}

	for (int at = 0; (item = option_next(setup, "led", &at));) {
		struct led *led = &wiring->leds[wiring->nr_leds];
		char *sign = strrchr(item, '=');

		if (!sign || sign - item >= LED_NAME_SIZE || wiring->nr_leds == MAX_DIGITS)
			refuse("led", "write a short name and the LED, as in alarm=DIG4/SEG1");

		memcpy(led->name, item, sign - item);
		led->point = option_point("led", sign + 1);
		for (const struct led *other = wiring->leds; other < led; other++)
			if (*led->name && !strcmp(led->name, other->name))
				refuse("led", "%s is there twice", quote(led->name));
		wiring->nr_leds++;
	}
}

/* A clock module has its colon, and often no dots, on the line that the dots have by default. */
static void give_up_dots(struct wiring *wiring, struct point point)
{
	int position, segment;

	if (wiring_locate(wiring, point, &position, &segment) && segment == wiring->nr_segments)
		wiring->segments[segment] = UNWIRED;
}

static void claim_all(const struct setup *setup)
{
	const struct wiring *wiring = &setup->wiring;
	const char *name = option(setup, "digit") ? "digit" : "digits";
	static struct claims claims;

	for (int position = 0; position < wiring->nr_digits; position++) {
		int wired = 0;

		for (int i = 0; i <= wiring->nr_segments; i++) {
			struct point point = wiring_point(wiring, position, i);

			if (point.seg == UNWIRED)
				continue;

			/* Past its first LED, a fault of the first digit is the segments'. */
			claim(&claims, wiring,
			      wired++ && !position && option(setup, "segments") ? "segments" : name,
			      point);
		}
		if (!wired)
			refuse(option(setup, "digit") ? "digit" : "segments", "none is wired");
	}

	for (int i = 0; i < wiring->nr_colons; i++)
		claim(&claims, wiring, "colon", wiring->colons[i].point);
	for (int i = 0; i < wiring->nr_leds; i++)
		claim(&claims, wiring, "led", wiring->leds[i].point);

	option_number(setup, "scan-limit", wiring->matrix.across ? CHIP_DIGS : claims.scan_limit,
		      CHIP_DIGS - claims.has_17th, 0);
}

/* With nothing else asked for, a chip has all its digits; but an expander may have relays. */
static char *default_digits(const struct setup *setup)
{
	static const char * const others[] = {
		"digit", "matrix", "led", "keys", "key", "watchdog",
	};
	const struct wiring *wiring = &setup->wiring;
	const struct chip *chip = wiring->chip;

	for (int i = 0; i < COUNT(others); i++)
		if (option(setup, others[i]) || wiring->pins)
			return NULL;

	if (chip_has(chip, OC_PINS))
		refuse("chip", "say what the %s is for: --digits, --gpio, --lines or --relays",
		       chip->name);

	return text_of("%d", wiring->nr_chips * (chip->last_dig + 1 - chip->first_dig) -
			     wiring_is_irq_line(wiring, (struct point){ chip->last_dig, 0 }));
}

void setup_read_lights(struct setup *setup)
{
	struct wiring *wiring = &setup->wiring;
	char *digits, *matrix = option(setup, "matrix");
	int type = option_number(setup, "type", 7, 16, 7);

	if (type != 7 && type != 14 && type != 16)
		refuse("type", "%d is not 7, 14 or 16", type);

	wiring_set_type(wiring, type);
	wiring->invert = option(setup, "invert");
	wiring->nr_chips = option_number(setup, "chain", 1, MAX_CHIPS, 1);
	digits = option(setup, "digits") ?: default_digits(setup);

	option_needs(setup, "digits digit colon led", !matrix, "LEDs, and --matrix takes them all");
	option_needs(setup, "rotate mirror order", matrix, "--matrix");
	option_needs(setup, "digit", !digits, "to stand in place of --digits");
	option_needs(setup, "segments transposed", digits, "--digits");
	option_needs(setup, "type colon", digits || option(setup, "digit"), "--digits");
	option_needs(setup, "reverse", digits || matrix, "--digits or --matrix");

	if (matrix)
		read_matrix(setup, matrix);
	else if (digits)
		read_digit_lines(setup, digits, option(setup, "transposed"));
	else if (option(setup, "digit"))
		read_each_digit(setup);
	if (option(setup, "transposed"))
		wiring_transpose(wiring);

	read_colons_and_leds(setup);
	for (int i = 0; i < wiring->nr_colons; i++)
		if (!wiring->irregular && !option(setup, "segments"))
			give_up_dots(wiring, wiring->colons[i].point);

	claim_all(setup);
}
