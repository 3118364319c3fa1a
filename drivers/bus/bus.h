/* SPDX-License-Identifier: GPL-2.0-only */
/* A bus moves commands to some chips. Its user makes one call at a time. */
#ifndef CH45X_BUS_H
#define CH45X_BUS_H

#include <linux/bits.h>
#include <linux/types.h>

#include "../chips/chip.h"

#define CH451_WORD_BITS		12

/* What read() returns: the data, and on the 4-wire port what DOUT did around it. */
#define CH45X_REPLY_DATA	GENMASK(7, 0)
#define CH45X_REPLY_PENDING	BIT(8)	/* low before the read, as after a key press */
#define CH45X_REPLY_DOUBTFUL	BIT(9)	/* may have been an echo of the shift register */

struct ch45x_bus;
struct i2c_client;
struct platform_device;
struct spi_device;

/* A frame that does nothing */
#define CH45X_NOPS		((const u16[CH45X_MAX_CHIPS]) { })

/**
 * struct ch45x_bus_ops - one way of reaching a chip; errors are negative
 * @write: send one command to each chip
 * @write_two: optional: send two such frames, with no chance of the first being run twice
 * @write_partial: optional: shift only the top @bits of a command into the first chip, and run them all
 * @read: send a command to one chip, and return its reply
 * @dout_low: 4-wire only: whether a chip's DOUT is low, found without moving it
 * @pulse_din: optional: pulse DIN low with the clock still
 * @lower: optional: take every line low, for a chip that has no power or is about to lose it
 * @raise: optional: take the lines to their idle levels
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

/* Whether a 2-wire chip acknowledges */
enum ch45x_acks {
	CH45X_ACKS_ALWAYS,	/* so silence is an error */
	CH45X_ACKS_NEVER,
	CH45X_ACKS_UNKNOWN,
};

/**
 * struct ch45x_bus - a connection to the chips of one panel
 * @ops: how to use it
 * @nr_loads: chips that are addressed one by one: more than one in a parallel cascade
 * @nr_douts: how many of those, from the first, can be read
 * @irqs: the interrupt of each of those, or 0
 * @irq_flags: their trigger, where the firmware gives none
 * @chain: chips in series, set by the core
 * @hz: the speed of an SPI clock, or 0
 * @bit_banged: the driver times every edge itself
 * @delay_ns: the least time between those edges, set by the core
 * @acks: what to expect of a 2-wire chip, set by the core; the bus settles CH45X_ACKS_UNKNOWN
 * @can_ignore_nak: the controller is of a kind known to go on after a NAK, when told to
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

/* Each of these lasts until the device is unbound, and may be an error pointer. */
struct ch45x_bus *ch45x_gpio_bus(struct platform_device *pdev);
struct ch45x_bus *ch45x_i2c_bus(struct i2c_client *client, const struct ch45x_chip *chip);
struct ch45x_bus *ch45x_spi_bus(struct spi_device *spi, const struct ch45x_chip *chip);

#endif
