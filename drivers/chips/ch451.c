// SPDX-License-Identifier: GPL-2.0-only
/* CH451: eight digits, 64 keys and a watchdog, on a 4-wire port that cascades. */

#include <linux/bits.h>

#include "chip.h"

#define CH451_DISP	BIT(0)
#define CH451_KEYB	BIT(1)
#define CH451_WDOG	BIT(2)
#define CH451_DPLR	BIT(3)
#define CH451_CKHF	BIT(4)

const struct ch45x_chip ch451_chip = {
	.name		= "ch451",
	.write = {
		[CH45X_SEG + 0]	= 0x800,
		[CH45X_SEG + 1]	= 0x900,
		[CH45X_SEG + 2]	= 0xa00,
		[CH45X_SEG + 3]	= 0xb00,
		[CH45X_SEG + 4]	= 0xc00,
		[CH45X_SEG + 5]	= 0xd00,
		[CH45X_SEG + 6]	= 0xe00,
		[CH45X_SEG + 7]	= 0xf00,
		[CH45X_AUX]	= 0x2a0,
		[CH45X_DISPLAY]	= 0x500,
		[CH45X_FLASH]	= 0x600,
		[CH45X_SYSTEM]	= 0x400,
	},
	.shift		= 0x300,
	.sleep		= 0x202,
	.four_wire	= true,
	.power_on_ms	= 400,
	.system = {
		.display	= CH451_DISP,
		.keys		= CH451_KEYB,
		.watchdog	= CH451_WDOG,
		.digits_high	= CH451_DPLR,
		.blink_fast	= CH451_CKHF,
	},
	.lights = {
		.digs		= GENMASK(7, 0),
		.may_lack_limit	= true,
		.max_brightness	= 16,
		.brightness	= { CH45X_DISPLAY, GENMASK(3, 0) },
		.scan_limit	= { CH45X_DISPLAY, GENMASK(6, 4) },
		.current_limit	= { CH45X_AUX, BIT(0) },
		.blink		= { CH45X_FLASH, GENMASK(7, 0) },
	},
	.keys	= { .digs = GENMASK(7, 0), .read = 0x700 },
};
