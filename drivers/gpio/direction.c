// SPDX-License-Identifier: GPL-2.0-only
/* Who has which line, and in which direction: no request may move a pin that it does not name. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/pinctrl/pinconf-generic.h>

#include "pins.h"

/* A program that keeps asking is told once. @other is a mask of the lines in the way. */
static int ch45x_pins_refuse(struct ch45x_pins *pins, unsigned int line, const char *why, u8 other)
{
	struct device *dev = pins->ch->dev;

	if (why == pins->refusal && line == pins->refused)
		goto out;

	if (other)
		dev_err_ratelimited(dev, "line %u shares its direction with line %d, which %s\n",
				    line, ffs(other) - 1, why);
	else
		dev_err_ratelimited(dev, "line %u %s\n", line, why);

	pins->refusal = why;
	pins->refused = line;
out:
	return other ? -EBUSY : -EINVAL;
}

static void ch45x_pins_warn_floating(struct ch45x_pins *pins)
{
	if (!pins->warned)
		dev_warn(pins->ch->dev,
			 "lines 0 to 7 are now all inputs, so outputs among them float: wch,io-outputs prevents this\n");

	pins->warned = true;
}

void ch45x_pins_want_driven(struct ch45x *ch, bool driven)
{
	ch45x_set_system(ch, 0, ch->chip->system.drive, driven);
	ch45x_set_system(ch, 0, ch->chip->system.open_drain, ch->wiring.oc_open_drain);
	ch45x_set_system(ch, 0, ch->chip->system.interrupt, ch->wiring.irq_takes_line);
}

void ch45x_pins_want_levels(struct ch45x *ch, unsigned long mask, unsigned long levels)
{
	if (mask & CH45X_IO_PINS)
		ch45x_update(ch, 0, ch->chip->pins.latch, mask, levels);
	if (ch->chip->pins.nr_oc)
		ch45x_update_oc(ch, mask >> CH45X_NR_IO, levels >> CH45X_NR_IO);
}

/* Want the latch to hold the levels that the pins have, and return them. */
int ch45x_pins_copy_to_latch(struct ch45x *ch)
{
	int levels = ch45x_read(ch, 0, ch->chip->pins.read);

	if (levels >= 0)
		ch45x_pins_want_levels(ch, CH45X_IO_PINS, levels);

	return levels;
}

/*
 * An expander does not tell whether its bank drives, and has to be told before it
 * can read or be open drain. Pins that move when it lets go were outputs, or
 * inputs that changed just then: only some boards can bear driving those.
 */
int ch45x_pins_init_system(struct ch45x_pins *pins)
{
	struct ch45x *ch = pins->ch;
	int before, after;

	if (ch->chips[0].want.valid & BIT(CH45X_SYSTEM))
		return 0;

	before = ch45x_pins_copy_to_latch(ch);
	if (before < 0)
		return before;

	ch45x_pins_want_driven(ch, false);
	after = ch45x_sync(ch) ?: ch45x_read(ch, 0, ch->chip->pins.read);
	if (after == before)
		return 0;

	if (ch->wiring.release_on_read)
		ch45x_pins_want_driven(ch, true);
	else
		ch45x_pins_warn_floating(pins);

	return min(after, 0);
}

/* The two-way pins that gpiolib flips between input and output, with all eight following */
static u8 ch45x_pins_emulated(struct ch45x_pins *pins)
{
	return pins->ch->wiring.release_on_read ? 0 :
	       (pins->open_drain | pins->open_source) & CH45X_IO_PINS;
}

void ch45x_pins_free(struct gpio_chip *gc, unsigned int line)
{
	struct ch45x_pins *pins = gpiochip_get_data(gc);

	guard(ch45x)(pins->ch);

	pins->directed &= ~BIT(line);
	pins->inputs &= ~(BIT(line) & pins->ch->wiring.io_outputs);
	pins->open_drain &= ~BIT(line);
	pins->open_source &= ~BIT(line);
}

/*
 * Whatever this returns, gpiolib goes on, and later turns the line off by
 * asking for an input. So the mode is noted, and judged with the direction.
 */
int ch45x_pins_set_config(struct gpio_chip *gc, unsigned int line, unsigned long config)
{
	enum pin_config_param mode = pinconf_to_config_param(config);
	struct ch45x_pins *pins = gpiochip_get_data(gc);
	bool open_drain = line >= CH45X_NR_IO && pins->ch->wiring.oc_open_drain;

	if (mode != PIN_CONFIG_DRIVE_OPEN_DRAIN && mode != PIN_CONFIG_DRIVE_OPEN_SOURCE &&
	    mode != PIN_CONFIG_DRIVE_PUSH_PULL)
		return -ENOTSUPP;

	guard(ch45x)(pins->ch);

	pins->open_drain &= ~BIT(line);
	pins->open_source &= ~BIT(line);
	if (mode == PIN_CONFIG_DRIVE_OPEN_DRAIN)
		pins->open_drain |= BIT(line);
	if (mode == PIN_CONFIG_DRIVE_OPEN_SOURCE)
		pins->open_source |= BIT(line);

	return mode == (open_drain ? PIN_CONFIG_DRIVE_OPEN_DRAIN : PIN_CONFIG_DRIVE_PUSH_PULL) ?
	       0 : -ENOTSUPP;
}

int ch45x_pins_get_direction(struct gpio_chip *gc, unsigned int line)
{
	struct ch45x_pins *pins = gpiochip_get_data(gc);

	guard(ch45x)(pins->ch);

	if (line < CH45X_NR_IO ? !ch45x_pins_driven(pins->ch) || pins->inputs & BIT(line) :
				 pins->ch->wiring.seg_inputs)
		return GPIO_LINE_DIRECTION_IN;

	return GPIO_LINE_DIRECTION_OUT;
}

static int ch45x_pins_check_oc(struct ch45x_pins *pins, unsigned int line, bool output)
{
	bool open_drain = pins->open_drain & BIT(line);

	if (pins->open_source & BIT(line))
		return ch45x_pins_refuse(pins, line, "is an OC pin, so not open source", 0);
	if (open_drain && !pins->ch->wiring.oc_open_drain)
		return ch45x_pins_refuse(pins, line, "needs wch,oc-open-drain for that", 0);
	if (!output && !open_drain)
		return ch45x_pins_refuse(pins, line, "is an OC pin, so not an input", 0);

	return 0;
}

/* Refuse what cannot be done, and what could not be undone. */
static int ch45x_pins_check_io(struct ch45x_pins *pins, unsigned int line, bool output)
{
	const struct ch45x_wiring *w = &pins->ch->wiring;
	bool emulated = ch45x_pins_emulated(pins) & BIT(line);
	bool driven = ch45x_pins_driven(pins->ch);
	u8 others = (pins->directed | pins->watched) & ~BIT(line);

	if (w->release_on_read && pins->open_source & BIT(line))
		return ch45x_pins_refuse(pins, line, "idles high, so not open source", 0);
	if (w->release_on_read)
		return 0;

	if ((emulated || !output) && w->io_outputs)
		return ch45x_pins_refuse(pins, line,
					 "is in wch,io-outputs (see wch,release-on-read)",
					 w->io_outputs);
	if (others & ch45x_pins_emulated(pins))
		return ch45x_pins_refuse(pins, line, "is open drain or open source",
					 others & ch45x_pins_emulated(pins));
	if (others && (emulated || output != driven))
		return ch45x_pins_refuse(pins, line, driven ?
					 "is in use as an output (see wch,release-on-read)" :
					 "is in use as an input (see wch,release-on-read)",
					 others);

	return 0;
}

static void ch45x_pins_want_input(struct ch45x_pins *pins, unsigned int line)
{
	struct ch45x *ch = pins->ch;

	if (!ch45x_pins_driven(ch) || !ch->wiring.release_on_read) {
		ch45x_pins_want_driven(ch, false);
		return;
	}

	/* Between reads it is high, which is nearest to its pull-up; but a relay is only read. */
	pins->inputs |= BIT(line);
	if (BIT(line) & (~ch->wiring.io_outputs | pins->open_drain))
		ch45x_pins_want_levels(ch, BIT(line), BIT(line));
}

static void ch45x_pins_want_output(struct ch45x_pins *pins, unsigned int line, bool high)
{
	struct ch45x *ch = pins->ch;

	if (line < CH45X_NR_IO && !ch45x_pins_driven(ch)) {
		pins->inputs = pins->directed;
		ch45x_pins_want_levels(ch, pins->inputs, CH45X_IO_PINS);
		ch45x_pins_want_driven(ch, true);
	}

	pins->inputs &= ~BIT(line);
	ch45x_pins_want_levels(ch, BIT(line), high ? BIT(line) : 0);
}

/* Check a request, and find out what it must leave as it is. */
static int ch45x_pins_check(struct ch45x_pins *pins, unsigned int line, bool output)
{
	struct ch45x *ch = pins->ch;
	int ret;

	if (line >= CH45X_NR_IO) {
		ret = ch45x_pins_check_oc(pins, line, output);
		if (!ret && ch->wiring.oc_open_drain) {
			/* A user that took the line as it was has not told its mode. */
			pins->open_drain |= BIT(line);
			ret = ch45x_pins_init_system(pins);
		}
		/* Its register is wanted from now on, with the levels that it is taken to have. */
		if (!ret)
			ch->chips[0].want.valid |= BIT(CH45X_OC + line / BITS_PER_BYTE - 1);

		return ret;
	}

	ret = ch45x_pins_check_io(pins, line, output);
	if (ret || !output)
		return ret ?: ch45x_pins_init_system(pins);

	/* The other pins are about to be driven too, at the levels that they have. */
	return ch45x_pins_driven(ch) ? 0 : min(ch45x_pins_copy_to_latch(ch), 0);
}

/* A request that fails is undone, so that no later refresh carries it out. */
static int ch45x_pins_direct(struct gpio_chip *gc, unsigned int line, bool output, bool high)
{
	struct ch45x_pins *pins = gpiochip_get_data(gc);
	struct ch45x *ch = pins->ch;
	struct ch45x_regs want;
	u8 inputs;
	int ret;

	guard(ch45x_awake)(ch);

	if (line >= CH45X_NR_IO && ch->wiring.seg_inputs)
		return output || (pins->open_drain | pins->open_source) & BIT(line) ?
		       ch45x_pins_refuse(pins, line, "is a SEG pin, so not an output", 0) : 0;

	ret = ch45x_pins_check(pins, line, output);
	if (ret)
		return ret;

	want = ch->chips[0].want;
	inputs = pins->inputs;

	if (output || line >= CH45X_NR_IO)
		ch45x_pins_want_output(pins, line, high || !output);
	else
		ch45x_pins_want_input(pins, line);

	ret = ch45x_sync(ch);
	if (ret) {
		ch->chips[0].want = want;
		pins->inputs = inputs;
		return ret;
	}

	pins->refusal = NULL;
	pins->directed |= BIT(line) & CH45X_IO_PINS;
	if (ch45x_pins_driven(ch)) {
		pins->outputs |= BIT(line);
	} else {
		if (pins->outputs & ~BIT(line))
			ch45x_pins_warn_floating(pins);
		pins->outputs = 0;
	}

	return 0;
}

int ch45x_pins_direction_input(struct gpio_chip *gc, unsigned int line)
{
	return ch45x_pins_direct(gc, line, false, false);
}

int ch45x_pins_direction_output(struct gpio_chip *gc, unsigned int line, int level)
{
	return ch45x_pins_direct(gc, line, true, level);
}
