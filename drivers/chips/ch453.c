// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH453: sixteen digits and 64 keys.
 * chip.h explains each member.
 */

#include <linux/bits.h>

#include "chip.h"

/* The bits of the SYSTEM register, by their names in the datasheet */
#define CH453_DISP	BIT(0)
#define CH453_KEYB	BIT(1)
#define CH453_X_INT	BIT(3)
#define CH453_INTENS	GENMASK(6, 5)
#define CH453_SLEEP	BIT(7)

const struct ch45x_chip ch453_chip = {
	.name		= "ch453",
	.addresses	= CH45X_ADDRESSES(0x24, 0x24) | CH45X_ADDRESSES(0x26, 0x27) |
			  CH45X_ADDRESSES(0x30, 0x3f),
	.write = {
		[CH45X_SEG + 0]	= CH45X_2WIRE(0x30),
		[CH45X_SEG + 1]	= CH45X_2WIRE(0x31),
		[CH45X_SEG + 2]	= CH45X_2WIRE(0x32),
		[CH45X_SEG + 3]	= CH45X_2WIRE(0x33),
		[CH45X_SEG + 4]	= CH45X_2WIRE(0x34),
		[CH45X_SEG + 5]	= CH45X_2WIRE(0x35),
		[CH45X_SEG + 6]	= CH45X_2WIRE(0x36),
		[CH45X_SEG + 7]	= CH45X_2WIRE(0x37),
		[CH45X_XSG + 0]	= CH45X_2WIRE(0x38),
		[CH45X_XSG + 1]	= CH45X_2WIRE(0x39),
		[CH45X_XSG + 2]	= CH45X_2WIRE(0x3a),
		[CH45X_XSG + 3]	= CH45X_2WIRE(0x3b),
		[CH45X_XSG + 4]	= CH45X_2WIRE(0x3c),
		[CH45X_XSG + 5]	= CH45X_2WIRE(0x3d),
		[CH45X_XSG + 6]	= CH45X_2WIRE(0x3e),
		[CH45X_XSG + 7]	= CH45X_2WIRE(0x3f),
		[CH45X_SYSTEM]	= CH45X_2WIRE(0x24),
	},
	.may_nak	= true,
	.power_on_ms	= 60,
	.system = {
		.display	= CH453_DISP,
		.keys		= CH453_KEYB,
		.interrupt	= CH453_X_INT,
		.sleep		= CH453_SLEEP,
	},
	.leds = {
		.digs		= GENMASK(15, 0),
		.max_brightness	= 3,
		.brightness	= { CH45X_SYSTEM, CH453_INTENS },
	},
	.keys		= { .digs = GENMASK(7, 0), .nr_segs = 8, .read = CH45X_2WIRE(0x27) },
	.irq_line	= { .digs = BIT(15), .always = true },
};
