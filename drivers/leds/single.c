// SPDX-License-Identifier: GPL-2.0-only
/*
 * Offer each child of the panel's "leds" node as an LED class device. Such a
 * single LED is wired between a DIG line and a SEG line, like a digit's segment.
 */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/leds.h>
#include <linux/property.h>

#include "../size.h"
#include "leds.h"

/* @address is from ch45x_led_address(). The dimmer does not use it. */
struct ch45x_led {
	struct led_classdev cdev;
	struct ch45x *ch;
	u16 address;
};

/* Return no bus error: the sync has logged it, and the LED core would flood the log with it. */
static noinline_for_size
int ch45x_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct ch45x_led *led = container_of(cdev, struct ch45x_led, cdev);

	guard(ch45x)(led->ch);

	ch45x_update_led(led->ch, led->address, brightness);
	ch45x_sync(led->ch);

	return 0;
}

/* Register the LED that @node describes. Its reg has been checked with the rest of the wiring. */
static int ch45x_led_add(void *panel, struct fwnode_handle *node)
{
	struct led_init_data init = { .fwnode = node };
	char name[sizeof(":dig127-seg16")];
	struct ch45x *ch = panel;
	struct ch45x_led *led;
	u32 reg[2];
	int ret;

	led = devm_kzalloc(ch->dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return -ENOMEM;

	ret = fwnode_property_read_u32_array(node, "reg", reg, ARRAY_SIZE(reg));
	if (ret)
		return ret;

	led->ch = ch;
	led->address = ch45x_led_address(&ch->wiring, reg[0], reg[1]);
	led->cdev.max_brightness = 1;
	led->cdev.brightness_set_blocking = ch45x_led_set;
	led->cdev.brightness = fwnode_property_match_string(node, "default-state", "on") == 0;
	ch45x_led_set(&led->cdev, led->cdev.brightness);

	if (ch->chip->tm16xx_node) {
		/* Name the LED as the tm16xx driver does. */
		init.devicename = ch->wiring.label;
		init.devname_mandatory = true;
		init.default_label = "led";
	} else if (!fwnode_property_present(node, "label")) {
		/* An LED with no colour or function is named after its panel and its lines. */
		scnprintf(name, sizeof(name), ":dig%u-seg%u", reg[0], reg[1]);
		init.devicename = ch->wiring.label;
		init.default_label = name;
	}

	ret = ch45x_led_register(ch, &led->cdev, &init);
	if (ret)
		return dev_err_probe(ch->dev, ret, "leds: cannot register %pfwP\n", node);

	return 0;
}

static int ch45x_dimmer_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct ch45x *ch = container_of(cdev, struct ch45x_led, cdev)->ch;

	guard(ch45x)(ch);

	ch45x_want_brightness(ch, brightness);
	ch45x_sync(ch);

	return 0;
}

/*
 * Register a dimmer: an LED that sets the brightness of the single LEDs. That is the
 * display's job, but the tm16xx driver offers it on a panel with no digits too.
 */
static int ch45x_dimmer_add(struct ch45x *ch)
{
	struct ch45x_led *led;
	int ret;

	led = devm_kzalloc(ch->dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return -ENOMEM;

	led->ch = ch;
	led->cdev.brightness_set_blocking = ch45x_dimmer_set;
	ch45x_describe_main_led(ch, &led->cdev);

	ret = ch45x_led_register(ch, &led->cdev, NULL);
	if (ret)
		return dev_err_probe(ch->dev, ret, "cannot register LED %s\n", led->cdev.name);

	return 0;
}

/* Register the single LEDs until the panel is unbound. The panel's lock must not be held. */
int ch45x_leds_probe(struct ch45x *ch)
{
	int ret;

	ret = ch45x_for_each_child(ch->dev, "leds", ch45x_led_add, ch);
	if (ret)
		return ret;

	if (ch->wiring.for_tm16xx && !ch->wiring.nr_digits)
		return ch45x_dimmer_add(ch);

	return 0;
}
