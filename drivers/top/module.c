// SPDX-License-Identifier: GPL-2.0-only
/* Load and unload the module. It registers a driver on each bus that the kernel has. */

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/init.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "../debugfs/api.h"
#include "../power/hold.h"
#include "top.h"

static int __init ch45x_init(void)
{
	int ret;

	ret = ch45x_holds_init();
	if (ret)
		return ret;

	ch45x_debugfs_dir = debugfs_create_dir(KBUILD_MODNAME, NULL);

	if (IS_ENABLED(CONFIG_GPIOLIB)) {
		ret = platform_driver_register(&ch45x_gpio_driver);
		if (ret)
			goto clean_up;
	}

	if (IS_ENABLED(CONFIG_SPI_MASTER)) {
		ret = spi_register_driver(&ch45x_spi_driver);
		if (ret)
			goto unregister_gpio;
	}

	if (IS_ENABLED(CONFIG_I2C)) {
		ret = i2c_add_driver(&ch45x_i2c_driver);
		if (ret)
			goto unregister_spi;
	}

	return 0;

unregister_spi:
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&ch45x_spi_driver);
unregister_gpio:
	if (IS_ENABLED(CONFIG_GPIOLIB))
		platform_driver_unregister(&ch45x_gpio_driver);
clean_up:
	debugfs_remove(ch45x_debugfs_dir);
	ch45x_holds_exit();

	return ret;
}
module_init(ch45x_init);

static void __exit ch45x_exit(void)
{
	if (IS_ENABLED(CONFIG_I2C))
		i2c_del_driver(&ch45x_i2c_driver);
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&ch45x_spi_driver);
	if (IS_ENABLED(CONFIG_GPIOLIB))
		platform_driver_unregister(&ch45x_gpio_driver);

	debugfs_remove(ch45x_debugfs_dir);
	ch45x_holds_exit();
}
module_exit(ch45x_exit);

MODULE_DESCRIPTION("WCH CH42x and CH45x LED, keypad and GPIO controllers");
MODULE_LICENSE("GPL");
/* Keep this equal to PACKAGE_VERSION in dkms.conf: "ch45xctl doctor" compares it with its own. */
MODULE_VERSION("0.3.0");
