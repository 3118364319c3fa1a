// SPDX-License-Identifier: GPL-2.0-only
/*
 * Start-up, sleep and key reads for the CH451 and CH452, which have the 4-wire port.
 *
 * A command is 12 bits. It is shifted in on DIN, lowest bit first and clocked by DCLK,
 * and runs when LOAD rises. In a chain, each chip's DOUT feeds the next chip's DIN.
 * Two things need care:
 *
 * - After a reset a chip is deaf until DIN has pulsed low.
 * - While a chip scans keys, DOUT is its interrupt and carries the key code.
 *   Otherwise DOUT echoes the shift register. So when a chip has been reset
 *   unnoticed, a read returns an echo, which must not be taken for a key.
 *
 * A reply has the flag CH45X_REPLY_PENDING if DOUT was low before the read: the chip
 * keeps it low from a press until its code is read. It has CH45X_REPLY_DOUBTFUL if
 * DOUT did not rise after the code, as it does on a chip that is scanning keys.
 *
 * The panel's lock is held throughout. guard(ch45x_bus) also takes the bus lock.
 */

#include <linux/bitops.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>

#include "common.h"
#include "port.h"

#define CH451_SLEEP_US		20	/* the longest that sending the sleep command may take */
#define CH451_SLEEP_TRIES	3

/*
 * This word becomes the sleep command, 0x202, when two more zeros are shifted in.
 * The two bits that fall out are zeros too, so the same happens all along a chain.
 * The word itself writes digit 0, which is dark by then and is sent again at resume.
 */
#define CH451_BEFORE_SLEEP	0x808
#define CH451_SLEEP_TAIL_BITS	2

/* Pulse DIN low. Do nothing if the bus cannot move DIN without a clock. */
static int ch45x_4wire_pulse_din(struct ch45x *ch)
{
	if (!ch->bus->ops->pulse_din)
		return 0;

	guard(ch45x_bus)(ch);

	return ch->bus->ops->pulse_din(ch->bus);
}

/*
 * Send a chip of a chain its SYSTEM register again. Noise may have switched its key
 * scan on, and it would then pass no data to the next chip.
 *
 * SYSTEM also starts the display. In case the chip has been reset, the protective
 * registers, such as the current limit, are sent before and after it.
 */
static int ch45x_4wire_repeat_system(struct ch45x *ch, unsigned int chip)
{
	struct ch45x_regs last = ch->chips[chip].cache;
	u32 protective;
	int ret;

	/* The cache is marked invalid by now, but still has the values that were last sent. */
	last.valid = ~0;
	/* Keep off what a suspend or an unbinding is switching off. */
	last.val[CH45X_SYSTEM] &= ~ch->system_off;
	protective = ch45x_protective_regs(ch, &last, &last);

	ret = ch45x_send_regs(ch, chip, &last, protective | BIT(CH45X_SYSTEM));
	if (ret)
		return ret;

	return ch45x_send_regs(ch, chip, &last, protective);
}

/*
 * Make every chip listen, in case it has been reset. A chip of a chain gets its
 * pulse on DIN through the chip before it, which must listen already and not be
 * scanning keys. So the chips are opened one by one, from the first.
 */
static int ch45x_4wire_open(struct ch45x *ch)
{
	unsigned int chip;
	int ret;

	lockdep_assert_held(&ch->lock);

	ret = ch45x_4wire_pulse_din(ch);
	if (ret)
		return ch45x_check_result(ch, ret);

	for (chip = 0; chip < ch->bus->chain - 1; chip++) {
		ret = ch45x_4wire_repeat_system(ch, chip);
		if (ret)
			return ret;
	}

	/* The last chip needs only its pulse, which the bits of this no-op make. */
	return ch45x_send_one(ch, chip, CH451_NOP_PULSES);
}

/* Wake the chips. An error is left to the next sync, which also opens the rest of a chain. */
static void ch45x_4wire_wake(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	/* The chip may have lost power in its sleep, and so be deaf. */
	ch45x_4wire_pulse_din(ch);
	ch45x_wake_with(ch, ch45x_nops);
}

/*
 * The sleep command works only if it arrives within CH451_SLEEP_US. Twelve clocks
 * on GPIOs take too long, so there most of the command is sent in advance. Even
 * the last two clocks may be interrupted; the chips are then woken for another try.
 * If every try is late they may stay awake, which costs only power.
 */
static void ch45x_4wire_sleep(struct ch45x *ch)
{
	unsigned int tries = CH451_SLEEP_TRIES;
	ktime_t deadline;
	int ret;

	lockdep_assert_held(&ch->lock);

	if (!ch->bus->ops->write_partial) {
		ch45x_send_all(ch, ch->chip->sleep);
		return;
	}

	while (!ch45x_send_all(ch, CH451_BEFORE_SLEEP)) {
		deadline = ktime_add_us(ktime_get(), CH451_SLEEP_US);
		ret = ch45x_bus_write_partial(ch, ch->chip->sleep, CH451_SLEEP_TAIL_BITS);
		ch45x_check_result(ch, ret);
		if (ret || ktime_before(ktime_get(), deadline) || !--tries)
			return;

		ch45x_4wire_wake(ch);
	}
}

/*
 * Read the key code again, and return that reply. A read ends the chip's interrupt,
 * so CH45X_REPLY_PENDING is copied from the @first reply if the second bears it out.
 */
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
 * Return the key code of @chip with CH45X_REPLY_* flags, or an error. @down is the code
 * of the key that the caller takes to be down, or -1.
 *
 * One read is enough for an ordinary press. DOUT is then low before the read, and
 * rises with LOAD as the code's top bit appears; an echo cannot change without
 * a clock. Any other reply that would report a new press is read a second time.
 */
static int ch45x_4wire_read_key(struct ch45x *ch, unsigned int chip, int down)
{
	bool ordinary_press;
	int reply;

	lockdep_assert_held(&ch->lock);

	reply = ch45x_read(ch, chip, ch->chip->keys.read);
	if (reply < 0)
		return reply;

	/* A key seems to have been pressed, and released again already. */
	if ((reply & CH45X_REPLY_PENDING) && !(reply & CH45X_KEY_DOWN)) {
		reply = ch45x_4wire_confirm(ch, chip, reply);
		if (reply < 0)
			return reply;
	}

	ordinary_press = (reply & CH45X_REPLY_PENDING) && !(reply & CH45X_REPLY_DOUBTFUL);
	if ((reply & CH45X_KEY_DOWN) && (reply & CH45X_KEY_CODE) != down && !ordinary_press) {
		/* This makes the next read set the chip up again first, which ends an echo. */
		ch45x_invalidate(ch);
		reply = ch45x_4wire_confirm(ch, chip, reply);
		if (reply < 0)
			return reply;
	}

	/* All ones, with no interrupt, is also what we read if no chip is there. */
	if ((reply & CH45X_KEY_CODE) == CH45X_KEY_CODE && !(reply & CH45X_REPLY_PENDING))
		reply |= CH45X_REPLY_MAYBE_ABSENT;

	return reply;
}

/*
 * The zeros of a key code raise interrupts as they pass on DOUT, but only a real
 * interrupt keeps DOUT low. An error counts as pending: the caller then reads the
 * keys, and so meets the error and deals with it.
 */
static bool ch45x_4wire_irq_is_pending(struct ch45x *ch, unsigned int chip)
{
	int ret = 0;

	lockdep_assert_held(&ch->lock);

	/* The bus must stay silent, for suspend or to let the watchdog fire. */
	if (ch45x_gate_check(ch))
		return true;

	scoped_guard(ch45x_bus, ch)
		ret = ch->bus->ops->dout_low(ch->bus, chip);

	return ch45x_check_result(ch, ret) != 0;
}

const struct ch45x_port ch45x_4wire_port = {
	.open = ch45x_4wire_open,
	.sleep = ch45x_4wire_sleep,
	.wake = ch45x_4wire_wake,
	.read_key = ch45x_4wire_read_key,
	.irq_is_pending = ch45x_4wire_irq_is_pending,
	.latches_press = true,
};
