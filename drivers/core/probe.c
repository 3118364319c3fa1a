// SPDX-License-Identifier: GPL-2.0-only
/* Bring a panel up: its wiring, its power, a first state, then each function that it asks for. */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/kernel.h>

#include "../functions/functions.h"
#include "panel.h"

#define CH45X_LMTC_MA		30	/* for each segment */
#define CH45X_DIG_MAX_MA	180

/* Want every line that is scanned to be blank, and the display on. */
static void ch45x_want_lights(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned int dig, scanned = chip->write[CH45X_DISPLAY] ? w->scan_limit : CH45X_DIGS;
	u8 blank = w->invert ? 0xff : 0;

	for (dig = 0; dig < scanned; dig++) {
		if (chip->write[CH45X_SEG + dig])
			ch45x_update_all(ch, CH45X_SEG + dig, 0xff, blank);
		if (w->uses_xsg)
			ch45x_update_all(ch, CH45X_XSG + dig, 0xff, blank);
	}

	/* With XSG scanned and DIG7 not, that pin drives a 17th segment, wired or not. */
	if (w->uses_xsg)
		ch45x_update_all(ch, CH45X_SEG + CH45X_DIGS - 1, 0xff, blank);
	if (w->uses_xsg)
		ch45x_update_all(ch, CH45X_SYSTEM, chip->system.drive, 0xff);

	/* These are a CH422's digit lines, which must be off when it is not scanning. */
	if (chip->write[CH45X_OC])
		ch45x_update_all(ch, CH45X_OC, CH45X_OC_PINS, 0xff);

	/* One limit for a whole cascade, or its chips would differ in brightness */
	if (chip->write[CH45X_DISPLAY]) {
		ch45x_update_all(ch, CH45X_DISPLAY, CH45X_DISPLAY_LIMIT,
				 FIELD_PREP(CH45X_DISPLAY_LIMIT, w->scan_limit % CH45X_DIGS));
		ch45x_update_all(ch, CH45X_FLASH, 0xff, 0);
		if (w->current_limit || !chip->lacks_aux)
			ch45x_update_all(ch, CH45X_AUX, CH45X_AUX_LMTC, w->current_limit ? 0xff : 0);
	}

	ch45x_update_all(ch, CH45X_SYSTEM, chip->system.digits_high, w->digits_high ? 0xff : 0);
	ch45x_want_brightness(ch, w->brightness);
}

/*
 * Where the two-way pins are known to be outputs, want them at the levels that
 * they have. A CH454 tells, and its SYSTEM has to be written; a CH422 does not.
 */
static int ch45x_adopt_pins(struct ch45x *ch)
{
	const struct ch45x_system_bits *bits = &ch->chip->system;
	u8 outputs = bits->pins | bits->drive;
	int system = 0, levels;

	if (ch->chip->read_back) {
		system = ch45x_read(ch, 0, ch->chip->write[CH45X_SYSTEM]);
		if (system < 0)
			return system;

		ch45x_update(ch, 0, CH45X_SYSTEM, bits->pins, 0xff);
	}

	if ((system & outputs) != outputs && !ch->wiring.io_outputs)
		return 0;

	levels = ch45x_read(ch, 0, ch->chip->read_pins);
	if (levels < 0)
		return levels;

	ch45x_update(ch, 0, ch->chip->latch, 0xff, levels);
	ch45x_update(ch, 0, CH45X_SYSTEM, outputs | (ch->wiring.oc_open_drain ? bits->open_drain : 0),
		     0xff);

	return 0;
}

static int ch45x_first_sync(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	int ret;

	guard(ch45x)(ch);

	if (ch->wiring.pins) {
		ret = ch45x_adopt_pins(ch);
		if (ret)
			return ret;
	}

	/*
	 * This also disarms a watchdog left running by the last boot. A CH422 is
	 * left alone: its SYSTEM cannot be read, and may be holding outputs.
	 */
	if (chip->system.keys)
		ch45x_update_all(ch, CH45X_SYSTEM, chip->system.keys | chip->system.watchdog, 0);

	if (ch->wiring.scan_limit)
		ch45x_want_lights(ch);

	ch45x_forget(ch);

	return ch45x_sync(ch);
}

static int ch45x_add_functions(struct ch45x *ch)
{
	const struct ch45x_wiring *w = &ch->wiring;
	const struct {
		bool wanted;
		const char *needs;
		int (*probe)(struct ch45x *ch);
	} functions[] = {
		{ w->nr_digits || w->matrix.across, "LEDS_CLASS", ch45x_display_probe },
		{ w->nr_leds, "LEDS_CLASS", ch45x_leds_probe },
		{ w->key_chips, "INPUT_MATRIXKMAP",
		  IS_ENABLED(CONFIG_INPUT_MATRIXKMAP) ? ch45x_keypad_probe : NULL },
		{ w->watchdog, "WATCHDOG_CORE",
		  IS_ENABLED(CONFIG_WATCHDOG_CORE) ? ch45x_watchdog_probe : NULL },
		{ w->pins, "GPIOLIB", IS_ENABLED(CONFIG_GPIOLIB) ? ch45x_gpiochip_probe : NULL },
	};
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(functions) && !ret; i++) {
		if (!functions[i].wanted)
			continue;

		if (functions[i].probe)
			ret = functions[i].probe(ch);
		else
			dev_warn(ch->dev, "a function is left out, as the kernel lacks CONFIG_%s\n",
				 functions[i].needs);
	}

	return ret;
}

/* Wirings that the chip can have, and that are seldom meant */
static void ch45x_advise(struct ch45x *ch)
{
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned int needed = DIV_ROUND_UP((w->uses_xsg ? 2 : 1) * CH45X_SEGS * CH45X_LMTC_MA,
					   CH45X_DIG_MAX_MA);

	if (!w->scan_limit && !w->key_chips && !w->pins && !w->watchdog)
		dev_warn(ch->dev, "the node asks for nothing: add wch,digits or wch,matrix%s%s\n",
			 ch->chip->read_key ? ", or linux,keymap" : "",
			 ch->chip->read_pins ? ", or gpio-controller" : "");

	if (w->current_limit && w->scan_limit && w->scan_limit < needed && !w->limit_given)
		dev_warn(ch->dev, "a DIG pin may carry more than it is rated for: set wch,scan-limit to %u or more\n",
			 needed);
}

int ch45x_probe(struct device *dev, const struct ch45x_chip *chip, struct ch45x_bus *bus)
{
	struct ch45x *ch;
	int ret;

	ch = devm_kzalloc(dev, sizeof(*ch), GFP_KERNEL);
	if (!ch)
		return -ENOMEM;

	ch->dev = dev;
	ch->chip = chip;
	ch->bus = bus;
	rt_mutex_init(&ch->lock);
	dev_set_drvdata(dev, ch);

	ret = ch45x_wiring_read(dev, chip, bus, &ch->wiring);
	if (ret)
		return ret;

	ch45x_advise(ch);
	bus->chain = ch->wiring.chain;
	bus->delay_ns = ch->wiring.clock_delay_ns;

	ret = ch45x_power_probe(ch);
	if (ret)
		return ret;

	ret = ch45x_detect(ch);
	if (ret)
		return ret;

	ret = ch45x_first_sync(ch);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set the chip up\n");

	ret = devm_add_action_or_reset(dev, ch45x_darken, ch);
	if (ret)
		return ret;

	ret = ch45x_add_functions(ch);
	if (ret)
		return ret;

	/* Last, so that it is the first to stop: it calls on the keypad. */
	return ch45x_refresh_start(ch);
}
