// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH451 and CH452: eight digits and 64 keys, on a 4-wire port that cascades.
 * chip.h explains each member.
 */

#include <linux/bits.h>

#include "chip.h"

/* The bits of the SYSTEM register, by their names in the datasheet */
#define CH451_DISP	BIT(0)
#define CH451_KEYB	BIT(1)
#define CH451_WDOG	BIT(2)
#define CH451_DPLR	BIT(3)
#define CH451_CKHF	BIT(4)	/* called SSPD on the CH452 */

/* The time to wake from sleep. The CH451's datasheets give none, so it gets the CH452's. */
#define CH452_WAKE_US	6000

#define CH451_COMMON								\
	.write = {								\
		[CH45X_SEG]	= 0x800, 0x900, 0xa00, 0xb00, 0xc00, 0xd00, 0xe00, 0xf00, \
		[CH45X_AUX]	= 0x2a0,					\
		[CH45X_DISPLAY]	= 0x500,					\
		[CH45X_FLASH]	= 0x600,					\
		[CH45X_SYSTEM]	= 0x400,					\
	},									\
	.shift			= 0x300,					\
	.sleep			= 0x202,					\
	.four_wire		= true,						\
	.wake_us		= CH452_WAKE_US,				\
	.system.display		= CH451_DISP,					\
	.system.keys		= CH451_KEYB,					\
	.system.digits_high	= CH451_DPLR,					\
	.system.blink_fast	= CH451_CKHF,					\
	.leds.digs		= GENMASK(7, 0),				\
	.leds.max_brightness	= 16,						\
	.leds.brightness	= { CH45X_DISPLAY, GENMASK(3, 0) },		\
	.leds.scan_limit	= { CH45X_DISPLAY, GENMASK(6, 4) },		\
	.leds.current_limit	= { CH45X_AUX, BIT(0) },			\
	.leds.may_lack_limit	= true,						\
	.leds.blink		= { CH45X_FLASH, GENMASK(7, 0) },		\
	.keys			= { .digs = GENMASK(7, 0), .nr_segs = 8, .read = 0x700 }

const struct ch45x_chip ch451_chip = {
	CH451_COMMON,
	.name			= "ch451",
	.max_hz			= 10000000,
	.power_on_ms		= 400,
	.system.watchdog	= CH451_WDOG,
};

/*
 * The CH452's datasheet gives three top speeds, and we use the lowest. That also keeps two
 * pulses of LOAD 2 us apart, as it asks. The chip has a watchdog too, but that is not
 * offered: the datasheet does not say what feeds it.
 */
const struct ch45x_chip ch452_chip = {
	CH451_COMMON,
	.name			= "ch452",
	.max_hz			= 2000000,
	.min_level_ns		= 250,
	.power_on_ms		= 350,
};
