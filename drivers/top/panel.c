// SPDX-License-Identifier: GPL-2.0-only
/* The order in which a panel comes up, suspends and goes down. Every probe is undone by devm. */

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

struct ch45x_panel {
	struct ch45x ch;
	struct ch45x_display *display;
	struct ch45x_keypad *keypad;
	struct ch45x_pin_irqs *pin_irqs;
};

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

static int ch45x_first_sync(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	int ret;

	guard(ch45x)(ch);

	ret = ch->wiring.pins ? ch45x_pins_prepare(ch) : 0;
	if (ret)
		return ret;

	/*
	 * This also disarms a watchdog left running by the last boot. A SYSTEM
	 * that may be holding outputs, and cannot be read, is left alone.
	 */
	if (!chip->pins.nr_io || chip->reads_back) {
		ch45x_set_system_all(ch, chip->system.keys | chip->system.watchdog, false);
		ch45x_set_system_all(ch, chip->system.interrupt, ch->wiring.irq_takes_line);
	}

	if (ch->wiring.scan_limit)
		ch45x_scan_prepare(ch);

	ch45x_invalidate(ch);

	return ch45x_sync(ch);
}

static int ch45x_left_out(struct ch45x *ch, const char *option)
{
	dev_warn(ch->dev, "a function is left out, as the kernel lacks CONFIG_%s\n", option);

	return 0;
}

static int ch45x_add_functions(struct ch45x_panel *panel)
{
	struct ch45x *ch = &panel->ch;
	const struct ch45x_wiring *w = &ch->wiring;
	int ret = 0;

	if (!w->scan_limit && !w->key_chips && !w->pins && !w->watchdog)
		dev_warn(ch->dev, "the node asks for nothing: add wch,digits or wch,matrix%s%s\n",
			 ch->chip->keys.digs ? ", or linux,keymap" : "",
			 ch->chip->pins.nr_io ? ", or gpio-controller" : "");

	if (w->nr_digits || w->matrix.across)
		ret = ch45x_display_probe(ch, ch45x_display_groups, &panel->display);
	if (!ret && w->nr_leds)
		ret = ch45x_leds_probe(ch);
	if (!ret && w->key_chips)
		ret = IS_ENABLED(CONFIG_INPUT_MATRIXKMAP) ? ch45x_keypad_probe(ch, &panel->keypad) :
							    ch45x_left_out(ch, "INPUT_MATRIXKMAP");
	if (!ret && w->watchdog)
		ret = IS_ENABLED(CONFIG_WATCHDOG_CORE) ? ch45x_watchdog_probe(ch) :
							 ch45x_left_out(ch, "WATCHDOG_CORE");
	if (!ret && w->pin_irqs && !IS_ENABLED(CONFIG_GPIOLIB_IRQCHIP))
		ret = ch45x_left_out(ch, "GPIOLIB_IRQCHIP");
	if (!ret && w->pins)
		ret = IS_ENABLED(CONFIG_GPIOLIB) ? ch45x_gpiochip_probe(ch, &panel->pin_irqs) :
						   ch45x_left_out(ch, "GPIOLIB");

	return ret ?: ch45x_debugfs_probe(ch);
}

/* @bus may be an error pointer. */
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

	ret = ch45x_wiring_read(dev, chip, bus, &ch->wiring) ?: ch45x_core_init(ch) ?:
	      ch45x_power_probe(ch);
	if (!ret && ch->port->detect)
		ret = ch->port->detect(ch);
	if (ret)
		return ret;

	ret = ch45x_first_sync(ch);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set the chip up\n");

	/* The refresh is last, so that it is the first to stop: it calls a function's hook. */
	return devm_add_action_or_reset(dev, ch45x_power_remove, ch) ?: ch45x_add_functions(panel) ?:
	       ch45x_refresh_start(ch);
}

void ch45x_shutdown(struct device *dev)
{
	struct ch45x *ch = dev_get_drvdata(dev);

	if (ch45x_keypad_of(ch))
		ch45x_keypad_suspend(ch45x_keypad_of(ch), false);

	ch45x_power_suspend(ch, false, false);
}

/*
 * A sleeping chip hears only the keys on SEG0 to SEG3, and a CH451 must stop
 * scanning to sleep, so a chip whose keys wake the system stays awake, and dark.
 */
static int ch45x_suspend(struct device *dev)
{
	struct ch45x *ch = dev_get_drvdata(dev);
	bool wakes = ch45x_keypad_of(ch) &&
		     ch45x_keypad_suspend(ch45x_keypad_of(ch), device_may_wakeup(dev));

	if (ch45x_pin_irqs_of(ch))
		ch45x_pin_irqs_suspend(ch45x_pin_irqs_of(ch));

	ch45x_power_suspend(ch, wakes, !wakes);

	/* The supply of GPIOs or a watchdog has a second hold on it. */
	if (!wakes)
		ch45x_supply_off(ch);

	return 0;
}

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
