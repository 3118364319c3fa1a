/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel is what one firmware node describes: one chip, or a cascade of chips,
 * with everything that is wired to it.
 *
 * The driver keeps two copies of each chip's registers: the wanted state, and
 * a cache of what the chip is known to hold. A function of the panel (display,
 * LEDs, keypad, GPIOs, watchdog) takes the panel's lock, edits the wanted state,
 * and calls ch45x_sync(), which sends the difference.
 *
 * A frame is an array with one command for each chip of the cascade.
 */
#ifndef CH45X_PANEL_H
#define CH45X_PANEL_H

#include <linux/cleanup.h>
#include <linux/interrupt.h>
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
#define CH45X_TRIES		3

/* The most registers that ch45x_protective_regs() returns */
#define CH45X_MAX_PROTECTIVE	4

/* The most frames in one sync: each register once, and the protective ones twice */
#define CH45X_MAX_FRAMES	(CH45X_NR_REGS + CH45X_MAX_PROTECTIVE)

struct attribute_group;
struct ch45x;
struct device;
struct regulator;

/* A flag in the result of read_key(): the code is all ones, which an empty bus gives too. */
#define CH45X_REPLY_MAYBE_ABSENT	BIT(10)

/**
 * struct ch45x_port - what differs between chips with the 2-wire and with the 4-wire port
 * @detect: optional: check that the chip is there. This is called at probe, without the
 *	panel's lock; all the others need it.
 * @open: optional: make chips that may have been reset listen to commands again
 * @sleep: put the chips to sleep; they hold the wanted state already
 * @wake: wake the chips, and wait until they listen
 * @read_key: return a chip's key code with CH45X_REPLY_* flags, or an error. The flag
 *	CH45X_REPLY_PENDING is set only if a key was truly pressed. The last argument is
 *	the code of the key that the caller takes to be down, or -1.
 * @irq_is_pending: optional: return whether the chip is asking for its keys to be read. An
 *	interrupt soon after a read may have been raised by the bits of that read's reply.
 * @latches_press: a press sets CH45X_REPLY_PENDING even if the key is up again by the read
 */
struct ch45x_port {
	int (*detect)(struct ch45x *ch);
	int (*open)(struct ch45x *ch);
	void (*sleep)(struct ch45x *ch);
	void (*wake)(struct ch45x *ch);
	int (*read_key)(struct ch45x *ch, unsigned int chip, int down);
	bool (*irq_is_pending)(struct ch45x *ch, unsigned int chip);
	bool latches_press;
};

/* A callback from the core to one of the panel's functions. The panel's lock is held. */
struct ch45x_hook {
	void (*call)(struct ch45x_hook *hook);
};

/*
 * An override edits a copy of each chip's wanted state just before it is sent.
 * The debugfs file uses one to take over the LEDs and keys for a while.
 */
struct ch45x_override {
	void (*apply)(struct ch45x_override *override, unsigned int chip, struct ch45x_regs *regs);
};

/* What one chip should hold, and what it is known to hold */
struct ch45x_state {
	struct ch45x_regs want;
	struct ch45x_regs cache;
};

enum ch45x_sync_state {
	CH45X_SYNC_OK,		/* the last sync succeeded, and nothing has happened since */
	CH45X_SYNC_STALE,	/* the chips may have been reset since then */
	CH45X_SYNC_FAILED,	/* the same, and the reason is that a transfer has failed */
};

enum ch45x_power_state {
	CH45X_POWER_ON,
	CH45X_POWER_STANDBY,	/* the system is suspended or going down: the bus is not used */
	CH45X_POWER_SLEEP,	/* the same, and the chips were put to sleep */
};

enum ch45x_supply_state {
	CH45X_SUPPLY_RELEASED,	/* we do not keep the supply on, but have not seen it go off */
	CH45X_SUPPLY_OFF,	/* it has gone off, and we have taken the bus lines low */
	CH45X_SUPPLY_ENABLED,	/* we keep it on */
};

/**
 * struct ch45x_supply - the regulator that powers the chips; see power/supply.c
 * @vcc: the regulator, or NULL if the node names none
 * @state: changed only by probe, suspend, resume and unbinding, and by @events
 * @events: the notifier that is told when @vcc is about to go off
 */
struct ch45x_supply {
	struct regulator *vcc;
	enum ch45x_supply_state state;
	struct notifier_block events;
};

/**
 * struct ch45x_gate - the bus lock, and the watchdog's deadline; see core/gate.c
 * @lock: held for each transfer, and protects the other members. Taken after the panel's lock.
 * @deadline: when the bus falls silent, so that the watchdog fires; 0 if there is no deadline
 * @nr_writes: counts the writes that succeeded
 * @lock_class: the lockdep class of @lock
 */
struct ch45x_gate {
	struct rt_mutex lock;
	ktime_t deadline;
	unsigned int nr_writes;
	struct lock_class_key lock_class;
};

/**
 * struct ch45x_health - the record of bus errors; see core/health.c
 * @errors: failed transfers since probe
 * @last_error: the time of the last one
 * @recovery_ms: how long the bus must work before the log says that it works again
 * @reported: the log has said that the bus fails, and not yet that it works again
 */
struct ch45x_health {
	unsigned long errors;
	ktime_t last_error;
	unsigned int recovery_ms;
	bool reported;
};

/**
 * struct ch45x_refresh - sends every register again from time to time; see core/refresh.c
 * @work: does the refresh
 * @enabled: @work may be scheduled
 * @hook: called after each refresh, or NULL
 */
struct ch45x_refresh {
	struct delayed_work work;
	bool enabled;
	struct ch45x_hook *hook;
};

/**
 * struct ch45x - a panel
 * @lock: protects the members from @chips to @refresh, and the state of every function.
 *	It inherits priority, so that a writer that gets no CPU cannot hold up the watchdog.
 * @dev: the panel's device
 * @chip: the kind of its chips
 * @bus: moves commands to the chips
 * @port: the operations for their kind of port
 * @chips: the wanted state and the cache of each chip
 * @dirty: a mask of the chips whose wanted state may differ from their cache
 * @frames: room for the frames of one sync; all CH45X_NOP between syncs
 * @system_off: bits of SYSTEM that are sent as 0 whatever is wanted, for suspend or unbinding
 * @sync_state: whether the cache can be trusted
 * @power: whether the panel is suspended
 * @override: edits the wanted state on its way to the chips, or NULL
 * @health: the record of bus errors
 * @refresh: the periodic refresh
 * @supply: the chips' power supply
 * @gate: the bus lock
 * @lock_class: the lockdep class of @lock. Each panel has classes of its own, because the
 *	wires of one panel may be the GPIOs of another.
 * @wiring: what the node describes; constant after probe
 */
struct ch45x {
	struct rt_mutex lock;
	struct device *dev;
	const struct ch45x_chip *chip;
	struct ch45x_bus *bus;
	const struct ch45x_port *port;

	struct ch45x_state *chips;
	u32 dirty;
	u16 *frames;
	u8 system_off;
	enum ch45x_sync_state sync_state;
	enum ch45x_power_state power;
	struct ch45x_override *override;
	struct ch45x_health health;
	struct ch45x_refresh refresh;

	struct ch45x_supply supply;
	struct ch45x_gate gate;
	struct lock_class_key lock_class;
	struct ch45x_wiring wiring;
};

/* guard(ch45x)(ch) takes the panel's lock, and guard(ch45x_bus)(ch) takes the bus lock. */
DEFINE_GUARD(ch45x, struct ch45x *, rt_mutex_lock(&_T->lock), rt_mutex_unlock(&_T->lock))
DEFINE_GUARD(ch45x_bus, struct ch45x *, rt_mutex_lock(&_T->gate.lock),
	     rt_mutex_unlock(&_T->gate.lock))

/* init.c */
int ch45x_core_init(struct ch45x *ch);
int ch45x_on_unbind(struct ch45x *ch, void (*action)(void *), void *data);
int ch45x_request_irq(struct ch45x *ch, int irq, irq_handler_t handler, void *data);

/* want.c */
void ch45x_update(struct ch45x *ch, unsigned int chip, unsigned int reg, u8 mask, u8 val);
void ch45x_update_all(struct ch45x *ch, unsigned int reg, u8 mask, u8 val);
void ch45x_update_field(struct ch45x *ch, struct ch45x_field field, unsigned int value);
void ch45x_update_oc(struct ch45x *ch, u16 mask, u16 levels);
void ch45x_update_led(struct ch45x *ch, unsigned int address, bool lit);

/* Want some bits of one chip's SYSTEM register set or clear. */
static inline void ch45x_set_system(struct ch45x *ch, unsigned int chip, u8 bits, bool on)
{
	ch45x_update(ch, chip, CH45X_SYSTEM, bits, on ? 0xff : 0);
}

static inline void ch45x_set_system_all(struct ch45x *ch, u8 bits, bool on)
{
	ch45x_update_all(ch, CH45X_SYSTEM, bits, on ? 0xff : 0);
}

/* Return whether any of @bits is wanted in the first chip's SYSTEM register. */
static inline bool ch45x_system_has(struct ch45x *ch, u8 bits)
{
	lockdep_assert_held(&ch->lock);

	return ch->chips[0].want.val[CH45X_SYSTEM] & bits;
}

/* Make the next sync look at every chip. */
static inline void ch45x_mark_dirty(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	ch->dirty = GENMASK(CH45X_MAX_CHIPS - 1, 0);
}

/* recover.c */
void ch45x_schedule(struct delayed_work *work, unsigned int ms);
void ch45x_schedule_refresh(struct ch45x *ch);
void ch45x_invalidate(struct ch45x *ch);
int ch45x_check_result(struct ch45x *ch, int ret);

/* sync.c */
int ch45x_sync(struct ch45x *ch);
int ch45x_sync_retry(struct ch45x *ch);
int ch45x_send(struct ch45x *ch, unsigned int chip, u16 command, u16 others);
int ch45x_send_all(struct ch45x *ch, u16 command);
int ch45x_read(struct ch45x *ch, unsigned int chip, u16 command);

/* refresh.c */
int ch45x_refresh_start(struct ch45x *ch);

/* compose.c */
void ch45x_compose(struct ch45x *ch, unsigned int chip, struct ch45x_regs *regs);

/* protect.c */
u32 ch45x_protective_regs(const struct ch45x *ch, const struct ch45x_regs *regs,
			  const struct ch45x_regs *cache);

/* gate.c */
int ch45x_gate_check(struct ch45x *ch);
void ch45x_gate_hold_open(struct ch45x *ch);
void ch45x_gate_release(struct ch45x *ch);
int ch45x_gate_ping(struct ch45x *ch);

/* health.c */
void ch45x_health_record(struct ch45x *ch, int result);
extern const struct attribute_group *ch45x_health_groups[];

/* transfer.c */
extern const u16 ch45x_nops[CH45X_MAX_CHIPS];
int ch45x_bus_write_locked(struct ch45x *ch, const u16 *first, const u16 *second);
int ch45x_bus_write(struct ch45x *ch, const u16 *first, const u16 *second);
int ch45x_bus_write_partial(struct ch45x *ch, u16 command, unsigned int bits);
int ch45x_bus_read(struct ch45x *ch, unsigned int chip, u16 command);

#endif
