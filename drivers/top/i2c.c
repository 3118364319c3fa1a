// SPDX-License-Identifier: GPL-2.0-only
/* The I2C driver, for the chips with the 2-wire port. top/panel.c does the work. */

#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "../compat.h"
#include "top.h"

static int ch45x_i2c_probe(struct i2c_client *client)
{
	const struct ch45x_chip *chip = ch45x_match(&client->dev, false);

	if (!chip)
		return -ENODEV;

	return ch45x_probe(&client->dev, chip, ch45x_i2c_bus(client, chip));
}

static void ch45x_i2c_shutdown(struct i2c_client *client)
{
	ch45x_shutdown(&client->dev);
}

/*
 * Some kernels ask for the module of an I2C device by its name, not by its compatible. The
 * 4-wire chips are listed too, so that probe can tell the user why they do not work on I2C.
 */
static const struct i2c_device_id ch45x_i2c_ids[] = {
	{ .name = "aip650" },
	{ .name = "ch422" },
	{ .name = "ch423" },
	{ .name = "ch450" },
	{ .name = "ch450-v2" },
	{ .name = "ch451" },
	{ .name = "ch452" },
	{ .name = "ch453" },
	{ .name = "ch454" },
	{ .name = "ch455" },
	{ .name = "fd650" },
	{ .name = "tm1650" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ch45x_i2c_ids);

struct i2c_driver ch45x_i2c_driver = {
	.driver = {
		.name = "ch45x",
		.of_match_table = ch45x_of_match,
		.dev_groups = ch45x_health_groups,
		.pm = pm_sleep_ptr(&ch45x_pm_ops),
	},
	.CH45X_I2C_PROBE = ch45x_i2c_probe,
	.shutdown = ch45x_i2c_shutdown,
	.id_table = ch45x_i2c_ids,
};
