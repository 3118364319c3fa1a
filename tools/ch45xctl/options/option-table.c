// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of all options of "ch45xctl setup": their names, their lines in --help, and the chip
 * features that they need. See struct option_kind for the members of a row.
 */

#include "../base/parse.h"
#include "options.h"

/* Marks an option that only sets one device-tree property, which @id names. */
#define SETS(id)	.is_setting = true, .setting = (id)

const struct option_kind option_table[NR_OPTIONS] = {
	[OPT_CHIP] = { "chip", "NAME", .help = "What is printed on the chip: ch451, tm1650, ..." },
	[OPT_LABEL] = { "label", "NAME", .help = "The panel's name; by default, the chip's." },
	[OPT_PRINT] = { "print", NULL, .help = "Only print the overlay's source." },
	[OPT_REMOVE] = {
		"remove", NULL, .help = "Undo setup, for the panel with this label or chip.",
	},
	[OPT_CHANGE] = { "change", NULL, .help = "Keep the panel's options that you do not give." },
	[OPT_LIST] = { "list", NULL, .help = "Print the command of each panel that is set up." },
	[OPT_NOW] = { "now", NULL, .help = "Also load it at once, where the system can." },
	[OPT_YES] = { "yes", NULL, .help = "Do not ask before changing the boot file." },
	[OPT_FORCE] = { "force", NULL, .help = "Go on, though a pin seems to be in use." },
	[OPT_BOARD] = {
		"board", "NAME", .help = "raspberrypi or beaglebone, if it is not this one.",
	},
	[OPT_ROOT] = {
		"root", "FOLDER", .help = "Set up the system in this folder, such as an SD card.",
	},
	[OPT_TREE] = { "tree", "FILE", .help = "The board's device tree, as a .dtb file." },
	[OPT_BUS] = { "bus", "KIND", .help = "gpio or spi; i2c or i2c-gpio." },
	[OPT_I2C] = {
		"i2c", "NAME", .help = "The I2C controller: its label, or its bus number.",
		.needs = TWO_WIRE,
	},
	[OPT_SPI] = {
		"spi", "NAME", .help = "The SPI controller: its label, or its bus number.",
		.needs = FOUR_WIRE,
	},
	[OPT_DIN] = {
		"din", "PIN", .help = "The pin of DIN: GPIO17, pin11, P9_12.", .needs = FOUR_WIRE,
	},
	[OPT_DCLK] = { "dclk", "PIN", .help = "The pin of DCLK.", .needs = FOUR_WIRE },
	[OPT_LOAD] = { "load", "PIN", .help = "The pin of LOAD.", .needs = FOUR_WIRE },
	[OPT_DOUT] = { "dout", "PIN", .help = "The pin of DOUT.", .needs = FOUR_WIRE },
	[OPT_SDA] = { "sda", "PIN", .help = "The pin of SDA.", .needs = TWO_WIRE },
	[OPT_SCL] = { "scl", "PIN", .help = "The pin of SCL.", .needs = TWO_WIRE },
	[OPT_INT] = {
		"int", "PIN", .help = "The pin of the chip's interrupt.", .needs = KEYS | PIN_IRQS,
	},
	[OPT_INT_TAKES_LINE] = {
		"int-takes-line", NULL, .help = "That comes from SEG7, DIG15 or OC15, not INT#.",
		.needs = IRQ_ON_SEG7 | IRQ_ON_DIG15, SETS(SET_INT_TAKES_LINE),
	},
	[OPT_CS] = { "cs", "N", .help = "The SPI chip select.", .needs = FOUR_WIRE },
	[OPT_SPEED] = { "speed", "HZ", .help = "The clock of SPI or i2c-gpio." },
	[OPT_DELAY_NS] = {
		"delay-ns", "N", .help = "On GPIOs, the least time between clock edges.",
		.needs = FOUR_WIRE, SETS(SET_DELAY_NS), .max = 100000,
	},
	[OPT_NO_ACK] = {
		"no-ack", NULL, .help = "The chip never acknowledges.", .needs = TWO_WIRE,
		SETS(SET_NO_ACK),
	},
	[OPT_CHAIN] = { "chain", "N", .help = "Chips in series.", .needs = FOUR_WIRE },
	[OPT_DIGITS] = {
		"digits", "N", .help = "How many; or their lines from the left: DIG3,DIG0.",
	},
	[OPT_REVERSE] = { "reverse", NULL, .help = "The first digit or module is on the right." },
	[OPT_TYPE] = { "type", "N", .help = "Segments in a digit: 7, 14 or 16." },
	[OPT_SEGMENTS] = {
		"segments", "LIST", .help = "The SEG lines of a, b, ... and the dot, or none.",
	},
	[OPT_TRANSPOSED] = {
		"transposed", NULL, .help = "Digits are on SEG lines, and segments on DIG lines.",
	},
	[OPT_DIGIT] = {
		"digit", "LIST", .help = "The LEDs of the next digit: DIG0/SEG0,DIG1/SEG0,...",
		.adds_up = true,
	},
	[OPT_COLON] = {
		"colon", "N=LED", .help = "A colon after digit N, from 0: 1=DIG4/SEG0.",
		.adds_up = true,
	},
	[OPT_LED] = {
		"led", "NAME=LED", .help = "A single LED: alarm=DIG4/SEG1.",
		.adds_up = true,
	},
	[OPT_MATRIX] = { "matrix", "AxD", .help = "A dot matrix of modules across and down: 4x1." },
	[OPT_ROTATE] = {
		"rotate", "LIST",
		.help = "Degrees clockwise, for all modules or for each. Digits take 180.",
	},
	[OPT_ORDER] = { "order", "LIST", .help = "The chip of each module, from the top left." },
	[OPT_MIRROR] = { "mirror", NULL, .help = "The columns of each module run from the right." },
	[OPT_INVERT] = { "invert", NULL, .help = "The LEDs have a common anode." },
	[OPT_ACTIVE_HIGH] = {
		"active-high", NULL, .help = "The DIG lines are active high.",
		.needs = SCAN_OPTIONS, SETS(SET_ACTIVE_HIGH),
	},
	[OPT_CURRENT_LIMIT] = {
		"current-limit", NULL, .help = "The chip limits the current of the segments.",
		.needs = SCAN_OPTIONS, SETS(SET_CURRENT_LIMIT),
	},
	[OPT_SCAN_LIMIT] = {
		"scan-limit", "N", .help = "Scan this many DIG lines.", .needs = SCAN_OPTIONS,
		SETS(SET_SCAN_LIMIT), .min = 1, .max = 8,
	},
	[OPT_MESSAGE] = {
		"message", "TEXT", .help = "The text at boot.", SETS(SET_MESSAGE), .max = 2048,
	},
	[OPT_BRIGHTNESS] = {
		"brightness", "N", .help = "The brightness at boot.", SETS(SET_BRIGHTNESS),
		.max = 16,
	},
	[OPT_MAX_BRIGHTNESS] = {
		"max-brightness", "N", .help = "The highest that is allowed.",
		SETS(SET_MAX_BRIGHTNESS), .min = 1, .max = 16,
	},
	[OPT_ALIGN] = {
		"align", "WHERE", .help = "left, right or center.", SETS(SET_ALIGN), .max = 8,
	},
	[OPT_FONT] = {
		"font", "NAME", .help = "kernel or legible; on a matrix, normal or narrow.",
		SETS(SET_FONT), .max = 8,
	},
	[OPT_SCROLL] = {
		"scroll", "MS", .help = "The time of a scroll step.", SETS(SET_SCROLL),
		.max = INT_MAX,
	},
	[OPT_GAP] = {
		"gap", "N", .help = "Blank positions after a scrolling text.", SETS(SET_GAP),
		.max = MAX_GAP,
	},
	[OPT_CLOCK] = {
		"clock", NULL, .help = "Show the time from boot on, with a blinking colon.",
	},
	[OPT_SHOW] = {
		"show", "LIST", .help = "The clock's pages, which take turns: time,date,temp,ip.",
		.adds_up = true,
	},
	[OPT_EVERY] = { "every", "SECONDS", .help = "How long each of the clock's pages stays." },
	[OPT_KEYS] = {
		"keys", "ROWS", .help = "A row for each SEG line: \"1 2 3 UP / 4 5 6 DOWN\".",
		.needs = KEYS, .adds_up = true,
	},
	[OPT_KEY] = {
		"key", "PLACE=KEY", .help = "One key: DIG3/SEG4=ENTER.",
		.needs = KEYS, .adds_up = true,
	},
	[OPT_NO_TYPING] = {
		"no-typing", NULL, .help = "Use key codes that the console ignores.",
		.needs = KEYS | GPIOS,
	},
	[OPT_AUTOREPEAT] = {
		"autorepeat", NULL, .help = "A held key repeats.", .needs = KEYS | GPIOS,
		SETS(SET_AUTOREPEAT),
	},
	[OPT_POLL] = {
		"poll", "MS", .help = "The time between reads of the keys.", .needs = KEYS | GPIOS,
		SETS(SET_POLL), .min = 1, .max = 10000,
	},
	[OPT_WAKEUP] = {
		"wakeup", NULL, .help = "A key wakes the system.", .needs = KEYS | PIN_IRQS,
		SETS(SET_WAKEUP),
	},
	[OPT_GPIO] = { "gpio", NULL, .help = "Use the chip's pins as GPIOs.", .needs = GPIOS },
	[OPT_LINES] = {
		"lines", "LIST", .help = "The same, with names: pump,fan,OC0=door.",
		.needs = GPIOS, .adds_up = true,
	},
	[OPT_BUTTONS] = {
		"buttons", "LIST", .help = "Buttons from IO pins to ground: UP,DOWN,IO5=ENTER.",
		.needs = GPIOS, .adds_up = true,
	},
	[OPT_RELAYS] = {
		"relays", "LIST", .help = "Named outputs, each a switch in /sys/class/leds.",
		.needs = GPIOS, .adds_up = true,
	},
	[OPT_ACTIVE_LOW] = {
		"active-low", NULL, .help = "Those are on while their pins are low.",
		.needs = GPIOS,
	},
	[OPT_START_OFF] = {
		"start-off", NULL,
		.help = "The relays go off when the driver loads, and at shutdown.", .needs = GPIOS,
	},
	[OPT_IO_OUTPUTS] = {
		"io-outputs", "MASK", .help = "The two-way pins that are outputs.", .needs = GPIOS,
	},
	[OPT_RELEASE_ON_READ] = {
		"release-on-read", NULL,
		.help = "Allow inputs beside outputs, which float at each read.", .needs = GPIOS,
		SETS(SET_RELEASE_ON_READ),
	},
	[OPT_OPEN_DRAIN] = {
		"open-drain", NULL, .help = "The OC pins are open drain.", .needs = OC_PINS,
		SETS(SET_OPEN_DRAIN),
	},
	[OPT_OC_INITIAL] = {
		"oc-initial", "MASK", .help = "Their levels at boot.", .needs = OC_PINS,
		SETS(SET_OC_INITIAL), .max = 0xffff,
	},
	[OPT_WATCHDOG] = {
		"watchdog", NULL, .help = "The chip's reset output guards the board.",
		.needs = WATCHDOG, SETS(SET_WATCHDOG),
	},
	[OPT_TIMEOUT] = {
		"timeout", "SECONDS", .help = "The watchdog's timeout.", .needs = WATCHDOG,
		SETS(SET_TIMEOUT), .min = 1, .max = 4294967,
	},
	[OPT_REFRESH] = {
		"refresh", "MS", .help = "How often everything is sent again; 0 is never.",
		SETS(SET_REFRESH), .max = INT_MAX,
	},
	[OPT_NO_SLEEP] = {
		"no-sleep", NULL, .help = "Do not put the chip to sleep in suspend.",
		.needs = SLEEPS, SETS(SET_NO_SLEEP),
	},
	[OPT_KEEP_AT_SHUTDOWN] = {
		"keep-at-shutdown", NULL,
		.help = "The last text stays lit through a reboot or halt.",
		SETS(SET_KEEP_AT_SHUTDOWN),
	},
};
