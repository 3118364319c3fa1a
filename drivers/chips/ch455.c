// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH455, and the TM1650 with its clones: four digits and 28 keys.
 * chip.h explains each member.
 */

#include <linux/bits.h>

#include "chip.h"

/* The bits of the SYSTEM register, by their names in the datasheet */
#define CH455_ENA	BIT(0)
#define CH455_KEYS	BIT(1)	/* made up by the driver, and never sent; see need_display */
#define CH455_SLEEP	BIT(2)
#define CH455_7SEG	BIT(3)
#define CH455_INTENS	GENMASK(6, 4)

#define CH455_COMMON								\
	.write = {								\
		[CH45X_SEG + 0]	= CH45X_2WIRE(0x34),				\
		[CH45X_SEG + 1]	= CH45X_2WIRE(0x35),				\
		[CH45X_SEG + 2]	= CH45X_2WIRE(0x36),				\
		[CH45X_SEG + 3]	= CH45X_2WIRE(0x37),				\
		[CH45X_SYSTEM]	= CH45X_2WIRE(0x24),				\
	},									\
	.power_on_ms		= 60,						\
	.system.display		= CH455_ENA,					\
	.system.keys		= CH455_KEYS,					\
	.system.interrupt	= CH455_7SEG,					\
	.system.sleep		= CH455_SLEEP,					\
	.leds.digs		= GENMASK(3, 0),				\
	.leds.max_brightness	= 8,						\
	.leds.brightness	= { CH45X_SYSTEM, CH455_INTENS },		\
	.keys.digs		= GENMASK(3, 0),				\
	.keys.nr_segs		= 7,						\
	.keys.read		= CH45X_2WIRE(0x27),				\
	.keys.marker		= BIT(2),					\
	.keys.pairs		= true,						\
	.keys.need_display	= true,						\
	.irq_line.segs		= BIT(7)

const struct ch45x_chip ch455_chip = {
	CH455_COMMON,
	.name			= "ch455",
	.addresses		= CH45X_ADDRESSES(0x24, 0x24) | CH45X_ADDRESSES(0x27, 0x27) |
				  CH45X_ADDRESSES(0x34, 0x37),
	.may_nak		= true,
};

const struct ch45x_chip tm1650_chip = {
	CH455_COMMON,
	.name			= "tm1650",
	.addresses		= CH45X_ADDRESSES(0x24, 0x27) | CH45X_ADDRESSES(0x34, 0x37),
	.tm16xx_node		= true,
	.leds.off_loses_digits	= true,
	.keys.at_reset		= 0x2a,	/* the datasheet's 0x2e, without the marker */
	.irq_line.always	= true,
};
