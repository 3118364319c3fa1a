// SPDX-License-Identifier: GPL-2.0-only
/* What the display and the single LEDs share: the scan, its brightness, and the LED core. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/leds.h>

#include "lights.h"

static void ch45x_want_field(struct ch45x *ch, struct ch45x_field field, unsigned int value)
{
	if (field.mask)
		ch45x_update_all(ch, field.reg, field.mask, value << __ffs(field.mask));
}

/* At brightness 0 the scan stops, unless single LEDs need it: the display is then drawn blank. */
void ch45x_want_brightness(struct ch45x *ch, unsigned int brightness)
{
	if (brightness)
		ch45x_want_field(ch, ch->chip->lights.brightness, brightness);

	ch45x_switch_all(ch, ch->chip->system.display, brightness || ch->wiring.nr_leds);
}

/* Want every line that is scanned to be blank, and the display on. */
void ch45x_lights_prepare(struct ch45x *ch)
{
	const struct ch45x_chip_lights *lights = &ch->chip->lights;
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned int dig, scanned = lights->scan_limit.mask ? w->scan_limit : CH45X_DIGS;
	u8 blank = w->invert ? 0xff : 0;

	for (dig = 0; dig < scanned; dig++) {
		if (lights->digs & BIT(dig))
			ch45x_update_all(ch, CH45X_SEG + dig, 0xff, blank);
		if (w->uses_xsg)
			ch45x_update_all(ch, CH45X_XSG + dig, 0xff, blank);
	}

	/* With XSG scanned and DIG7 not, that pin drives a 17th segment, wired or not. */
	if (w->uses_xsg) {
		ch45x_update_all(ch, CH45X_SEG + CH45X_DIGS - 1, 0xff, blank);
		ch45x_switch_all(ch, ch->chip->system.drive, true);
	}

	/* These must be off when the chip is not scanning. */
	if (lights->digs_are_oc)
		ch45x_update_all(ch, CH45X_OC, lights->digs, 0xff);

	/* One limit for a whole cascade, or its chips would differ in brightness */
	ch45x_want_field(ch, lights->scan_limit, w->scan_limit);
	ch45x_want_field(ch, lights->blink, 0);
	if (w->current_limit || !lights->may_lack_limit)
		ch45x_want_field(ch, lights->current_limit, w->current_limit);

	ch45x_switch_all(ch, ch->chip->system.digits_high, w->digits_high);
	ch45x_want_brightness(ch, w->brightness);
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
