// SPDX-License-Identifier: GPL-2.0-only
/* Register LED class devices, for the display and for single LEDs. No lock may be held. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/property.h>

#include "leds.h"

/* Fill in the main LED: the one that is named after the panel, and dims all that it lights. */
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
 * Refuse writes to an LED's files just before it is unregistered. The LED core
 * drops the trigger and flushes its work before it removes the files, so a write
 * in between would leave a trigger or a work item behind, on freed memory.
 */
static void ch45x_led_disable_files(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);

	led_sysfs_disable(cdev);
}

/* Register @cdev until the panel is unbound. @init may be NULL. */
int ch45x_led_register(struct ch45x *ch, struct led_classdev *cdev, struct led_init_data *init)
{
	int ret;

	ret = devm_led_classdev_register_ext(ch->dev, cdev, init);
	if (ret)
		return ret;

	return ch45x_on_unbind(ch, ch45x_led_disable_files, cdev);
}
