// SPDX-License-Identifier: GPL-2.0-only
/*
 * CH454: eight digits of sixteen segments and 64 keys; the upper eight segments can be GPIOs.
 * chip.h explains each member.
 */

#include <linux/bits.h>

#include "chip.h"

/* The bits of the SYSTEM register, by their names in the datasheet */
#define CH454_DISP	BIT(0)
#define CH454_KEYB	BIT(1)
#define CH454_DPLR	BIT(3)
#define CH454_SSPD	BIT(4)
#define CH454_XSOE	BIT(6)
#define CH454_XGPO	BIT(7)

const struct ch45x_chip ch454_chip = {
	.name		= "ch454",
	.addresses	= CH45X_ADDRESSES(0x21, 0x37),
	.write = {
		[CH45X_SEG + 0]	= CH45X_2WIRE(0x28),
		[CH45X_SEG + 1]	= CH45X_2WIRE(0x29),
		[CH45X_SEG + 2]	= CH45X_2WIRE(0x2a),
		[CH45X_SEG + 3]	= CH45X_2WIRE(0x2b),
		[CH45X_SEG + 4]	= CH45X_2WIRE(0x2c),
		[CH45X_SEG + 5]	= CH45X_2WIRE(0x2d),
		[CH45X_SEG + 6]	= CH45X_2WIRE(0x2e),
		[CH45X_SEG + 7]	= CH45X_2WIRE(0x2f),
		[CH45X_XSG + 0]	= CH45X_2WIRE(0x30),
		[CH45X_XSG + 1]	= CH45X_2WIRE(0x31),
		[CH45X_XSG + 2]	= CH45X_2WIRE(0x32),
		[CH45X_XSG + 3]	= CH45X_2WIRE(0x33),
		[CH45X_XSG + 4]	= CH45X_2WIRE(0x34),
		[CH45X_XSG + 5]	= CH45X_2WIRE(0x35),
		[CH45X_XSG + 6]	= CH45X_2WIRE(0x36),
		[CH45X_XSG + 7]	= CH45X_2WIRE(0x37),
		[CH45X_AUX]	= CH45X_2WIRE(0x22) | 0xa0,
		[CH45X_DISPLAY]	= CH45X_2WIRE(0x25),
		[CH45X_FLASH]	= CH45X_2WIRE(0x26),
		[CH45X_SYSTEM]	= CH45X_2WIRE(0x24),
	},
	.sleep		= CH45X_2WIRE(0x22) | 0x02,
	.reads_back	= true,
	.power_on_ms	= 50,
	.wake_us	= 200,
	.system = {
		.display	= CH454_DISP,
		.keys		= CH454_KEYB,
		.digits_high	= CH454_DPLR,
		.blink_fast	= CH454_SSPD,
		.pins		= CH454_XGPO,
		.drive		= CH454_XSOE,
	},
	.leds = {
		.digs		= GENMASK(7, 0),
		.has_xsg	= true,
		.max_brightness	= 16,
		.brightness	= { CH45X_DISPLAY, GENMASK(3, 0) },
		.scan_limit	= { CH45X_DISPLAY, GENMASK(6, 4) },
		.current_limit	= { CH45X_AUX, BIT(0) },
		.blink		= { CH45X_FLASH, GENMASK(7, 0) },
	},
	.keys	= { .digs = GENMASK(7, 0), .nr_segs = 8, .read = CH45X_2WIRE(0x27) },
	.pins = {
		.nr_io		= 8,
		.latch		= CH45X_XSG,
		.read		= CH45X_2WIRE(0x22),
		.read_segs	= CH45X_2WIRE(0x21),
	},
};
