// SPDX-License-Identifier: GPL-2.0-only
/* The 4-wire chips on GPIOs, as platform devices. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "top.h"

static int ch45x_gpio_probe(struct platform_device *pdev)
{
	const struct ch45x_chip *chip = device_get_match_data(&pdev->dev);

	if (!chip)
		return dev_err_probe(&pdev->dev, -ENODEV, "needs a device-tree node\n");

	return ch45x_probe(&pdev->dev, chip, ch45x_gpio_bus(pdev));
}

static void ch45x_gpio_shutdown(struct platform_device *pdev)
{
	ch45x_shutdown(&pdev->dev);
}

static const struct of_device_id ch45x_gpio_of_match[] = {
	{ .compatible = "wch,ch451", .data = &ch451_chip },
	{ .compatible = "wch,ch452", .data = &ch452_chip },
	{ }
};
MODULE_DEVICE_TABLE(of, ch45x_gpio_of_match);

static struct platform_driver ch45x_gpio_driver = {
	.driver = {
		.name = "ch45x",
		.of_match_table = ch45x_gpio_of_match,
		.dev_groups = ch45x_health_groups,
		.pm = pm_sleep_ptr(&ch45x_pm_ops),
	},
	.probe = ch45x_gpio_probe,
	.shutdown = ch45x_gpio_shutdown,
};

int ch45x_gpio_register(void)
{
	return platform_driver_register(&ch45x_gpio_driver);
}

void ch45x_gpio_unregister(void)
{
	platform_driver_unregister(&ch45x_gpio_driver);
}
