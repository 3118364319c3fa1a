/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How a panel is wired: its firmware node, read once at probe and checked against
 * the chip. All of it is constant afterwards, and so needs no lock.
 *
 * LEDs and keys sit where a DIG line (one for each digit, or row) crosses a SEG line
 * (one for each segment, or column). In a cascade the DIG lines are counted on from
 * chip to chip: DIG 8 is the first line of the second chip.
 */
#ifndef CH45X_WIRING_H
#define CH45X_WIRING_H

#include <linux/bits.h>
#include <linux/math.h>
#include <linux/types.h>

#include "../chips/chip.h"

#define CH45X_MAX_DIGITS	(CH45X_MAX_CHIPS * CH45X_DIGS)
#define CH45X_MAX_SEGMENTS	17	/* with the dot */
#define CH45X_MAX_LABEL		31	/* what a gpiochip's name holds */
#define CH45X_MAX_TEXT		2048	/* bytes in a message */
#define CH45X_MAX_GAP		2048	/* blank positions after a message that scrolls */

/* The segment line that stands for a CH454's DIG7 pin, when that drives a 17th segment */
#define CH45X_SEG_17TH		16

/* An LED's address numbers the bits of the SEG and XSG registers, chip after chip. */
#define CH45X_REG_LEDS	8
#define CH45X_CHIP_LEDS	(CH45X_OC * CH45X_REG_LEDS)
#define CH45X_NO_LED		0xffff

/**
 * struct ch45x_position - one digit
 * @addresses: the LED of each segment in the font's order, then of the dot; or CH45X_NO_LED
 * @dig: the digit's DIG line; meaningless if the wiring is scattered
 * @has_colon: a colon is wired after the digit
 */
struct ch45x_position {
	u16 addresses[CH45X_MAX_SEGMENTS];
	u8 dig;
	bool has_colon;
};

/**
 * struct ch45x_colon - one LED of a colon
 * @position: the digit that the colon stands after
 * @on_digit: the LED is on the DIG line of that digit
 * @address: the LED's address
 */
struct ch45x_colon {
	u8 position;
	bool on_digit;
	u16 address;
};

enum ch45x_align {
	CH45X_LEFT,
	CH45X_RIGHT,
	CH45X_CENTER,
};

/**
 * struct ch45x_style - how text is shown
 * @step_ms: the time between steps of scrolling; 0 to stand still
 * @gap: blank positions between the end of a scrolling text and its start
 * @align: where a text that fits stands
 * @second_font: use the legible font on digits, or the narrow one on a matrix
 */
struct ch45x_style {
	u32 step_ms;
	u32 gap;
	enum ch45x_align align;
	bool second_font;
};

/**
 * struct ch45x_block - eight registers of one chip, and the tile of 8 by 8 pixels that they show
 * @tile: the tile's index, counted from the left and then downwards
 * @transposed: a register is a column of the tile, not a row
 * @flip_regs: the registers run from the bottom, or from the right
 * @flip_bits: the bits of a register run from the right, or from the bottom
 */
struct ch45x_block {
	u8 tile;
	bool transposed;
	bool flip_regs;
	bool flip_bits;
};

/**
 * struct ch45x_matrix_wiring - a dot matrix, with one module on each chip
 * @across: modules in a row; 0 if there is no matrix
 * @width: pixels in a row of the whole
 * @height: pixels in a column of the whole
 * @first_dig: the DIG line of a module's first row
 * @rows: the DIG lines, and so registers, that a block uses
 * @nr_blocks: one for each chip, or two for a chip with sixteen SEG or DIG lines
 * @blocks: the blocks, in the order of the chips and their registers
 */
struct ch45x_matrix_wiring {
	unsigned int across;
	unsigned int width;
	unsigned int height;
	unsigned int first_dig;
	unsigned int rows;
	unsigned int nr_blocks;
	struct ch45x_block blocks[CH45X_MAX_CHIPS];
};

/**
 * struct ch45x_wiring - all that a panel's node says
 * @label: the name that users see
 * @node_name: room for a @label that is made from the node's name
 * @for_tm16xx: the node was written for that driver, as it has no property of ours
 * @nr_chips: chips in the cascade, or 1
 * @chain: chips in series, each fed by the one before; 1 if they are in parallel, or alone
 * @refresh_ms: how often every register is sent again; 0 for never
 * @clock_delay_ns: the least time that DCLK or LOAD stays at a level
 * @no_sleep: the chip lacks the sleep command
 * @retain_at_shutdown: the LEDs stay lit when the system reboots or halts
 * @no_ack: the chip never acknowledges
 * @irq_takes_line: the chip signals its interrupt on a display line
 * @nr_digits: the number of digits; 0 on a matrix
 * @digits: the digits, from the left
 * @scattered: some digit is on more than one DIG line
 * @all_dots: every digit has a dot
 * @nr_colons: the number of LEDs that belong to colons
 * @colons: those LEDs
 * @nr_segments: segments in the font: 7, 14 or 16
 * @matrix: the dot matrix
 * @nr_leds: the number of single LEDs
 * @scan_limit: DIG lines to scan on each chip; 0 if nothing lights
 * @uses_xsg: something lights from an XSG line, from the 17th segment's, or from DIG8 to DIG15
 * @uses_17th: DIG7 drives a 17th segment
 * @invert: a segment is lit by a zero bit, as on a common-anode display
 * @digits_high: DIG lines are active high
 * @current_limit: the chip limits the segment current
 * @max_brightness: the highest brightness that users may set
 * @brightness: the brightness at probe
 * @boot_message: the text at probe
 * @style: how text is shown at probe
 * @key_chips: a mask of the chips that have keys
 * @poll_ms: how often keys are polled
 * @autorepeat: held keys repeat
 * @wakeup: keys may wake the system
 * @pins: the chip is a GPIO controller
 * @seg_inputs: the chip's SEG pins are unused, and so serve as more GPIO inputs
 * @pin_irqs: the chip's GPIOs can interrupt
 * @release_on_read: the two-way pins may mix inputs and outputs; the outputs float during a read
 * @io_outputs: a mask of the two-way pins that the board uses as outputs
 * @oc_open_drain: the OC pins, which are only outputs, are open drain
 * @oc_initial: the levels that the OC pins are taken to have at probe
 * @watchdog: the first chip's watchdog is wired to reset the board
 */
struct ch45x_wiring {
	const char *label;
	char node_name[CH45X_MAX_LABEL + 1];
	bool for_tm16xx;
	u32 nr_chips;
	u32 chain;
	u32 refresh_ms;
	u32 clock_delay_ns;
	bool no_sleep;
	bool retain_at_shutdown;
	bool no_ack;
	bool irq_takes_line;

	unsigned int nr_digits;
	struct ch45x_position *digits;
	bool scattered;
	bool all_dots;
	unsigned int nr_colons;
	struct ch45x_colon *colons;
	unsigned int nr_segments;
	struct ch45x_matrix_wiring matrix;
	unsigned int nr_leds;
	unsigned int scan_limit;
	bool uses_xsg;
	bool uses_17th;
	bool invert;
	bool digits_high;
	bool current_limit;
	u32 max_brightness;
	u32 brightness;
	const char *boot_message;
	struct ch45x_style style;

	unsigned long key_chips;
	u32 poll_ms;
	bool autorepeat;
	bool wakeup;

	bool pins;
	bool seg_inputs;
	bool pin_irqs;
	bool release_on_read;
	u32 io_outputs;
	bool oc_open_drain;
	u32 oc_initial;
	bool watchdog;
};

struct device;
struct fwnode_handle;

u16 ch45x_led_address(const struct ch45x_wiring *wiring, unsigned int dig, unsigned int seg);
int ch45x_for_each_child(struct device *dev, const char *name,
			 int (*fn)(void *data, struct fwnode_handle *child), void *data);

static inline bool ch45x_has_dot(const struct ch45x_wiring *wiring, unsigned int position)
{
	return wiring->digits[position].addresses[wiring->nr_segments] != CH45X_NO_LED;
}

/* Return the bytes in one row of a matrix's pixels, which is also the tiles in a row of tiles. */
static inline unsigned int ch45x_matrix_pitch(const struct ch45x_matrix_wiring *matrix)
{
	return DIV_ROUND_UP(matrix->width, BITS_PER_BYTE);
}

/* Return whether single LEDs stay lit at brightness 0. With the tm16xx driver they go dark too. */
static inline bool ch45x_leds_outlast_display(const struct ch45x_wiring *wiring)
{
	return wiring->nr_leds && !wiring->for_tm16xx;
}

#endif
