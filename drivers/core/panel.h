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
#include <linux/lockdep.h>
#include <linux/notifier.h>
#include <linux/rtmutex.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "../bus/bus.h"
#include "../wiring/wiring.h"
#include "plan.h"

/*
 * How long one watchdog ping keeps the bus open. The watchdog core pings at
 * half of this, so the fastest chip (220 ms) lets a ping be 145 ms late.
 */
#define CH45X_HEARTBEAT_MS	150

/* How often a transfer is tried when no refresh will follow to put things right */
#define CH45X_LAST_TRIES	3

/* Beside the bus's flags in a key's reply: it is all ones, which a missing chip sends too. */
#define CH45X_REPLY_MAY_BE_MISSING	BIT(10)

struct ch45x;
struct device;
struct gpio_desc;
struct regulator;

/**
 * struct ch45x_port - the ways of one kind of port; all but @detect need the lock
 * @detect: optional: prove that the chip is there
 * @open: optional: make chips that may have been reset listen again
 * @sleep: put the chips to sleep, once they hold the wanted state
 * @wake: wake them, and wait for that
 * @read_key: return a chip's key code, with CH45X_REPLY_PENDING only if a key was truly pressed.
 *	The code that was last taken for a held key, or -1, is given.
 * @irq_is_news: optional: whether an interrupt that follows a read of the keys is a new one
 * @tells_of_press: a press leaves CH45X_REPLY_PENDING, also when it is over
 */
struct ch45x_port {
	int (*detect)(struct ch45x *ch);
	int (*open)(struct ch45x *ch);
	void (*sleep)(struct ch45x *ch);
	void (*wake)(struct ch45x *ch);
	int (*read_key)(struct ch45x *ch, unsigned int chip, int held);
	bool (*irq_is_news)(struct ch45x *ch, unsigned int chip);
	bool tells_of_press;
};

extern const struct ch45x_port ch45x_2wire;
extern const struct ch45x_port ch45x_4wire;

/* How the core tells a function of something, with the lock held */
struct ch45x_hook {
	void (*call)(struct ch45x_hook *hook);
};

/* What has borrowed the lights or the keys edits each chip's registers on their way out. */
struct ch45x_borrower {
	void (*edit)(struct ch45x_borrower *borrower, unsigned int chip, struct ch45x_regs *regs);
};

/* What one chip should hold, and what it is known to hold */
struct ch45x_state {
	struct ch45x_regs want;
	struct ch45x_regs held;
};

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
 * @port: how they behave on it
 * @wiring: constant after probe
 * @vcc: the supply, or NULL
 * @reset: RSTI, or NULL
 * @powered: @vcc is enabled on our behalf
 * @cut: @vcc has gone off since then, and the lines are low
 * @vcc_events: hears that @vcc is about to go off
 * @refresh: sends everything again
 * @bus_lock: held for each transfer, and protects the next two members. It inherits
 *	priority, so that a starved writer cannot hold up a watchdog ping.
 * @deadline: when the bus falls silent, for the watchdog to fire; 0 if it is not armed
 * @nr_writes: counts the writes that got through
 * @bus_lock_class: each panel has its own classes, as one may be wired to the pins of another
 * @lock_class: likewise
 * @lock: protects every member below, and the state of every function. Taken before @bus_lock.
 * @chips: the state of each chip
 * @dirty: a mask of those that may need a command
 * @frames: room for the commands of a sync, a frame at a time; otherwise zeros
 * @system_off: SYSTEM bits kept clear whatever is wanted, to suspend or shut down
 * @parked: the bus must not be used: the system is suspended or going down
 * @asleep: and the chips were put to sleep
 * @roused: a GPIO is being served while the bus is parked
 * @refreshing: @refresh may be scheduled
 * @forgotten: the chips may have been reset since the last good sync
 * @failing: the last use of the bus failed
 * @health: for the log and sysfs
 * @refreshed: called after each refresh, or NULL
 * @borrower: or NULL
 */
struct ch45x {
	struct device *dev;
	const struct ch45x_chip *chip;
	struct ch45x_bus *bus;
	const struct ch45x_port *port;
	struct ch45x_wiring wiring;
	struct regulator *vcc;
	struct gpio_desc *reset;
	bool powered;
	bool cut;
	struct notifier_block vcc_events;
	struct delayed_work refresh;

	struct rt_mutex bus_lock;
	ktime_t deadline;
	unsigned int nr_writes;
	struct lock_class_key bus_lock_class;
	struct lock_class_key lock_class;

	struct rt_mutex lock;
	struct ch45x_state *chips;
	u32 dirty;
	u16 *frames;
	u8 system_off;
	bool parked;
	bool asleep;
	bool roused;
	bool refreshing;
	bool forgotten;
	bool failing;
	struct ch45x_health health;
	struct ch45x_hook *refreshed;
	struct ch45x_borrower *borrower;
};

DEFINE_GUARD(ch45x, struct ch45x *, rt_mutex_lock(&_T->lock), rt_mutex_unlock(&_T->lock))
DEFINE_GUARD(ch45x_bus, struct ch45x *, rt_mutex_lock(&_T->bus_lock),
	     rt_mutex_unlock(&_T->bus_lock))

static inline void ch45x_mark_all(struct ch45x *ch)
{
	ch->dirty = BIT(ch->wiring.nr_chips) - 1;
}

/* Want the bits of @mask in one register of one chip to be those of @val. */
static inline void ch45x_update(struct ch45x *ch, unsigned int chip, unsigned int reg,
				u8 mask, u8 val)
{
	ch45x_regs_update(&ch->chips[chip].want, reg, mask, val);
	ch->dirty |= BIT(chip);
}

static inline void ch45x_update_all(struct ch45x *ch, unsigned int reg, u8 mask, u8 val)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch45x_update(ch, chip, reg, mask, val);
}

/* Want the OC pins of @mask at these levels. A register with none of them is left unwanted. */
static inline void ch45x_update_oc(struct ch45x *ch, u16 mask, u16 levels)
{
	if (mask & 0xff)
		ch45x_update(ch, 0, CH45X_OC, mask, levels);
	if (mask >> 8)
		ch45x_update(ch, 0, CH45X_OC_HIGH, mask >> 8, levels >> 8);
}

/* Want some bits of SYSTEM on or off. */
static inline void ch45x_switch(struct ch45x *ch, unsigned int chip, u8 bits, bool on)
{
	ch45x_update(ch, chip, CH45X_SYSTEM, bits, on ? bits : 0);
}

static inline void ch45x_switch_all(struct ch45x *ch, u8 bits, bool on)
{
	ch45x_update_all(ch, CH45X_SYSTEM, bits, on ? bits : 0);
}

static inline bool ch45x_is_on(const struct ch45x *ch, u8 bits)
{
	return ch->chips[0].want.val[CH45X_SYSTEM] & bits;
}

/* Work stops with user space when the system suspends. */
static inline void ch45x_schedule(struct delayed_work *work, unsigned int ms)
{
	mod_delayed_work(system_freezable_wq, work, msecs_to_jiffies(ms));
}

/* compose.c */
void ch45x_compose(struct ch45x *ch, unsigned int chip, struct ch45x_regs *regs);

/* Whether what is sent can differ from what the functions want */
static inline bool ch45x_needs_composing(const struct ch45x *ch)
{
	return ch->borrower || ch->system_off || ch->chip->keys.need_display;
}

/* gate.c */
int ch45x_check_gate(struct ch45x *ch);
void ch45x_gate_hold_open(struct ch45x *ch);
void ch45x_gate_release(struct ch45x *ch);
int ch45x_gate_ping(struct ch45x *ch, bool *was_closed);

/* guard.c */
#define CH45X_MAX_GUARDS	4
u32 ch45x_guards(const struct ch45x *ch, const struct ch45x_regs *regs,
		 const struct ch45x_regs *held);

/* transfer.c */
int ch45x_bus_write_locked(struct ch45x *ch, const u16 *first, const u16 *second);
int ch45x_bus_write(struct ch45x *ch, const u16 *first, const u16 *second);
int ch45x_bus_nudge(struct ch45x *ch, u16 command, unsigned int bits);
int ch45x_bus_read(struct ch45x *ch, unsigned int chip, u16 command);
int ch45x_bus_pulse_din(struct ch45x *ch);
int ch45x_bus_dout_low(struct ch45x *ch, unsigned int chip);
void ch45x_note_result(struct ch45x *ch, int result);
extern const struct attribute_group *ch45x_health_groups[];

/* sync.c; all but the first two need the lock */
int ch45x_sync_init(struct ch45x *ch);
int ch45x_refresh_start(struct ch45x *ch);
void ch45x_forget(struct ch45x *ch);
int ch45x_sync(struct ch45x *ch);
int ch45x_sync_persistently(struct ch45x *ch);
int ch45x_check_result(struct ch45x *ch, int ret);
int ch45x_write(struct ch45x *ch, const u16 *first, const u16 *second);
int ch45x_send_all(struct ch45x *ch, u16 command);
int ch45x_read(struct ch45x *ch, unsigned int chip, u16 command);

/* supply.c */
int ch45x_supply_probe(struct ch45x *ch);
int ch45x_supply_on(struct ch45x *ch);
void ch45x_supply_off(void *panel);

/* supply-hold.c */
int ch45x_supply_hold(struct device *panel);
int ch45x_holds_init(void);
void ch45x_holds_exit(void);

/* power.c */
void ch45x_lock_awake(struct ch45x *ch);
void ch45x_unlock_awake(struct ch45x *ch);
DEFINE_GUARD(ch45x_awake, struct ch45x *, ch45x_lock_awake(_T), ch45x_unlock_awake(_T))

int ch45x_power_probe(struct ch45x *ch);
void ch45x_darken(void *panel);
void ch45x_wake_with(struct ch45x *ch, const u16 *frame);
void ch45x_park(struct ch45x *ch, bool keep_keys, bool sleep);
int ch45x_unpark(struct ch45x *ch);

#endif
