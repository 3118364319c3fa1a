// SPDX-License-Identifier: GPL-2.0-only
/* Load and unload the module. It registers a driver on each bus that the kernel has. */

#include <linux/init.h>
#include <linux/module.h>

#include "../debugfs/api.h"
#include "../power/hold.h"
#include "top.h"

static int __init ch45x_init(void)
{
	int ret;

	ret = ch45x_holds_init();
	if (ret)
		return ret;

	ch45x_debugfs_init();

	if (IS_ENABLED(CONFIG_GPIOLIB)) {
		ret = ch45x_gpio_register();
		if (ret)
			goto clean_up;
	}

	if (IS_ENABLED(CONFIG_SPI_MASTER)) {
		ret = ch45x_spi_register();
		if (ret)
			goto unregister_gpio;
	}

	if (IS_ENABLED(CONFIG_I2C)) {
		ret = ch45x_i2c_register();
		if (ret)
			goto unregister_spi;
	}

	return 0;

unregister_spi:
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		ch45x_spi_unregister();
unregister_gpio:
	if (IS_ENABLED(CONFIG_GPIOLIB))
		ch45x_gpio_unregister();
clean_up:
	ch45x_debugfs_exit();
	ch45x_holds_exit();

	return ret;
}
module_init(ch45x_init);

static void __exit ch45x_exit(void)
{
	if (IS_ENABLED(CONFIG_I2C))
		ch45x_i2c_unregister();
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		ch45x_spi_unregister();
	if (IS_ENABLED(CONFIG_GPIOLIB))
		ch45x_gpio_unregister();

	ch45x_debugfs_exit();
	ch45x_holds_exit();
}
module_exit(ch45x_exit);

MODULE_DESCRIPTION("WCH CH42x and CH45x LED, keypad and GPIO controllers");
MODULE_LICENSE("GPL");
