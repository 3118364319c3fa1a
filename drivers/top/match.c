// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find which chip a device-tree node is for. The driver of each bus matches every chip, even
 * those that cannot be on that bus, so that probe can tell the user what is wrong.
 */

#include <linux/device.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include "top.h"

const struct of_device_id ch45x_of_match[] = {
	{ .compatible = "fdhisi,fd650", .data = &tm1650_chip },
	{ .compatible = "titanmec,tm1650", .data = &tm1650_chip },
	{ .compatible = "wch,ch422", .data = &ch422_chip },
	{ .compatible = "wch,ch423", .data = &ch423_chip },
	{ .compatible = "wch,ch450", .data = &ch450_chip },
	{ .compatible = "wch,ch450-v2", .data = &ch450_v2_chip },
	{ .compatible = "wch,ch451", .data = &ch451_chip },
	{ .compatible = "wch,ch452", .data = &ch452_chip },
	{ .compatible = "wch,ch453", .data = &ch453_chip },
	{ .compatible = "wch,ch454", .data = &ch454_chip },
	{ .compatible = "wch,ch455", .data = &ch455_chip },
	{ .compatible = "wxicore,aip650", .data = &tm1650_chip },
	{ }
};
MODULE_DEVICE_TABLE(of, ch45x_of_match);

/*
 * Log why a device that was matched has no chip. The I2C and SPI cores also match by part
 * number alone. So the node may name the wrong vendor, or there may be no node at all.
 */
static void ch45x_explain_no_match(struct device *dev)
{
	const struct of_device_id *id;
	const char *theirs, *part;

	if (!device_property_read_string(dev, "compatible", &theirs)) {
		part = strchr(theirs, ',');
		part = part ? part + 1 : theirs;

		for (id = ch45x_of_match; id->compatible[0]; id++) {
			if (!strcmp(strchr(id->compatible, ',') + 1, part)) {
				dev_err(dev, "compatible: write \"%s\" in place of \"%s\"\n",
					id->compatible, theirs);
				return;
			}
		}
	}

	dev_err(dev, "needs a device-tree node\n");
}

/**
 * ch45x_match() - find the chip of a device's node
 * @dev: the device
 * @four_wire: its bus is SPI or GPIOs, not I2C
 *
 * Return: the chip, or NULL if there is none or it cannot be on this bus. The log says why.
 */
const struct ch45x_chip *ch45x_match(struct device *dev, bool four_wire)
{
	const struct ch45x_chip *chip = device_get_match_data(dev);

	if (!chip) {
		ch45x_explain_no_match(dev);
		return NULL;
	}
	if (chip->four_wire == four_wire)
		return chip;

	if (chip->four_wire)
		dev_err(dev, "a %s is driven only through DIN, DCLK and LOAD, not I2C: put it on SPI or GPIOs\n",
			chip->name);
	else
		dev_err(dev, "a %s is an I2C chip: put its node under an I2C bus, or under i2c-gpio\n",
			chip->name);

	return NULL;
}
