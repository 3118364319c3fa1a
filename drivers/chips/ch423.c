// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH423: sixteen digits, or eight two-way pins with an interrupt and sixteen outputs.
 * chip.h explains each member.
 */

#include <linux/bits.h>

#include "chip.h"

/* The bits of the SYSTEM register, by their names in the datasheet */
#define CH423_IO_OE	BIT(0)
#define CH423_DEC_L	BIT(1)
#define CH423_DEC_H	BIT(2)
#define CH423_X_INT	BIT(3)
#define CH423_OD_EN	BIT(4)
#define CH423_INTENS	GENMASK(6, 5)
#define CH423_SLEEP	BIT(7)

const struct ch45x_chip ch423_chip = {
	.name		= "ch423",
	.addresses	= CH45X_ADDRESSES(0x22, 0x24) | CH45X_ADDRESSES(0x26, 0x26) |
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
		[CH45X_OC]	= CH45X_2WIRE(0x22),
		[CH45X_OC_HIGH]	= CH45X_2WIRE(0x23),
		[CH45X_SYSTEM]	= CH45X_2WIRE(0x24),
	},
	.may_nak	= true,
	.power_on_ms	= 80,
	.system = {
		.display	= CH423_DEC_L | CH423_IO_OE,
		.display_upper	= CH423_DEC_H,
		.drive		= CH423_IO_OE,
		.open_drain	= CH423_OD_EN,
		.interrupt	= CH423_X_INT,
		.sleep		= CH423_SLEEP,
	},
	.leds = {
		.digs		= GENMASK(15, 0),
		.digs_are_oc	= true,
		.max_brightness	= 3,
		.brightness	= { CH45X_SYSTEM, CH423_INTENS },
	},
	.pins = {
		.nr_io		= 8,
		.nr_oc		= 16,
		.latch		= CH45X_SEG,
		.read		= CH45X_2WIRE(0x26),
		.compares	= true,
		.interrupts	= true,
	},
	.irq_line = { .digs = BIT(15) },
};
