/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel: one firmware node, with one chip or a cascade.
 *
 * A function takes the lock, edits the wanted state and calls ch45x_sync().
 * None of them touches the bus.
 */
#ifndef CH45X_PANEL_H
#define CH45X_PANEL_H

#include <linux/cleanup.h>
#include <linux/ktime.h>
#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/rtmutex.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "../bus/bus.h"
#include "plan.h"
#include "wiring.h"

struct ch45x_keypad;
struct device;
struct gpio_desc;
struct regulator;

/**
 * struct ch45x_health - how the bus has fared
 * @errors: failed transfers since probe
 * @last_error: when the last was
 * @calm_ms: how long it has to work before the log says that it is back
 * @reported: the log has said that it fails, and not yet that it is back
 */
struct ch45x_health {
	unsigned long errors;
	ktime_t last_error;
	unsigned int calm_ms;
	bool reported;
};

/**
 * struct ch45x - a panel
 * @dev: its device
 * @chip: its kind of chip
 * @bus: the way to the chips
 * @wiring: constant after probe
 * @vcc: the supply, or NULL
 * @reset: RSTI, or NULL
 * @powered: @vcc is enabled on our behalf
 * @cut: @vcc has gone off since then, and the lines are low
 * @vcc_events: hears that @vcc is about to go off
 * @refresh: sends everything again
 * @lock: protects the bus, every member below, and the state of every function.
 *	It inherits priority, so that a starved writer cannot hold up a watchdog ping.
 * @want: what each chip should hold
 * @held: what each chip is known to hold
 * @system_off: SYSTEM bits kept clear whatever is wanted, to suspend or shut down
 * @deadline: when the bus falls silent, for the watchdog to fire; 0 if it is not armed
 * @parked: the bus must not be used: the system is suspended or going down
 * @asleep: and the chips were put to sleep
 * @roused: a GPIO is being served while the bus is parked
 * @refreshing: @refresh may be scheduled
 * @forgotten: the chips may have been reset since the last good sync
 * @failing: the last use of the bus failed
 * @health: for the log and sysfs
 * @keypad: the keypad, or NULL
 */
struct ch45x {
	struct device *dev;
	const struct ch45x_chip *chip;
	struct ch45x_bus *bus;
	struct ch45x_wiring wiring;
	struct regulator *vcc;
	struct gpio_desc *reset;
	bool powered;
	bool cut;
	struct notifier_block vcc_events;
	struct delayed_work refresh;

	struct rt_mutex lock;
	struct ch45x_regs want[CH45X_MAX_CHIPS];
	struct ch45x_regs held[CH45X_MAX_CHIPS];
	u8 system_off;
	ktime_t deadline;
	bool parked;
	bool asleep;
	bool roused;
	bool refreshing;
	bool forgotten;
	bool failing;
	struct ch45x_health health;
	struct ch45x_keypad *keypad;
};

DEFINE_GUARD(ch45x, struct ch45x *, rt_mutex_lock(&_T->lock), rt_mutex_unlock(&_T->lock))

/* Want the bits of @mask in one register of one chip to be those of @val. */
static inline void ch45x_update(struct ch45x *ch, unsigned int chip, unsigned int reg,
				u8 mask, u8 val)
{
	struct ch45x_regs *want = &ch->want[chip];

	want->val[reg] = (want->val[reg] & ~mask) | (val & mask);
	want->valid |= BIT(reg);
}

static inline void ch45x_update_all(struct ch45x *ch, unsigned int reg, u8 mask, u8 val)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch45x_update(ch, chip, reg, mask, val);
}

static inline void ch45x_light(struct ch45x *ch, u16 point, bool lit)
{
	ch45x_update(ch, point / CH45X_CHIP_POINTS, point % CH45X_CHIP_POINTS / CH45X_REG_POINTS,
		     BIT(point % CH45X_REG_POINTS), lit != ch->wiring.invert ? 0xff : 0);
}

/* At brightness 0 the scan stops, unless single LEDs need it: the display is then drawn blank. */
static inline void ch45x_want_brightness(struct ch45x *ch, unsigned int brightness)
{
	if (brightness && ch->chip->write[CH45X_DISPLAY])
		ch45x_update_all(ch, CH45X_DISPLAY, CH45X_DISPLAY_INTENSITY, brightness);

	ch45x_update_all(ch, CH45X_SYSTEM, ch->chip->system.display,
			 brightness || ch->wiring.nr_leds ? 0xff : 0);
}

/* Work stops with user space when the system suspends. */
static inline void ch45x_schedule(struct delayed_work *work, unsigned int ms)
{
	mod_delayed_work(system_freezable_wq, work, msecs_to_jiffies(ms));
}

/* transfer.c */
int ch45x_bus_write(struct ch45x *ch, const u16 *first, const u16 *second);
int ch45x_bus_read(struct ch45x *ch, unsigned int chip, u16 command);
void ch45x_note_result(struct ch45x *ch, int result);
extern const struct attribute_group *ch45x_health_groups[];

/* sync.c; all but the last need the lock */
void ch45x_forget(struct ch45x *ch);
int ch45x_sync(struct ch45x *ch);
int ch45x_send_all(struct ch45x *ch, u16 command);
int ch45x_read(struct ch45x *ch, unsigned int chip, u16 command);
int ch45x_dout_low(struct ch45x *ch, unsigned int chip);
int ch45x_refresh_start(struct ch45x *ch);

/* detect.c */
int ch45x_detect(struct ch45x *ch);

/* supply.c */
int ch45x_supply_probe(struct ch45x *ch);
int ch45x_supply_on(struct ch45x *ch);
void ch45x_supply_off(void *panel);
void ch45x_supply_exit(void);

/* power.c */
void ch45x_lock_awake(struct ch45x *ch);
void ch45x_unlock_awake(struct ch45x *ch);
DEFINE_GUARD(ch45x_awake, struct ch45x *, ch45x_lock_awake(_T), ch45x_unlock_awake(_T))

int ch45x_power_probe(struct ch45x *ch);
void ch45x_darken(void *panel);
void ch45x_shutdown(struct device *dev);
extern const struct dev_pm_ops ch45x_pm_ops;

/* probe.c */
int ch45x_probe(struct device *dev, const struct ch45x_chip *chip, struct ch45x_bus *bus);

#endif
