// SPDX-License-Identifier: GPL-2.0-only
/* The options of setup, and the words in their values. */

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "setup.h"

const struct setup_option setup_options[] = {
	{ "chip", "NAME", VALUE, 0, .help = "What is printed on the chip: ch451, tm1650, ..." },
	{ "label", "NAME", VALUE, 0, .help = "The panel's name; by default, the chip's." },
	{ "print", NULL, SWITCH, 0, .help = "Only print the overlay's source." },
	{ "remove", NULL, SWITCH, 0,
	  .help = "Undo setup, for the panel with this label or chip." },
	{ "yes", NULL, SWITCH, 0, .help = "Do not ask before changing the boot file." },
	{ "board", "NAME", VALUE, 0, .help = "raspberrypi or beaglebone, if it is not this one." },
	{ "root", "FOLDER", VALUE, 0,
	  .help = "Set up the system in this folder, such as an SD card." },
	{ "bus", "KIND", VALUE, 0, .help = "gpio or spi; i2c or i2c-gpio." },
	{ "din", "PIN", VALUE, FOUR_WIRE, .help = "The pin of DIN: GPIO17, pin11, P9_12." },
	{ "dclk", "PIN", VALUE, FOUR_WIRE, .help = "The pin of DCLK." },
	{ "load", "PIN", VALUE, FOUR_WIRE, .help = "The pin of LOAD." },
	{ "dout", "PIN", VALUE, FOUR_WIRE, .help = "The pin of DOUT." },
	{ "sda", "PIN", VALUE, TWO_WIRE, .help = "The pin of SDA." },
	{ "scl", "PIN", VALUE, TWO_WIRE, .help = "The pin of SCL." },
	{ "int", "PIN", VALUE, KEYS | PIN_IRQS, .help = "The pin of the chip's interrupt." },
	{ "int-takes-line", NULL, FLAG_PROPERTY, IRQ_ON_SEG7 | IRQ_ON_DIG15,
	  "That comes from SEG7, DIG15 or OC15, not INT#.", "wch,interrupt-takes-line", 0, 0 },
	{ "cs", "N", VALUE, FOUR_WIRE, .help = "The SPI chip select." },
	{ "speed", "HZ", VALUE, 0, .help = "The clock of SPI or i2c-gpio." },
	{ "delay-ns", "N", NUMBER_PROPERTY, FOUR_WIRE,
	  "On GPIOs, the least time between clock edges.", "wch,clock-delay-ns", 0, 100000 },
	{ "no-ack", NULL, FLAG_PROPERTY, TWO_WIRE,
	  "The chip never acknowledges.", "wch,no-ack", 0, 0 },
	{ "chain", "N", VALUE, FOUR_WIRE, .help = "Chips in series." },
	{ "digits", "N", VALUE, 0, .help = "How many; or their lines from the left: DIG3,DIG0." },
	{ "reverse", NULL, SWITCH, 0, .help = "The first digit or module is on the right." },
	{ "type", "N", VALUE, 0, .help = "Segments in a digit: 7, 14 or 16." },
	{ "segments", "LIST", VALUE, 0,
	  .help = "The SEG lines of a, b, ... and the dot, or none." },
	{ "transposed", NULL, SWITCH, 0,
	  .help = "Digits are on SEG lines, and segments on DIG lines." },
	{ "digit", "LIST", VALUE, 0,
	  .help = "The LEDs of the next digit: DIG0/SEG0,DIG1/SEG0,..." },
	{ "colon", "N=LED", VALUE, 0, .help = "A colon after digit N, from 0: 1=DIG4/SEG0." },
	{ "led", "NAME=LED", VALUE, 0, .help = "A single LED: alarm=DIG4/SEG1." },
	{ "matrix", "AxD", VALUE, 0, .help = "A dot matrix of modules across and down: 4x1." },
	{ "rotate", "LIST", VALUE, 0,
	  .help = "Its turn clockwise: one angle, or one for each chip." },
	{ "mirror", NULL, SWITCH, 0, .help = "The columns of each module run from the right." },
	{ "order", "LIST", VALUE, 0, .help = "The chip of each module, from the top left." },
	{ "invert", NULL, SWITCH, 0, .help = "The LEDs have a common anode." },
	{ "active-high", NULL, FLAG_PROPERTY, SCAN_OPTIONS,
	  "The DIG lines are active high.", "wch,digits-active-high", 0, 0 },
	{ "current-limit", NULL, FLAG_PROPERTY, SCAN_OPTIONS,
	  "The chip limits the current of the segments.", "wch,current-limit", 0, 0 },
	{ "scan-limit", "N", NUMBER_PROPERTY, SCAN_OPTIONS,
	  "Scan this many DIG lines.", "wch,scan-limit", 1, 8 },
	{ "message", "TEXT", TEXT_PROPERTY, 0, "The text at boot.", "wch,boot-message", 0, 2048 },
	{ "brightness", "N", NUMBER_PROPERTY, 0,
	  "The brightness at boot.", "default-brightness", 0, 16 },
	{ "max-brightness", "N", NUMBER_PROPERTY, 0,
	  "The highest that is allowed.", "max-brightness", 1, 16 },
	{ "align", "WHERE", TEXT_PROPERTY, 0, "left, right or center.", "wch,align", 0, 8 },
	{ "font", "NAME", TEXT_PROPERTY, 0,
	  "kernel or legible; on a matrix, normal or narrow.", "wch,font", 0, 8 },
	{ "scroll", "MS", NUMBER_PROPERTY, 0,
	  "The time of a scroll step.", "wch,scroll-step-ms", 0, INT_MAX },
	{ "gap", "N", NUMBER_PROPERTY, 0,
	  "Blank positions after a scrolling text.", "wch,scroll-gap", 0, MAX_GAP },
	{ "clock", NULL, SWITCH, 0, .help = "Show the time from boot on, with a blinking colon." },
	{ "keys", "ROWS", VALUE, KEYS,
	  .help = "A row for each SEG line: \"1 2 3 UP / 4 5 6 DOWN\"." },
	{ "key", "PLACE=KEY", VALUE, KEYS, .help = "One key: DIG3/SEG4=ENTER." },
	{ "no-typing", NULL, SWITCH, KEYS, .help = "Use key codes that the console ignores." },
	{ "autorepeat", NULL, FLAG_PROPERTY, KEYS, "A held key repeats.", "autorepeat", 0, 0 },
	{ "poll", "MS", NUMBER_PROPERTY, KEYS,
	  "The time between reads of the keys.", "poll-interval", 1, 10000 },
	{ "wakeup", NULL, FLAG_PROPERTY, KEYS, "A key wakes the system.", "wakeup-source", 0, 0 },
	{ "gpio", NULL, SWITCH, GPIOS, .help = "Use the chip's pins as GPIOs." },
	{ "lines", "LIST", VALUE, GPIOS, .help = "The same, with names: pump,fan,OC0=door." },
	{ "relays", "LIST", VALUE, GPIOS,
	  .help = "Named outputs, each a switch in /sys/class/leds." },
	{ "active-low", NULL, SWITCH, GPIOS, .help = "Those are on while their pins are low." },
	{ "io-outputs", "MASK", VALUE, GPIOS, .help = "The two-way pins that are outputs." },
	{ "release-on-read", NULL, FLAG_PROPERTY, GPIOS,
	  "Allow inputs beside outputs, which float at each read.", "wch,release-on-read", 0, 0 },
	{ "open-drain", NULL, FLAG_PROPERTY, OC_PINS,
	  "The OC pins are open drain.", "wch,oc-open-drain", 0, 0 },
	{ "oc-initial", "MASK", NUMBER_PROPERTY, OC_PINS,
	  "Their levels at boot.", "wch,oc-initial", 0, 0xffff },
	{ "watchdog", NULL, FLAG_PROPERTY, WATCHDOG,
	  "The chip's reset output guards the board.", "wch,watchdog", 0, 0 },
	{ "timeout", "SECONDS", NUMBER_PROPERTY, WATCHDOG,
	  "The watchdog's timeout.", "timeout-sec", 1, 4294967 },
	{ "refresh", "MS", NUMBER_PROPERTY, 0,
	  "How often everything is sent again; 0 is never.", "wch,refresh-ms", 0, INT_MAX },
	{ "no-sleep", NULL, FLAG_PROPERTY, SLEEPS,
	  "Do not put the chip to sleep in suspend.", "wch,no-sleep", 0, 0 },
	{ }
};

void refuse(const char *name, const char *format, ...)
{
	va_list args;

	fprintf(stderr, "ch45xctl: --%s: ", name);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);

	exit(STATUS_USAGE);
}

void setup_print_options(void)
{
	for (const struct setup_option *each = setup_options; each->name; each++)
		printf("      --%-16s %s\n", text_of("%s %s", each->name, each->value ?: ""),
		       each->help);
}

static const struct setup_option *find_option(const char *word)
{
	const char *name = strcmp(word, "-y") ? text_of("%.*s", (int)strcspn(word, "="), word) :
						"--yes";

	for (const struct setup_option *each = setup_options; each->name; each++)
		if (!strcmp(name, text_of("--%s", each->name)))
			return each;

	die(STATUS_USAGE, "%s is not an option of setup; try 'ch45xctl setup --help'", quote(word));
}

void setup_read_options(struct setup *setup, char * const *words, int count)
{
	setup->given = must_have(calloc(count + 1, sizeof(*setup->given)));

	for (int i = 0; i < count; i++) {
		const struct setup_option *found = find_option(words[i]);
		const char *value = strchr(words[i], '=');

		if (value && !found->value)
			refuse(found->name, "it takes no value");
		if (!value && found->value && i + 1 == count)
			refuse(found->name, "it needs a value");

		value = value ? value + 1 : found->value ? words[++i] : "";
		setup->given[setup->nr_given++] = (struct given){ found, text_of("%s", value) };
	}
}

/* The next value of an option that may be repeated, as a copy; *@at begins at 0. */
char *option_next(const struct setup *setup, const char *name, int *at)
{
	while (*at < setup->nr_given)
		if (!strcmp(setup->given[(*at)++].option->name, name))
			return text_of("%s", setup->given[*at - 1].value);

	return NULL;
}

/* Its last value, which is empty for a switch; NULL if it was not given */
char *option(const struct setup *setup, const char *name)
{
	char *value, *last = NULL;
	int at = 0;

	while ((value = option_next(setup, name, &at)))
		last = value;

	return last;
}

/* Refuse each of these options, which are apart by blanks, unless @met. */
void option_needs(const struct setup *setup, const char *names, bool met, const char *what)
{
	char *list = text_of("%s", names), *name;

	while (!met && (name = next_item(&list, " ")))
		if (option(setup, name))
			refuse(name, "it needs %s", what);
}

/* In decimal, or in hex after 0x */
int option_number(const struct setup *setup, const char *name, int min, int max, int otherwise)
{
	char *text = option(setup, name), *end;
	long long number;

	if (!text)
		return otherwise;

	text = trim(text);
	number = parse_number(text, max);
	if (!strncasecmp(text, "0x", 2) && isxdigit((unsigned char)text[2])) {
		number = strtoll(text, &end, 16);
		number = *end ? -1 : number;
	}
	if (number < min || number > max)
		refuse(name, "%s is not a whole number from %d to %d", quote(text), min, max);

	return number;
}

/* One number of a list, which may have @prefix before it */
int option_item_number(const char *name, const char *text, const char *prefix, int max)
{
	size_t skip = strncasecmp(text, prefix, strlen(prefix)) ? 0 : strlen(prefix);
	int number = parse_number(text + skip, max);

	if (!strcmp(prefix, "SEG") && !strncasecmp(text, "XSG", strlen("XSG")) &&
	    parse_number(text + strlen("XSG"), CHIP_SEGS - 1) >= 0)
		number = CHIP_SEGS + parse_number(text + strlen("XSG"), CHIP_SEGS - 1);
	if (number < 0)
		refuse(name, "%s is not from %s0 to %s%d", quote(text), prefix, prefix, max);

	return number;
}

/* DIG4/SEG0, either way round */
struct point option_point(const char *name, const char *text)
{
	char *second = text_of("%s", text), *first = trim(strsep(&second, "/"));
	bool dig_first = !strncasecmp(first, "DIG", strlen("DIG"));

	if (!second || (!dig_first && strncasecmp(trim(second), "DIG", strlen("DIG"))))
		refuse(name, "%s is not like DIG4/SEG0", quote(text));

	second = trim(second);

	return (struct point){
		option_item_number(name, dig_first ? first : second, "DIG", MAX_DIGITS - 1),
		option_item_number(name, dig_first ? second : first, "SEG", LINE_17TH),
	};
}

/* The next that is not empty, trimmed; NULL at the end */
char *next_item(char **list, const char *separators)
{
	char *item;

	while ((item = strsep(list, separators)))
		if (*trim(item))
			return trim(item);

	return NULL;
}
