// SPDX-License-Identifier: GPL-2.0-only
/* The 4-wire chips on SPI. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "top.h"

static int ch45x_spi_probe(struct spi_device *spi)
{
	const struct ch45x_chip *chip = device_get_match_data(&spi->dev);

	if (!chip)
		return dev_err_probe(&spi->dev, -ENODEV, "needs a device-tree node\n");

	return ch45x_probe(&spi->dev, chip, ch45x_spi_bus(spi, chip));
}

static void ch45x_spi_shutdown(struct spi_device *spi)
{
	ch45x_shutdown(&spi->dev);
}

static const struct of_device_id ch45x_spi_of_match[] = {
	{ .compatible = "wch,ch451", .data = &ch451_chip },
	{ .compatible = "wch,ch452", .data = &ch452_chip },
	{ }
};
MODULE_DEVICE_TABLE(of, ch45x_spi_of_match);

static const struct spi_device_id ch45x_spi_ids[] = {
	{ .name = "ch451" },
	{ .name = "ch452" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ch45x_spi_ids);

static struct spi_driver ch45x_spi_driver = {
	.driver = {
		.name = "ch45x",
		.of_match_table = ch45x_spi_of_match,
		.dev_groups = ch45x_health_groups,
		.pm = pm_sleep_ptr(&ch45x_pm_ops),
	},
	.probe = ch45x_spi_probe,
	.shutdown = ch45x_spi_shutdown,
	.id_table = ch45x_spi_ids,
};

int ch45x_spi_register(void)
{
	return spi_register_driver(&ch45x_spi_driver);
}

void ch45x_spi_unregister(void)
{
	spi_unregister_driver(&ch45x_spi_driver);
}
