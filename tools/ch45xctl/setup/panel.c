// SPDX-License-Identifier: GPL-2.0-only
/* Which panel the options describe, and whether its chip can have it. */

#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "setup.h"

#define PLAIN		"abcdefghijklmnopqrstuvwxyz0123456789-_"
#define MIN_REFRESH_MS	10

static const struct chip *find_chip(char *name)
{
	const char *known = "";

	for (const struct chip *chip = chips; chip->name; chip++) {
		if (!strcasecmp(trim(name), chip_model(chip)))
			return chip;
		known = text_of("%s %s", known, chip_model(chip));
	}

	refuse("chip", "%s is none of these:%s", quote(name), known);
}

/* Any other label gets a checksum, so that no two share a file, not even on FAT. */
static const char *overlay_name(const char *label)
{
	char *name = text_of("%s", label);
	uint32_t sum = 0;

	if (!name[strspn(name, PLAIN)])
		return text_of("ch45x-%s", name);

	for (char *c = name; *c; c++) {
		sum = 31 * sum + (unsigned char)*c;
		*c = strchr(PLAIN, *c) ? *c : '_';
	}

	return text_of("ch45x-%s-%08x", name, sum);
}

/* All that --remove needs */
void setup_name_panel(struct setup *setup)
{
	char *board = option(setup, "board"), *chip = option(setup, "chip");

	setup->root = option(setup, "root") ?: ROOT;
	setup->board = board ? board_by_name(trim(board)) : board_find(setup->root);
	if (!setup->board && board)
		refuse("board", "%s is not raspberrypi or beaglebone", quote(board));
	if (!setup->board)
		refuse("board", "this is no Raspberry Pi or BeagleBone: say which it is for");

	setup->label = option(setup, "label");
	if (!chip && !(setup->label && option(setup, "remove")))
		refuse("chip", "say which chip it is, as in --chip ch451");

	setup->wiring.chip = chip ? find_chip(chip) : NULL;
	setup->label = setup->label ?: setup->wiring.chip->name;
	if (strlen(setup->label) > MAX_LABEL || !setup->label[strspn(setup->label, ".")])
		refuse("label", "%s is not a name of 1 to %d bytes", quote(setup->label),
		       MAX_LABEL);

	setup->name = overlay_name(setup->label);
}

static int line_number(const char *name, const char *text, int nr_lines)
{
	static const struct {
		const char *prefix;
		int first;
	} banks[] = { { "IO", 0 }, { "XSG", 0 }, { "OC", 8 }, { "SEG", 8 }, { "", 0 } };

	for (int i = 0; i < COUNT(banks); i++) {
		size_t len = strlen(banks[i].prefix);
		int last = (len && !banks[i].first ? CHIP_IO_PINS : nr_lines - banks[i].first) - 1;

		if (!strncasecmp(text, banks[i].prefix, len) && parse_number(text + len, last) >= 0)
			return banks[i].first + parse_number(text + len, last);
	}

	refuse(name, "this chip has no line %s", quote(text));
}

/* A name takes the line after the last, unless it is given one. Return a mask of them. */
static unsigned int name_lines(struct setup *setup, const char *name, int nr_lines)
{
	char *list = option(setup, name), *item;
	unsigned int mask = 0;

	for (int line = 0; (item = strsep(&list, ",")); line++) {
		if (strchr(item, '='))
			line = line_number(name, trim(strsep(&item, "=")), nr_lines);

		item = trim(item);
		if (!*item)
			continue;
		if (line >= nr_lines)
			refuse(name, "%s would be line %d, and the last is %d", quote(item), line,
			       nr_lines - 1);
		if (strlen(item) > MAX_LABEL)
			refuse(name, "%s is longer than %d bytes", quote(item), MAX_LABEL);
		for (int other = 0; other < MAX_LINES; other++)
			if (setup->lines[other] &&
			    (other == line || !strcmp(setup->lines[other], item)))
				refuse(name, "%s, or its line, is there twice", quote(item));

		setup->lines[line] = item;
		mask |= 1 << line;
	}

	return mask;
}

static void read_lines(struct setup *setup, bool lit)
{
	const struct wiring *wiring = &setup->wiring;
	int nr_outputs = CHIP_IO_PINS + wiring->chip->nr_oc - wiring->irq_takes_line;
	bool seg_inputs = chip_has(wiring->chip, XSG) && !lit && !wiring->nr_keys;
	bool io_outputs;

	name_lines(setup, "lines", seg_inputs ? CHIP_IO_PINS + CHIP_SEGS : nr_outputs);
	setup->relays = name_lines(setup, "relays", nr_outputs);
	io_outputs = option_number(setup, "io-outputs", 0, 0xff, 0) || setup->relays & 0xff;

	option_needs(setup, "io-outputs release-on-read open-drain oc-initial", wiring->pins,
		     "--gpio, --lines or --relays");
	option_needs(setup, "active-low", setup->relays,
		     "--relays; for a line of --lines, use gpioset --active-low");
	if (chip_has(wiring->chip, PIN_IRQS))
		option_needs(setup, "int",
			     wiring->pins && !io_outputs && !option(setup, "release-on-read"),
			     "--gpio or --lines, with IO0 to IO7 as inputs");
}

static void check_option(struct setup *setup, const struct setup_option *each)
{
	const struct chip *chip = setup->wiring.chip;

	if (each->needs && !chip_has(chip, each->needs))
		refuse(each->name, "not possible on a %s", chip_model(chip));
	if (each->kind == NUMBER_PROPERTY)
		option_number(setup, each->name, each->min, each->max, 0);
	if (each->kind == TEXT_PROPERTY && (int)strlen(option(setup, each->name)) > each->max)
		refuse(each->name, "it is longer than %d bytes", each->max);
}

/* Leave the driver's own spelling in the option. */
static void check_word(struct setup *setup, const char *name, const char *one, const char *two,
		       const char *three)
{
	for (struct given *given = setup->given; given < setup->given + setup->nr_given; given++) {
		const char *word = trim(given->value);

		if (strcmp(given->option->name, name))
			continue;

		word = !strcasecmp(word, one) ? one : !strcasecmp(word, two) ? two :
		       three ? parse_align(word) : NULL;
		if (!word)
			refuse(name, "%s is not %s%s%s or %s", quote(given->value), one,
			       three ? ", " : "", three ?: "", two);

		given->value = text_of("%s", word);
	}
}

static void check_settings(struct setup *setup)
{
	const struct wiring *wiring = &setup->wiring;
	bool matrix = wiring->matrix.across;
	int refresh = option_number(setup, "refresh", 0, INT_MAX, 0);

	option_number(setup, "brightness", 0, wiring->chip->max_brightness, 0);
	option_number(setup, "max-brightness", 1, wiring->chip->max_brightness, 0);
	option_number(setup, "oc-initial", 0, (1 << wiring->chip->nr_oc) - 1, 0);
	if (refresh && refresh < MIN_REFRESH_MS)
		refuse("refresh", "%d is neither 0 nor at least %d", refresh, MIN_REFRESH_MS);

	check_word(setup, "align", "left", "right", "center");
	check_word(setup, "font", matrix ? "normal" : "kernel", matrix ? "narrow" : "legible",
		   NULL);

	option_needs(setup, "message align font scroll gap clock", wiring->nr_digits || matrix,
		     "--digits or --matrix");
	option_needs(setup, "no-typing autorepeat poll wakeup", wiring->nr_keys, "--keys");
	option_needs(setup, "timeout", option(setup, "watchdog"), "--watchdog");
	option_needs(setup, "clock", !strcmp(setup->name + strlen("ch45x-"), setup->label),
		     "a --label of only small letters, figures, - and _");
}

void setup_check_panel(struct setup *setup)
{
	struct wiring *wiring = &setup->wiring;

	for (int i = 0; i < setup->nr_given; i++)
		check_option(setup, setup->given[i].option);

	option_needs(setup, "int-takes-line", option(setup, "int"), "--int");
	wiring->irq_takes_line = option(setup, "int-takes-line") ||
				 (option(setup, "int") && chip_has(wiring->chip, NO_INT_PIN));
	wiring->pins = option(setup, "gpio") || option(setup, "lines") || option(setup, "relays");

	setup_read_lights(setup);
	setup_read_keys(setup);
	read_lines(setup, wiring->nr_digits || wiring->nr_leds);
	check_settings(setup);
	setup_read_wires(setup);
}
