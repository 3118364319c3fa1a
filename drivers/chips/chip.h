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
#define CH45X_DIGS		8	/* DIG lines on a chip that cascades */
#define CH45X_SEGS		8	/* SEG lines on a chip, and XSG lines */

#define CH45X_NOP		0
#define CH45X_2WIRE(address)	((address) << 8)

#define CH45X_ADDRESS_BASE	0x20
#define CH45X_ADDRESSES(first, last) \
	GENMASK((last) - CH45X_ADDRESS_BASE, (first) - CH45X_ADDRESS_BASE)

/* In the order they are sent: data is in place before SYSTEM drives it out. */
enum ch45x_reg {
	CH45X_SEG,				/* one for each DIG line */
	CH45X_XSG = CH45X_SEG + CH45X_DIGS,	/* likewise, or for DIG8 to DIG15 */
	CH45X_OC = CH45X_XSG + CH45X_DIGS,
	CH45X_OC_HIGH,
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
 * @display_upper: scan DIG8 to DIG15 as well
 * @keys: scan the keys
 * @watchdog: arm the watchdog
 * @digits_high: DIG lines are active high
 * @blink_fast: blink at the fast rate
 * @pins: the eight two-way pins are GPIOs, not segments
 * @drive: the eight two-way pins are outputs
 * @open_drain: the OC pins are open drain
 * @interrupt: a display line signals the interrupt
 * @sleep: sleep, until this is written again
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
 * Some bits of a register; none where the chip lacks the setting. The highest
 * value is written as 0, so three steps of brightness never come to 3, which
 * would turn the current limit off.
 */
struct ch45x_field {
	u8 reg;
	u8 mask;
};

/**
 * struct ch45x_chip_leds - what a chip can light
 * @digs: a mask of its DIG lines
 * @has_xsg: it has XSG lines: eight more segments, and a 17th on DIG7 if that is not scanned
 * @digs_are_oc: its DIG lines are the OC pins while it is not scanning
 * @may_lack_limit: some revisions have no @current_limit, and nothing tells which
 * @off_loses_digits: it is not promised to keep or to take digits while its scan is stopped
 * @max_brightness: steps of brightness
 * @brightness: sets that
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
 * @nr_segs: the SEG lines that they can be on
 * @read: the command that reads the key code
 * @marker: a bit that is set in the code of every key, in which bit 7 is then clear
 * @at_reset: the position in the code before the first key
 * @pairs: SEG7 in a code stands for the keys on SEG0 and SEG1 together
 * @need_display: the display's bit of SYSTEM scans them too; their own is never sent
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
 * @nr_io: two-way pins, which share one direction; 0 if it has no GPIOs
 * @nr_oc: pins that are only outputs, set by CH45X_OC and CH45X_OC_HIGH
 * @latch: the register that holds the levels of the two-way pins
 * @read: the command that reads those pins
 * @read_segs: the command that reads the SEG pins, which are inputs while nothing scans them
 * @compares: it wakes while the two-way pins differ from @latch
 * @interrupts: and has an interrupt that is low meanwhile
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
 * @digs: a mask of it, if it is a DIG or OC line
 * @segs: a mask of it, if it is a SEG line
 * @always: no package of the chip has INT#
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
 * @addresses: the I2C addresses that it answers, counted from CH45X_ADDRESS_BASE
 * @may_nak: some parts never acknowledge, and the driver has to find out
 * @reads_back: the command that writes SYSTEM can read it, too
 * @tm16xx_node: its nodes are written in the way of the tm16xx driver's binding
 * @max_hz: the fastest clock of its 4-wire port
 * @min_level_ns: the least time between edges there, where GPIOs can be too fast for it
 * @power_on_ms: the longest power-on reset
 * @wake_us: the longest that it takes to wake from @sleep
 * @write: the command that writes each register, less the data
 * @shift: the command that moves every SEG register to its neighbour
 * @sleep: the command that puts it to sleep
 * @system: the bits of its SYSTEM register
 * @leds: what it can light
 * @keys: what it can scan
 * @pins: its GPIOs
 * @irq_line: the line that @system.interrupt takes
 */
struct ch45x_chip {
	const char *name;
	bool four_wire;
	u32 addresses;
	bool may_nak;
	bool reads_back;
	bool tm16xx_node;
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
