// SPDX-License-Identifier: GPL-2.0-only
/* Reset and sleep. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>

#include "../core/panel.h"

#define CH45X_RESET_US		1000
#define CH45X_FALL_ASLEEP_US	60

/* By the clock, and not by counting ticks as msleep() does: this must never be short. */
static void ch45x_wait_for_power_on(struct ch45x *ch)
{
	unsigned long us = ch->chip->power_on_ms * USEC_PER_MSEC;

	usleep_range(us, us + us / 8);
}

/*
 * Return 1 if the chip has only now left reset. A reset would drop its GPIOs,
 * and a CH451 passes it on to the host that it guards, so those are spared.
 */
static int ch45x_reset(struct ch45x *ch)
{
	bool pulse = !ch->wiring.pins && !ch->wiring.watchdog;
	bool was_held;
	int ret;

	if (!ch->reset)
		return 0;

	was_held = gpiod_get_value_cansleep(ch->reset);

	if (pulse) {
		ret = gpiod_direction_output(ch->reset, 1);
		if (ret)
			return ret;

		fsleep(CH45X_RESET_US);
	}

	return gpiod_direction_output(ch->reset, 0) ?: pulse || was_held;
}

int ch45x_power_probe(struct ch45x *ch)
{
	struct device *dev = ch->dev;
	int switched_on, ret;

	ch->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_ASIS);
	if (IS_ERR(ch->reset))
		return dev_err_probe(dev, PTR_ERR(ch->reset), "reset-gpios: cannot get it\n");

	switched_on = ch45x_supply_probe(ch);
	if (switched_on < 0)
		return switched_on;

	ret = ch45x_reset(ch);
	if (ret < 0)
		return dev_err_probe(dev, ret, "reset-gpios: cannot drive it\n");

	/* No wait otherwise: the last boot may have left the watchdog running. */
	if (switched_on || ret)
		ch45x_wait_for_power_on(ch);

	return 0;
}

/* Hold these SYSTEM bits clear, and the display's, unless they belong to its GPIOs. */
static void ch45x_hold_off(struct ch45x *ch, u8 bits)
{
	u8 display = ch->chip->system.display | ch->chip->system.display_upper;

	ch->system_off = bits | (ch->wiring.pins && ch->chip->lights.digs_are_oc ? 0 : display);
	ch45x_mark_all(ch);
}

/* On unbinding, GPIOs keep their levels, and a watchdog with no way out stays armed. */
void ch45x_darken(void *panel)
{
	struct ch45x *ch = panel;

	guard(ch45x)(ch);

	ch45x_hold_off(ch, ch->chip->system.keys);
	ch45x_sync_persistently(ch);
}

static void ch45x_sleep(struct ch45x *ch)
{
	if (ch45x_sync_persistently(ch))
		return;

	ch->port->sleep(ch);
	fsleep(CH45X_FALL_ASLEEP_US);
}

/* Wake sleeping chips with a frame that they may miss, and wait until they listen. */
void ch45x_wake_with(struct ch45x *ch, const u16 *frame)
{
	unsigned int tries = CH45X_LAST_TRIES;

	while (ch45x_bus_write(ch, frame, NULL) && --tries)
		;

	fsleep(ch->chip->wake_us);
}

/*
 * Take the lock for a GPIO. Its user may suspend after the panel, resume before
 * it, or be what turns the board off, so the bus opens even while it is parked.
 */
void ch45x_lock_awake(struct ch45x *ch)
{
	rt_mutex_lock(&ch->lock);

	ch->roused = ch->parked;
	ch->parked = false;
	if (ch->asleep)
		ch->port->wake(ch);
}

void ch45x_unlock_awake(struct ch45x *ch)
{
	if (ch->asleep)
		ch45x_sleep(ch);
	ch->parked = ch->roused;

	rt_mutex_unlock(&ch->lock);
}

/* Stop all but the GPIOs, and perhaps the keys, and leave the bus alone. */
void ch45x_park(struct ch45x *ch, bool keep_keys, bool sleep)
{
	const struct ch45x_chip *chip = ch->chip;

	guard(ch45x)(ch);

	if (ch->parked)
		return;

	ch45x_gate_hold_open(ch);
	ch45x_hold_off(ch, chip->system.watchdog | (keep_keys ? 0 : chip->system.keys));

	/* A panel that has come off its wires must not keep the system up. */
	ch->asleep = sleep && (chip->sleep || chip->system.sleep) && !ch->wiring.no_sleep;
	if (ch->asleep)
		ch45x_sleep(ch);
	else
		ch45x_sync_persistently(ch);

	ch->parked = true;
}

/* Undo ch45x_park(), and ch45x_supply_off() too. */
int ch45x_unpark(struct ch45x *ch)
{
	int ret = ch45x_supply_on(ch);

	if (ret < 0) {
		/* The bus stays parked, as its lines must stay low. */
		dev_err(ch->dev, "vcc-supply: cannot enable it: %pe\n", ERR_PTR(ret));
		return ret;
	}
	if (ret)
		ch45x_wait_for_power_on(ch);

	guard(ch45x)(ch);

	ch->parked = false;
	if (ch->asleep)
		ch->port->wake(ch);

	ch->asleep = false;
	ch->system_off = 0;

	ch45x_forget(ch);
	ch45x_sync(ch);
	ch45x_gate_release(ch);

	/* The board may have cut the power unasked, and the chip still be in reset. */
	ch45x_schedule(&ch->refresh, 2 * ch->chip->power_on_ms);

	return 0;
}
