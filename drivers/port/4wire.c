// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ways of the 4-wire port. It is deaf after a reset, and its DOUT is three
 * things: the keys' interrupt, their code, and an echo of the shift register
 * until key scanning is on. A chip that has been reset must not pass for a key.
 */

#include <linux/bitops.h>
#include <linux/ktime.h>
#include <linux/string.h>

#include "../core/panel.h"

/* A no-op with low pulses at its start, so that a chip woken by them still gets its end */
#define CH451_NOP_PULSES	0x055

#define CH451_SLEEP_US		20	/* the longest that the sleep command may take */
#define CH451_SLEEP_TRIES	3
/*
 * Two more zeros make this word the sleep command, and its lowest two do so to
 * the next chip. It sets a digit, which is dark by then and is sent again at resume.
 */
#define CH451_BEFORE_SLEEP	0x808
#define CH451_SLEEP_BITS	2

/* Send one chip a command, and every other chip a no-op that pulses its DIN. */
static int ch45x_4wire_send_one(struct ch45x *ch, unsigned int chip, u16 command)
{
	u16 commands[CH45X_MAX_CHIPS];

	memset16(commands, CH451_NOP_PULSES, ch->wiring.nr_chips);
	commands[chip] = command;

	return ch45x_write(ch, commands, NULL);
}

static int ch45x_4wire_send_regs(struct ch45x *ch, unsigned int chip,
				 const struct ch45x_regs *regs, unsigned long mask)
{
	unsigned int reg;
	int ret;

	for_each_set_bit(reg, &mask, CH45X_NR_REGS) {
		ret = ch45x_4wire_send_one(ch, chip, ch->chip->write[reg] | regs->val[reg]);
		if (ret)
			return ret;
	}

	return 0;
}

/* Give a chip in a chain its last SYSTEM again, in case noise has turned key scanning on. */
static int ch45x_4wire_repeat_system(struct ch45x *ch, unsigned int chip)
{
	struct ch45x_regs last = ch->chips[chip].held;
	u32 guards;
	int ret;

	last.valid = ~0;
	last.val[CH45X_SYSTEM] &= ~ch->system_off;
	guards = ch45x_guards(ch, &last, &last);

	ret = ch45x_4wire_send_regs(ch, chip, &last, guards | BIT(CH45X_SYSTEM));
	if (ret)
		return ret;

	return ch45x_4wire_send_regs(ch, chip, &last, guards);
}

/*
 * A CH451 is deaf after a reset until DIN has pulsed low. Down a chain DIN is
 * the chip before's DOUT, which passes data only once that chip is awake and
 * not scanning keys, so each round opens the way through one more.
 */
static int ch45x_4wire_open(struct ch45x *ch)
{
	struct ch45x_bus *bus = ch->bus;
	unsigned int chip;
	int ret;

	ret = ch45x_bus_pulse_din(ch);
	if (ret)
		return ch45x_check_result(ch, ret);

	for (chip = 0; chip < bus->chain - 1; chip++) {
		ret = ch45x_4wire_repeat_system(ch, chip);
		if (ret)
			return ret;
	}

	return ch45x_4wire_send_one(ch, chip, CH451_NOP_PULSES);
}

static void ch45x_4wire_wake(struct ch45x *ch)
{
	/* The chip may have lost power in its sleep. */
	ch45x_bus_pulse_din(ch);
	ch45x_wake_with(ch, CH45X_NOPS);
}

/* Twelve clocks on GPIOs are too slow, and even two may be interrupted. */
static void ch45x_4wire_sleep(struct ch45x *ch)
{
	unsigned int tries = CH451_SLEEP_TRIES;
	ktime_t began;
	int ret;

	if (!ch->bus->ops->nudge) {
		ch45x_send_all(ch, ch->chip->sleep);
		return;
	}

	while (!ch45x_send_all(ch, CH451_BEFORE_SLEEP)) {
		began = ktime_get();
		ret = ch45x_bus_nudge(ch, ch->chip->sleep, CH451_SLEEP_BITS);
		if (ch45x_check_result(ch, ret) ||
		    ktime_us_delta(ktime_get(), began) < CH451_SLEEP_US || !--tries)
			return;

		ch45x_4wire_wake(ch);
	}
}

/* Read again. CH45X_REPLY_PENDING is carried over only if the second read bears out the first. */
static int ch45x_4wire_confirm(struct ch45x *ch, unsigned int chip, int first)
{
	int second = ch45x_read(ch, chip, ch->chip->keys.read);

	if (second < 0)
		return second;
	if (second & CH45X_REPLY_DOUBTFUL)
		return second & ~CH45X_REPLY_PENDING;
	if ((first ^ second) & CH45X_KEY_CODE)
		return second;

	return second | (first & CH45X_REPLY_PENDING);
}

/*
 * A real press holds DOUT low until LOAD raises it with K6, which no echo can
 * do without a clock. Any other news is read twice.
 */
static int ch45x_4wire_read_key(struct ch45x *ch, unsigned int chip, int held)
{
	int reply = ch45x_read(ch, chip, ch->chip->keys.read);

	if (reply >= 0 && reply & CH45X_REPLY_PENDING && !(reply & CH45X_KEY_DOWN))
		reply = ch45x_4wire_confirm(ch, chip, reply);

	if (reply >= 0 && reply & CH45X_KEY_DOWN && (reply & CH45X_KEY_CODE) != held &&
	    (reply & (CH45X_REPLY_PENDING | CH45X_REPLY_DOUBTFUL)) != CH45X_REPLY_PENDING) {
		/* If this is an echo, setting the chip up again ends it. */
		ch45x_forget(ch);
		reply = ch45x_4wire_confirm(ch, chip, reply);
	}

	if (reply >= 0 && (reply & (CH45X_KEY_CODE | CH45X_REPLY_PENDING)) == CH45X_KEY_CODE)
		reply |= CH45X_REPLY_MAY_BE_MISSING;

	return reply;
}

/* The bits of the last code look like interrupts. An error is left for the read to find. */
static bool ch45x_4wire_irq_is_news(struct ch45x *ch, unsigned int chip)
{
	if (ch45x_check_gate(ch))
		return true;

	return ch45x_check_result(ch, ch45x_bus_dout_low(ch, chip)) != 0;
}

const struct ch45x_port ch45x_4wire = {
	.open = ch45x_4wire_open,
	.sleep = ch45x_4wire_sleep,
	.wake = ch45x_4wire_wake,
	.read_key = ch45x_4wire_read_key,
	.irq_is_news = ch45x_4wire_irq_is_news,
	.tells_of_press = true,
};
