// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keep a panel's supply on for as long as its device exists, even with no
 * driver. If the supply went off, the chip's GPIO outputs would drop; and when
 * it came back, a CH451 would pulse the pin with which its watchdog resets the board.
 *
 * A regulator stays on only while a consumer has it enabled. We call that
 * consumer a hold. It has to outlive the module, and be found again when the
 * module is next loaded. So it is kept in the platform data of a small device
 * of its own, which is left behind at unloading.
 */

#include <linux/cleanup.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/lockdep.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "hold.h"

#define CH45X_HOLD_NAME		"ch45x-supply"

/**
 * struct ch45x_hold - the platform data; a newer module may read it, so never change its layout
 * @panel: the panel's device, with a reference; NULL once the supply has been let go
 * @vcc: its supply, enabled
 */
struct ch45x_hold {
	struct device *panel;
	struct regulator *vcc;
};

/**
 * struct ch45x_hold_watch - waits, while the module is loaded, for a panel's device to be removed
 * @events: the notifier that is registered on @bus
 * @hold: what to let go then
 * @bus: the panel's bus
 */
struct ch45x_hold_watch {
	struct notifier_block events;
	struct ch45x_hold *hold;

	/* Take the type from struct device, where it is const only in later kernels. */
	typeof_member(struct device, bus) bus;
};

static DEFINE_MUTEX(ch45x_holds_lock);	/* for adding and removing the holds' devices */

/* Let the supply go, unless that has been done. xchg() lets two callers race safely. */
static void ch45x_hold_release(struct ch45x_hold *hold)
{
	struct device *panel = xchg(&hold->panel, NULL);

	if (!panel)
		return;

	regulator_disable(hold->vcc);
	regulator_put(hold->vcc);
	put_device(panel);
}

static int ch45x_hold_event(struct notifier_block *events, unsigned long action, void *dev)
{
	struct ch45x_hold_watch *watch = container_of(events, struct ch45x_hold_watch, events);

	if (action == BUS_NOTIFY_REMOVED_DEVICE && dev == READ_ONCE(watch->hold->panel))
		ch45x_hold_release(watch->hold);

	return NOTIFY_DONE;
}

static void ch45x_hold_unwatch(void *data)
{
	struct ch45x_hold_watch *watch = data;

	bus_unregister_notifier(watch->bus, &watch->events);
}

/* Watch for the panel's removal. This runs for a new hold, and for each old one at module load. */
static int ch45x_hold_probe(struct platform_device *pdev)
{
	struct ch45x_hold *hold = dev_get_platdata(&pdev->dev);
	struct ch45x_hold_watch *watch;
	struct device *panel;
	int ret;

	if (!hold || !hold->panel)
		return -ENODEV;

	watch = devm_kzalloc(&pdev->dev, sizeof(*watch), GFP_KERNEL);
	if (!watch)
		return -ENOMEM;

	watch->events.notifier_call = ch45x_hold_event;
	watch->bus = hold->panel->bus;
	watch->hold = hold;

	/* Register the notifier before checking that the panel exists, to miss no removal. */
	panel = get_device(hold->panel);
	ret = bus_register_notifier(watch->bus, &watch->events);
	if (!device_is_registered(panel))
		ch45x_hold_release(hold);
	put_device(panel);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&pdev->dev, ch45x_hold_unwatch, watch);
}

static struct platform_driver ch45x_hold_driver = {
	.driver = { .name = CH45X_HOLD_NAME, .suppress_bind_attrs = true },
	.probe = ch45x_hold_probe,
};

/* For bus_find_device(): return whether @dev is the hold for @panel, which may be NULL. */
static int ch45x_hold_matches(struct device *dev, const void *panel)
{
	const struct ch45x_hold *hold = dev_get_platdata(dev);

	return !strcmp(to_platform_device(dev)->name, CH45X_HOLD_NAME) && hold &&
	       READ_ONCE(hold->panel) == panel;
}

/*
 * Remove the devices of holds that have been released, whose panel is NULL.
 * The notifier cannot, as removing the device unregisters it, and would deadlock.
 */
static void ch45x_holds_tidy(void)
{
	struct device *dev;

	while ((dev = bus_find_device(&platform_bus_type, NULL, NULL, ch45x_hold_matches))) {
		platform_device_unregister(to_platform_device(dev));
		put_device(dev);
	}
}

/* Enable the supply of @panel once more, and store that consumer in a new device. */
static int ch45x_hold_add(struct device *panel)
{
	struct ch45x_hold hold;
	const struct platform_device_info info = {
		.name = CH45X_HOLD_NAME,
		.id = PLATFORM_DEVID_AUTO,
		.data = &hold,
		.size_data = sizeof(hold),
	};
	struct platform_device *pdev;
	int ret;

	lockdep_assert_held(&ch45x_holds_lock);

	hold.vcc = regulator_get_optional(panel, "vcc");
	if (IS_ERR(hold.vcc))
		return PTR_ERR(hold.vcc);

	ret = regulator_enable(hold.vcc);
	if (ret) {
		regulator_put(hold.vcc);
		return ret;
	}

	hold.panel = get_device(panel);
	pdev = platform_device_register_full(&info);
	if (IS_ERR(pdev)) {
		ch45x_hold_release(&hold);
		return PTR_ERR(pdev);
	}

	/*
	 * The kernel warns if a regulator is unregistered while it has a consumer.
	 * One that is always on needs no hold, so advise that.
	 */
	dev_info(panel, "vcc-supply stays on for good: mark it regulator-always-on\n");

	return 0;
}

/* Keep the vcc-supply of @panel on from now, unless that is being done already. */
int ch45x_supply_hold(struct device *panel)
{
	struct device *found;

	guard(mutex)(&ch45x_holds_lock);

	ch45x_holds_tidy();

	found = bus_find_device(&platform_bus_type, NULL, panel, ch45x_hold_matches);
	if (!found)
		return ch45x_hold_add(panel);

	put_device(found);

	return 0;
}

int ch45x_holds_init(void)
{
	return platform_driver_register(&ch45x_hold_driver);
}

/* The holds that still keep a supply on stay behind, for the next load of the module. */
void ch45x_holds_exit(void)
{
	platform_driver_unregister(&ch45x_hold_driver);
	ch45x_holds_tidy();
}
