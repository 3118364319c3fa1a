// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CH451's watchdog, which any DCLK edge feeds.
 *
 * The watchdog core bridges the chip's short period, and sends its last ping
 * one heartbeat before the user's timeout. Each ping opens the bus for one
 * heartbeat, so every edge stops at the timeout, and the chip then fires.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/module.h>
#include <linux/moduleparam.h>
#include <linux/semaphore.h>
#include <linux/watchdog.h>
#include <linux/workqueue.h>

#include "api.h"

#define CH45X_TIMEOUT_S		30

struct ch45x_watchdog {
	struct watchdog_device wdd;
	struct semaphore door;	/* held during a start, and for good once unbinding begins */
	struct work_struct catch_up;
};

static bool nowayout = WATCHDOG_NOWAYOUT;
module_param(nowayout, bool, 0444);
MODULE_PARM_DESC(nowayout, "The watchdog cannot be stopped once started (default: "
		 __MODULE_STRING(WATCHDOG_NOWAYOUT) ")");

static int ch45x_watchdog_arm(struct ch45x *ch, bool armed)
{
	u8 bit = ch->chip->system.watchdog;
	int ret;

	/* No ping comes while we wait for the lock. Its holder's traffic feeds the chip. */
	ch45x_gate_hold_open(ch);

	guard(ch45x)(ch);

	ch45x_set_system(ch, 0, bit, armed);
	ret = ch45x_sync(ch);
	if (ret)
		ch45x_set_system(ch, 0, bit, !armed);

	ch45x_gate_release(ch);

	return ret;
}

static void ch45x_watchdog_check_clock(struct ch45x *ch)
{
	if (ch->bus->ops->warn_shared_clock)
		ch->bus->ops->warn_shared_clock(ch->bus);
}

static int ch45x_watchdog_start(struct watchdog_device *wdd)
{
	struct ch45x_watchdog *dog = container_of(wdd, struct ch45x_watchdog, wdd);
	struct ch45x *ch = watchdog_get_drvdata(wdd);
	int ret;

	if (down_trylock(&dog->door))
		return -ENODEV;

	/* Again, for devices that have come since probe */
	ch45x_watchdog_check_clock(ch);

	ret = ch45x_watchdog_arm(ch, true);
	up(&dog->door);

	return ret;
}

/*
 * The watchdog core does not keep open() apart from unregistering. A start that
 * sleeps on the bus would stretch that race to milliseconds, so wait for it,
 * and give its caller time to leave the core.
 */
static void ch45x_watchdog_shut_door(void *door)
{
	if (!down_trylock(door))
		return;

	down(door);
	msleep(CH45X_HEARTBEAT_MS);
}

static int ch45x_watchdog_stop(struct watchdog_device *wdd)
{
	return ch45x_watchdog_arm(watchdog_get_drvdata(wdd), false);
}

/* Send the changes that had to wait for a late ping, or log the bus error that a ping met. */
static void ch45x_watchdog_catch_up(struct work_struct *work)
{
	struct ch45x_watchdog *dog = container_of(work, struct ch45x_watchdog, catch_up);
	struct ch45x *ch = watchdog_get_drvdata(&dog->wdd);

	guard(ch45x)(ch);

	ch45x_send_all(ch, CH45X_NOP);
}

static int ch45x_watchdog_ping(struct watchdog_device *wdd)
{
	struct ch45x_watchdog *dog = container_of(wdd, struct ch45x_watchdog, wdd);
	struct ch45x *ch = watchdog_get_drvdata(wdd);
	bool was_late;
	int ret;

	ret = ch45x_gate_ping(ch, &was_late);
	if (ret || was_late || READ_ONCE(ch->sync_state) == CH45X_SYNC_FAILED)
		queue_work(system_freezable_wq, &dog->catch_up);

	return ret;
}

static const struct watchdog_info ch45x_watchdog_info = {
	.options = WDIOF_SETTIMEOUT | WDIOF_KEEPALIVEPING | WDIOF_MAGICCLOSE,
	.identity = "CH451",
};

static const struct watchdog_ops ch45x_watchdog_ops = {
	.owner = THIS_MODULE,
	.start = ch45x_watchdog_start,
	.stop = ch45x_watchdog_stop,
	.ping = ch45x_watchdog_ping,
};

int ch45x_watchdog_probe(struct ch45x *ch)
{
	struct watchdog_device *wdd;
	struct ch45x_watchdog *dog;
	int ret;

	dog = devm_kzalloc(ch->dev, sizeof(*dog), GFP_KERNEL);
	if (!dog)
		return -ENOMEM;

	sema_init(&dog->door, 1);

	ret = devm_work_autocancel(ch->dev, &dog->catch_up, ch45x_watchdog_catch_up);
	if (ret)
		return ret;

	wdd = &dog->wdd;
	wdd->parent = ch->dev;
	wdd->info = &ch45x_watchdog_info;
	wdd->ops = &ch45x_watchdog_ops;
	wdd->min_timeout = 1;
	wdd->timeout = CH45X_TIMEOUT_S;
	wdd->max_hw_heartbeat_ms = CH45X_HEARTBEAT_MS;

	watchdog_set_drvdata(wdd, ch);
	watchdog_init_timeout(wdd, 0, ch->dev);
	watchdog_set_nowayout(wdd, nowayout);
	watchdog_stop_on_unregister(wdd);

	ch45x_watchdog_check_clock(ch);

	ret = devm_watchdog_register_device(ch->dev, wdd);
	if (ret)
		return dev_err_probe(ch->dev, ret, "cannot register the watchdog\n");

	return devm_add_action_or_reset(ch->dev, ch45x_watchdog_shut_door, &dog->door);
}
