// SPDX-License-Identifier: GPL-2.0-only
/* The platform driver, for a 4-wire chip on bare GPIOs. top/panel.c does the work. */

#include <linux/module.h>
#include <linux/platform_device.h>

#include "top.h"

static int ch45x_gpio_probe(struct platform_device *pdev)
{
	const struct ch45x_chip *chip = ch45x_match(&pdev->dev, true);

	if (!chip)
		return -ENODEV;

	return ch45x_probe(&pdev->dev, chip, ch45x_gpio_bus(pdev));
}

static void ch45x_gpio_shutdown(struct platform_device *pdev)
{
	ch45x_shutdown(&pdev->dev);
}

struct platform_driver ch45x_gpio_driver = {
	.driver = {
		.name = "ch45x",
		.of_match_table = ch45x_of_match,
		.dev_groups = ch45x_health_groups,
		.pm = pm_sleep_ptr(&ch45x_pm_ops),
	},
	.probe = ch45x_gpio_probe,
	.shutdown = ch45x_gpio_shutdown,
};
