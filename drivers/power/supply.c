// SPDX-License-Identifier: GPL-2.0-only
/*
 * vcc-supply. A pin that is high while the supply is off is above the chip's
 * absolute maximum, so the lines go low first, and rise only with the power.
 */

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "../core/panel.h"

static bool ch45x_supply_always_on(struct device *dev)
{
	struct fwnode_handle *supply = fwnode_find_reference(dev_fwnode(dev), "vcc-supply", 0);
	bool always_on = !IS_ERR(supply) && fwnode_property_present(supply, "regulator-always-on");

	if (!IS_ERR(supply))
		fwnode_handle_put(supply);

	return always_on;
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
