// SPDX-License-Identifier: GPL-2.0-only
/* The SPI driver, for the chips with the 4-wire port. top/panel.c does the work. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "top.h"

static int ch45x_spi_probe(struct spi_device *spi)
{
	const struct ch45x_chip *chip = ch45x_match(&spi->dev, true);

	if (!chip)
		return -ENODEV;

	return ch45x_probe(&spi->dev, chip, ch45x_spi_bus(spi, chip));
}

static void ch45x_spi_shutdown(struct spi_device *spi)
{
	ch45x_shutdown(&spi->dev);
}

/* The SPI core warns unless every compatible has a name here, even those that probe refuses. */
static const struct spi_device_id ch45x_spi_ids[] = {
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
MODULE_DEVICE_TABLE(spi, ch45x_spi_ids);

struct spi_driver ch45x_spi_driver = {
	.driver = {
		.name = "ch45x",
		.of_match_table = ch45x_of_match,
		.dev_groups = ch45x_health_groups,
		.pm = pm_sleep_ptr(&ch45x_pm_ops),
	},
	.probe = ch45x_spi_probe,
	.shutdown = ch45x_spi_shutdown,
	.id_table = ch45x_spi_ids,
};
