// SPDX-License-Identifier: GPL-2.0-only
/*
 * The one door to the bus. It closes the gap between the wanted state and the
 * held one; probe, refresh, resume and recovery all forget the latter and sync.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "panel.h"

#define CH45X_RETRY_PINS_MS	250U
#define CH45X_MAX_FRAMES	(CH45X_NR_REGS + CH45X_MAX_GUARDS)

void ch45x_forget(struct ch45x *ch)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch->chips[chip].held.valid = 0;

	ch45x_mark_all(ch);
	ch->forgotten = true;
}

/* The kernel's timers run up to an eighth late, and the period is a promise. */
static void ch45x_schedule_refresh(struct ch45x *ch)
{
	unsigned int ms = ch->wiring.refresh_ms;

	/* Before Linux 6.17 nobody hears that a GPIO could not be set, so nobody tries again. */
	if (ch->failing && ch->wiring.pins)
		ms = min_not_zero(ms, CH45X_RETRY_PINS_MS);

	if (ms && ch->refreshing)
		ch45x_schedule(&ch->refresh, ms - ms / 8);
}

/*
 * A chip that did not answer may have lost power. Forgetting only at the first
 * of a run of errors lets a flaky bus get through the whole state bit by bit.
 */
int ch45x_check_result(struct ch45x *ch, int ret)
{
	if (ret < 0 || ch->health.reported)
		ch45x_note_result(ch, ret);

	if (ret < 0 && !ch->failing) {
		ch->failing = true;
		ch45x_forget(ch);
		if (ch->wiring.pins)
			ch45x_schedule_refresh(ch);
	}

	return ret;
}

/* Send one frame, or two if the bus has write_two() and @second is not NULL. */
int ch45x_write(struct ch45x *ch, const u16 *first, const u16 *second)
{
	int ret;

	ret = ch45x_check_gate(ch);
	if (ret)
		return ret;

	return ch45x_check_result(ch, ch45x_bus_write(ch, first, second));
}

/* Append a write of each register in @mask to a chip's @count commands. Return the new count. */
static unsigned int ch45x_append(struct ch45x *ch, u16 *commands, unsigned int count,
				 const struct ch45x_regs *regs, unsigned long mask)
{
	unsigned int reg;

	for_each_set_bit(reg, &mask, CH45X_NR_REGS)
		commands[count++ * ch->wiring.nr_chips] = ch->chip->write[reg] | regs->val[reg];

	return count;
}

/* Plan one chip's commands, into its column of the frames. Return how many there are. */
static unsigned int ch45x_plan_chip(struct ch45x *ch, unsigned int chip,
				    const struct ch45x_regs *regs)
{
	struct ch45x_regs *held = &ch->chips[chip].held;
	unsigned long guards = 0, guarded = 0;
	u16 *commands = ch->frames + chip;
	unsigned int reg, count;

	if (!(held->valid & BIT(CH45X_SYSTEM)) ||
	    held->val[CH45X_SYSTEM] != regs->val[CH45X_SYSTEM])
		guards = ch45x_guards(ch, regs, held);
	if (guards)
		guarded = guards | BIT(CH45X_SYSTEM);

	/* The planner is to pass over these, as they go last: guards, SYSTEM, and guards again. */
	for_each_set_bit(reg, &guarded, CH45X_NR_REGS)
		held->val[reg] = regs->val[reg];
	held->valid |= guarded;

	count = ch45x_plan(ch->chip, regs, held, ch->bus->ops->write_two, commands,
			   ch->wiring.nr_chips);
	count = ch45x_append(ch, commands, count, regs, guarded);

	return ch45x_append(ch, commands, count, regs, guards);
}

/* Fill in the frames for every chip that is dirty, and return how many there are. */
static unsigned int ch45x_plan_frames(struct ch45x *ch)
{
	bool composes = ch45x_needs_composing(ch);
	struct ch45x_regs composed;
	unsigned int most = 0;
	u32 dirty;

	for (dirty = ch->dirty; dirty; dirty &= dirty - 1) {
		unsigned int count, chip = __ffs(dirty);

		if (composes)
			ch45x_compose(ch, chip, &composed);

		count = ch45x_plan_chip(ch, chip, composes ? &composed : &ch->chips[chip].want);
		most = max(most, count);
	}

	ch->dirty = 0;

	return most;
}

static bool ch45x_frame_shifts(struct ch45x *ch, const u16 *frame)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		if (ch45x_is_shift(ch->chip, frame[chip]))
			return true;

	return false;
}

/* A frame has one command for each chip. */
static int ch45x_send_frames(struct ch45x *ch)
{
	unsigned int i, width = ch->wiring.nr_chips, end = ch45x_plan_frames(ch) * width;
	u16 *frames = ch->frames;
	unsigned int sent = 0;
	int ret = 0;

	/* A shift is not safe to run twice, so the next frame, or no-ops, must push it out. */
	if (ch->bus->ops->write_two && ch45x_frame_shifts(ch, frames)) {
		ret = ch45x_write(ch, frames, frames + width);
		sent = ret ? 0 : 2 * width;
	}

	while (!ret && sent < end) {
		ret = ch45x_write(ch, frames + sent, NULL);
		sent += ret ? 0 : width;
	}

	/* A command that failed may or may not have arrived, and those after it have not. */
	for (i = sent; i < end; i++) {
		ch->chips[i % width].held.valid &= ~ch45x_plan_touches(ch->chip, frames[i]);
		ch->dirty |= BIT(i % width);
	}

	memset(frames, 0, end * sizeof(*frames));

	return ret;
}

/**
 * ch45x_sync() - make the chips hold the wanted state
 * @ch: the panel
 *
 * What could not be sent stays wanted, for the next sync.
 *
 * Return: 0, the bus's error, or -EBUSY while the bus must stay silent.
 */
int ch45x_sync(struct ch45x *ch)
{
	int ret;

	ret = ch45x_check_gate(ch);
	if (ret)
		return ret;

	if (ch->forgotten && ch->port->open)
		ret = ch->port->open(ch);

	ret = ret ?: ch45x_send_frames(ch);
	if (ret)
		return ret;

	ch->forgotten = false;
	ch->failing = false;

	return 0;
}

/* Sync before a suspend, a shutdown or an unbinding, which one bad transfer must not spoil. */
int ch45x_sync_persistently(struct ch45x *ch)
{
	unsigned int tries = CH45X_LAST_TRIES;
	int ret;

	do {
		ret = ch45x_sync(ch);
	} while (ret && --tries);

	return ret;
}

/* Sync, then give every chip a command that changes no register. */
int ch45x_send_all(struct ch45x *ch, u16 command)
{
	u16 commands[CH45X_MAX_CHIPS];

	memset16(commands, command, ch->wiring.nr_chips);

	return ch45x_sync(ch) ?: ch45x_write(ch, commands, NULL);
}

/* Read from a chip, which is first set up again if it may have been reset. */
int ch45x_read(struct ch45x *ch, unsigned int chip, u16 command)
{
	int ret = ch->forgotten ? ch45x_sync(ch) : ch45x_check_gate(ch);

	return ret ?: ch45x_check_result(ch, ch45x_bus_read(ch, chip, command));
}

static void ch45x_refresh(struct work_struct *work)
{
	struct ch45x *ch = container_of(to_delayed_work(work), struct ch45x, refresh);

	guard(ch45x)(ch);

	ch45x_forget(ch);
	ch45x_sync(ch);

	if (ch->refreshed)
		ch->refreshed->call(ch->refreshed);

	ch45x_schedule_refresh(ch);
}

static void ch45x_refresh_stop(void *panel)
{
	struct ch45x *ch = panel;

	scoped_guard(ch45x, ch)
		ch->refreshing = false;

	cancel_delayed_work_sync(&ch->refresh);
}

static void ch45x_locks_exit(void *panel)
{
	struct ch45x *ch = panel;

	lockdep_unregister_key(&ch->bus_lock_class);
	lockdep_unregister_key(&ch->lock_class);
}

static int ch45x_locks_init(struct ch45x *ch)
{
	rt_mutex_init(&ch->lock);
	lockdep_register_key(&ch->lock_class);
	lockdep_set_class_and_name(&ch->lock, &ch->lock_class, "ch45x panel");

	rt_mutex_init(&ch->bus_lock);
	lockdep_register_key(&ch->bus_lock_class);
	lockdep_set_class_and_name(&ch->bus_lock, &ch->bus_lock_class, "ch45x bus");

	return devm_add_action_or_reset(ch->dev, ch45x_locks_exit, ch);
}

/* Once the wiring is known */
int ch45x_sync_init(struct ch45x *ch)
{
	unsigned int nr_chips = ch->wiring.nr_chips;
	int ret;

	ret = ch45x_locks_init(ch);
	if (ret)
		return ret;

	INIT_DELAYED_WORK(&ch->refresh, ch45x_refresh);
	ch->bus->chain = ch->wiring.chain;
	ch->bus->delay_ns = ch->wiring.clock_delay_ns;

	ch->chips = devm_kcalloc(ch->dev, nr_chips, sizeof(*ch->chips), GFP_KERNEL);
	ch->frames = devm_kcalloc(ch->dev, nr_chips * CH45X_MAX_FRAMES, sizeof(u16), GFP_KERNEL);

	return ch->chips && ch->frames ? 0 : -ENOMEM;
}

int ch45x_refresh_start(struct ch45x *ch)
{
	scoped_guard(ch45x, ch) {
		ch->refreshing = true;
		ch45x_schedule_refresh(ch);
	}

	return devm_add_action_or_reset(ch->dev, ch45x_refresh_stop, ch);
}
