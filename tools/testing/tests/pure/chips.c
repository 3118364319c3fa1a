// SPDX-License-Identifier: GPL-2.0-only
/* Hold ch45xctl's table of chips to the driver's, and print the name of each that agrees. */

#include <assert.h>
#include <stdio.h>

#include "harness.h"
#include "panel/chips.h"

static unsigned int features_of(const struct ch45x_chip *chip)
{
	return (chip->four_wire ? FOUR_WIRE : TWO_WIRE) | XSG * chip->leds.has_xsg |
	       KEYS * !!chip->keys.digs | GPIOS * !!chip->pins.nr_io |
	       OC_PINS * chip->leds.digs_are_oc | PIN_IRQS * chip->pins.interrupts |
	       WATCHDOG * !!chip->system.watchdog | SCAN_OPTIONS * !!chip->leds.scan_limit.mask |
	       SLEEPS * (chip->sleep || chip->system.sleep) | MAY_NAK * chip->may_nak |
	       IRQ_ON_SEG7 * (chip->irq_line.segs == BIT(7)) |
	       IRQ_ON_DIG15 * (chip->irq_line.digs == BIT(15)) |
	       NO_INT_PIN * chip->irq_line.always | TM16XX_NODE * chip->tm16xx_node;
}

static bool agree(const struct chip *tool, const struct ch45x_chip *driver)
{
	return !strcmp(tool->name, driver->name) && tool->features == features_of(driver) &&
	       GENMASK(tool->last_dig, tool->first_dig) == driver->leds.digs &&
	       tool->key_segs == driver->keys.nr_segs && tool->nr_oc == driver->pins.nr_oc &&
	       tool->max_brightness == driver->leds.max_brightness &&
	       tool->addresses == driver->addresses;
}

int main(void)
{
	for (unsigned int i = 0; i < NR_CHIP_KINDS; i++)
		for (const struct chip *tool = chips; tool->name; tool++)
			if (agree(tool, chip_kinds[i]))
				puts(chip_model(tool));

	return 0;
}
