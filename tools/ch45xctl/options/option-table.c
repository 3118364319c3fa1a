// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of all options of "ch45xctl setup": their names, their lines in --help, and the chip
 * features that they need. See struct option_kind for the members of a row.
 */

#include "../base/parse.h"
#include "options.h"

/* Marks an option that only sets one device-tree property, which @id names. */
#define SETS(id)	.is_setting = true, .setting = (id)

/* The title of each group of options in --help, by the first option of the group */
const char * const option_groups[NR_OPTIONS] = {
	[OPT_CHIP] = "What to do",
	[OPT_BOARD] = "Another system than this one",
	[OPT_BUS] = "Wires (a PIN is like GPIO17, pin11, P9_12, PC7, GPIO2_C1 or gpio2:17)",
	[OPT_DIGITS] = "Digits and dot matrices (an LED is named by its two lines, like DIG4/SEG0)",
	[OPT_MESSAGE] = "What the display shows at boot",
	[OPT_KEYS] = "Keys",
	[OPT_GPIO] = "The chip's own GPIO pins (in a MASK, bit 0 is the first pin)",
	[OPT_WATCHDOG] = "Watchdog and power",
};

const struct option_kind option_table[NR_OPTIONS] = {
	[OPT_CHIP] = {
		"chip", "NAME", .help = "The name that is printed on the chip: ch451, tm1650, ...",
	},
	[OPT_LABEL] = {
		"label", "NAME", .help = "A name for the panel. The default is the chip's name.",
	},
	[OPT_PRINT] = { "print", NULL, .help = "Print the overlay's source, and change nothing." },
	[OPT_REMOVE] = {
		"remove", NULL, .help = "Remove the panel that has this --label or --chip.",
	},
	[OPT_CHANGE] = {
		"change", NULL, .help = "Change only the options that you give; keep the others.",
	},
	[OPT_LIST] = { "list", NULL, .help = "Print each panel's setup command." },
	[OPT_NOW] = {
		"now", NULL, .help = "On a Raspberry Pi, also load the panel with no reboot.",
	},
	[OPT_YES] = { "yes", NULL, .help = "Do not ask before changing the boot file." },
	[OPT_FORCE] = { "force", NULL, .help = "Go on after a warning, such as for a pin in use." },

	[OPT_BOARD] = {
		"board", "NAME", .help = "The system's kind of board: raspberrypi or beaglebone.",
	},
	[OPT_ROOT] = {
		"root", "FOLDER", .help = "Set up the system in this folder, such as an SD card.",
	},
	[OPT_TREE] = {
		"tree", "FILE", .help = "The device tree that the board boots with, as a .dtb.",
	},

	[OPT_BUS] = {
		"bus", "KIND", .help = "CH451, CH452: gpio or spi. Other chips: i2c or i2c-gpio.",
	},
	[OPT_I2C] = {
		"i2c", "NAME", .help = "The board's I2C bus: a name like i2c1, or a number.",
		.needs = TWO_WIRE,
	},
	[OPT_SPI] = {
		"spi", "NAME", .help = "The board's SPI bus: a name like spi0, or a number.",
		.needs = FOUR_WIRE,
	},
	[OPT_DIN] = {
		"din", "PIN", .help = "The board's pin that is wired to the chip's DIN.",
		.needs = FOUR_WIRE,
	},
	[OPT_DCLK] = {
		"dclk", "PIN", .help = "The board's pin that is wired to the chip's DCLK.",
		.needs = FOUR_WIRE,
	},
	[OPT_LOAD] = {
		"load", "PIN", .help = "The board's pin that is wired to the chip's LOAD.",
		.needs = FOUR_WIRE,
	},
	[OPT_DOUT] = {
		"dout", "PIN", .help = "The board's pin that is wired to the chip's DOUT.",
		.needs = FOUR_WIRE,
	},
	[OPT_SDA] = {
		"sda", "PIN", .help = "The board's pin that is wired to the chip's SDA.",
		.needs = TWO_WIRE,
	},
	[OPT_SCL] = {
		"scl", "PIN", .help = "The board's pin that is wired to the chip's SCL.",
		.needs = TWO_WIRE,
	},
	[OPT_INT] = {
		"int", "PIN", .help = "The board's pin that gets the chip's interrupt.",
		.needs = KEYS | PIN_IRQS,
	},
	[OPT_INT_TAKES_LINE] = {
		"int-takes-line", NULL,
		.help = "The chip has no INT# pin, and uses SEG7, DIG15 or OC15.",
		.needs = IRQ_ON_SEG7 | IRQ_ON_DIG15, SETS(SET_INT_TAKES_LINE),
	},
	[OPT_CS] = {
		"cs", "N", .help = "The number of the SPI chip select. The default is 0.",
		.needs = FOUR_WIRE,
	},
	[OPT_SPEED] = { "speed", "HZ", .help = "The clock speed of SPI or i2c-gpio." },
	[OPT_DELAY_NS] = {
		"delay-ns", "N", .help = "On GPIOs, wait this long between clock edges.",
		.needs = FOUR_WIRE, SETS(SET_DELAY_NS), .max = 100000,
	},
	[OPT_NO_ACK] = {
		"no-ack", NULL, .help = "Use this if your chip never acknowledges on I2C.",
		.needs = TWO_WIRE, SETS(SET_NO_ACK),
	},
	[OPT_CHAIN] = {
		"chain", "N", .help = "N chips are in a chain, each DOUT wired to the next DIN.",
		.needs = FOUR_WIRE,
	},

	[OPT_DIGITS] = {
		"digits", "N", .help = "How many digits, or a list of their DIG lines, left first.",
	},
	[OPT_REVERSE] = {
		"reverse", NULL, .help = "The first digit or matrix module is on the right.",
	},
	[OPT_TYPE] = { "type", "N", .help = "The number of segments in a digit: 7, 14 or 16." },
	[OPT_SEGMENTS] = {
		"segments", "LIST",
		.help = "SEG lines of segments a, b, ... and dot; none if unwired.",
	},
	[OPT_TRANSPOSED] = {
		"transposed", NULL, .help = "Digits are on SEG lines, and segments on DIG lines.",
	},
	[OPT_DIGIT] = {
		"digit", "LIST", .help = "The LEDs of one digit, in order: a, b, ... then the dot.",
		.adds_up = true,
	},
	[OPT_COLON] = {
		"colon", "N=LED", .help = "A colon after digit N, counted from 0: 1=DIG4/SEG0.",
		.adds_up = true,
	},
	[OPT_LED] = {
		"led", "NAME=LED", .help = "A single LED with a name: alarm=DIG4/SEG1.",
		.adds_up = true,
	},
	[OPT_MATRIX] = {
		"matrix", "AxD", .help = "A dot matrix, A modules across and D down: 4x1.",
	},
	[OPT_ROTATE] = {
		"rotate", "LIST",
		.help = "Each module's clockwise turn in degrees; digits: only 180.",
	},
	[OPT_ORDER] = {
		"order", "LIST",
		.help = "Each module's chip number, from 0; the top left is first.",
	},
	[OPT_MIRROR] = {
		"mirror", NULL, .help = "The columns of each matrix module run from the right.",
	},
	[OPT_INVERT] = { "invert", NULL, .help = "The LEDs have a common anode." },
	[OPT_ACTIVE_HIGH] = {
		"active-high", NULL, .help = "A digit is lit while its DIG line is high.",
		.needs = SCAN_OPTIONS, SETS(SET_ACTIVE_HIGH),
	},
	[OPT_CURRENT_LIMIT] = {
		"current-limit", NULL, .help = "Let the chip limit the current of each segment.",
		.needs = SCAN_OPTIONS, SETS(SET_CURRENT_LIMIT),
	},
	[OPT_SCAN_LIMIT] = {
		"scan-limit", "N",
		.help = "Light N DIG lines in turn. With more, each one is dimmer.",
		.needs = SCAN_OPTIONS, SETS(SET_SCAN_LIMIT), .min = 1, .max = 8,
	},

	[OPT_MESSAGE] = {
		"message", "TEXT", .help = "The text to show at boot.",
		SETS(SET_MESSAGE), .max = 2048,
	},
	[OPT_BRIGHTNESS] = {
		"brightness", "N", .help = "The brightness at boot.",
		SETS(SET_BRIGHTNESS), .max = 16,
	},
	[OPT_MAX_BRIGHTNESS] = {
		"max-brightness", "N", .help = "The highest brightness that a program may set.",
		SETS(SET_MAX_BRIGHTNESS), .min = 1, .max = 16,
	},
	[OPT_ALIGN] = {
		"align", "WHERE", .help = "Where a short text stands: left, right or center.",
		SETS(SET_ALIGN), .max = 8,
	},
	[OPT_FONT] = {
		"font", "NAME",
		.help = "The font: kernel or legible; on a matrix, normal or narrow.",
		SETS(SET_FONT), .max = 8,
	},
	[OPT_SCROLL] = {
		"scroll", "MS", .help = "The time of one scroll step, in milliseconds.",
		SETS(SET_SCROLL), .max = INT_MAX,
	},
	[OPT_GAP] = {
		"gap", "N", .help = "The number of blank positions after a scrolling text.",
		SETS(SET_GAP), .max = MAX_GAP,
	},
	[OPT_CLOCK] = {
		"clock", NULL, .help = "Show the time after each boot, with a blinking colon.",
	},
	[OPT_SHOW] = {
		"show", "LIST", .help = "The pages that --clock shows in turn: time,date,temp,ip.",
		.adds_up = true,
	},
	[OPT_EVERY] = { "every", "SECONDS", .help = "How long each page of --clock stays." },

	[OPT_KEYS] = {
		"keys", "ROWS",
		.help = "Key names, a row for each SEG line: \"1 2 UP / 3 4 DOWN\".",
		.needs = KEYS, .adds_up = true,
	},
	[OPT_KEY] = {
		"key", "PLACE=KEY",
		.help = "The two lines and the name of one key: DIG3/SEG4=ENTER.",
		.needs = KEYS, .adds_up = true,
	},
	[OPT_NO_TYPING] = {
		"no-typing", NULL, .help = "The keys do not type at the login prompt.",
		.needs = KEYS | GPIOS,
	},
	[OPT_AUTOREPEAT] = {
		"autorepeat", NULL, .help = "A key repeats while it is held.",
		.needs = KEYS | GPIOS, SETS(SET_AUTOREPEAT),
	},
	[OPT_POLL] = {
		"poll", "MS", .help = "The time between two reads of the keys, in milliseconds.",
		.needs = KEYS | GPIOS, SETS(SET_POLL), .min = 1, .max = 10000,
	},
	[OPT_WAKEUP] = {
		"wakeup", NULL, .help = "A key wakes the system from suspend.",
		.needs = KEYS | PIN_IRQS, SETS(SET_WAKEUP),
	},

	[OPT_GPIO] = { "gpio", NULL, .help = "Use the chip's pins as GPIOs.", .needs = GPIOS },
	[OPT_LINES] = {
		"lines", "LIST", .help = "Name GPIOs in pin order (pump,fan) or by pin (OC0=door).",
		.needs = GPIOS, .adds_up = true,
	},
	[OPT_BUTTONS] = {
		"buttons", "LIST", .help = "Buttons from IO pins to ground: UP,DOWN,IO5=ENTER.",
		.needs = GPIOS, .adds_up = true,
	},
	[OPT_RELAYS] = {
		"relays", "LIST",
		.help = "Relay names (pump,OC0=fan). Set them in /sys/class/leds.",
		.needs = GPIOS, .adds_up = true,
	},
	[OPT_ACTIVE_LOW] = {
		"active-low", NULL, .help = "A relay is on while its pin is low.", .needs = GPIOS,
	},
	[OPT_START_OFF] = {
		"start-off", NULL,
		.help = "The relays go off when the driver loads, and at shutdown.", .needs = GPIOS,
	},
	[OPT_IO_OUTPUTS] = {
		"io-outputs", "MASK", .help = "The IO or XSG pins that are always outputs.",
		.needs = GPIOS,
	},
	[OPT_RELEASE_ON_READ] = {
		"release-on-read", NULL,
		.help = "Allow inputs too. Outputs are not driven during a read.",
		.needs = GPIOS, SETS(SET_RELEASE_ON_READ),
	},
	[OPT_OPEN_DRAIN] = {
		"open-drain", NULL, .help = "Make the OC pins open drain.",
		.needs = OC_PINS, SETS(SET_OPEN_DRAIN),
	},
	[OPT_OC_INITIAL] = {
		"oc-initial", "MASK", .help = "The levels of the OC pins at boot.",
		.needs = OC_PINS, SETS(SET_OC_INITIAL), .max = 0xffff,
	},

	[OPT_WATCHDOG] = {
		"watchdog", NULL,
		.help = "Let the CH451's reset pin restart the board if it hangs.",
		.needs = WATCHDOG, SETS(SET_WATCHDOG),
	},
	[OPT_TIMEOUT] = {
		"timeout", "SECONDS",
		.help = "Reset the board if the watchdog is not fed for this long.",
		.needs = WATCHDOG, SETS(SET_TIMEOUT), .min = 1, .max = 4294967,
	},
	[OPT_REFRESH] = {
		"refresh", "MS", .help = "How often the chip gets all its data again; 0 is never.",
		SETS(SET_REFRESH), .max = INT_MAX,
	},
	[OPT_NO_SLEEP] = {
		"no-sleep", NULL, .help = "Keep the chip awake while the system is suspended.",
		.needs = SLEEPS, SETS(SET_NO_SLEEP),
	},
	[OPT_KEEP_AT_SHUTDOWN] = {
		"keep-at-shutdown", NULL,
		.help = "The last text stays lit through a reboot or halt.",
		SETS(SET_KEEP_AT_SHUTDOWN),
	},
};
