/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each chip has, and how its commands are written.
 *
 * A command is 16 bits: a CH451's 12-bit word, or a 2-wire chip's 7-bit
 * address above its data byte. Zero is "no command" on all of them.
 */
#ifndef CH45X_CHIP_H
#define CH45X_CHIP_H

#include <linux/bits.h>
#include <linux/types.h>

#define CH45X_MAX_CHIPS		16
#define CH45X_DIGS		8	/* DIG lines on a chip */
#define CH45X_SEGS		8	/* SEG lines on a chip, and XSG lines */

#define CH45X_NOP		0
#define CH45X_2WIRE(address)	((address) << 8)

#define CH45X_ADDRESS_BASE	0x20
#define CH45X_ADDRESSES(first, last) \
	GENMASK((last) - CH45X_ADDRESS_BASE, (first) - CH45X_ADDRESS_BASE)

/* In the order they are sent: data is in place before SYSTEM drives it out. */
enum ch45x_reg {
	CH45X_SEG,				/* one for each DIG line */
	CH45X_XSG = CH45X_SEG + CH45X_DIGS,	/* likewise */
	CH45X_OC = CH45X_XSG + CH45X_DIGS,
	CH45X_AUX,
	CH45X_DISPLAY,
	CH45X_FLASH,
	CH45X_SYSTEM,
	CH45X_NR_REGS
};

#define CH45X_AUX_LMTC		BIT(0)
#define CH45X_DISPLAY_INTENSITY	GENMASK(3, 0)	/* 0 is 16 */
#define CH45X_DISPLAY_LIMIT	GENMASK(6, 4)	/* 0 is 8 */
#define CH45X_IO_PINS		GENMASK(7, 0)
#define CH45X_OC_PINS		GENMASK(3, 0)

#define CH45X_KEY_DIG		GENMASK(2, 0)
#define CH45X_KEY_SEG		GENMASK(5, 3)
#define CH45X_KEY_POSITION	GENMASK(5, 0)
#define CH45X_KEY_DOWN		BIT(6)

/* Added to a chip's shift command. With neither, DIG0 moves to DIG1 and is cleared. */
#define CH45X_SHIFT_ROTATE	BIT(0)
#define CH45X_SHIFT_DOWN	BIT(1)

/**
 * struct ch45x_system_bits - the bits of a chip's SYSTEM register; 0 where it has none
 * @display: scan the display
 * @keys: scan the keys
 * @watchdog: arm the watchdog
 * @digits_high: DIG lines are active high
 * @blink_fast: blink at the fast rate
 * @pins: the eight two-way pins are GPIOs, not segments
 * @drive: the eight two-way pins are outputs
 * @open_drain: the OC pins are open drain
 */
struct ch45x_system_bits {
	u8 display;
	u8 keys;
	u8 watchdog;
	u8 digits_high;
	u8 blink_fast;
	u8 pins;
	u8 drive;
	u8 open_drain;
};

/**
 * struct ch45x_chip - one kind of chip; a command that it lacks is CH45X_NOP
 * @name: the part number, in lower case
 * @addresses: the I2C addresses that it answers, counted from CH45X_ADDRESS_BASE
 * @write: the command that writes each register, less the data
 * @shift: the command that moves every SEG register to its neighbour
 * @sleep: the command that puts it to sleep
 * @read_key: the command that reads the key code
 * @read_pins: the command that reads the two-way pins
 * @read_back: the commands in @write can read, too
 * @lacks_aux: some revisions lack the AUX command, and nothing tells which
 * @may_nak: some parts never acknowledge, and the driver has to find out
 * @latch: the register that holds the levels of the two-way pins
 * @max_brightness: steps of brightness
 * @power_on_ms: the longest power-on reset
 * @system: the bits of its SYSTEM register
 */
struct ch45x_chip {
	const char *name;
	u32 addresses;
	u16 write[CH45X_NR_REGS];
	u16 shift;
	u16 sleep;
	u16 read_key;
	u16 read_pins;
	bool read_back;
	bool lacks_aux;
	bool may_nak;
	u8 latch;
	u8 max_brightness;
	u16 power_on_ms;
	struct ch45x_system_bits system;
};

extern const struct ch45x_chip ch422_chip;
extern const struct ch45x_chip ch450_chip;
extern const struct ch45x_chip ch451_chip;
extern const struct ch45x_chip ch454_chip;

#endif
