// SPDX-License-Identifier: GPL-2.0-only
/*
 * The CH451's watchdog. It fires after a fraction of a second with no edge on the
 * chip's clock line, so any traffic on the bus feeds it.
 *
 * Users want a longer timeout, so the watchdog core pings for them, and sends its
 * last ping one heartbeat (CH45X_HEARTBEAT_MS) before that timeout. Each ping lets
 * the driver use the bus for one more heartbeat; see core/gate.c. So all traffic
 * stops at the timeout, and the chip then fires.
 *
 * Everything here is called without the panel's lock. A ping never takes that: it takes
 * only the bus lock, and so waits for at most one transfer.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/module.h>
#include <linux/moduleparam.h>
#include <linux/mutex.h>
#include <linux/watchdog.h>
#include <linux/workqueue.h>

#include "api.h"

#define CH45X_TIMEOUT_S		30

/**
 * struct ch45x_watchdog - a watchdog
 * @wdd: its device, whose driver data is the panel
 * @start_lock: held during a start, and protects @unbinding; taken before the panel's lock
 * @unbinding: the watchdog is about to be unregistered, and must not be started
 * @catch_up: does the work that a ping leaves over, as that needs the panel's lock
 */
struct ch45x_watchdog {
	struct watchdog_device wdd;
	struct mutex start_lock; /* protects @unbinding */
	bool unbinding;
	struct work_struct catch_up;
};

static bool nowayout = WATCHDOG_NOWAYOUT;
module_param(nowayout, bool, 0444);
MODULE_PARM_DESC(nowayout, "The watchdog cannot be stopped once started (default: "
		 __MODULE_STRING(WATCHDOG_NOWAYOUT) ")");

/* Arm or disarm the first chip's watchdog. After an error, the next sync undoes the change. */
static int ch45x_watchdog_arm(struct ch45x *ch, bool armed)
{
	u8 bit = ch->chip->system.watchdog;
	int ret;

	/*
	 * The watchdog core holds its own mutex, and sends no ping while we wait for the panel's
	 * lock. So keep the bus open: the traffic of whoever has that lock feeds the chip.
	 */
	ch45x_gate_hold_open(ch);

	guard(ch45x)(ch);

	ch45x_set_system(ch, 0, bit, armed);
	ret = ch45x_sync(ch);
	if (ret)
		ch45x_set_system(ch, 0, bit, !armed);

	/* If the watchdog is armed now, the bus stays open for one heartbeat. */
	ch45x_gate_release(ch);

	return ret;
}

/* Warn if other devices share the clock line, as their traffic would feed the watchdog. */
static void ch45x_watchdog_check_clock(struct ch45x *ch)
{
	if (ch->bus->ops->warn_shared_clock)
		ch->bus->ops->warn_shared_clock(ch->bus);
}

static int ch45x_watchdog_start(struct watchdog_device *wdd)
{
	struct ch45x_watchdog *dog = container_of(wdd, struct ch45x_watchdog, wdd);
	struct ch45x *ch = watchdog_get_drvdata(wdd);

	guard(mutex)(&dog->start_lock);

	if (dog->unbinding)
		return -ENODEV;

	/* Check again, as more devices may have come since probe. */
	ch45x_watchdog_check_clock(ch);

	return ch45x_watchdog_arm(ch, true);
}

/*
 * Refuse any further start, just before the watchdog is unregistered.
 *
 * The watchdog core can crash if it unregisters a watchdog while an open() is starting it.
 * A start that sleeps on the bus would stretch that race to milliseconds. So wait for one
 * that is under way, and give it ample time to leave the core.
 */
static void ch45x_watchdog_block_starts(void *data)
{
	struct ch45x_watchdog *dog = data;
	bool was_starting = !mutex_trylock(&dog->start_lock);

	if (was_starting)
		mutex_lock(&dog->start_lock);
	dog->unbinding = true;
	mutex_unlock(&dog->start_lock);

	if (was_starting)
		msleep(CH45X_HEARTBEAT_MS);
}

static int ch45x_watchdog_stop(struct watchdog_device *wdd)
{
	return ch45x_watchdog_arm(watchdog_get_drvdata(wdd), false);
}

/*
 * Send the changes that a late ping or a bus error has held up; ch45x_send_all() syncs first.
 * Its no-op meets again any bus error that the ping met. Here that is counted and logged.
 */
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
	int ret;

	/* This gives 1 if the ping was late. The queue is frozen in suspend, like the bus. */
	ret = ch45x_gate_ping(ch);
	if (ret || READ_ONCE(ch->sync_state) == CH45X_SYNC_FAILED)
		queue_work(system_freezable_wq, &dog->catch_up);

	return ret < 0 ? ret : 0;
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

/* Register the watchdog until the panel is unbound. The panel's first sync has disarmed it. */
int ch45x_watchdog_probe(struct ch45x *ch)
{
	struct watchdog_device *wdd;
	struct ch45x_watchdog *dog;
	int ret;

	dog = devm_kzalloc(ch->dev, sizeof(*dog), GFP_KERNEL);
	if (!dog)
		return -ENOMEM;

	mutex_init(&dog->start_lock);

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

	return ch45x_on_unbind(ch, ch45x_watchdog_block_starts, dog);
}
