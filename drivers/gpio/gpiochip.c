// SPDX-License-Identifier: GPL-2.0-only
/* The gpiochip, and the levels of its lines. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "../compat.h"
#include "pins.h"

/* Read inputs in a bank that drives: all eight float meanwhile. */
static int ch45x_pins_read_released(struct ch45x *ch)
{
	int levels;

	ch45x_pins_want_driven(ch, false);
	levels = ch45x_sync(ch) ?: ch45x_read(ch, 0, ch->chip->pins.read);
	ch45x_pins_want_driven(ch, true);

	/* Outputs must not float until the next refresh for one bad transfer. */
	if (!ch45x_sync(ch))
		return levels;

	return ch45x_sync(ch) ?: levels;
}

static int ch45x_pins_get_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	struct ch45x_pins *pins = gpiochip_get_data(gc);
	struct ch45x *ch = pins->ch;
	const u8 *want = ch->chips[0].want.val;
	int levels = 0, upper;

	guard(ch45x_awake)(ch);

	if (ch45x_pins_driven(ch) && *mask & pins->inputs) {
		levels = ch45x_pins_read_released(ch);
		if (levels >= 0)
			levels = (levels & pins->inputs) |
				 (want[ch->chip->pins.latch] & ~pins->inputs);
	} else if (*mask & CH45X_IO_PINS) {
		levels = ch45x_read(ch, 0, ch->chip->pins.read);
	}
	if (levels < 0)
		return levels;

	upper = want[CH45X_OC_HIGH] << BITS_PER_BYTE | want[CH45X_OC];
	if (ch->wiring.seg_inputs && *mask >> CH45X_NR_IO)
		upper = ch45x_read(ch, 0, ch->chip->pins.read_segs);
	if (upper < 0)
		return upper;

	*bits = (*bits & ~*mask) | ((upper << CH45X_NR_IO | levels) & *mask);

	return 0;
}

static int ch45x_pins_get(struct gpio_chip *gc, unsigned int line)
{
	unsigned long mask = BIT(line), bits = 0;

	return ch45x_pins_get_multiple(gc, &mask, &bits) ?: !!bits;
}

static CH45X_SET_RESULT ch45x_pins_set_multiple(struct gpio_chip *gc, unsigned long *mask,
						unsigned long *bits)
{
	struct ch45x_pins *pins = gpiochip_get_data(gc);
	struct ch45x *ch = pins->ch;
	int ret = 0;

	guard(ch45x_awake)(ch);

	/* A line that was taken as it is has had no direction, and its neighbours no levels. */
	if (*mask & CH45X_IO_PINS && !(ch->chips[0].want.valid & BIT(ch->chip->pins.latch)))
		ret = ch45x_pins_copy_to_latch(ch);
	if (ret < 0)
		return (CH45X_SET_RESULT)ret;

	pins->directed |= *mask & CH45X_IO_PINS;
	ch45x_pins_want_levels(ch, *mask, *bits);

	return (CH45X_SET_RESULT)ch45x_sync(ch);
}

static CH45X_SET_RESULT ch45x_pins_set(struct gpio_chip *gc, unsigned int line, int level)
{
	unsigned long mask = BIT(line), bits = level ? mask : 0;

	return ch45x_pins_set_multiple(gc, &mask, &bits);
}

static int ch45x_pins_spare_irq_line(struct gpio_chip *gc, unsigned long *valid,
				     unsigned int nr_lines)
{
	struct ch45x_pins *pins = gpiochip_get_data(gc);

	*valid &= ~((unsigned long)pins->ch->chip->irq_line.digs << CH45X_NR_IO);

	return 0;
}

/* Linux 6.12 refuses a line that is not valid only if the chip has this callback. */
static int ch45x_pins_request(struct gpio_chip *gc, unsigned int line)
{
	return 0;
}

/* @irqs is set to its interrupt controller, or to NULL. */
int ch45x_gpiochip_probe(struct ch45x *ch, struct ch45x_pin_irqs **irqs)
{
	bool has_irqs = IS_ENABLED(CONFIG_GPIOLIB_IRQCHIP) && ch->wiring.pin_irqs;
	struct ch45x_pins *pins;
	int ret;

	pins = devm_kzalloc(ch->dev, sizeof(*pins), GFP_KERNEL);
	if (!pins)
		return -ENOMEM;

	pins->ch = ch;
	pins->gc.label = ch->wiring.label;
	pins->gc.parent = ch->dev;
	pins->gc.owner = THIS_MODULE;
	pins->gc.base = -1;
	pins->gc.ngpio = CH45X_NR_IO + (ch->wiring.seg_inputs ? CH45X_SEGS : ch->chip->pins.nr_oc);
	pins->gc.can_sleep = true;
	pins->gc.init_valid_mask = ch->wiring.irq_takes_line ? ch45x_pins_spare_irq_line : NULL;
	pins->gc.request = ch45x_pins_request;
	pins->gc.free = ch45x_pins_free;
	pins->gc.set_config = ch45x_pins_set_config;
	pins->gc.get_direction = ch45x_pins_get_direction;
	pins->gc.direction_input = ch45x_pins_direction_input;
	pins->gc.direction_output = ch45x_pins_direction_output;
	pins->gc.get = ch45x_pins_get;
	pins->gc.get_multiple = ch45x_pins_get_multiple;
	pins->gc.set = ch45x_pins_set;
	pins->gc.set_multiple = ch45x_pins_set_multiple;

	scoped_guard(ch45x, ch)
		pins->outputs = ch45x_pins_driven(ch) ? CH45X_IO_PINS : 0;

	ret = has_irqs ? ch45x_pin_irqs_probe(pins) : 0;
	if (ret)
		return ret;

	ret = devm_gpiochip_add_data(ch->dev, &pins->gc, pins);
	if (ret)
		return dev_err_probe(ch->dev, ret, "cannot register the gpiochip\n");

	*irqs = pins->irqs;

	return has_irqs ? ch45x_pin_irqs_start(pins) : 0;
}
