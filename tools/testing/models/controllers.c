// SPDX-License-Identifier: GPL-2.0-only
/* An SPI and an I2C controller on a rig's pins, as limited as a Pi's or a BeagleBone's. */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/ktime.h>

#include "chips/chip.h"
#include "chips/fourwire.h"
#include "world/lock.h"
#include "world/wires.h"
#include "controllers.h"

static u8 sim_spi_byte(struct sim_rig *rig, u32 mode, u8 out)
{
	bool idle = mode & SPI_CPOL, late = mode & SPI_CPHA;
	u8 in = 0;
	int bit;

	for (bit = 7; bit >= 0; bit--) {
		if (late)
			sim_drive(rig, PIN_CLOCK, !idle);
		sim_output(rig, PIN_DATA, out >> bit & 1);
		in |= sim_sense(rig, PIN_DOUT + rig->nr_chips - 1) << bit;
		if (!late)
			sim_drive(rig, PIN_CLOCK, !idle);
		sim_drive(rig, PIN_CLOCK, idle);
	}

	return in;
}

/* The cs_inactive delay. As in the SPI core, one in clocks counts as 0: it has no transfer. */
static u64 sim_spi_inactive_ns(struct spi_device *spi)
{
	return max(spi_delay_to_ns(&spi->cs_inactive, NULL), 0);
}

/* The cs_change delay. As in the SPI core, 0 us or an invalid delay means 10 us. */
static u64 sim_spi_change_ns(struct spi_transfer *xfer)
{
	int ns = spi_delay_to_ns(&xfer->cs_change_delay, xfer);

	if (ns < 0 || (!ns && xfer->cs_change_delay.unit == SPI_DELAY_UNIT_USECS))
		return 10 * NSEC_PER_USEC;

	return ns;
}

static void sim_spi_load_was_high(struct sim_rig *rig, struct spi_device *spi, u64 ns)
{
	rig->load_high_ns = min(rig->load_high_ns, ns + sim_spi_inactive_ns(spi));
}

/* Sleep, unlocked, for as long as a transfer's clocks would take. The clocks feed the watchdogs. */
static void sim_spi_take_time(struct sim_rig *rig, struct spi_transfer *xfer, unsigned long *flags)
{
	u64 ends_at = rig->now + div_u64(8ULL * xfer->len * NSEC_PER_SEC, xfer->speed_hz);
	u32 step_ns = max_t(u32, NSEC_PER_MSEC, NSEC_PER_SEC / 2 / xfer->speed_hz);
	unsigned int i;

	while (rig->now < ends_at) {
		u32 ns = min_t(u64, ends_at - rig->now, step_ns);
		u32 us = DIV_ROUND_UP(ns, NSEC_PER_USEC);

		sim_leave(rig, *flags);
		usleep_range(us, us + 1);
		*flags = sim_enter(rig);

		for (i = 0; i < rig->nr_chips; i++)
			fourwire_feed_watchdog(rig, &rig->chips[i]);
	}
}

static int sim_spi_message(struct spi_controller *host, struct spi_message *msg)
{
	struct sim_rig *rig = spi_controller_get_devdata(host);
	struct spi_device *spi = msg->spi;
	struct spi_transfer *xfer;
	unsigned int i, select;
	bool stay_selected = false;
	unsigned long flags;
	u32 reg = 0;

	of_property_read_u32(spi->dev.of_node, "reg", &reg);
	select = reg ? PIN_SPARE : PIN_LOAD;

	flags = sim_enter(rig);
	msg->status = sim_fails(rig) ? -EIO : 0;

	if (!reg && !msg->status && rig->deselected_at)
		sim_spi_load_was_high(rig, spi, rig->now - rig->deselected_at);

	/* A BeagleBone's controller pulses LOAD whenever it wakes: here, before every message. */
	if (of_device_is_compatible(host->dev.of_node, "ti,omap4-mcspi") &&
	    sim_level(rig, PIN_LOAD)) {
		sim_output(rig, PIN_LOAD, false);
		sim_output(rig, PIN_LOAD, true);
	}

	list_for_each_entry(xfer, &msg->transfers, transfer_list) {
		const u8 *tx = xfer->tx_buf;
		u8 *rx = xfer->rx_buf;

		if (msg->status)
			break;

		rig->spi_hz = xfer->speed_hz;
		xfer->effective_speed_hz = xfer->speed_hz;
		if (!reg && xfer->speed_hz > rig->times->max_hz)
			sim_violation(rig, "DCLK too fast");

		sim_output(rig, PIN_CLOCK, spi->mode & SPI_CPOL);
		sim_output(rig, select, false);

		for (i = 0; i < xfer->len; i++) {
			u8 in = sim_spi_byte(rig, spi->mode, tx ? tx[i] : 0);

			if (rx)
				rx[i] = in;
		}

		if (rig->slow_spi)
			sim_spi_take_time(rig, xfer, &flags);

		msg->actual_length += xfer->len;
		if (list_is_last(&xfer->transfer_list, &msg->transfers)) {
			stay_selected = xfer->cs_change;
		} else if (xfer->cs_change) {
			sim_output(rig, select, true);
			if (!reg)
				sim_spi_load_was_high(rig, spi, sim_spi_change_ns(xfer));
		}
	}

	if (!stay_selected)
		sim_output(rig, select, true);
	if (!reg && !msg->status)
		rig->deselected_at = stay_selected ? 0 : ktime_get_ns();
	sim_leave(rig, flags);
	spi_finalize_current_message(host);

	return 0;
}

static int sim_add_spi(struct sim_rig *rig, struct device_node *node)
{
	struct spi_controller *host = devm_spi_alloc_host(rig->dev, 0);

	if (!host)
		return -ENOMEM;

	spi_controller_set_devdata(host, rig);
	device_set_node(&host->dev, of_fwnode_handle(node));
	host->num_chipselect = 2;
	host->mode_bits = SPI_CPOL | SPI_CPHA;
	host->bits_per_word_mask = SPI_BPW_MASK(8);
	host->max_speed_hz = 125000000;
	host->transfer_one_message = sim_spi_message;

	return devm_spi_register_controller(rig->dev, host);
}

/* Eight bits and the acknowledge: send @out, and return what was on SDA. */
static unsigned int sim_i2c_byte(struct sim_rig *rig, unsigned int out)
{
	unsigned int in = 0;
	int bit;

	for (bit = 8; bit >= 0; bit--) {
		sim_drive(rig, PIN_DATA, out >> bit & 1);
		sim_drive(rig, PIN_CLOCK, true);
		in |= sim_sense(rig, PIN_DATA) << bit;
		sim_drive(rig, PIN_CLOCK, false);
	}

	return in;
}

/* Send a start and one message. Return false at the first NAK, whatever the message's flags say. */
static bool sim_i2c_message(struct sim_rig *rig, struct i2c_msg *msg)
{
	unsigned int i;

	sim_drive(rig, PIN_DATA, true);
	sim_drive(rig, PIN_CLOCK, true);
	sim_drive(rig, PIN_DATA, false);
	sim_drive(rig, PIN_CLOCK, false);

	if (sim_i2c_byte(rig, msg->addr << 2 | (msg->flags & I2C_M_RD) << 1 | 1) & 1)
		return false;

	for (i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD)
			msg->buf[i] = sim_i2c_byte(rig, 0x1fe | (i + 1 == msg->len)) >> 1;
		else if (sim_i2c_byte(rig, msg->buf[i] << 1 | 1) & 1)
			return false;
	}

	return true;
}

/*
 * A BeagleBone's controller offers to ignore a NAK. It stops there all the same,
 * reports success and sends no stop, so that the next transfer waits for the bus.
 */
static bool sim_i2c_is_omap(struct i2c_adapter *adapter)
{
	return of_property_read_bool(adapter->dev.of_node, "omap");
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct sim_rig *rig = i2c_get_adapdata(adapter);
	unsigned long flags;
	bool fails, hidden;
	int i;

	for (i = 1; i < num; i++)
		if (msgs[i].addr != msgs[0].addr)
			return -EINVAL;

	if (rig->i2c_held) {
		rig->i2c_held = false;
		msleep(1000);
	}

	flags = sim_enter(rig);
	rig->model_ns_before = rig->model_ns;
	fails = sim_fails(rig);

	if (rig->i2c_hz > rig->times->max_hz)
		sim_violation(rig, "SCL too fast");
	if (msgs[0].flags & I2C_M_IGNORE_NAK)
		sim_violation(rig, "asked to ignore a NAK, which this controller cannot");

	for (i = 0; !fails && i < num && sim_i2c_message(rig, &msgs[i]); i++)
		;

	hidden = !fails && i < num && msgs[i].flags & I2C_M_IGNORE_NAK && sim_i2c_is_omap(adapter);
	rig->i2c_held = hidden;
	if (!fails && !hidden) {
		sim_drive(rig, PIN_DATA, false);
		sim_drive(rig, PIN_CLOCK, true);
		sim_drive(rig, PIN_DATA, true);
	}

	/* The worst kind of error: the command arrived, and the host is told that it did not. */
	if (rig->lose_nth && !--rig->lose_nth)
		fails = true;
	rig->model_ns += ktime_get_ns() - rig->now;
	sim_leave(rig, flags);

	if (fails)
		return -EIO;

	return i == num || hidden ? num : -EREMOTEIO;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL |
	       (sim_i2c_is_omap(adapter) ? I2C_FUNC_PROTOCOL_MANGLING : 0);
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.master_xfer_atomic = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

static int sim_add_i2c(struct sim_rig *rig, struct device_node *node)
{
	struct i2c_adapter *adapter = devm_kzalloc(rig->dev, sizeof(*adapter), GFP_KERNEL);

	if (!adapter)
		return -ENOMEM;

	of_property_read_u32(node, "clock-frequency", &rig->i2c_hz);
	strscpy(adapter->name, "chipsim", sizeof(adapter->name));
	adapter->algo = &sim_i2c_algorithm;
	adapter->dev.parent = rig->dev;
	device_set_node(&adapter->dev, of_fwnode_handle(node));
	i2c_set_adapdata(adapter, rig);

#if IS_ENABLED(CONFIG_I2C)
	return devm_i2c_add_adapter(rig->dev, adapter);
#else
	return -ENODEV;
#endif
}

/* Create the devices under the rig's node: those with a compatible, then a controller. */
int sim_connect(struct sim_rig *rig)
{
	struct device_node *spi = of_get_child_by_name(rig->dev->of_node, "hardware-spi");
	struct device_node *i2c = of_get_child_by_name(rig->dev->of_node, "hardware-i2c");
	int ret;

	/* The SPI node may have a real controller's compatible. Keep that driver from binding. */
	if (spi)
		of_node_set_flag(spi, OF_POPULATED);

	ret = devm_of_platform_populate(rig->dev);
	if (IS_ENABLED(CONFIG_SPI_MASTER) && !ret && spi)
		ret = sim_add_spi(rig, spi);
	if (!ret && i2c)
		ret = sim_add_i2c(rig, i2c);

	/* Wait twice: for the regulator's background probe, then for the panel's deferred one. */
	wait_for_device_probe();
	wait_for_device_probe();

	of_node_put(spi);
	of_node_put(i2c);

	return ret;
}
