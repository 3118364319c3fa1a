// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 4-wire port of a CH451 or CH452, on SPI. MOSI is the chip's DIN, SCLK its DCLK, and
 * MISO its DOUT. Chip select is LOAD: as that rises, each chip runs its last 12 bits.
 *
 * A frame is one 12-bit command for each chip of the chain, sent with the lowest bit first.
 * Many controllers have only 8-bit words with the highest bit first, so frames are packed
 * into such bytes here. Padding goes in front, where it falls out of the last chip.
 *
 * Only the last chip's DOUT reaches MISO. Our caller makes one call at a time, so this
 * file needs no lock; but see ch45x_spi_lower().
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

/**
 * struct ch45x_spi - chips on SPI
 * @bus: the part that is the same for every kind of bus
 * @spi: the SPI device
 * @xfers: the transfers of the message that is being sent
 * @tx: room for two packed frames
 * @rx: room for what comes back during one
 * @nr_siblings: how many other devices the controller had when we last warned of them
 */
struct ch45x_spi {
	struct ch45x_bus bus;
	struct spi_device *spi;
	struct spi_transfer xfers[2];
	u8 *tx;
	u8 *rx;
	unsigned int nr_siblings;
};

static struct ch45x_spi *to_ch45x_spi(struct ch45x_bus *bus)
{
	return container_of(bus, struct ch45x_spi, bus);
}

/* Pack a frame, followed by zeros, and make that transfer number @index of the next message. */
static void ch45x_spi_pack(struct ch45x_spi *port, unsigned int index, const u16 *commands)
{
	u8 *tx = port->tx + index * CH45X_SPI_BYTES;
	unsigned int chip = port->bus.chain, len = 0;
	/* The bits that are not yet in @tx. An odd number of chips needs four of padding. */
	unsigned int nr_bits = chip * CH451_WORD_BITS % BITS_PER_BYTE;
	u32 bits = 0;

	memset(tx, 0, CH45X_SPI_BYTES);

	/* The word that is sent first ends up in the last chip of the chain. */
	while (chip--) {
		bits |= commands[chip] << nr_bits;
		nr_bits += CH451_WORD_BITS;

		while (nr_bits >= BITS_PER_BYTE) {
			tx[len++] = bitrev8(bits & 0xff);
			bits >>= BITS_PER_BYTE;
			nr_bits -= BITS_PER_BYTE;
		}
	}

	port->xfers[index].tx_buf = tx;
	port->xfers[index].len = len;
}

/* Make @xfer a frame of no-ops, which is all zeros. */
static void ch45x_spi_pack_nops(struct ch45x_spi *port, struct spi_transfer *xfer)
{
	xfer->tx_buf = memset(port->tx, 0, CH45X_SPI_BYTES);
	xfer->len = DIV_ROUND_UP(port->bus.chain * CH451_WORD_BITS, BITS_PER_BYTE);
}

/* Send @count transfers as one message, and clear them for the next. LOAD rises after each. */
static int ch45x_spi_send(struct ch45x_spi *port, unsigned int count)
{
	int ret;

	if (count > 1) {
		port->xfers[0].cs_change = 1;
		port->xfers[0].cs_change_delay = port->spi->cs_inactive;
	}

	ret = spi_sync_transfer(port->spi, port->xfers, count);
	memset(port->xfers, 0, sizeof(port->xfers));

	return ret;
}

static int ch45x_spi_write(struct ch45x_bus *bus, const u16 *commands)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);

	ch45x_spi_pack(port, 0, commands);

	return ch45x_spi_send(port, 1);
}

/*
 * Send two frames in one message. Between messages a controller may pulse its chip
 * select, which makes the chips run the last frame again. That is harmless, except for
 * the command that shifts all digits. So a frame with that one is never sent last.
 */
static int ch45x_spi_write_two(struct ch45x_bus *bus, const u16 *first, const u16 *second)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);

	ch45x_spi_pack(port, 0, first);
	ch45x_spi_pack(port, 1, second);

	return ch45x_spi_send(port, 2);
}

/*
 * Send a read command, and clock in the key code. That is one message, so that no other
 * device's traffic can clock the code away. The eight zeros that we send while reading
 * become the top of a command, and so make a no-op of it for the second LOAD.
 */
static int ch45x_spi_read(struct ch45x_bus *bus, unsigned int chip, u16 command)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);
	u16 commands[CH45X_MAX_CHIPS] = { };
	unsigned int len;
	int ret, reply;

	commands[chip] = command;
	ch45x_spi_pack(port, 0, commands);
	len = port->xfers[0].len;

	port->xfers[0].rx_buf = port->rx;
	port->xfers[1].tx_buf = port->tx + len;
	port->xfers[1].rx_buf = port->rx + len;
	port->xfers[1].len = 1;

	ret = ch45x_spi_send(port, 2);
	if (ret)
		return ret;

	/*
	 * The code has seven bits. Before it, DOUT is low if a press is waiting to be read.
	 * After it DOUT should rise; if not, the chip is not scanning and the code is doubtful.
	 */
	reply = port->rx[len] >> 1;
	if (!(port->rx[len - 1] & 1))
		reply |= CH45X_REPLY_PENDING;
	if (!(port->rx[len] & 1))
		reply |= CH45X_REPLY_DOUBTFUL;

	return reply;
}

/* Return whether the last chip's DOUT is low. SPI can read only while it sends, so send no-ops. */
static int ch45x_spi_dout_low(struct ch45x_bus *bus, unsigned int chip)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);
	unsigned int len;
	int ret;

	ch45x_spi_pack_nops(port, &port->xfers[0]);
	len = port->xfers[0].len;
	port->xfers[0].rx_buf = port->rx;

	ret = ch45x_spi_send(port, 1);
	if (ret)
		return ret;

	return !(port->rx[len - 1] & 1);
}

/*
 * Take every line low, so that none feeds a chip whose supply is off. No-ops are all zeros,
 * and so leave DIN low. DCLK idles low. And cs_change on the last transfer leaves LOAD low
 * until the next message ends. A chip that has lost its power already must not be clocked.
 */
static int ch45x_spi_lower(struct ch45x_bus *bus, bool powered)
{
	struct ch45x_spi *port = to_ch45x_spi(bus);
	/* If the supply is forced off, this may run beside another call. So leave @xfers alone. */
	struct spi_transfer xfer = { .cs_change = 1 };

	if (powered)
		ch45x_spi_pack_nops(port, &xfer);

	return spi_sync_transfer(port->spi, &xfer, 1);
}

/* A walk over the controller's devices. @found counts those that are not ours. */
struct ch45x_spi_search {
	struct ch45x_spi *port;
	unsigned int found;
};

/*
 * Warn of a device that shares our clock: any edge on that feeds a CH451's watchdog. New
 * devices come last, so skip as many as we found the last time.
 */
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
 * Make LOAD stay high for a clock period, and for at least 1 us: wires that need a slow
 * clock would swallow a shorter pulse. Return whether the device's setting had to change.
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

/*
 * Set SPI mode 0, at no more than @max_hz. Mode 3 would not do: the top bit of a key code
 * appears as LOAD rises, and the first clock edge of mode 3 would shift it away unread.
 */
static int ch45x_spi_setup(struct spi_device *spi, u32 max_hz)
{
	u32 hz = min_not_zero(spi->max_speed_hz, max_hz);
	u32 mode = spi->mode & ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);
	bool stretched = ch45x_spi_stretch_load(spi, hz);

	/* Skip spi_setup() if we can: it raises LOAD, and the chip's supply may be off. */
	if (!stretched && spi->mode == mode && spi->max_speed_hz == hz &&
	    spi->bits_per_word == BITS_PER_BYTE)
		return 0;

	spi->mode = mode;
	spi->max_speed_hz = hz;
	spi->bits_per_word = BITS_PER_BYTE;

	return spi_setup(spi);
}

/* Return a bus that lasts until unbinding, or an error pointer. The caller then sets its chain. */
struct ch45x_bus *ch45x_spi_bus(struct spi_device *spi, const struct ch45x_chip *chip)
{
	struct fwnode_handle *host = dev_fwnode(&spi->controller->dev);
	struct device *dev = &spi->dev;
	struct ch45x_spi *port;
	int ret;

	ret = ch45x_spi_setup(spi, chip->max_hz);
	if (ret)
		return ERR_PTR(dev_err_probe(dev, ret, "cannot set SPI mode 0 at %u Hz\n",
					     spi->max_speed_hz));

	/*
	 * A stray pulse on LOAD runs whatever was last clocked in. That is harmless for our
	 * own last command, but not for another device's data.
	 */
	if (fwnode_property_match_string(host, "compatible", "ti,omap4-mcspi") >= 0 &&
	    !fwnode_property_present(host, "cs-gpios"))
		dev_warn(dev, "this controller pulses its own chip selects: give it cs-gpios\n");

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return ERR_PTR(-ENOMEM);

	/* The buffers have allocations of their own, to be safe for DMA. */
	port->tx = devm_kcalloc(dev, 2, CH45X_SPI_BYTES, GFP_KERNEL);
	port->rx = devm_kzalloc(dev, CH45X_SPI_BYTES, GFP_KERNEL);
	if (!port->tx || !port->rx)
		return ERR_PTR(-ENOMEM);

	port->spi = spi;
	port->bus.ops = &ch45x_spi_ops;
	port->bus.hz = spi->max_speed_hz;
	/* A whole chain has one LOAD line, and one DOUT line unless there is no MISO. */
	port->bus.nr_loads = 1;
	port->bus.nr_douts = !(spi->controller->flags & SPI_CONTROLLER_NO_RX);
	port->bus.irqs[0] = spi->irq;

	return &port->bus;
}
