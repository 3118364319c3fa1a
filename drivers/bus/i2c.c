// SPDX-License-Identifier: GPL-2.0-only
/*
 * The 2-wire chips on I2C. They have no register index: each command is an I2C address of its
 * own, followed by one data byte. So one chip answers many addresses.
 *
 * The caller makes one call at a time, so this file needs no lock.
 */

#include <linux/bitops.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/property.h>

#include "bus.h"

#define CH45X_I2C_ADDRESS	0x24	/* all chips have this address, so it is a node's reg */

/**
 * struct ch45x_i2c - a chip on I2C
 * @bus: the part that is the same for every kind of bus
 * @adapter: the I2C controller
 * @write_only: the controller cannot read SDA
 */
struct ch45x_i2c {
	struct ch45x_bus bus;
	struct i2c_adapter *adapter;
	bool write_only;
};

/*
 * Write or read one byte at the address in the top half of @command. Return the byte, or an
 * error. Each message is a transfer of its own: some controllers cannot change address in one.
 */
static int ch45x_i2c_message(struct ch45x_bus *bus, u16 command, u16 flags, u8 data)
{
	struct ch45x_i2c *i2c = container_of(bus, struct ch45x_i2c, bus);
	struct i2c_msg msg = {
		.addr = command >> 8,
		.flags = flags,
		.len = 1,
		.buf = &data,
	};
	int ret;

	ret = i2c_transfer(i2c->adapter, &msg, 1);
	if (ret < 0)
		return ret;

	return ret == 1 ? data : -EIO;
}

/*
 * Do what ch45x_i2c_message() does, for a chip that may never acknowledge.
 *
 * Such a chip needs I2C_M_IGNORE_NAK, but that flag would also hide a missing chip. So until
 * we know, try without the flag first. An acknowledge proves that the chip sends them. A read
 * that gives anything but 0xff, with no acknowledge, proves that a silent chip is there.
 */
static int ch45x_i2c_transfer(struct ch45x_bus *bus, u16 command, u16 flags, u8 data)
{
	int ret;

	if (bus->acks != CH45X_ACKS_NEVER) {
		ret = ch45x_i2c_message(bus, command, flags, data);
		if (ret >= 0)
			bus->acks = CH45X_ACKS_ALWAYS;
		if (bus->acks == CH45X_ACKS_ALWAYS || ret != -ENXIO)
			return ret;
	}

	ret = ch45x_i2c_message(bus, command, flags | I2C_M_IGNORE_NAK, data);
	if ((flags & I2C_M_RD) && ret >= 0 && ret != 0xff)
		bus->acks = CH45X_ACKS_NEVER;

	return ret;
}

static int ch45x_i2c_write(struct ch45x_bus *bus, const u16 *commands)
{
	int ret = ch45x_i2c_transfer(bus, commands[0], 0, commands[0] & 0xff);

	return ret < 0 ? ret : 0;
}

static int ch45x_i2c_read(struct ch45x_bus *bus, unsigned int chip, u16 command)
{
	/* The controller would refuse only after the address, and leave the chip driving SDA. */
	if (container_of(bus, struct ch45x_i2c, bus)->write_only)
		return -EOPNOTSUPP;

	return ch45x_i2c_transfer(bus, command, I2C_M_RD, 0xff);
}

static const struct ch45x_bus_ops ch45x_i2c_ops = {
	.write = ch45x_i2c_write,
	.read = ch45x_i2c_read,
};

/* Check the node and the controller, and reserve every address that the chip answers. */
static int ch45x_i2c_claim(struct i2c_client *client, const struct ch45x_chip *chip)
{
	unsigned long addresses = chip->addresses;
	struct device *dev = &client->dev;
	unsigned int bit;

	if (client->addr != CH45X_I2C_ADDRESS)
		return dev_err_probe(dev, -EINVAL, "reg: %#04x is not %#04x\n",
				     client->addr, CH45X_I2C_ADDRESS);

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "this controller speaks only SMBus: use i2c-gpio\n");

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

struct ch45x_bus *ch45x_i2c_bus(struct i2c_client *client, const struct ch45x_chip *chip)
{
	struct ch45x_i2c *i2c;
	int ret;

	ret = ch45x_i2c_claim(client, chip);
	if (ret)
		return ERR_PTR(ret);

	i2c = devm_kzalloc(&client->dev, sizeof(*i2c), GFP_KERNEL);
	if (!i2c)
		return ERR_PTR(-ENOMEM);

	i2c->adapter = client->adapter;
	i2c->write_only = fwnode_property_present(dev_fwnode(&client->adapter->dev),
						  "i2c-gpio,sda-output-only");
	i2c->bus.ops = &ch45x_i2c_ops;
	i2c->bus.nr_loads = 1;
	i2c->bus.nr_douts = 1;
	i2c->bus.irqs[0] = client->irq;
	/*
	 * Some controllers offer PROTOCOL_MANGLING and still stop at a NAK. Those that are
	 * known to go on offer NOSTART as well, so ask for both.
	 */
	i2c->bus.can_ignore_nak = i2c_check_functionality(client->adapter, I2C_FUNC_NOSTART |
							  I2C_FUNC_PROTOCOL_MANGLING);

	return &i2c->bus;
}
