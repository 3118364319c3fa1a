// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send the chips the difference between their wanted state and the cache of
 * what they hold.
 *
 * Before each transfer, ch45x_gate_check() tells whether the bus must stay silent, as in
 * suspend or to let the watchdog fire. After it, ch45x_check_result() logs an error, and
 * moves @sync_state off CH45X_SYNC_OK, as the chips may then have been reset.
 *
 * A frame is an array with one command for each chip of the cascade. @ch->frames is zeroed
 * between syncs, and zero is a no-op. A shift is a command that moves all digits by one.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/errno.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../size.h"
#include "panel.h"

/*
 * Send the frame @first, unless the bus must stay silent. @second is NULL, or
 * another frame for a bus that has write_two(). The cache is not updated.
 */
static noinline_for_size
int ch45x_write(struct ch45x *ch, const u16 *first, const u16 *second)
{
	int ret;

	lockdep_assert_held(&ch->lock);

	ret = ch45x_gate_check(ch);
	if (ret)
		return ret;

	ret = ch45x_bus_write(ch, first, second);

	return ch45x_check_result(ch, ret);
}

/*
 * Add a write of each register in @mask to the @count commands that are planned
 * for @chip, and return the new count.
 */
static unsigned int ch45x_append(struct ch45x *ch, unsigned int chip, unsigned int count,
				 const struct ch45x_regs *regs, unsigned long mask)
{
	unsigned int reg;

	for_each_set_bit(reg, &mask, CH45X_NR_REGS) {
		u16 *frame = ch->frames + count++ * ch->wiring.nr_chips;

		frame[chip] = ch->chip->write[reg] | regs->val[reg];
	}

	return count;
}

/*
 * Put the commands for @chip into its place in each of @ch->frames, and return
 * how many there are. The cache is updated as if they had been sent.
 */
static unsigned int ch45x_plan_chip(struct ch45x *ch, unsigned int chip)
{
	struct ch45x_regs *cache = &ch->chips[chip].cache;
	bool one_shift = ch->bus->ops->write_two;
	unsigned long protective = 0, tail;
	struct ch45x_regs regs;
	unsigned int count;

	ch45x_compose(ch, chip, &regs);

	if (!(cache->valid & BIT(CH45X_SYSTEM)) ||
	    cache->val[CH45X_SYSTEM] != regs.val[CH45X_SYSTEM])
		protective = ch45x_protective_regs(ch, &regs, cache);

	/*
	 * SYSTEM starts the display and drives the outputs. In case the chip has been reset,
	 * protective registers such as the current limit go just before and just after it.
	 * These are hidden from the planner, though it still copies their values to the cache.
	 */
	tail = protective ? protective | BIT(CH45X_SYSTEM) : 0;
	regs.valid &= ~tail;

	count = ch45x_plan(ch->chip, &regs, cache, one_shift, ch->frames + chip,
			   ch->wiring.nr_chips);
	if (!protective)
		return count;

	/* SYSTEM has the highest number, so it is the last of the tail. */
	cache->valid |= tail;
	count = ch45x_append(ch, chip, count, &regs, tail);

	return ch45x_append(ch, chip, count, &regs, protective);
}

static bool ch45x_frame_has_shift(struct ch45x *ch, const u16 *frame)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		if (ch45x_is_shift(ch->chip, frame[chip]))
			return true;

	return false;
}

/* Plan the commands of every dirty chip, and send them frame by frame. */
static int ch45x_send_changes(struct ch45x *ch)
{
	unsigned int chip, i, width = ch->wiring.nr_chips;
	/* These two count commands in @frames. */
	unsigned int end = 0, sent = 0;
	u16 *frames = ch->frames;
	int ret = 0;

	for (chip = 0; chip < width; chip++)
		if (ch->dirty & BIT(chip))
			end = max(end, ch45x_plan_chip(ch, chip) * width);

	ch->dirty = 0;

	while (sent < end) {
		const u16 *second = NULL;

		/*
		 * A stray pulse of an SPI chip select runs the last command again, which
		 * is harmless unless that is a shift. So the next frame, or one of no-ops,
		 * goes in the same message. On SPI only the first frame can have a shift.
		 */
		if (!sent && ch->bus->ops->write_two && ch45x_frame_has_shift(ch, frames))
			second = frames + width;

		ret = ch45x_write(ch, frames + sent, second);
		if (ret)
			break;

		sent += second ? 2 * width : width;
	}

	/* After an error, forget each register whose command may not have arrived. */
	for (i = sent; i < end; i++) {
		ch->chips[i % width].cache.valid &= ~ch45x_plan_touches(ch->chip, frames[i]);
		ch->dirty |= BIT(i % width);
	}

	memset(frames, 0, end * sizeof(*frames));

	return ret;
}

/**
 * ch45x_sync() - make the chips hold the wanted state
 * @ch: the panel
 *
 * What could not be sent stays wanted, and the next sync tries it again.
 *
 * Return: 0, the bus's error, or -EBUSY while the bus must stay silent.
 */
int ch45x_sync(struct ch45x *ch)
{
	int ret;

	lockdep_assert_held(&ch->lock);

	ret = ch45x_gate_check(ch);
	if (ret)
		return ret;

	/* A 4-wire chip that has been reset is deaf until it has been opened. */
	if (ch->sync_state != CH45X_SYNC_OK && ch->port->open) {
		ret = ch->port->open(ch);
		if (ret)
			return ret;
	}

	ret = ch45x_send_changes(ch);
	if (ret)
		return ret;

	ch->sync_state = CH45X_SYNC_OK;

	return 0;
}

/* Sync, and try again at once after an error. This is for suspend, where no later sync comes. */
int ch45x_sync_retry(struct ch45x *ch)
{
	unsigned int tries = CH45X_TRIES;
	int ret;

	lockdep_assert_held(&ch->lock);

	do {
		ret = ch45x_sync(ch);
	} while (ret && --tries);

	return ret;
}

/*
 * Send @command to @chip, and @others to every other chip, with no sync first. The cache does
 * not learn of them, so a caller that changes a register must invalidate it.
 */
noinline_for_size
int ch45x_send(struct ch45x *ch, unsigned int chip, u16 command, u16 others)
{
	u16 frame[CH45X_MAX_CHIPS];
	unsigned int i;

	lockdep_assert_held(&ch->lock);

	for (i = 0; i < ch->wiring.nr_chips; i++)
		frame[i] = i == chip ? command : others;

	return ch45x_write(ch, frame, NULL);
}

/* Sync, and then send @command to every chip. The cache does not learn of it. */
int ch45x_send_all(struct ch45x *ch, u16 command)
{
	int ret;

	lockdep_assert_held(&ch->lock);

	ret = ch45x_sync(ch);
	if (ret)
		return ret;

	return ch45x_send(ch, 0, command, command);
}

/*
 * Send a read command to @chip, and return the reply or an error. If the chips
 * may have been reset they are set up again first, or the reply could be wrong.
 */
int ch45x_read(struct ch45x *ch, unsigned int chip, u16 command)
{
	int ret;

	lockdep_assert_held(&ch->lock);

	if (ch->sync_state == CH45X_SYNC_OK)
		ret = ch45x_gate_check(ch);
	else
		ret = ch45x_sync(ch);
	if (ret)
		return ret;

	ret = ch45x_bus_read(ch, chip, command);

	return ch45x_check_result(ch, ret);
}
