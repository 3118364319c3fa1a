// SPDX-License-Identifier: GPL-2.0-only
/*
 * Switch the regulator that powers a panel's chips: the node's vcc-supply.
 *
 * A pin that is high while the supply is off is above the chip's absolute maximum.
 * So the bus lines are taken low before the supply goes, and raised after it is back.
 *
 * No lock is needed. These functions run in probe, suspend, resume and unbinding,
 * and the supply can go off only while the panel does not use its bus.
 */

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "hold.h"
#include "supply.h"

static bool ch45x_supply_always_on(struct device *dev)
{
	struct fwnode_handle *supply;
	bool always_on;

	supply = fwnode_find_reference(dev_fwnode(dev), "vcc-supply", 0);
	if (IS_ERR(supply))
		return false;

	always_on = fwnode_property_present(supply, "regulator-always-on");
	fwnode_handle_put(supply);

	return always_on;
}

/* Take the bus lines low. @powered says that the chips have not lost their power yet. */
static void ch45x_lower_lines(struct ch45x *ch, bool powered)
{
	if (ch->bus->ops->lower)
		ch->bus->ops->lower(ch->bus, powered);

	/* A supply can be forced off while we have it enabled. We must still disable it later. */
	if (ch->supply.state == CH45X_SUPPLY_RELEASED)
		ch->supply.state = CH45X_SUPPLY_OFF;
}

static int ch45x_raise_lines(struct ch45x *ch)
{
	if (!ch->bus->ops->raise)
		return 0;

	return ch->bus->ops->raise(ch->bus);
}

/* A shared supply goes off when its last user disables it, which may be after we have. */
static int ch45x_supply_event(struct notifier_block *events, unsigned long event, void *data)
{
	if (event & REGULATOR_EVENT_PRE_DISABLE)
		ch45x_lower_lines(container_of(events, struct ch45x, supply.events), true);

	return NOTIFY_OK;
}

/*
 * Enable the supply, if there is one. Return 1 if the chips have only now got
 * power, 0 if they had it all along, or an error.
 */
int ch45x_supply_on(struct ch45x *ch)
{
	struct ch45x_supply *supply = &ch->supply;
	bool was_off;
	int ret;

	if (!supply->vcc || supply->state == CH45X_SUPPLY_ENABLED)
		return 0;

	ret = regulator_enable(supply->vcc);
	if (ret)
		return ret;

	was_off = supply->state == CH45X_SUPPLY_OFF;
	supply->state = CH45X_SUPPLY_ENABLED;
	if (!was_off)
		return 0;

	ret = ch45x_raise_lines(ch);
	if (ret)
		return ret;

	return 1;
}

/* Undo ch45x_supply_on(). The supply stays on if it has other users. @panel is a struct ch45x. */
void ch45x_supply_off(void *panel)
{
	struct ch45x_supply *supply = &((struct ch45x *)panel)->supply;

	if (supply->state != CH45X_SUPPLY_ENABLED)
		return;

	/* Set this first, as regulator_disable() may call ch45x_supply_event(). */
	supply->state = CH45X_SUPPLY_RELEASED;
	if (regulator_disable(supply->vcc))
		supply->state = CH45X_SUPPLY_ENABLED;
}

/* Do ch45x_supply_on() for the first time, when the bus lines have not been driven yet. */
static int ch45x_supply_first_on(struct ch45x *ch)
{
	int switched_on, ret;

	if (regulator_is_enabled(ch->supply.vcc) <= 0)
		ch45x_lower_lines(ch, false);

	switched_on = ch45x_supply_on(ch);
	if (switched_on < 0)
		return switched_on;

	if (!switched_on) {
		ret = ch45x_raise_lines(ch);
		if (ret)
			return ret;
	}

	/* GPIO outputs and a watchdog must keep their power in suspend and after unbinding. */
	if ((ch->wiring.pins || ch->wiring.watchdog) && !ch45x_supply_always_on(ch->dev)) {
		ret = ch45x_supply_hold(ch->dev);
		if (ret)
			return ret;
	}

	return switched_on;
}

/*
 * Power the chips until the panel is unbound, and take the bus lines to their
 * idle levels. Return what ch45x_supply_on() returns.
 */
int ch45x_supply_probe(struct ch45x *ch)
{
	struct device *dev = ch->dev;
	struct regulator *vcc;
	int ret;

	vcc = devm_regulator_get_optional(dev, "vcc");
	if (vcc == ERR_PTR(-ENODEV))
		return ch45x_raise_lines(ch);
	if (IS_ERR(vcc))
		return dev_err_probe(dev, PTR_ERR(vcc), "vcc-supply: cannot get it\n");

	ch->supply.vcc = vcc;
	ch->supply.events.notifier_call = ch45x_supply_event;
	ret = devm_regulator_register_notifier(vcc, &ch->supply.events);
	if (ret)
		return ret;

	ret = ch45x_on_unbind(ch, ch45x_supply_off, ch);
	if (ret)
		return ret;

	ret = ch45x_supply_first_on(ch);
	if (ret < 0)
		return dev_err_probe(dev, ret, "vcc-supply: cannot enable it\n");

	return ret;
}
