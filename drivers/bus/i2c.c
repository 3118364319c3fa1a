// SPDX-License-Identifier: GPL-2.0-only
/* The 2-wire chips on I2C, where every command is an address and one data byte. */

#include <linux/bitops.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../compat.h"
#include "../core/panel.h"
#include "bus.h"

#define CH45X_I2C_ADDRESS	0x24

struct ch45x_i2c {
	struct ch45x_bus bus;
	struct i2c_adapter *adapter;
};

/* One message a transfer, as some controllers refuse to change address within one. */
static int ch45x_i2c_transfer(struct ch45x_bus *bus, u16 command, u16 flags, u8 data)
{
	struct ch45x_i2c *i2c = container_of(bus, struct ch45x_i2c, bus);
	struct i2c_msg msg = {
		.addr = command >> 8,
		.flags = flags | (bus->ignore_nak ? I2C_M_IGNORE_NAK : 0),
		.len = 1,
		.buf = &data,
	};
	int ret;

	ret = i2c_transfer(i2c->adapter, &msg, 1);
	if (ret < 0)
		return ret;

	return ret == 1 ? data : -EIO;
}

static int ch45x_i2c_write(struct ch45x_bus *bus, const u16 *commands)
{
	int ret = ch45x_i2c_transfer(bus, commands[0], 0, commands[0] & 0xff);

	return ret < 0 ? ret : 0;
}

static int ch45x_i2c_read(struct ch45x_bus *bus, unsigned int chip, u16 command)
{
	return ch45x_i2c_transfer(bus, command, I2C_M_RD, 0xff);
}

static const struct ch45x_bus_ops ch45x_i2c_ops = {
	.write = ch45x_i2c_write,
	.read = ch45x_i2c_read,
};

static int ch45x_i2c_claim(struct i2c_client *client, const struct ch45x_chip *chip)
{
	unsigned long addresses = chip->addresses;
	struct device *dev = &client->dev;
	unsigned int bit;

	for_each_set_bit(bit, &addresses, BITS_PER_TYPE(chip->addresses)) {
		u16 address = CH45X_ADDRESS_BASE + bit;
		struct i2c_client *dummy;

		if (address == client->addr)
			continue;

		dummy = devm_i2c_new_dummy_device(dev, client->adapter, address);
		if (IS_ERR(dummy))
			return dev_err_probe(dev, PTR_ERR(dummy),
					     "cannot claim address %#04x, which a %s also answers\n",
					     address, chip->name);
	}

	return 0;
}

static int ch45x_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	const struct ch45x_chip *chip = device_get_match_data(dev);
	struct ch45x_i2c *i2c;
	int ret;

	if (!chip)
		return dev_err_probe(dev, -ENODEV, "needs a device-tree node\n");

	if (client->addr != CH45X_I2C_ADDRESS)
		return dev_err_probe(dev, -EINVAL, "reg: %#04x is not %#04x\n",
				     client->addr, CH45X_I2C_ADDRESS);

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "this controller speaks only SMBus: use i2c-gpio\n");

	ret = ch45x_i2c_claim(client, chip);
	if (ret)
		return ret;

	i2c = devm_kzalloc(dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return -ENOMEM;

	i2c->adapter = client->adapter;
	i2c->bus.ops = &ch45x_i2c_ops;
	i2c->bus.nr_loads = 1;
	i2c->bus.nr_douts = 1;
	i2c->bus.irqs[0] = client->irq;
	/* Controllers that only claim to mangle the protocol do not offer NOSTART too. */
	i2c->bus.can_ignore_nak = i2c_check_functionality(client->adapter, I2C_FUNC_NOSTART |
							  I2C_FUNC_PROTOCOL_MANGLING);

	return ch45x_probe(dev, chip, &i2c->bus);
}

static void ch45x_i2c_shutdown(struct i2c_client *client)
{
	ch45x_shutdown(&client->dev);
}

static const struct of_device_id ch45x_i2c_of_match[] = {
	{ .compatible = "wch,ch422", .data = &ch422_chip },
	{ .compatible = "wch,ch450", .data = &ch450_chip },
	{ .compatible = "wch,ch454", .data = &ch454_chip },
	{ }
};
MODULE_DEVICE_TABLE(of, ch45x_i2c_of_match);

/* For kernels that announce an I2C device by its name, not by its compatible */
static const struct i2c_device_id ch45x_i2c_ids[] = {
	{ .name = "ch422" },
	{ .name = "ch450" },
	{ .name = "ch454" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ch45x_i2c_ids);

static struct i2c_driver ch45x_i2c_driver = {
	.driver = {
		.name = "ch45x",
		.of_match_table = ch45x_i2c_of_match,
		.dev_groups = ch45x_health_groups,
		.pm = pm_sleep_ptr(&ch45x_pm_ops),
	},
	.CH45X_I2C_PROBE = ch45x_i2c_probe,
	.shutdown = ch45x_i2c_shutdown,
	.id_table = ch45x_i2c_ids,
};

int ch45x_i2c_register(void)
{
	return i2c_add_driver(&ch45x_i2c_driver);
}

void ch45x_i2c_unregister(void)
{
	i2c_del_driver(&ch45x_i2c_driver);
}
