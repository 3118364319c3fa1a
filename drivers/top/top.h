/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver's entry points. top/ is the only folder that knows every function of a panel:
 * the display, LEDs, keypad, GPIOs and watchdog.
 */
#ifndef CH45X_TOP_H
#define CH45X_TOP_H

#include <linux/mod_devicetable.h>
#include <linux/pm.h>

#include "../core/panel.h"

/* match.c */
extern const struct of_device_id ch45x_of_match[];
const struct ch45x_chip *ch45x_match(struct device *dev, bool four_wire);

/* panel.c */
int ch45x_probe(struct device *dev, const struct ch45x_chip *chip, struct ch45x_bus *bus);
void ch45x_shutdown(struct device *dev);
extern const struct dev_pm_ops ch45x_pm_ops;

/* platform.c, i2c.c and spi.c: the driver for each bus */
extern struct platform_driver ch45x_gpio_driver;
extern struct i2c_driver ch45x_i2c_driver;
extern struct spi_driver ch45x_spi_driver;

#endif
