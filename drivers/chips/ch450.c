// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH450: six digits, on DIG2 to DIG7, and 48 keys. Its second version also dims and sleeps.
 * chip.h explains each member.
 */

#include <linux/bits.h>

#include "chip.h"

/* The bits of the SYSTEM register, by their names in the datasheet */
#define CH450_DISP	BIT(0)
#define CH450_KEYB	BIT(1)
#define CH450_INTENS	GENMASK(6, 5)
#define CH450_SLEEP	BIT(7)

#define CH450_COMMON								\
	.name		= "ch450",						\
	.addresses	= CH45X_ADDRESSES(0x24, 0x24) |				\
			  CH45X_ADDRESSES(0x27, 0x27) |				\
			  CH45X_ADDRESSES(0x32, 0x37),				\
	.write = {								\
		[CH45X_SEG + 2]	= CH45X_2WIRE(0x32),				\
		[CH45X_SEG + 3]	= CH45X_2WIRE(0x33),				\
		[CH45X_SEG + 4]	= CH45X_2WIRE(0x34),				\
		[CH45X_SEG + 5]	= CH45X_2WIRE(0x35),				\
		[CH45X_SEG + 6]	= CH45X_2WIRE(0x36),				\
		[CH45X_SEG + 7]	= CH45X_2WIRE(0x37),				\
		[CH45X_SYSTEM]	= CH45X_2WIRE(0x24),				\
	},									\
	.may_nak	= true,							\
	.power_on_ms	= 60,							\
	.keys		= { .digs = GENMASK(7, 2), .nr_segs = 8, .read = CH45X_2WIRE(0x27) }

const struct ch45x_chip ch450_chip = {
	CH450_COMMON,
	.system	= { .display = CH450_DISP, .keys = CH450_KEYB },
	.leds	= { .digs = GENMASK(7, 2), .max_brightness = 1 },
};

const struct ch45x_chip ch450_v2_chip = {
	CH450_COMMON,
	.system	= { .display = CH450_DISP, .keys = CH450_KEYB, .sleep = CH450_SLEEP },
	.leds = {
		.digs		= GENMASK(7, 2),
		.max_brightness	= 3,
		.brightness	= { CH45X_SYSTEM, CH450_INTENS },
	},
};
