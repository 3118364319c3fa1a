/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The chips that the driver supports, and what each can do. A chip scans a grid of LEDs and keys,
 * with DIG (digit) lines on one side and SEG (segment) lines on the other.
 *
 * The driver has tables of its own. tools/testing/tests/pure/chips.c checks that the two agree.
 */
#ifndef CHIPS_H
#define CHIPS_H

#include <stdbool.h>

#define CHIP_DIGS	8	/* DIG lines of each chip in a cascade */
#define CHIP_SEGS	8	/* SEG lines of a chip, not counting the CH454's extra ones */
#define CHIP_IO_PINS	8	/* two-way pins of a chip that has GPIOs */
#define MAX_CHIPS	16	/* chips in a cascade, which acts as one device */

enum feature {
	FOUR_WIRE	= 1 << 0,	/* has DIN, DCLK, LOAD and DOUT, for GPIOs or SPI */
	TWO_WIRE	= 1 << 1,	/* has SDA and SCL, for I2C */
	XSG		= 1 << 2,	/* has eight more segment lines, XSG0-7, and a 17th */
	KEYS		= 1 << 3,	/* scans keys */
	GPIOS		= 1 << 4,	/* has pins that can be GPIOs */
	OC_PINS		= 1 << 5,	/* has OC outputs; its GPIOs are the display's own pins */
	PIN_IRQS	= 1 << 6,	/* its GPIO inputs can interrupt */
	WATCHDOG	= 1 << 7,
	SCAN_OPTIONS	= 1 << 8,	/* can set a scan limit, current limit and DIG polarity */
	SLEEPS		= 1 << 9,	/* has a low-power mode */
	MAY_NAK		= 1 << 10,	/* might not acknowledge on I2C */
	IRQ_ON_SEG7	= 1 << 11,	/* can signal its interrupt on SEG7, in place of INT# */
	IRQ_ON_DIG15	= 1 << 12,	/* can signal its interrupt on DIG15 (OC15) */
	NO_INT_PIN	= 1 << 13,	/* has no INT# pin, so an interrupt takes SEG7 or DIG15 */
	TM16XX_NODE	= 1 << 14,	/* uses the tm16xx binding, whose keymap is DIG first */
};

/**
 * struct chip - one kind of chip
 * @compatible: its compatible string in a device tree
 * @fallback: a second compatible string that its node lists, or NULL
 * @name: the driver's name for it, which clones and revisions share
 * @first_dig: its lowest DIG line
 * @last_dig: its highest DIG line
 * @key_segs: how many SEG lines, from SEG0, can have keys
 * @nr_oc: how many output-only OC pins it has
 * @max_brightness: its highest level of brightness
 * @features: a mask of enum feature
 * @addresses: a mask of the I2C addresses that it answers; bit 0 is address 0x20
 */
struct chip {
	const char *compatible;
	const char *fallback;
	const char *name;
	int first_dig;
	int last_dig;
	int key_segs;
	int nr_oc;
	int max_brightness;
	unsigned int features;
	unsigned int addresses;
};

/**
 * struct package - a chip in one particular package
 * @marking: the name printed on it, with the letters for the package, such as "ch455g"
 * @model: the name without those letters, as chip_model() returns it
 * @lacks_int: the chip has an INT# pin in other packages, but not in this one
 * @lacks_low_reset: the chip has a RST# pin in other packages, but not in this one
 */
struct package {
	const char *marking;
	const char *model;
	bool lacks_int;
	bool lacks_low_reset;
};

/* The table of supported chips ends with an entry whose name is NULL. */
extern const struct chip chips[];

/* Return whether @chip has at least one of @features. */
static inline bool chip_has(const struct chip *chip, unsigned int features)
{
	return chip->features & features;
}

const char *chip_model(const struct chip *chip);
const struct chip *chip_by_compatible(const char *compatible);
const struct package *package_by_marking(const char *marking);
bool chip_answers(const struct chip *chip, unsigned int address);

#endif
