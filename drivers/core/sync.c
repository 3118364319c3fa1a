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

#include "../functions/functions.h"
#include "panel.h"

/* A no-op with low pulses at its start, so that a chip woken by them still gets its end */
#define CH451_NOP_PULSES	0x055

#define CH45X_RETRY_PINS_MS	250U

/* Any DCLK edge feeds the watchdog, so past its deadline nothing may be sent. */
static int ch45x_check_gate(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	if (ch->parked || (ch->deadline && ktime_after(ktime_get(), ch->deadline)))
		return -EBUSY;

	return 0;
}

void ch45x_forget(struct ch45x *ch)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch->held[chip].valid = 0;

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
static int ch45x_check_result(struct ch45x *ch, int ret)
{
	ch45x_note_result(ch, ret);

	if (ret < 0 && !ch->failing) {
		ch->failing = true;
		ch45x_forget(ch);
		if (ch->wiring.pins)
			ch45x_schedule_refresh(ch);
	}

	return ret;
}

static int ch45x_write(struct ch45x *ch, const u16 *first, const u16 *second)
{
	return ch45x_check_result(ch, ch45x_bus_write(ch, first, second));
}

/*
 * A CH451 is deaf after a reset until DIN has pulsed low. Down a chain DIN is
 * the chip before's DOUT, which passes data only once that chip is awake and
 * not scanning keys, so each round opens the way through one more.
 */
static int ch45x_open_port(struct ch45x *ch)
{
	struct ch45x_bus *bus = ch->bus;
	u16 commands[CH45X_MAX_CHIPS];
	unsigned int chip;
	int ret;

	if (bus->ops->pulse_din) {
		ret = bus->ops->pulse_din(bus);
		if (ret)
			return ch45x_check_result(ch, ret);
	}

	for (chip = 0; chip < bus->chain; chip++) {
		memset16(commands, CH451_NOP_PULSES, ch->wiring.nr_chips);
		if (chip < bus->chain - 1)
			commands[chip] = ch->chip->write[CH45X_SYSTEM] |
					 (ch->held[chip].val[CH45X_SYSTEM] & ~ch->system_off);

		ret = ch45x_write(ch, commands, NULL);
		if (ret)
			return ret;
	}

	return 0;
}

/* Choose each chip's next command and take it as done. Return the registers that any touches. */
static u32 ch45x_plan_frame(struct ch45x *ch, u16 *commands, u32 *touched, bool may_shift)
{
	unsigned int chip;
	u32 all = 0;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++) {
		struct ch45x_regs want = ch->want[chip];

		want.val[CH45X_SYSTEM] &= ~ch->system_off;
		commands[chip] = ch45x_plan_next(ch->chip, &want, &ch->held[chip], may_shift);
		touched[chip] |= ch45x_plan_apply(ch->chip, &ch->held[chip], commands[chip]);
		all |= touched[chip];
	}

	return all;
}

static bool ch45x_frame_shifts(struct ch45x *ch, const u32 *touched)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		if (hweight32(touched[chip]) > 1)
			return true;

	return false;
}

/* Send each chip its next command in one frame. Return 1, or 0 if none needed any. */
static int ch45x_send_frame(struct ch45x *ch)
{
	u16 first[CH45X_MAX_CHIPS], second[CH45X_MAX_CHIPS];
	u32 touched[CH45X_MAX_CHIPS] = { };
	unsigned int chip;
	bool two;
	int ret;

	if (!ch45x_plan_frame(ch, first, touched, true))
		return 0;

	/* A shift is not safe to run twice, so the next frame, or no-ops, must push it out. */
	two = ch->bus->ops->write_two && ch45x_frame_shifts(ch, touched);
	if (two)
		ch45x_plan_frame(ch, second, touched, false);

	ret = ch45x_write(ch, first, two ? second : NULL);
	if (!ret)
		return 1;

	/* A command that failed may or may not have arrived. */
	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch->held[chip].valid &= ~touched[chip];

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

	if (ch->forgotten && ch45x_bus_is_4wire(ch->bus)) {
		ret = ch45x_open_port(ch);
		if (ret)
			return ret;
	}

	do {
		ret = ch45x_send_frame(ch);
	} while (ret > 0);
	if (ret)
		return ret;

	ch->forgotten = false;
	ch->failing = false;

	return 0;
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

int ch45x_dout_low(struct ch45x *ch, unsigned int chip)
{
	return ch45x_check_gate(ch) ?:
	       ch45x_check_result(ch, ch->bus->ops->dout_low(ch->bus, chip));
}

static void ch45x_refresh(struct work_struct *work)
{
	struct ch45x *ch = container_of(to_delayed_work(work), struct ch45x, refresh);

	guard(ch45x)(ch);

	ch45x_forget(ch);
	ch45x_sync(ch);

	if (ch45x_has_keypad(ch))
		ch45x_keypad_check(ch->keypad);

	ch45x_schedule_refresh(ch);
}

static void ch45x_refresh_stop(void *panel)
{
	struct ch45x *ch = panel;

	scoped_guard(ch45x, ch)
		ch->refreshing = false;

	cancel_delayed_work_sync(&ch->refresh);
}

int ch45x_refresh_start(struct ch45x *ch)
{
	INIT_DELAYED_WORK(&ch->refresh, ch45x_refresh);

	scoped_guard(ch45x, ch) {
		ch->refreshing = true;
		ch45x_schedule_refresh(ch);
	}

	return devm_add_action_or_reset(ch->dev, ch45x_refresh_stop, ch);
}
