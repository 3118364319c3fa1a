// SPDX-License-Identifier: GPL-2.0-only
/*
 * vcc-supply. A pin that is high while the supply is off is above the chip's
 * absolute maximum, so the lines go low first, and rise only with the power.
 */

#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include "panel.h"

/**
 * struct ch45x_hold - keeps a supply on for as long as its device exists, bound or not
 * @node: in ch45x_holds
 * @events: hears that the device has been removed
 * @dev: the device, with a reference
 * @vcc: its supply, enabled; NULL once the device has been removed
 */
struct ch45x_hold {
	struct list_head node;
	struct notifier_block events;
	struct device *dev;
	struct regulator *vcc;
};

static LIST_HEAD(ch45x_holds);
static DEFINE_MUTEX(ch45x_holds_lock);	/* protects the list */

static int ch45x_hold_event(struct notifier_block *events, unsigned long action, void *dev)
{
	struct ch45x_hold *hold = container_of(events, struct ch45x_hold, events);

	if (action == BUS_NOTIFY_REMOVED_DEVICE && dev == hold->dev && hold->vcc) {
		regulator_disable(hold->vcc);
		regulator_put(hold->vcc);
		WRITE_ONCE(hold->vcc, NULL);
	}

	return NOTIFY_DONE;
}

/* A supply that is still held is left on for good, and its regulator keeps the device. */
static void ch45x_hold_free(struct ch45x_hold *hold)
{
	bus_unregister_notifier(hold->dev->bus, &hold->events);
	if (!hold->vcc)
		put_device(hold->dev);
	list_del(&hold->node);
	kfree(hold);
}

static bool ch45x_supply_always_on(struct device *dev)
{
	struct fwnode_handle *supply = fwnode_find_reference(dev_fwnode(dev), "vcc-supply", 0);
	bool always_on = !IS_ERR(supply) && fwnode_property_present(supply, "regulator-always-on");

	if (!IS_ERR(supply))
		fwnode_handle_put(supply);

	return always_on;
}

/* Without power GPIOs drop, and each power-on pulses the reset that a watchdog is wired to. */
static int ch45x_supply_hold(struct device *dev)
{
	struct ch45x_hold *hold, *next;
	int ret;

	guard(mutex)(&ch45x_holds_lock);

	list_for_each_entry_safe(hold, next, &ch45x_holds, node) {
		if (!READ_ONCE(hold->vcc))
			ch45x_hold_free(hold);
		else if (hold->dev == dev)
			return 0;
	}

	hold = kzalloc(sizeof(*hold), GFP_KERNEL);
	if (!hold)
		return -ENOMEM;

	hold->vcc = regulator_get_optional(dev, "vcc");
	ret = PTR_ERR_OR_ZERO(hold->vcc) ?: regulator_enable(hold->vcc);
	if (ret) {
		if (!IS_ERR(hold->vcc))
			regulator_put(hold->vcc);
		kfree(hold);
		return ret;
	}

	hold->dev = get_device(dev);
	hold->events.notifier_call = ch45x_hold_event;
	list_add(&hold->node, &ch45x_holds);

	return bus_register_notifier(dev->bus, &hold->events);
}

void ch45x_supply_exit(void)
{
	struct ch45x_hold *hold, *next;

	list_for_each_entry_safe(hold, next, &ch45x_holds, node)
		ch45x_hold_free(hold);
}

static void ch45x_lower_lines(struct ch45x *ch, bool powered)
{
	if (ch->bus->ops->lower)
		ch->bus->ops->lower(ch->bus, powered);

	ch->cut = true;
}

static int ch45x_raise_lines(struct ch45x *ch)
{
	return ch->bus->ops->raise ? ch->bus->ops->raise(ch->bus) : 0;
}

/* The supply may be shared. It can go only while we do not hold it, and so leave the bus alone. */
static int ch45x_supply_event(struct notifier_block *events, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_PRE_DISABLE)
		ch45x_lower_lines(container_of(events, struct ch45x, vcc_events), true);

	return NOTIFY_OK;
}

/* Return 1 if the chip has only now got power. */
int ch45x_supply_on(struct ch45x *ch)
{
	int ret;

	if (!ch->vcc || ch->powered)
		return 0;

	ret = regulator_enable(ch->vcc);
	if (ret)
		return ret;

	ch->powered = true;
	if (!ch->cut)
		return 0;

	ch->cut = false;

	return ch45x_raise_lines(ch) ?: 1;
}

void ch45x_supply_off(void *panel)
{
	struct ch45x *ch = panel;

	if (ch->powered && !regulator_disable(ch->vcc))
		ch->powered = false;
}

/* Power the chip and raise its lines. Return 1 if it has only now got power. */
int ch45x_supply_probe(struct ch45x *ch)
{
	struct device *dev = ch->dev;
	int switched_on, ret;

	ch->vcc = devm_regulator_get_optional(dev, "vcc");
	if (ch->vcc == ERR_PTR(-ENODEV)) {
		ch->vcc = NULL;
		return ch45x_raise_lines(ch);
	}
	if (IS_ERR(ch->vcc))
		return dev_err_probe(dev, PTR_ERR(ch->vcc), "vcc-supply: cannot get it\n");

	ch->vcc_events.notifier_call = ch45x_supply_event;
	ret = devm_regulator_register_notifier(ch->vcc, &ch->vcc_events) ?:
	      devm_add_action(dev, ch45x_supply_off, ch);
	if (ret)
		return ret;

	if (regulator_is_enabled(ch->vcc) <= 0)
		ch45x_lower_lines(ch, false);

	switched_on = ch45x_supply_on(ch);
	ret = switched_on ? min(switched_on, 0) : ch45x_raise_lines(ch);
	if (!ret && (ch->wiring.pins || ch->wiring.watchdog) && !ch45x_supply_always_on(dev))
		ret = ch45x_supply_hold(dev);
	if (ret)
		return dev_err_probe(dev, ret, "vcc-supply: cannot enable it\n");

	return switched_on;
}
