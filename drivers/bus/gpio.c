// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 4-wire port of a CH451 or CH452, on bare GPIOs.
 *
 * A command is a 12-bit word, sent on DIN with its lowest bit first. The chip samples DIN
 * as DCLK rises, and runs the last 12 bits as LOAD rises. DCLK and LOAD idle high. DOUT
 * carries the chip's interrupt, and the key code after a read command.
 *
 * The caller makes one call at a time, so this file needs no lock.
 */

#include <linux/bitops.h>
#include <linux/container_of.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/math.h>
#include <linux/platform_device.h>

#include "../compat.h"
#include "../size.h"
#include "bus.h"

/* ndelay() counts whole ticks of a timer that may run at 19.2 MHz, and can end two ticks early. */
#define CH45X_DELAY_MARGIN_NS	110
#define CH45X_SLEEP_FROM_NS	10000	/* a longer delay sleeps */

#define CH451_READ_BITS		4	/* the chip looks only at a read command's top bits */
#define CH451_CODE_BITS		7	/* in a key code */

/**
 * struct ch45x_gpio - the port's lines
 * @bus: the part that is the same for every kind of bus
 * @din: to the DIN of every chip, or of the first in a chain
 * @dclk: to every DCLK
 * @loads: one for each chip of a parallel cascade, else one for all
 * @douts: one for each of @loads, or for the first few; or NULL
 * @din_level: what @din was last set to, or -1 if that is not known
 * @error: an error that the operation under way has met, or 0
 */
struct ch45x_gpio {
	struct ch45x_bus bus;
	struct gpio_desc *din;
	struct gpio_desc *dclk;
	struct gpio_descs *loads;
	struct gpio_descs *douts;
	int din_level;
	int error;
};

static struct ch45x_gpio *to_ch45x_gpio(struct ch45x_bus *bus)
{
	return container_of(bus, struct ch45x_gpio, bus);
}

/* Set a line. After an error nothing more is set, so that LOAD never runs a broken word. */
static noinline_for_size
void ch45x_gpio_set(struct ch45x_gpio *port, struct gpio_desc *line, int level)
{
	if (!port->error)
		port->error = ch45x_gpiod_set(line, level);
}

static bool ch45x_gpio_get(struct ch45x_gpio *port, struct gpio_desc *line)
{
	int level = gpiod_get_value_cansleep(line);

	if (level < 0)
		port->error = level;

	return level;
}

/* End an operation: return the error that it met, or 0, and get ready for the next. */
static int ch45x_gpio_finish(struct ch45x_gpio *port)
{
	int error = port->error;

	if (error)
		port->din_level = -1;
	port->error = 0;

	return error;
}

/* One wait for each level of DCLK and LOAD also covers every setup and hold time. */
static void ch45x_gpio_wait(struct ch45x_gpio *port)
{
	unsigned int ns = port->bus.delay_ns;

	if (ns > CH45X_SLEEP_FROM_NS)
		fsleep(DIV_ROUND_UP(ns, NSEC_PER_USEC));
	else if (ns)
		ndelay(ns + CH45X_DELAY_MARGIN_NS);
}

/* Clock in the lowest @bits of @word. */
static noinline_for_size
void ch45x_gpio_shift(struct ch45x_gpio *port, u16 word, unsigned int bits)
{
	unsigned int i;

	for (i = 0; i < bits; i++) {
		int bit = word >> i & 1;

		ch45x_gpio_set(port, port->dclk, 0);
		if (bit != port->din_level)
			ch45x_gpio_set(port, port->din, bit);
		ch45x_gpio_wait(port);
		ch45x_gpio_set(port, port->dclk, 1);
		ch45x_gpio_wait(port);

		port->din_level = bit;
	}
}

/* Pulse one LOAD line, so that its chips run what was clocked in. */
static void ch45x_gpio_load(struct ch45x_gpio *port, unsigned int index)
{
	ch45x_gpio_set(port, port->loads->desc[index], 0);
	ch45x_gpio_wait(port);
	ch45x_gpio_set(port, port->loads->desc[index], 1);
	ch45x_gpio_wait(port);
}

/*
 * Send a frame to chips that each have their own LOAD. A word that several chips need is
 * clocked in only once. That saves time, and it is the only way to put them all to sleep:
 * the clocks for a second chip would wake the first.
 */
static void ch45x_gpio_write_parallel(struct ch45x_gpio *port, const u16 *commands)
{
	unsigned long waiting = 0;
	unsigned int chip, other;

	for (chip = 0; chip < port->bus.nr_loads; chip++)
		if (commands[chip] != CH45X_NOP)
			waiting |= BIT(chip);

	/* A frame of no-ops must still be sent: its clocks wake chips, and feed a watchdog. */
	if (!waiting)
		waiting = BIT(0);

	for_each_set_bit(chip, &waiting, CH45X_MAX_CHIPS) {
		ch45x_gpio_shift(port, commands[chip], CH451_WORD_BITS);

		for_each_set_bit(other, &waiting, CH45X_MAX_CHIPS) {
			if (commands[other] == commands[chip]) {
				ch45x_gpio_load(port, other);
				waiting &= ~BIT(other);
			}
		}
	}
}

static int ch45x_gpio_write(struct ch45x_bus *bus, const u16 *commands)
{
	struct ch45x_gpio *port = to_ch45x_gpio(bus);
	unsigned int chip = bus->chain;

	if (bus->nr_loads > 1) {
		ch45x_gpio_write_parallel(port, commands);
	} else {
		/* The word that is sent first ends up in the last chip of the chain. */
		while (chip--)
			ch45x_gpio_shift(port, commands[chip], CH451_WORD_BITS);
		ch45x_gpio_load(port, 0);
	}

	return ch45x_gpio_finish(port);
}

static int ch45x_gpio_write_partial(struct ch45x_bus *bus, u16 command, unsigned int bits)
{
	struct ch45x_gpio *port = to_ch45x_gpio(bus);
	unsigned int i;

	/* LOAD falls first, so that the least time passes from the first clock to its rise. */
	for (i = 0; i < bus->nr_loads; i++)
		ch45x_gpio_set(port, port->loads->desc[i], 0);
	ch45x_gpio_shift(port, command >> (CH451_WORD_BITS - bits), bits);
	for (i = 0; i < bus->nr_loads; i++)
		ch45x_gpio_set(port, port->loads->desc[i], 1);
	ch45x_gpio_wait(port);

	return ch45x_gpio_finish(port);
}

/* Return the index of the LOAD and DOUT lines that serve @chip. */
static unsigned int ch45x_gpio_index(struct ch45x_bus *bus, unsigned int chip)
{
	return bus->chain > 1 ? 0 : chip;
}

/* Read a key code. In a chain this works only for the last chip, whose DOUT reaches us. */
static int ch45x_gpio_read(struct ch45x_bus *bus, unsigned int chip, u16 command)
{
	struct ch45x_gpio *port = to_ch45x_gpio(bus);
	unsigned int i, index = ch45x_gpio_index(bus, chip);
	struct gpio_desc *dout = port->douts->desc[index];
	int ret, flags = 0;
	u8 bits;

	ch45x_gpio_shift(port, command >> (CH451_WORD_BITS - CH451_READ_BITS), CH451_READ_BITS);
	for (i = 1; i < bus->chain; i++)
		ch45x_gpio_shift(port, CH45X_NOP, CH451_WORD_BITS);

	if (!ch45x_gpio_get(port, dout))
		flags |= CH45X_REPLY_PENDING;

	/* The code's top bit appears as LOAD rises, and each clock brings the next. */
	ch45x_gpio_load(port, index);
	bits = ch45x_gpio_get(port, dout);
	for (i = 0; i < CH451_CODE_BITS; i++) {
		ch45x_gpio_shift(port, 0, 1);
		bits = bits << 1 | ch45x_gpio_get(port, dout);
	}

	/* The last bit came after the code. A chip that is scanning keys lets DOUT rise then. */
	if (!(bits & 1))
		flags |= CH45X_REPLY_DOUBTFUL;

	ret = ch45x_gpio_finish(port);
	if (ret)
		return ret;

	return bits >> 1 | flags;
}

static int ch45x_gpio_dout_low(struct ch45x_bus *bus, unsigned int chip)
{
	struct ch45x_gpio *port = to_ch45x_gpio(bus);
	bool high = ch45x_gpio_get(port, port->douts->desc[ch45x_gpio_index(bus, chip)]);
	int ret;

	ret = ch45x_gpio_finish(port);
	if (ret)
		return ret;

	return !high;
}

static int ch45x_gpio_pulse_din(struct ch45x_bus *bus)
{
	struct ch45x_gpio *port = to_ch45x_gpio(bus);

	ch45x_gpio_set(port, port->din, 1);
	ch45x_gpio_wait(port);
	ch45x_gpio_set(port, port->din, 0);
	ch45x_gpio_wait(port);
	ch45x_gpio_set(port, port->din, 1);
	ch45x_gpio_wait(port);
	port->din_level = 1;

	return ch45x_gpio_finish(port);
}

/* Make every LOAD line an output at @level. */
static int ch45x_gpio_drive_loads(struct ch45x_gpio *port, int level)
{
	unsigned int i;
	int ret;

	for (i = 0; i < port->loads->ndescs; i++) {
		ret = gpiod_direction_output(port->loads->desc[i], level);
		if (ret)
			return ret;
	}

	return 0;
}

/* Take every line low, so that none feeds a chip whose supply is off. */
static int ch45x_gpio_lower(struct ch45x_bus *bus, bool powered)
{
	struct ch45x_gpio *port = to_ch45x_gpio(bus);
	int ret;

	port->din_level = -1;

	ret = ch45x_gpio_drive_loads(port, 0);
	if (ret)
		return ret;

	ret = gpiod_direction_output(port->dclk, 0);
	if (ret)
		return ret;

	ret = gpiod_direction_output(port->din, 0);
	ch45x_gpio_wait(port);

	return ret;
}

/*
 * Take the lines to their idle levels. They may start low, so the order matters. LOAD
 * rises first, while a chip fresh from reset still ignores it. A CH451 then needs a
 * pulse on DIN before DCLK rises for the first time.
 */
static int ch45x_gpio_raise(struct ch45x_bus *bus)
{
	struct ch45x_gpio *port = to_ch45x_gpio(bus);
	int ret;

	ret = ch45x_gpio_drive_loads(port, 1);
	if (ret)
		return ret;

	ret = gpiod_direction_output(port->din, 1);
	if (ret)
		return ret;

	ret = ch45x_gpio_pulse_din(bus);
	if (ret)
		return ret;

	ret = gpiod_direction_output(port->dclk, 1);
	ch45x_gpio_wait(port);

	return ret;
}

static const struct ch45x_bus_ops ch45x_gpio_ops = {
	.write = ch45x_gpio_write,
	.write_partial = ch45x_gpio_write_partial,
	.read = ch45x_gpio_read,
	.dout_low = ch45x_gpio_dout_low,
	.pulse_din = ch45x_gpio_pulse_din,
	.lower = ch45x_gpio_lower,
	.raise = ch45x_gpio_raise,
};

/* Request the lines. Do not drive them yet, as the chip may have no power. */
static int ch45x_gpio_get_lines(struct device *dev, struct ch45x_gpio *port)
{
	struct ch45x_bus *bus = &port->bus;

	port->loads = devm_gpiod_get_array(dev, "load", GPIOD_ASIS);
	if (IS_ERR(port->loads))
		return dev_err_probe(dev, PTR_ERR(port->loads), "load-gpios: cannot get them\n");

	port->dclk = devm_gpiod_get(dev, "dclk", GPIOD_ASIS);
	if (IS_ERR(port->dclk))
		return dev_err_probe(dev, PTR_ERR(port->dclk), "dclk-gpios: cannot get it\n");

	port->din = devm_gpiod_get(dev, "din", GPIOD_ASIS);
	if (IS_ERR(port->din))
		return dev_err_probe(dev, PTR_ERR(port->din), "din-gpios: cannot get it\n");

	port->douts = devm_gpiod_get_array_optional(dev, "dout", GPIOD_IN);
	if (IS_ERR(port->douts))
		return dev_err_probe(dev, PTR_ERR(port->douts), "dout-gpios: cannot get them\n");

	bus->nr_loads = port->loads->ndescs;
	if (bus->nr_loads > CH45X_MAX_CHIPS)
		return dev_err_probe(dev, -EINVAL, "load-gpios: %u chips, and the limit is %u\n",
				     bus->nr_loads, CH45X_MAX_CHIPS);

	bus->nr_douts = port->douts ? port->douts->ndescs : 0;
	if (bus->nr_douts > bus->nr_loads)
		return dev_err_probe(dev, -EINVAL, "dout-gpios: %u lines for %u in load-gpios\n",
				     bus->nr_douts, bus->nr_loads);

	return 0;
}

/* For each DOUT, use the node's interrupt, or else that GPIO's. With neither, keys are polled. */
static int ch45x_gpio_get_irqs(struct platform_device *pdev, struct ch45x_gpio *port)
{
	unsigned int i;

	for (i = 0; i < port->bus.nr_douts; i++) {
		int irq = platform_get_irq_optional(pdev, i);

		if (irq == -ENXIO) {
			irq = gpiod_to_irq(port->douts->desc[i]);
			port->bus.irq_flags = IRQF_TRIGGER_FALLING;
		}
		if (irq == -EPROBE_DEFER || irq == -ENOMEM)
			return dev_err_probe(&pdev->dev, irq, "cannot get interrupt %u\n", i);

		port->bus.irqs[i] = max(irq, 0);
	}

	return 0;
}

struct ch45x_bus *ch45x_gpio_bus(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ch45x_gpio *port;
	int ret;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return ERR_PTR(-ENOMEM);

	port->bus.ops = &ch45x_gpio_ops;
	port->bus.bit_banged = true;

	ret = ch45x_gpio_get_lines(dev, port);
	if (ret)
		return ERR_PTR(ret);

	ret = ch45x_gpio_get_irqs(pdev, port);
	if (ret)
		return ERR_PTR(ret);

	return &port->bus;
}
