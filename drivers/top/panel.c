// SPDX-License-Identifier: GPL-2.0-only
/*
 * Probe, suspend, resume and shut down a panel, on whichever bus it is.
 *
 * A panel is the chips of one firmware node. Its functions are the display, LEDs, keypad,
 * GPIOs and watchdog that the node asks for. There is no remove(): devm undoes each step of
 * probe, in the reverse order. The driver core calls all this without the panel's lock.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/kernel.h>

#include "../debugfs/api.h"
#include "../display/api.h"
#include "../gpio/api.h"
#include "../keys/api.h"
#include "../leds/leds.h"
#include "../port/port.h"
#include "../power/power.h"
#include "../power/supply.h"
#include "../sysfs/api.h"
#include "../watchdog/api.h"
#include "../wiring/read.h"
#include "top.h"

/* A panel, and those of its functions that take part in suspend. Each is NULL if it is absent. */
struct ch45x_panel {
	struct ch45x ch;
	struct ch45x_display *display;
	struct ch45x_keypad *keypad;
	struct ch45x_pin_irqs *pin_irqs;
};

/* These two are constant NULL if their code is not built, so that calls to it are dropped. */
static struct ch45x_keypad *ch45x_keypad_of(struct ch45x *ch)
{
	return IS_ENABLED(CONFIG_INPUT_MATRIXKMAP) ?
	       container_of(ch, struct ch45x_panel, ch)->keypad : NULL;
}

static struct ch45x_pin_irqs *ch45x_pin_irqs_of(struct ch45x *ch)
{
	return IS_ENABLED(CONFIG_GPIOLIB_IRQCHIP) ?
	       container_of(ch, struct ch45x_panel, ch)->pin_irqs : NULL;
}

/* Bring the chips into a known state: dark, and with GPIO outputs as the last boot set them. */
static int ch45x_first_sync(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	int ret;

	guard(ch45x)(ch);

	if (ch->wiring.pins) {
		ret = ch45x_pins_prepare(ch);
		if (ret)
			return ret;
	}

	/*
	 * Stop the key scan, and a watchdog left running by the last boot; and say whether a
	 * display pin carries the interrupt. But a CH422 or CH423, which has no keys or watchdog,
	 * keeps the direction of its GPIOs in the same register. That one is not touched.
	 */
	if (!chip->pins.nr_io || chip->reads_back) {
		ch45x_set_system_all(ch, chip->system.keys | chip->system.watchdog, false);
		ch45x_set_system_all(ch, chip->system.interrupt, ch->wiring.irq_takes_line);
	}

	/* The scan limit is 0 only if the panel lights nothing at all. */
	if (ch->wiring.scan_limit)
		ch45x_scan_prepare(ch);

	/* Send every register that has been edited so far, and no other. */
	ch45x_invalidate(ch);

	return ch45x_sync(ch);
}

static void ch45x_warn_left_out(struct ch45x *ch, const char *option)
{
	dev_warn(ch->dev, "a function is left out, as the kernel lacks CONFIG_%s\n", option);
}

/* Register each function that the node asks for, and that the kernel can offer. */
static int ch45x_add_functions(struct ch45x_panel *panel)
{
	struct ch45x *ch = &panel->ch;
	const struct ch45x_wiring *w = &ch->wiring;
	int ret;

	if (!w->scan_limit && !w->key_chips && !w->pins && !w->watchdog)
		dev_warn(ch->dev, "the node asks for nothing: add wch,digits or wch,matrix%s%s\n",
			 ch->chip->keys.digs ? ", or linux,keymap" : "",
			 ch->chip->pins.nr_io ? ", or gpio-controller" : "");

	if (w->nr_digits || w->matrix.across) {
		ret = ch45x_display_probe(ch, ch45x_display_groups, &panel->display);
		if (ret)
			return ret;
	}

	if (w->nr_leds) {
		ret = ch45x_leds_probe(ch);
		if (ret)
			return ret;
	}

	if (w->key_chips && IS_ENABLED(CONFIG_INPUT_MATRIXKMAP)) {
		ret = ch45x_keypad_probe(ch, &panel->keypad);
		if (ret)
			return ret;
	} else if (w->key_chips) {
		ch45x_warn_left_out(ch, "INPUT_MATRIXKMAP");
	}

	if (w->watchdog && IS_ENABLED(CONFIG_WATCHDOG_CORE)) {
		ret = ch45x_watchdog_probe(ch);
		if (ret)
			return ret;
	} else if (w->watchdog) {
		ch45x_warn_left_out(ch, "WATCHDOG_CORE");
	}

	if (w->pin_irqs && !IS_ENABLED(CONFIG_GPIOLIB_IRQCHIP))
		ch45x_warn_left_out(ch, "GPIOLIB_IRQCHIP");

	if (w->pins && IS_ENABLED(CONFIG_GPIOLIB)) {
		ret = ch45x_gpiochip_probe(ch, &panel->pin_irqs);
		if (ret)
			return ret;
	} else if (w->pins) {
		ch45x_warn_left_out(ch, "GPIOLIB");
	}

	return ch45x_debugfs_probe(ch);
}

/* Set up the panel of @dev. If @bus is an error pointer, only return that error. */
int ch45x_probe(struct device *dev, const struct ch45x_chip *chip, struct ch45x_bus *bus)
{
	struct ch45x_panel *panel;
	struct ch45x *ch;
	int ret;

	if (IS_ERR(bus))
		return PTR_ERR(bus);

	panel = devm_kzalloc(dev, sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;

	ch = &panel->ch;
	ch->dev = dev;
	ch->chip = chip;
	ch->bus = bus;
	ch->port = chip->four_wire ? &ch45x_4wire_port : &ch45x_2wire_port;
	dev_set_drvdata(dev, ch);

	ret = ch45x_wiring_read(dev, chip, bus, &ch->wiring);
	if (ret)
		return ret;

	ret = ch45x_core_init(ch);
	if (ret)
		return ret;

	ret = ch45x_power_probe(ch);
	if (ret)
		return ret;

	if (ch->port->detect) {
		ret = ch->port->detect(ch);
		if (ret)
			return ret;
	}

	ret = ch45x_first_sync(ch);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set the chip up\n");

	/* The chips answer. At unbinding, darken them after the functions have gone. */
	ret = ch45x_on_unbind(ch, ch45x_power_remove, ch);
	if (ret)
		return ret;

	ret = ch45x_add_functions(panel);
	if (ret)
		return ret;

	/*
	 * The refresh sends all registers again from time to time, and then calls into the
	 * functions. It starts last, so that it is the first to stop.
	 */
	return ch45x_refresh_start(ch);
}

/*
 * Disarm the watchdog before the system reboots or powers off, and go dark unless the node has
 * retain-state-shutdown. The keys neither wake nor scan, and the chips do not sleep. After this,
 * only GPIO requests reach the bus.
 */
void ch45x_shutdown(struct device *dev)
{
	struct ch45x *ch = dev_get_drvdata(dev);
	struct ch45x_panel *panel = container_of(ch, struct ch45x_panel, ch);
	u8 keep_on = 0;

	if (ch45x_keypad_of(ch))
		ch45x_keypad_suspend(ch45x_keypad_of(ch), false);

	if (ch->wiring.retain_at_shutdown) {
		keep_on = ch->chip->system.display | ch->chip->system.display_upper;
		if (panel->display)
			ch45x_display_end_blink(panel->display);
	}

	ch45x_power_suspend(ch, keep_on, false);
}

/*
 * Go dark, and put the chips to sleep. But if keys are to wake the system, the chips stay
 * awake: a sleeping chip notices only some of its keys, and a CH451 must stop its scan to sleep.
 */
static int ch45x_suspend(struct device *dev)
{
	struct ch45x *ch = dev_get_drvdata(dev);
	bool keys_wake = false;

	if (ch45x_keypad_of(ch))
		keys_wake = ch45x_keypad_suspend(ch45x_keypad_of(ch), device_may_wakeup(dev));
	if (ch45x_pin_irqs_of(ch))
		ch45x_pin_irqs_suspend(ch45x_pin_irqs_of(ch));

	ch45x_power_suspend(ch, keys_wake ? ch->chip->system.keys : 0, !keys_wake);

	/* This drops one use of the supply. For GPIOs or a watchdog, power/hold.c has another. */
	if (!keys_wake)
		ch45x_supply_off(ch);

	return 0;
}

/* Resume the functions even after an error, as a later refresh may bring the chips back. */
static int ch45x_resume(struct device *dev)
{
	struct ch45x *ch = dev_get_drvdata(dev);
	struct ch45x_panel *panel = container_of(ch, struct ch45x_panel, ch);
	int ret = ch45x_power_resume(ch);

	if (panel->display)
		ch45x_display_resume(panel->display);
	if (ch45x_keypad_of(ch))
		ch45x_keypad_resume(ch45x_keypad_of(ch));
	if (ch45x_pin_irqs_of(ch))
		ch45x_pin_irqs_resume(ch45x_pin_irqs_of(ch));

	return ret;
}

DEFINE_SIMPLE_DEV_PM_OPS(ch45x_pm_ops, ch45x_suspend, ch45x_resume);
