/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A bus moves commands to the chips of one panel: over I2C, SPI or bare GPIOs.
 *
 * The 4-wire port has the lines DIN (data in), DCLK (clock), LOAD (runs the command that
 * was shifted in) and DOUT (data out). Several such chips form a cascade. In a chain they
 * share LOAD, and each DOUT feeds the next DIN. In a parallel cascade they share DIN, and
 * each has its own LOAD. A frame is an array with one command for each chip.
 *
 * A bus has no lock of its own. Its caller makes one call at a time, under the bus lock.
 */
#ifndef CH45X_BUS_H
#define CH45X_BUS_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../chips/chip.h"

#define CH451_WORD_BITS		12

/* read() returns a byte of data. On the 4-wire port, it adds two flags about DOUT. */
#define CH45X_REPLY_PENDING	BIT(8)	/* DOUT was low before the read: a key was pressed */
#define CH45X_REPLY_DOUBTFUL	BIT(9)	/* DOUT was low after it: this may not be a key code */

struct ch45x_bus;
struct i2c_client;
struct platform_device;
struct spi_device;

/**
 * struct ch45x_bus_ops - one way of reaching the chips; these may sleep, and errors are negative
 * @write: send a frame
 * @write_two: optional: send two frames, with no chance that the chips run the first twice
 * @write_partial: optional: shift in only the top @bits of a command, then LOAD every chip
 * @read: send a command to one chip, and return its reply
 * @dout_low: 4-wire only: return 1 if a chip's DOUT is low and 0 if not, without a key read
 * @pulse_din: optional: pulse DIN low with no clock, which makes a chip listen after a reset
 * @lower: optional: take every line low, so that none feeds a chip whose supply is off.
 *	@powered says whether the supply is still on.
 * @raise: optional: take the lines to their idle levels, once the chips have power
 * @warn_shared_clock: optional: log the other devices that can move DCLK, each once
 */
struct ch45x_bus_ops {
	int (*write)(struct ch45x_bus *bus, const u16 *commands);
	int (*write_two)(struct ch45x_bus *bus, const u16 *first, const u16 *second);
	int (*write_partial)(struct ch45x_bus *bus, u16 command, unsigned int bits);
	int (*read)(struct ch45x_bus *bus, unsigned int chip, u16 command);
	int (*dout_low)(struct ch45x_bus *bus, unsigned int chip);
	int (*pulse_din)(struct ch45x_bus *bus);
	int (*lower)(struct ch45x_bus *bus, bool powered);
	int (*raise)(struct ch45x_bus *bus);
	void (*warn_shared_clock)(struct ch45x_bus *bus);
};

/* Whether a chip on I2C sends an acknowledge. Some parts never do, and still work. */
enum ch45x_acks {
	CH45X_ACKS_ALWAYS,	/* a missing acknowledge is an error */
	CH45X_ACKS_NEVER,	/* a missing acknowledge is ignored */
	CH45X_ACKS_UNKNOWN,	/* the bus finds out, and then sets one of the other two */
};

/**
 * struct ch45x_bus - a connection to the chips of one panel
 * @ops: its operations
 * @nr_loads: the number of LOAD lines: more than one in a parallel cascade; 1 on I2C
 * @nr_douts: how many of those, from the first, have a DOUT line that can be read; 1 on I2C
 * @irqs: the interrupt that belongs to each DOUT line, or 0
 * @irq_flags: the trigger of those interrupts, if the firmware gives none
 * @chain: the number of chips on each LOAD line; set by the caller before the first use
 * @hz: the speed of the SPI clock; 0 on other buses
 * @bit_banged: the lines are bare GPIOs
 * @delay_ns: the least time between edges on GPIOs; set by the caller before the first use
 * @acks: what to expect of a chip on I2C; set by the caller before the first use
 * @can_ignore_nak: the I2C controller can be told to go on when no acknowledge comes
 */
struct ch45x_bus {
	const struct ch45x_bus_ops *ops;
	unsigned int nr_loads;
	unsigned int nr_douts;
	int irqs[CH45X_MAX_CHIPS];
	unsigned long irq_flags;
	unsigned int chain;
	u32 hz;
	bool bit_banged;
	unsigned int delay_ns;
	enum ch45x_acks acks;
	bool can_ignore_nak;
};

/* Each of these returns a bus that lasts until the device is unbound, or an error pointer. */
struct ch45x_bus *ch45x_gpio_bus(struct platform_device *pdev);
struct ch45x_bus *ch45x_i2c_bus(struct i2c_client *client, const struct ch45x_chip *chip);
struct ch45x_bus *ch45x_spi_bus(struct spi_device *spi, const struct ch45x_chip *chip);

#endif
