/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each kind of chip has, and how its commands are written. This is constant data.
 *
 * The chips light LEDs and scan keys in a grid. Its DIG lines select a digit, one at a time,
 * and its SEG lines carry that digit's segments. A CH454 has eight more segment lines, XSG.
 * OC pins are GPIOs that can only be outputs. The two-way pins can be inputs too.
 *
 * A command is 16 bits. On a chip with the 4-wire port it is the 12-bit word. On a chip
 * with the 2-wire port (I2C) it is a 7-bit address above a data byte.
 */
#ifndef CH45X_CHIP_H
#define CH45X_CHIP_H

#include <linux/bits.h>
#include <linux/types.h>

#define CH45X_MAX_CHIPS		16
#define CH45X_DIGS		8	/* DIG lines on a chip that cascades */
#define CH45X_SEGS		8	/* SEG lines on a chip, and XSG lines */

#define CH45X_NOP		0	/* no command, on every chip */
#define CH45X_2WIRE(address)	((address) << 8)

/* A mask of the I2C addresses from @first to @last, in which bit 0 is CH45X_ADDRESS_BASE */
#define CH45X_ADDRESS_BASE	0x20
#define CH45X_ADDRESSES(first, last) \
	GENMASK((last) - CH45X_ADDRESS_BASE, (first) - CH45X_ADDRESS_BASE)

/*
 * Every register that any chip has, in the order in which they are sent. SYSTEM is last, so
 * that the data is in place before the chip is told to drive it.
 */
enum ch45x_reg {
	CH45X_SEG,				/* the SEG lines, for each of DIG0 to DIG7 */
	CH45X_XSG = CH45X_SEG + CH45X_DIGS,	/* the same for XSG lines, or for DIG8 to DIG15 */
	CH45X_OC = CH45X_XSG + CH45X_DIGS,	/* the levels of OC0 to OC7 */
	CH45X_OC_HIGH,				/* the levels of OC8 to OC15 */
	CH45X_AUX,				/* the limit on the segments' current */
	CH45X_DISPLAY,				/* brightness, and how many DIG lines are scanned */
	CH45X_FLASH,				/* the DIG lines that blink */
	CH45X_SYSTEM,				/* see struct ch45x_system_bits */
	CH45X_NR_REGS
};

#define CH45X_IO_PINS		GENMASK(7, 0)	/* a mask of the two-way pins */

/* The parts of a key code. A key's position is its DIG line and its SEG line together. */
#define CH45X_KEY_DIG		GENMASK(2, 0)
#define CH45X_KEY_SEG		GENMASK(5, 3)
#define CH45X_KEY_POSITION	GENMASK(5, 0)
#define CH45X_KEY_DOWN		BIT(6)
#define CH45X_KEY_CODE		0x7f

/*
 * Flags for a chip's shift command. With neither, each digit moves to the next higher DIG line,
 * and DIG0 is cleared. ROTATE brings the digit that falls off round to the other end.
 */
#define CH45X_SHIFT_ROTATE	BIT(0)
#define CH45X_SHIFT_DOWN	BIT(1)

/**
 * struct ch45x_system_bits - the bits of a chip's SYSTEM register; 0 where it has none
 * @display: scan the display
 * @display_upper: scan DIG8 to DIG15 as well
 * @keys: scan the keys
 * @watchdog: arm the watchdog
 * @digits_high: DIG lines are active high
 * @blink_fast: blink at the fast rate
 * @pins: the eight two-way pins are GPIOs, not segments
 * @drive: the eight two-way pins are outputs
 * @open_drain: the OC pins are open drain
 * @interrupt: a display line gives up its job, and signals the interrupt instead
 * @sleep: sleep, until SYSTEM is written again
 */
struct ch45x_system_bits {
	u8 display;
	u8 display_upper;
	u8 keys;
	u8 watchdog;
	u8 digits_high;
	u8 blink_fast;
	u8 pins;
	u8 drive;
	u8 open_drain;
	u8 interrupt;
	u8 sleep;
};

/*
 * A setting that is some bits of one register; @mask is 0 if the chip lacks it.
 *
 * The chips take 0 for the highest brightness or scan limit. So on a chip with three steps of
 * brightness, step 3 is sent as 0. The value 3 would turn its current limit off.
 */
struct ch45x_field {
	u8 reg;
	u8 mask;
};

/**
 * struct ch45x_chip_leds - what a chip can light
 * @digs: a mask of its DIG lines
 * @has_xsg: it has XSG lines. It can then drive a 17th segment on DIG7, if that is not scanned.
 * @digs_are_oc: its DIG lines are the same pins as its OC outputs
 * @may_lack_limit: some revisions have no @current_limit, so do not send it unless asked to
 * @off_loses_digits: it may forget or ignore its SEG registers while its display is off
 * @max_brightness: the number of steps of brightness
 * @brightness: sets the brightness
 * @scan_limit: sets how many DIG lines are scanned
 * @current_limit: limits the current of each segment
 * @blink: a bit for each DIG line that blinks
 */
struct ch45x_chip_leds {
	u16 digs;
	bool has_xsg;
	bool digs_are_oc;
	bool may_lack_limit;
	bool off_loses_digits;
	u8 max_brightness;
	struct ch45x_field brightness;
	struct ch45x_field scan_limit;
	struct ch45x_field current_limit;
	struct ch45x_field blink;
};

/**
 * struct ch45x_chip_keys - the keys that a chip can scan
 * @digs: a mask of the DIG lines that they can be on; 0 if it has none
 * @nr_segs: the number of SEG lines that they can be on
 * @read: the command that reads the key code
 * @marker: a bit that this chip sets in the code of every key, and that says nothing; or 0
 * @at_reset: the position that the code has after a reset, before any key is pressed
 * @pairs: a code with SEG7 means that the keys on SEG0 and SEG1 are both down
 * @need_display: one bit of SYSTEM scans both the display and the keys. The chip's bit for
 *	the keys is then made up by the driver, and is never sent.
 */
struct ch45x_chip_keys {
	u8 digs;
	u8 nr_segs;
	u16 read;
	u8 marker;
	u8 at_reset;
	bool pairs;
	bool need_display;
};

/**
 * struct ch45x_chip_pins - a chip's GPIOs
 * @nr_io: the number of two-way pins, which share one direction; 0 if it has no GPIOs
 * @nr_oc: the number of OC pins
 * @latch: the register that holds the levels of the two-way pins
 * @read: the command that reads those pins
 * @read_segs: the command that reads the SEG pins, which are inputs while nothing scans them
 * @compares: the chip wakes from sleep when the two-way pins differ from @latch
 * @interrupts: the chip has an interrupt, which is low while they differ
 */
struct ch45x_chip_pins {
	u8 nr_io;
	u8 nr_oc;
	u8 latch;
	u16 read;
	u16 read_segs;
	bool compares;
	bool interrupts;
};

/**
 * struct ch45x_chip_irq_line - the display line that can stand in for an INT# pin
 * @digs: the bit of that line, if it is a DIG or OC line
 * @segs: the bit of that line, if it is a SEG line
 * @always: no package of the chip has an INT# pin, so any interrupt takes that line
 */
struct ch45x_chip_irq_line {
	u16 digs;
	u8 segs;
	bool always;
};

/**
 * struct ch45x_chip - one kind of chip; a command that it lacks is CH45X_NOP
 * @name: the part number, in lower case
 * @four_wire: it has the 4-wire port, which cascades; otherwise the 2-wire one
 * @may_nak: some parts never acknowledge, and the driver has to find out
 * @reads_back: the command that writes SYSTEM can read it, too
 * @tm16xx_node: its device-tree nodes follow the binding of tm16xx, another driver for it
 * @addresses: a mask of the I2C addresses that it answers; bit 0 is CH45X_ADDRESS_BASE
 * @max_hz: the fastest clock of its 4-wire port
 * @min_level_ns: the least time between edges on that port; 0 if no GPIO is too fast for it
 * @power_on_ms: the longest power-on reset
 * @wake_us: the longest that it takes to wake from @sleep
 * @write: the command that writes each register, without the data
 * @shift: the command that moves every SEG register to its neighbour
 * @sleep: the command that puts it to sleep
 * @system: the bits of its SYSTEM register
 * @leds: what it can light
 * @keys: what it can scan
 * @pins: its GPIOs
 * @irq_line: the display line that it can use for its interrupt
 */
struct ch45x_chip {
	char name[8];
	bool four_wire;
	bool may_nak;
	bool reads_back;
	bool tm16xx_node;
	u32 addresses;
	u32 max_hz;
	u16 min_level_ns;
	u16 power_on_ms;
	u16 wake_us;
	u16 write[CH45X_NR_REGS];
	u16 shift;
	u16 sleep;
	struct ch45x_system_bits system;
	struct ch45x_chip_leds leds;
	struct ch45x_chip_keys keys;
	struct ch45x_chip_pins pins;
	struct ch45x_chip_irq_line irq_line;
};

extern const struct ch45x_chip ch422_chip;
extern const struct ch45x_chip ch423_chip;
extern const struct ch45x_chip ch450_chip;
extern const struct ch45x_chip ch450_v2_chip;
extern const struct ch45x_chip ch451_chip;
extern const struct ch45x_chip ch452_chip;
extern const struct ch45x_chip ch453_chip;
extern const struct ch45x_chip ch454_chip;
extern const struct ch45x_chip ch455_chip;
extern const struct ch45x_chip tm1650_chip;

#endif
