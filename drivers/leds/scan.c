// SPDX-License-Identifier: GPL-2.0-only
/* What the display and the single LEDs share: the scan, its brightness, and the LED core. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/leds.h>
#include <linux/property.h>

#include "leds.h"

/* Whether single LEDs stay lit at brightness 0. With the tm16xx driver they go dark too. */
bool ch45x_leds_outlast_display(const struct ch45x *ch)
{
	return ch->wiring.nr_leds && !ch->wiring.for_tm16xx;
}

/* At brightness 0 the scan stops, unless single LEDs need it: the display is then drawn blank. */
void ch45x_want_brightness(struct ch45x *ch, unsigned int brightness)
{
	const struct ch45x_chip *chip = ch->chip;
	u8 scan = chip->system.display | (ch->wiring.uses_xsg ? chip->system.display_upper : 0);

	if (brightness)
		ch45x_update_field(ch, chip->leds.brightness,
				 brightness % chip->leds.max_brightness);

	ch45x_set_system_all(ch, scan, brightness || ch45x_leds_outlast_display(ch));
}

/* A mask of the SEG and XSG registers that reach a pin while the display is on */
static unsigned long ch45x_scanned_regs(const struct ch45x *ch)
{
	const struct ch45x_chip_leds *leds = &ch->chip->leds;
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned long regs = leds->scan_limit.mask ? BIT(w->scan_limit) - 1 : leds->digs;

	/* With XSG scanned and DIG7 not, that pin drives a 17th segment, wired or not. */
	if (leds->has_xsg && w->uses_xsg)
		return regs | regs << CH45X_DIGS | BIT(CH45X_DIGS - 1);

	return ch->chip->system.display_upper && !w->uses_xsg ? regs & 0xff : regs;
}

/* Want every line that is scanned to be blank, and the display on. */
void ch45x_scan_prepare(struct ch45x *ch)
{
	const struct ch45x_chip_leds *leds = &ch->chip->leds;
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned long regs = ch45x_scanned_regs(ch);
	unsigned int reg;

	for_each_set_bit(reg, &regs, CH45X_OC)
		ch45x_update_all(ch, reg, 0xff, w->invert ? 0xff : 0);

	if (leds->has_xsg && w->uses_xsg)
		ch45x_set_system_all(ch, ch->chip->system.drive, true);

	/* These must be off when the chip is not scanning. */
	if (leds->digs_are_oc)
		ch45x_update_oc(ch, leds->digs, 0xffff);

	/* One limit for a whole cascade, or its chips would differ in brightness */
	ch45x_update_field(ch, leds->scan_limit, w->scan_limit);
	ch45x_update_field(ch, leds->blink, 0);
	if (w->current_limit || !leds->may_lack_limit)
		ch45x_update_field(ch, leds->current_limit, w->current_limit);

	ch45x_set_system_all(ch, ch->chip->system.digits_high, w->digits_high);

	/* Single LEDs keep the first of these if the second is 0. */
	ch45x_want_brightness(ch, w->max_brightness);
	ch45x_want_brightness(ch, w->brightness);
}

/* Fill in the LED that is named after the panel, and sets the brightness of all that it lights. */
void ch45x_describe_main_led(struct ch45x *ch, struct led_classdev *cdev)
{
	cdev->name = ch->wiring.label;
	cdev->brightness = ch->wiring.brightness;
	cdev->max_brightness = ch->wiring.max_brightness;
	if (ch->wiring.for_tm16xx)
		device_property_read_string(ch->dev, "linux,default-trigger",
					    &cdev->default_trigger);
}

/*
 * The LED core drops the trigger and flushes its work before it removes the
 * files, so a write in between would leave either of them on freed memory.
 */
static void ch45x_led_shut_files(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);

	led_sysfs_disable(cdev);
}

int ch45x_led_register(struct ch45x *ch, struct led_classdev *cdev, struct led_init_data *init)
{
	return devm_led_classdev_register_ext(ch->dev, cdev, init) ?:
	       devm_add_action_or_reset(ch->dev, ch45x_led_shut_files, cdev);
}
