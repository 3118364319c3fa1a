// SPDX-License-Identifier: GPL-2.0-only
/*
 * Register a panel's gpiochip, and get and set the levels of its lines. Lines 0 to 7 are
 * the bank of two-way pins. The chip's output-only OC pins, or input-only SEG pins, follow.
 *
 * A chip with GPIOs is never in a cascade, so it is chip 0. The bank's pins share one
 * direction. Setting a line edits the wanted state, which ch45x_sync() then sends. If that
 * fails, the error is logged, and the driver sends it again a little later.
 *
 * gpiolib calls us with no lock. guard(ch45x_awake) takes the panel's lock, and wakes a
 * suspended chip for the time.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/lockdep.h>
#include <linux/module.h>

#include "../compat.h"
#include "pins.h"

/*
 * Return the levels of a bank that has both inputs and outputs, or an error. The bank has to
 * stop driving for a moment. Its outputs float then, so they are given at their wanted levels.
 */
static int ch45x_pins_read_mixed(struct ch45x_pins *pins)
{
	struct ch45x *ch = pins->ch;
	int levels, ret;

	lockdep_assert_held(&ch->lock);

	levels = ch45x_pins_release_and_read(ch);

	/* Try twice, so that one bad transfer does not leave the outputs floating. */
	ch45x_pins_want_driven(ch, true);
	ret = ch45x_sync(ch);
	if (ret)
		ret = ch45x_sync(ch);
	if (ret)
		return ret;
	if (levels < 0)
		return levels;

	return (levels & pins->inputs) |
	       (ch->chips[0].want.val[ch->chip->pins.latch] & ~pins->inputs);
}

static int ch45x_pins_get_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	struct ch45x_pins *pins = to_ch45x_pins(gc);
	struct ch45x *ch = pins->ch;
	const u8 *want = ch->chips[0].want.val;
	int bank = 0, upper;

	guard(ch45x_awake)(ch);

	if (ch45x_pins_driven(ch) && (*mask & pins->inputs))
		bank = ch45x_pins_read_mixed(pins);
	else if (*mask & CH45X_IO_PINS)
		bank = ch45x_pins_read(ch);
	if (bank < 0)
		return bank;

	/* SEG pins are read from the chip. OC pins cannot be, so give their wanted levels. */
	if (ch->wiring.seg_inputs && (*mask >> CH45X_NR_IO))
		upper = ch45x_read(ch, 0, ch->chip->pins.read_segs);
	else
		upper = want[CH45X_OC_HIGH] << BITS_PER_BYTE | want[CH45X_OC];
	if (upper < 0)
		return upper;

	*bits &= ~*mask;
	*bits |= (upper << CH45X_NR_IO | bank) & *mask;

	return 0;
}

static int ch45x_pins_get(struct gpio_chip *gc, unsigned int line)
{
	unsigned long mask = BIT(line), bits = 0;
	int ret;

	ret = ch45x_pins_get_multiple(gc, &mask, &bits);
	if (ret)
		return ret;

	return !!bits;
}

/* CH45X_SET_RESULT is int, or void on the kernels in which setting a line cannot fail. */
static CH45X_SET_RESULT ch45x_pins_set_multiple(struct gpio_chip *gc, unsigned long *mask,
						unsigned long *bits)
{
	struct ch45x_pins *pins = to_ch45x_pins(gc);
	struct ch45x *ch = pins->ch;
	int ret = 0;

	guard(ch45x_awake)(ch);

	/*
	 * A user can set a line without ever asking for a direction. We may then never have
	 * written the bank's register. Read the pins first, so that the others keep their levels.
	 */
	if ((*mask & CH45X_IO_PINS) && !(ch->chips[0].want.valid & BIT(ch->chip->pins.latch)))
		ret = ch45x_pins_copy_to_latch(ch);
	if (ret < 0)
		return (CH45X_SET_RESULT)ret;

	/* From now on, nobody else may turn the bank round. */
	pins->in_use |= *mask & CH45X_IO_PINS;
	ch45x_pins_want_levels(ch, *mask, *bits);

	return (CH45X_SET_RESULT)ch45x_sync(ch);
}

static CH45X_SET_RESULT ch45x_pins_set(struct gpio_chip *gc, unsigned int line, int level)
{
	unsigned long mask = BIT(line), bits = level ? mask : 0;

	return ch45x_pins_set_multiple(gc, &mask, &bits);
}

/* If one of the OC pins carries the chip's interrupt, it is not a GPIO. */
static int ch45x_pins_init_valid_mask(struct gpio_chip *gc, unsigned long *valid,
				      unsigned int nr_lines)
{
	struct ch45x_pins *pins = to_ch45x_pins(gc);

	/* The OC pins are the chip's DIG lines, so one mask serves for both. */
	*valid &= ~((unsigned long)pins->ch->chip->irq_line.digs << CH45X_NR_IO);

	return 0;
}

/* Linux 6.12 refuses a line that is not valid only if the chip has this callback. */
static int ch45x_pins_request(struct gpio_chip *gc, unsigned int line)
{
	return 0;
}

/*
 * Register the gpiochip until unbinding, and set @irqs to its interrupt controller or to NULL.
 * The panel's lock must not be held.
 */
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
	if (ch->wiring.irq_takes_line)
		pins->gc.init_valid_mask = ch45x_pins_init_valid_mask;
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

	/* The last boot, or wch,io-outputs, may have made the whole bank outputs. */
	scoped_guard(ch45x, ch)
		pins->outputs = ch45x_pins_driven(ch) ? CH45X_IO_PINS : 0;

	if (has_irqs) {
		ret = ch45x_pin_irqs_probe(pins);
		if (ret)
			return ret;
	}

	ret = devm_gpiochip_add_data(ch->dev, &pins->gc, pins);
	if (ret)
		return dev_err_probe(ch->dev, ret, "cannot register the gpiochip\n");

	*irqs = pins->irqs;
	if (!has_irqs)
		return 0;

	/* This is undone first, so that the interrupts stop while the lines still exist. */
	return ch45x_on_unbind(ch, ch45x_pin_irqs_remove, pins->irqs);
}
