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

#define CH45X_IO_PINS		GENMASK(7, 0)

#define CH45X_KEY_DIG		GENMASK(2, 0)
#define CH45X_KEY_SEG		GENMASK(5, 3)
#define CH45X_KEY_POSITION	GENMASK(5, 0)
#define CH45X_KEY_DOWN		BIT(6)
#define CH45X_KEY_CODE		0x7f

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

/* Some bits of a register; none where the chip lacks the setting. Its highest value is 0. */
struct ch45x_field {
	u8 reg;
	u8 mask;
};

/**
 * struct ch45x_chip_lights - what a chip can light
 * @digs: a mask of its DIG lines
 * @has_xsg: it has XSG lines: eight more segments, and a 17th on DIG7 if that is not scanned
 * @digs_are_oc: its DIG lines are the OC pins while it is not scanning
 * @may_lack_limit: some revisions have no @current_limit, and nothing tells which
 * @max_brightness: steps of brightness
 * @brightness: sets that
 * @scan_limit: sets how many DIG lines are scanned
 * @current_limit: limits the current of each segment
 * @blink: a bit for each DIG line that blinks
 */
struct ch45x_chip_lights {
	u8 digs;
	bool has_xsg;
	bool digs_are_oc;
	bool may_lack_limit;
	u8 max_brightness;
	struct ch45x_field brightness;
	struct ch45x_field scan_limit;
	struct ch45x_field current_limit;
	struct ch45x_field blink;
};

/**
 * struct ch45x_chip_keys - the keys that a chip can scan
 * @digs: a mask of the DIG lines that they can be on; 0 if it has none
 * @read: the command that reads the key code
 */
struct ch45x_chip_keys {
	u8 digs;
	u16 read;
};

/**
 * struct ch45x_chip_pins - a chip's GPIOs
 * @nr_io: two-way pins, which share one direction; 0 if it has no GPIOs
 * @nr_oc: pins that are only outputs, set by CH45X_OC
 * @latch: the register that holds the levels of the two-way pins
 * @read: the command that reads those pins
 */
struct ch45x_chip_pins {
	u8 nr_io;
	u8 nr_oc;
	u8 latch;
	u16 read;
};

/**
 * struct ch45x_chip - one kind of chip; a command that it lacks is CH45X_NOP
 * @name: the part number, in lower case
 * @four_wire: it has the 4-wire port, which cascades; otherwise the 2-wire one
 * @addresses: the I2C addresses that it answers, counted from CH45X_ADDRESS_BASE
 * @may_nak: some parts never acknowledge, and the driver has to find out
 * @reads_back: the command that writes SYSTEM can read it, too
 * @power_on_ms: the longest power-on reset
 * @write: the command that writes each register, less the data
 * @shift: the command that moves every SEG register to its neighbour
 * @sleep: the command that puts it to sleep
 * @system: the bits of its SYSTEM register
 * @lights: what it can light
 * @keys: what it can scan
 * @pins: its GPIOs
 */
struct ch45x_chip {
	const char *name;
	bool four_wire;
	u32 addresses;
	bool may_nak;
	bool reads_back;
	u16 power_on_ms;
	u16 write[CH45X_NR_REGS];
	u16 shift;
	u16 sleep;
	struct ch45x_system_bits system;
	struct ch45x_chip_lights lights;
	struct ch45x_chip_keys keys;
	struct ch45x_chip_pins pins;
};

extern const struct ch45x_chip ch422_chip;
extern const struct ch45x_chip ch450_chip;
extern const struct ch45x_chip ch451_chip;
extern const struct ch45x_chip ch454_chip;

#endif
