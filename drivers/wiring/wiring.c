// SPDX-License-Identifier: GPL-2.0-only
/* Helpers for reading a panel's node, which the rest of the driver uses too. None needs a lock. */

#include <linux/property.h>

#include "wiring.h"

/**
 * ch45x_led_address() - find the address of the LED between a DIG line and a segment line
 * @wiring: the panel's wiring
 * @dig: the DIG line, counted along the cascade
 * @seg: 0 to 7 for a SEG line, 8 to 15 for a CH454's XSG lines, or CH45X_SEG_17TH
 *
 * Return: chip * CH45X_CHIP_LEDS + register * CH45X_REG_LEDS + bit.
 */
u16 ch45x_led_address(const struct ch45x_wiring *wiring, unsigned int dig, unsigned int seg)
{
	unsigned int reg;

	if (dig >= wiring->nr_chips * CH45X_DIGS) {
		/* DIG 8 to 15 of a chip that is not in a cascade are in its XSG registers. */
		dig -= CH45X_DIGS;
		seg += CH45X_SEGS;
	} else if (seg == CH45X_SEG_17TH) {
		/* The register of DIG7 has one bit for the 17th segment of each other digit. */
		seg = dig;
		dig = CH45X_DIGS - 1;
	}

	reg = (seg < CH45X_SEGS ? CH45X_SEG : CH45X_XSG) + dig % CH45X_DIGS;

	return dig / CH45X_DIGS * CH45X_CHIP_LEDS + reg * CH45X_REG_LEDS + seg % CH45X_SEGS;
}

/**
 * ch45x_for_each_child() - walk the children of a subnode, such as "leds", until one fails
 * @dev: the panel's device
 * @name: the subnode; if it is absent, it has no children
 * @fn: called for each child that is not disabled
 * @data: passed to @fn
 *
 * Return: 0, or the first error of @fn.
 */
int ch45x_for_each_child(struct device *dev, const char *name,
			 int (*fn)(void *data, struct fwnode_handle *child), void *data)
{
	struct fwnode_handle *parent = device_get_named_child_node(dev, name);
	struct fwnode_handle *child;
	int ret = 0;

	fwnode_for_each_available_child_node(parent, child) {
		ret = fn(data, child);
		if (ret) {
			fwnode_handle_put(child);
			break;
		}
	}
	fwnode_handle_put(parent);

	return ret;
}
