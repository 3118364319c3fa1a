// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 4-wire port on SPI, with chip select as LOAD.
 *
 * Many controllers have only 8-bit words, highest bit first, so a frame is
 * packed by hand. Padding goes in front, where it falls out of the last chip.
 */

#include <linux/bitrev.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "bus.h"

/* The longest frame, and one byte for a key code */
#define CH45X_SPI_BYTES		(CH45X_MAX_CHIPS * CH451_WORD_BITS / BITS_PER_BYTE + 1)

struct ch45x_spi {
	struct ch45x_bus bus;
	struct spi_device *spi;
	u8 *tx;
	u8 *rx;
	unsigned int nr_siblings;	/* that have been warned of */
};

static struct ch45x_spi *to_ch45x_spi(struct ch45x_bus *bus)
{
	return container_of(bus, struct ch45x_spi, bus);
}

/* Fill @tx with a frame followed by zeros, and return the frame's length in bytes. */
static unsigned int ch45x_spi_pack(struct ch45x_spi *port, u8 *tx, const u16 *commands)
{
	unsigned int chip = port->bus.chain;
	unsigned int held = chip * CH451_WORD_BITS % BITS_PER_BYTE;
	unsigned int len = 0;
	u32 bits = 0;

	memset(tx, 0, CH45X_SPI_BYTES);

	while (chip--) {
		bits |= commands[chip] << held;
		for (held += CH451_WORD_BITS; held >= BITS_PER_BYTE; held -= BITS_PER_BYTE) {
			tx[len++] = bitrev8(bits & 0xff);
			bits >>= BITS_PER_BYTE;
		}
	}

	return len;
}

static int ch45x_spi_write(struct ch45x_bus *bus, const u16 *commands)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);

	return spi_write(port->spi, port->tx, ch45x_spi_pack(port, port->tx, commands));
}

/* Two transfers in one message, with a LOAD between them */
static int ch45x_spi_transfer_two(struct ch45x_spi *port, struct spi_transfer *xfers)
{
	xfers[0].cs_change = 1;
	xfers[0].cs_change_delay = port->spi->cs_inactive;

	return spi_sync_transfer(port->spi, xfers, 2);
}

/* Between messages a controller may pulse its chip select, which runs the last frame again. */
static int ch45x_spi_write_two(struct ch45x_bus *bus, const u16 *first, const u16 *second)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);
	u8 *tx = port->tx, *tx2 = tx + CH45X_SPI_BYTES;
	struct spi_transfer xfers[2] = {
		{ .tx_buf = tx, .len = ch45x_spi_pack(port, tx, first) },
		{ .tx_buf = tx2, .len = ch45x_spi_pack(port, tx2, second) },
	};

	return ch45x_spi_transfer_two(port, xfers);
}

/*
 * One message, so that no other device clocks the code away. The zeros sent
 * during the read-out leave a no-op in every chip for the second LOAD.
 */
static int ch45x_spi_read(struct ch45x_bus *bus, unsigned int chip, u16 command)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);
	u16 commands[CH45X_MAX_CHIPS] = { };
	struct spi_transfer xfers[2] = { };
	unsigned int len;
	int ret;

	commands[chip] = command;
	len = ch45x_spi_pack(port, port->tx, commands);

	xfers[0].tx_buf = port->tx;
	xfers[0].rx_buf = port->rx;
	xfers[0].len = len;
	xfers[1].tx_buf = port->tx + len;
	xfers[1].rx_buf = port->rx + len;
	xfers[1].len = 1;

	ret = ch45x_spi_transfer_two(port, xfers);
	if (ret)
		return ret;

	/* Seven bits of code, after which a chip that is scanning keys lets DOUT rise. */
	return port->rx[len] >> 1 |
	       (port->rx[len - 1] & 1 ? 0 : CH45X_REPLY_PENDING) |
	       (port->rx[len] & 1 ? 0 : CH45X_REPLY_DOUBTFUL);
}

static int ch45x_spi_dout_low(struct ch45x_bus *bus, unsigned int chip)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);
	struct spi_transfer xfer = {
		.tx_buf = port->tx,
		.rx_buf = port->rx,
		.len = ch45x_spi_pack(port, port->tx, CH45X_NOPS),
	};

	return spi_sync_transfer(port->spi, &xfer, 1) ?: !(port->rx[xfer.len - 1] & 1);
}

/*
 * Zeros leave DIN low, DCLK idles low, and the chip is left selected until the
 * next message ends. A chip that has no power must not be clocked.
 */
static int ch45x_spi_lower(struct ch45x_bus *bus, bool powered)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);
	struct spi_transfer xfer = { .cs_change = 1 };

	if (powered) {
		xfer.tx_buf = port->tx;
		xfer.len = ch45x_spi_pack(port, port->tx, CH45X_NOPS);
	}

	return spi_sync_transfer(port->spi, &xfer, 1);
}

struct ch45x_spi_search {
	struct ch45x_spi *port;
	unsigned int found;
};

/* New devices come last among the controller's children. */
static int ch45x_spi_warn_sibling(struct device *sibling, void *data)
{
	struct ch45x_spi_search *search = data;
	struct device *dev = &search->port->spi->dev;

	if (sibling != dev && sibling->bus == dev->bus &&
	    ++search->found > search->port->nr_siblings)
		dev_warn(dev, "%s shares the SPI clock: its traffic will feed the watchdog\n",
			 dev_name(sibling));

	return 0;
}

static void ch45x_spi_warn_shared_clock(struct ch45x_bus *bus)
{
	struct ch45x_spi_search search = { .port = to_ch45x_spi(bus) };

	device_for_each_child(search.port->spi->dev.parent, &search, ch45x_spi_warn_sibling);
	search.port->nr_siblings = search.found;
}

static const struct ch45x_bus_ops ch45x_spi_ops = {
	.write = ch45x_spi_write,
	.write_two = ch45x_spi_write_two,
	.read = ch45x_spi_read,
	.dout_low = ch45x_spi_dout_low,
	.lower = ch45x_spi_lower,
	.warn_shared_clock = ch45x_spi_warn_shared_clock,
};

/*
 * Keep LOAD high for a clock period, and for at least 1 us, as wires that need
 * a slow clock would swallow a shorter pulse. Return whether that is a change.
 */
static bool ch45x_spi_stretch_load(struct spi_device *spi, u32 hz)
{
	u16 us = min_t(u32, DIV_ROUND_UP(USEC_PER_SEC, hz), U16_MAX);

	if (spi_delay_to_ns(&spi->cs_inactive, NULL) >= (int)(us * NSEC_PER_USEC))
		return false;

	spi->cs_inactive.value = us;
	spi->cs_inactive.unit = SPI_DELAY_UNIT_USECS;

	return true;
}

/* K6 appears when LOAD rises, and the first edge of mode 3 would clock it away. */
static int ch45x_spi_setup(struct spi_device *spi, u32 max_hz)
{
	u32 hz = min_not_zero(spi->max_speed_hz, max_hz);
	u32 mode = spi->mode & ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);
	bool stretched = ch45x_spi_stretch_load(spi, hz);

	/* spi_setup() raises LOAD, and the last unbinding may have cut the chip's power. */
	if (!stretched && spi->mode == mode && spi->max_speed_hz == hz &&
	    spi->bits_per_word == BITS_PER_BYTE)
		return 0;

	spi->mode = mode;
	spi->max_speed_hz = hz;
	spi->bits_per_word = BITS_PER_BYTE;

	return spi_setup(spi);
}

struct ch45x_bus *ch45x_spi_bus(struct spi_device *spi, const struct ch45x_chip *chip)
{
	struct device *dev = &spi->dev, *host = &spi->controller->dev;
	struct ch45x_spi *port;
	int ret;

	ret = ch45x_spi_setup(spi, chip->max_hz);
	if (ret)
		return ERR_PTR(dev_err_probe(dev, ret, "cannot set SPI mode 0 at %u Hz\n",
					     spi->max_speed_hz));

	/* Our own last word is safe to run again, but not what another device clocks in. */
	if (device_property_match_string(host, "compatible", "ti,omap4-mcspi") >= 0 &&
	    !device_property_present(host, "cs-gpios"))
		dev_warn(dev, "this controller pulses its own chip selects: give it cs-gpios\n");

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return ERR_PTR(-ENOMEM);

	/* Allocated apart, to be safe for DMA */
	port->tx = devm_kcalloc(dev, 2, CH45X_SPI_BYTES, GFP_KERNEL);
	port->rx = devm_kzalloc(dev, CH45X_SPI_BYTES, GFP_KERNEL);
	if (!port->tx || !port->rx)
		return ERR_PTR(-ENOMEM);

	port->spi = spi;
	port->bus.ops = &ch45x_spi_ops;
	port->bus.hz = spi->max_speed_hz;
	port->bus.nr_loads = 1;
	port->bus.nr_douts = !(spi->controller->flags & SPI_CONTROLLER_NO_RX);
	port->bus.irqs[0] = spi->irq;

	return &port->bus;
}
