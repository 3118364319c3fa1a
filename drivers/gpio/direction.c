// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set the direction of a GPIO line.
 *
 * Lines 0 to 7, the bank, share one direction in the chip. So a request is refused if it
 * would turn round a line that someone else uses. With wch,release-on-read both directions
 * can be mixed: the bank then drives, and stops only while an input is read.
 *
 * Lines from 8 on are the OC pins of a CH422 or CH423, which are only outputs, or the
 * SEG pins of a CH454, which are only inputs. wch,io-outputs lists the lines of the bank
 * that must never float, as they may drive a relay.
 *
 * A request edits the wanted state of the registers, and ch45x_sync() then sends that.
 * gpiolib calls us with no lock, so each operation takes the panel's, ch->lock, by a guard().
 * guard(ch45x_awake) also wakes a suspended chip for the time.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/lockdep.h>
#include <linux/pinctrl/pinconf-generic.h>

#include "pins.h"

/*
 * Log why a request for @line is refused, and return the error for that. @blockers is a mask
 * of the lines that are in the way, and @why is about the first of those; or it is 0, and @why
 * is about @line. A program that repeats its request does not fill the log.
 */
static int ch45x_pins_refuse(struct ch45x_pins *pins, unsigned int line, const char *why,
			     u8 blockers)
{
	bool repeated = why == pins->refusal && line == pins->refused_line;
	struct device *dev = pins->ch->dev;

	lockdep_assert_held(&pins->ch->lock);

	pins->refusal = why;
	pins->refused_line = line;

	if (!repeated && blockers)
		dev_err_ratelimited(dev, "line %u shares its direction with line %d, which %s\n",
				    line, ffs(blockers) - 1, why);
	else if (!repeated)
		dev_err_ratelimited(dev, "line %u %s\n", line, why);

	return blockers ? -EBUSY : -EINVAL;
}

/* The line's user has gone. The pin stays as it is, and no longer blocks other requests. */
void ch45x_pins_free(struct gpio_chip *gc, unsigned int line)
{
	struct ch45x_pins *pins = to_ch45x_pins(gc);

	guard(ch45x)(pins->ch);

	pins->in_use &= ~BIT(line);
	pins->open_drain &= ~BIT(line);
	pins->open_source &= ~BIT(line);

	/* A line of wch,io-outputs was an input only for this user. */
	if (pins->ch->wiring.io_outputs & BIT(line))
		pins->inputs &= ~BIT(line);
}

/*
 * Record a line's drive mode, and return 0 if the chip has that mode itself.
 *
 * A mode cannot be refused here. After an error gpiolib emulates open drain or open source,
 * by making the line an input to turn it off. So we refuse when the direction is set instead.
 */
int ch45x_pins_set_config(struct gpio_chip *gc, unsigned int line, unsigned long config)
{
	enum pin_config_param mode = pinconf_to_config_param(config);
	enum pin_config_param native = PIN_CONFIG_DRIVE_PUSH_PULL;
	struct ch45x_pins *pins = to_ch45x_pins(gc);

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

	if (line >= CH45X_NR_IO && pins->ch->wiring.oc_open_drain)
		native = PIN_CONFIG_DRIVE_OPEN_DRAIN;

	return mode == native ? 0 : -ENOTSUPP;
}

int ch45x_pins_get_direction(struct gpio_chip *gc, unsigned int line)
{
	struct ch45x_pins *pins = to_ch45x_pins(gc);
	bool input;

	guard(ch45x)(pins->ch);

	if (line < CH45X_NR_IO)
		input = !ch45x_pins_driven(pins->ch) || (pins->inputs & BIT(line));
	else
		input = pins->ch->wiring.seg_inputs;

	return input ? GPIO_LINE_DIRECTION_IN : GPIO_LINE_DIRECTION_OUT;
}

/* Check a request for an OC pin, and get the chip ready for it. */
static int ch45x_pins_prepare_oc(struct ch45x_pins *pins, unsigned int line, bool output)
{
	bool open_drain = pins->open_drain & BIT(line);
	struct ch45x *ch = pins->ch;
	int ret;

	lockdep_assert_held(&ch->lock);

	if (pins->open_source & BIT(line))
		return ch45x_pins_refuse(pins, line, "is an OC pin, so not open source", 0);
	if (open_drain && !ch->wiring.oc_open_drain)
		return ch45x_pins_refuse(pins, line, "needs wch,oc-open-drain for that", 0);
	if (!output && !open_drain)
		return ch45x_pins_refuse(pins, line, "is an OC pin, so not an input", 0);

	if (ch->wiring.oc_open_drain) {
		/* The pin is open drain even if its user has not asked for that. */
		pins->open_drain |= BIT(line);

		/* Open drain is a bit of the SYSTEM register, which may not have been written. */
		ret = ch45x_pins_init_system(pins);
		if (ret)
			return ret;
	}

	/* Send the pin's register from now on. Its other pins get their wch,oc-initial levels. */
	ch->chips[0].want.valid |= BIT(CH45X_OC + (line - CH45X_NR_IO) / BITS_PER_BYTE);

	return 0;
}

/* Refuse a request for a line of the bank if it would disturb another line. */
static int ch45x_pins_check_bank(struct ch45x_pins *pins, unsigned int line, bool output)
{
	const struct ch45x_wiring *w = &pins->ch->wiring;
	u8 others = (pins->in_use | pins->irq_lines) & ~BIT(line);
	bool driven = ch45x_pins_driven(pins->ch);
	/* gpiolib will switch these lines by changing their direction, which turns all eight. */
	u8 emulated = pins->open_drain | pins->open_source;

	lockdep_assert_held(&pins->ch->lock);

	/* Directions can be mixed. But beside an output, an input is driven high between reads. */
	if (w->release_on_read) {
		if (pins->open_source & BIT(line))
			return ch45x_pins_refuse(pins, line, "idles high, so not open source", 0);
		return 0;
	}

	if (w->io_outputs && (!output || (emulated & BIT(line))))
		return ch45x_pins_refuse(pins, line,
					 "is in wch,io-outputs (see wch,release-on-read)",
					 w->io_outputs);
	if (others & emulated)
		return ch45x_pins_refuse(pins, line, "is open drain or open source",
					 others & emulated);
	if (others && (output != driven || (emulated & BIT(line))))
		return ch45x_pins_refuse(pins, line, driven ?
					 "is in use as an output (see wch,release-on-read)" :
					 "is in use as an input (see wch,release-on-read)",
					 others);

	return 0;
}

/* Check a request for a line of the bank, and get the chip ready for it. */
static int ch45x_pins_prepare_bank(struct ch45x_pins *pins, unsigned int line, bool output)
{
	int levels, ret;

	lockdep_assert_held(&pins->ch->lock);

	ret = ch45x_pins_check_bank(pins, line, output);
	if (ret)
		return ret;

	/* Before the first input, find out whether the last boot left the bank driving. */
	if (!output)
		return ch45x_pins_init_system(pins);
	if (ch45x_pins_driven(pins->ch))
		return 0;

	/* The other pins are about to be driven too. Start from the levels that they have. */
	levels = ch45x_pins_copy_to_latch(pins->ch);

	return levels < 0 ? levels : 0;
}

/* Edit the wanted state so that a line of the bank is an input. */
static void ch45x_pins_want_input(struct ch45x_pins *pins, unsigned int line)
{
	struct ch45x *ch = pins->ch;

	lockdep_assert_held(&ch->lock);

	if (!ch45x_pins_driven(ch) || !ch->wiring.release_on_read) {
		ch45x_pins_want_driven(ch, false);
		return;
	}

	/*
	 * The bank goes on driving. Drive the input high, as its pull-up would. But a line in
	 * wch,io-outputs may drive a relay: that keeps its level, unless it is open drain.
	 */
	pins->inputs |= BIT(line);
	if (!(ch->wiring.io_outputs & BIT(line)) || (pins->open_drain & BIT(line)))
		ch45x_pins_want_levels(ch, BIT(line), BIT(line));
}

/* Edit the wanted state so that a line of the bank, or an OC pin, is an output. */
static void ch45x_pins_want_output(struct ch45x_pins *pins, unsigned int line, bool high)
{
	struct ch45x *ch = pins->ch;

	lockdep_assert_held(&ch->lock);

	if (line < CH45X_NR_IO && !ch45x_pins_driven(ch)) {
		/* Any other line in use is an input by wch,release-on-read. Set those high. */
		pins->inputs = pins->in_use;
		ch45x_pins_want_levels(ch, pins->inputs, pins->inputs);
		ch45x_pins_want_driven(ch, true);
	}

	pins->inputs &= ~BIT(line);
	ch45x_pins_want_levels(ch, BIT(line), high ? BIT(line) : 0);
}

/* Make @line an input, or an output at the level @high. */
static int ch45x_pins_set_direction(struct gpio_chip *gc, unsigned int line, bool output, bool high)
{
	struct ch45x_pins *pins = to_ch45x_pins(gc);
	struct ch45x *ch = pins->ch;
	struct ch45x_regs old_want;
	u8 old_inputs;
	int ret;

	guard(ch45x_awake)(ch);

	if (line >= CH45X_NR_IO && ch->wiring.seg_inputs) {
		if (output || ((pins->open_drain | pins->open_source) & BIT(line)))
			return ch45x_pins_refuse(pins, line, "is a SEG pin, so not an output", 0);
		return 0;
	}

	if (line < CH45X_NR_IO)
		ret = ch45x_pins_prepare_bank(pins, line, output);
	else
		ret = ch45x_pins_prepare_oc(pins, line, output);
	if (ret)
		return ret;

	old_want = ch->chips[0].want;
	old_inputs = pins->inputs;

	/* An OC pin is an "input" only if it is open drain, and that means to set it high. */
	if (output || line >= CH45X_NR_IO)
		ch45x_pins_want_output(pins, line, high || !output);
	else
		ch45x_pins_want_input(pins, line);

	ret = ch45x_sync(ch);
	if (ret) {
		/* Undo the new direction and level, so that no later refresh sends them. */
		ch->chips[0].want = old_want;
		pins->inputs = old_inputs;
		return ret;
	}

	pins->refusal = NULL;
	pins->in_use |= BIT(line) & CH45X_IO_PINS;

	/* Warn when the bank stops driving, if any other line had been made an output. */
	if (ch45x_pins_driven(ch)) {
		pins->outputs |= BIT(line) & CH45X_IO_PINS;
	} else {
		if (pins->outputs & ~BIT(line))
			ch45x_pins_warn_floating(pins);
		pins->outputs = 0;
	}

	return 0;
}

int ch45x_pins_direction_input(struct gpio_chip *gc, unsigned int line)
{
	return ch45x_pins_set_direction(gc, line, false, false);
}

int ch45x_pins_direction_output(struct gpio_chip *gc, unsigned int line, int level)
{
	return ch45x_pins_set_direction(gc, line, true, level);
}
