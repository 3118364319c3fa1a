// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH422: four digits, or eight two-way pins and four outputs.
 * chip.h explains each member.
 */

#include <linux/bits.h>

#include "chip.h"

/* The bits of the SYSTEM register, by their names in the datasheet */
#define CH422_IO_OE	BIT(0)
#define CH422_A_SCAN	BIT(2)
#define CH422_OD_EN	BIT(4)
#define CH422_SLEEP	BIT(7)

const struct ch45x_chip ch422_chip = {
	.name		= "ch422",
	/* Claim more addresses than it has commands: it is reported to ignore some address bits. */
	.addresses	= CH45X_ADDRESSES(0x20, 0x27) | CH45X_ADDRESSES(0x30, 0x3f),
	.write = {
		[CH45X_SEG + 0]	= CH45X_2WIRE(0x38),
		[CH45X_SEG + 1]	= CH45X_2WIRE(0x39),
		[CH45X_SEG + 2]	= CH45X_2WIRE(0x3a),
		[CH45X_SEG + 3]	= CH45X_2WIRE(0x3b),
		[CH45X_OC]	= CH45X_2WIRE(0x23),
		[CH45X_SYSTEM]	= CH45X_2WIRE(0x24),
	},
	.power_on_ms	= 80,
	.system = {
		.display	= CH422_A_SCAN | CH422_IO_OE,
		.drive		= CH422_IO_OE,
		.open_drain	= CH422_OD_EN,
		.sleep		= CH422_SLEEP,
	},
	.leds	= { .digs = GENMASK(3, 0), .digs_are_oc = true, .max_brightness = 1 },
	.pins = {
		.nr_io		= 8,
		.nr_oc		= 4,
		.latch		= CH45X_SEG,
		.read		= CH45X_2WIRE(0x26),
		.compares	= true,
	},
};
