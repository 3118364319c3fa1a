// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reset a panel's chips at probe, and stop or restart them for suspend, shutdown
 * and unbinding. GPIO outputs keep their levels through all of these.
 *
 * The SYSTEM register switches a chip's functions on, and a sync sends the chips
 * whatever has changed. Callers do not hold the panel's lock: probe needs none, and
 * the other entry points take it. Only ch45x_unlock_awake() is called with it held.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/lockdep.h>

#include "power.h"
#include "supply.h"

#define CH45X_RESET_US		1000
#define CH45X_FALL_ASLEEP_US	60

/* Wait out the chip's power-on reset. msleep() counts ticks and can be short, so avoid it. */
static void ch45x_wait_for_power_on(struct ch45x *ch)
{
	unsigned long us = ch->chip->power_on_ms * USEC_PER_MSEC;

	usleep_range(us, us + us / 8);
}

/*
 * Pulse the @reset line, or only release it where a reset would do harm: it
 * would drop GPIO outputs, and a CH451 would pulse its RST pin, which is wired to
 * reset the board if the watchdog is in use.
 * Return 1 if the chip has only now left reset, 0 if it was running, or an error.
 */
static int ch45x_reset(struct ch45x *ch, struct gpio_desc *reset)
{
	bool pulse = !ch->wiring.pins && !ch->wiring.watchdog;
	bool was_in_reset = gpiod_get_value_cansleep(reset);
	int ret;

	if (pulse) {
		ret = gpiod_direction_output(reset, 1);
		if (ret)
			return ret;

		fsleep(CH45X_RESET_US);
	}

	ret = gpiod_direction_output(reset, 0);
	if (ret)
		return ret;

	return pulse || was_in_reset;
}

/* Power the chips and take them out of reset. On return they are ready for commands. */
int ch45x_power_probe(struct ch45x *ch)
{
	struct device *dev = ch->dev;
	struct gpio_desc *reset;
	bool just_started;
	int ret;

	reset = devm_gpiod_get_optional(dev, "reset", GPIOD_ASIS);
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "reset-gpios: cannot get it\n");

	ret = ch45x_supply_probe(ch);
	if (ret < 0)
		return ret;

	/* It is 1 if the supply has only now come on. */
	just_started = ret;

	if (reset) {
		ret = ch45x_reset(ch, reset);
		if (ret < 0)
			return dev_err_probe(dev, ret, "reset-gpios: cannot drive it\n");
		if (ret)
			just_started = true;
	}

	/* Do not wait for a chip that was running: a watchdog left armed could fire meanwhile. */
	if (just_started)
		ch45x_wait_for_power_on(ch);

	return 0;
}

/* From the next sync, keep the display switched off, and also the SYSTEM bits of @extra. */
static void ch45x_force_off(struct ch45x *ch, u8 extra)
{
	const struct ch45x_chip *chip = ch->chip;

	lockdep_assert_held(&ch->lock);

	ch->system_off = extra;

	/* A CH422 or CH423 with GPIOs has no display, and one of these bits drives its outputs. */
	if (!(ch->wiring.pins && chip->leds.digs_are_oc))
		ch->system_off |= chip->system.display | chip->system.display_upper;

	ch45x_mark_dirty(ch);
}

/*
 * At unbinding, stop the display and the keys. The watchdog core has stopped the watchdog
 * by now, unless nowayout is set; it then stays armed.
 */
void ch45x_power_remove(void *panel)
{
	struct ch45x *ch = panel;

	guard(ch45x)(ch);

	ch45x_force_off(ch, ch->chip->system.keys);
	ch45x_sync_retry(ch);
}

/* Sync, and put the chips to sleep if that worked. It does no harm to wake them if it did not. */
static void ch45x_sleep(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	if (ch45x_sync_retry(ch))
		return;

	ch->port->sleep(ch);
	fsleep(CH45X_FALL_ASLEEP_US);
}

/*
 * Take the panel's lock, and wake the panel if it is suspended. This is for GPIOs:
 * their user may suspend after the panel, resume before it, or be the driver that
 * turns the board off. A chip with GPIOs never loses its supply. Return the state
 * to give to ch45x_unlock_awake().
 */
enum ch45x_power_state ch45x_lock_awake(struct ch45x *ch)
{
	enum ch45x_power_state saved;

	rt_mutex_lock(&ch->lock);

	saved = ch->power;
	ch->power = CH45X_POWER_ON;
	if (saved == CH45X_POWER_SLEEP)
		ch->port->wake(ch);

	return saved;
}

/* Put the panel into the power state @saved, and release its lock. */
void ch45x_unlock_awake(struct ch45x *ch, enum ch45x_power_state saved)
{
	if (saved == CH45X_POWER_SLEEP)
		ch45x_sleep(ch);
	ch->power = saved;

	rt_mutex_unlock(&ch->lock);
}

/**
 * ch45x_power_suspend() - stop the display, keys and watchdog, and then stop using the bus
 * @ch: the panel
 * @keep_on: the SYSTEM bits of any of those functions that are to go on running
 * @sleep: put the chips to sleep, if they can
 *
 * Errors are ignored: a panel that has come off its wires must not keep the system up.
 */
void ch45x_power_suspend(struct ch45x *ch, u8 keep_on, bool sleep)
{
	const struct ch45x_chip *chip = ch->chip;

	guard(ch45x)(ch);

	if (ch->power != CH45X_POWER_ON)
		return;

	/* An overdue watchdog ping keeps the bus silent. Lift that, to disarm the watchdog. */
	ch45x_gate_hold_open(ch);
	ch45x_force_off(ch, chip->system.watchdog | chip->system.keys);
	ch->system_off &= ~keep_on;

	if (sleep && (chip->sleep || chip->system.sleep) && !ch->wiring.no_sleep) {
		ch45x_sleep(ch);
		ch->power = CH45X_POWER_SLEEP;
	} else {
		ch45x_sync_retry(ch);
		ch->power = CH45X_POWER_STANDBY;
	}
}

/*
 * Undo ch45x_power_suspend() and ch45x_supply_off(), and send every register again. Only the
 * supply can make this fail. A bus error is logged, and a later refresh puts it right.
 */
int ch45x_power_resume(struct ch45x *ch)
{
	int ret;

	ret = ch45x_supply_on(ch);
	if (ret < 0) {
		/* The panel stays suspended: a high bus line would feed the unpowered chip. */
		dev_err(ch->dev, "vcc-supply: cannot enable it: %pe\n", ERR_PTR(ret));
		return ret;
	}

	/* It is 1 if the supply has only now come on. */
	if (ret)
		ch45x_wait_for_power_on(ch);

	ch45x_lock_awake(ch);

	ch->system_off = 0;
	ch45x_invalidate(ch);
	ch45x_sync(ch);

	/* If the watchdog is armed again, its pings must keep the bus open from now on. */
	ch45x_gate_release(ch);

	/* The board may have cut the power itself. Send it all again once any reset is over. */
	ch45x_schedule(&ch->refresh.work, 2 * ch->chip->power_on_ms);

	ch45x_unlock_awake(ch, CH45X_POWER_ON);

	return 0;
}
