// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detection, sleep and key reads for the chips with the 2-wire port, on I2C.
 *
 * Some of these chips never acknowledge, so the controller may have to ignore
 * NAKs. An empty bus then reads as all ones, and only a zero bit in a reply
 * proves that a chip is there.
 *
 * The expanders are the CH422 and CH423. Their eight two-way pins and their OC
 * pins, which are only outputs, either scan a display or serve as GPIOs.
 *
 * In a panel's wiring, @scan_limit is 0 if nothing lights, @key_chips is 0 if there
 * are no keys, and @pins says whether there are GPIOs. Detection runs at probe, with
 * no lock. All else needs the panel's lock.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/lockdep.h>

#include "common.h"
#include "port.h"

/*
 * Drive the segment lines of an expander that has a display low, so that reading
 * them gives zeros. Its digits are switched off first, by setting their OC pins
 * high, so nothing lights.
 */
static int ch45x_drive_segments_low(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	u16 oc_pins = BIT(chip->pins.nr_oc) - 1;
	const u16 commands[] = {
		chip->write[CH45X_OC] | (oc_pins & 0xff),
		chip->write[CH45X_OC_HIGH] | oc_pins >> 8,
		chip->write[chip->pins.latch],
		chip->write[CH45X_SYSTEM] | chip->system.drive,
	};
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		/* A CH422 has no second register of OC pins. */
		if (commands[i] == CH45X_NOP)
			continue;

		ret = ch45x_bus_write(ch, &commands[i], NULL);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Return whether the panel never needs a read, so that a write should detect its
 * chip. An expander with no display is read instead: relays may be on its pins.
 */
static bool ch45x_only_writes(const struct ch45x *ch)
{
	const struct ch45x_wiring *w = &ch->wiring;

	return !w->key_chips && !w->pins && (w->scan_limit || !ch->chip->leds.digs_are_oc);
}

static int ch45x_blank_first_digit(struct ch45x *ch)
{
	u16 command = ch->chip->write[CH45X_SEG + __ffs(ch->chip->leds.digs)];

	if (ch->wiring.invert)
		command |= 0xff;

	return ch45x_bus_write(ch, &command, NULL);
}

/* Tell the bus to expect @acks of the chip. Return 0 if the chip is, or may well be, there. */
static int ch45x_detect_with(struct ch45x *ch, enum ch45x_acks acks)
{
	const struct ch45x_chip *chip = ch->chip;
	bool expander = !chip->reads_back && !chip->keys.read;
	bool ignore_nak = acks != CH45X_ACKS_ALWAYS;
	u16 command = chip->keys.read;
	int ret;

	ch->bus->acks = acks;

	if (!ignore_nak && ch45x_only_writes(ch))
		return ch45x_blank_first_digit(ch);

	if (ignore_nak && expander && ch->wiring.scan_limit) {
		ret = ch45x_drive_segments_low(ch);
		if (ret)
			return ret;
	}

	/* Read whatever the chip has. A CH454 reads SYSTEM at the address that writes it. */
	if (chip->reads_back)
		command = chip->write[CH45X_SYSTEM];
	else if (expander)
		command = chip->pins.read;

	ret = ch45x_bus_read(ch, 0, command);
	if (ret < 0)
		return ret;

	/* The bus sets CH45X_ACKS_ALWAYS by itself, if the chip has acknowledged this read. */
	if (ch->bus->acks == CH45X_ACKS_ALWAYS || ret != 0xff)
		return 0;

	/* The pins may just be high. They are GPIOs, so we must not drive one low to find out. */
	if (expander && !ch->wiring.scan_limit) {
		dev_warn(ch->dev, "all pins read high: cannot tell that the chip is there\n");
		return 0;
	}

	return -ENODEV;
}

/* Look for a chip that acknowledges and then, where there could be one, for one that does not. */
static int ch45x_detect_once(struct ch45x *ch)
{
	bool no_ack = ch->wiring.no_ack;
	int ret;

	ret = ch45x_detect_with(ch, CH45X_ACKS_ALWAYS);

	/* Not every controller can ignore a NAK. A BeagleBone's would jam the bus if asked to. */
	if (!ch->bus->can_ignore_nak || !(ch->chip->may_nak || no_ack))
		return ret;

	if (ret)
		return ch45x_detect_with(ch, no_ack ? CH45X_ACKS_NEVER : CH45X_ACKS_UNKNOWN);

	/*
	 * The chip has acknowledged, but wch,no-ack says not to rely on that. Chips that are made
	 * both with and without acknowledge are different: this part has shown which it is.
	 */
	if (no_ack && !ch->chip->may_nak)
		ch->bus->acks = CH45X_ACKS_NEVER;

	return 0;
}

/* Find the chip, and whether it acknowledges. If it is not there, log why and fail the probe. */
static int ch45x_2wire_detect(struct ch45x *ch)
{
	const char *advice = "check its wiring and power";
	int ret;

	ret = ch45x_detect_once(ch);
	if (!ret)
		return 0;

	/* The bus cannot be read, as its SDA is only an output. */
	if (ret == -EOPNOTSUPP) {
		if (ch->wiring.pins || !ch->wiring.scan_limit)
			return dev_err_probe(ch->dev, ret,
					     "keys and GPIOs need a bus that can be read: remove i2c-gpio,sda-output-only\n");

		/* With no keys, the next try needs only a write. */
		dev_warn(ch->dev, "the keys are left out, as this bus cannot be read\n");
		ch->wiring.key_chips = 0;
	}

	/* Another driver may have switched the chip's supply on a moment ago. */
	msleep(ch->chip->power_on_ms);

	ret = ch45x_detect_once(ch);
	if (!ret)
		return 0;

	if (!ch->wiring.no_ack && !ch->chip->may_nak)
		advice = "check its wiring and power, or try wch,no-ack on i2c-gpio";
	else if (!ch->bus->can_ignore_nak)
		advice = "if it never acknowledges, this controller cannot drive it; use i2c-gpio";

	return dev_err_probe(ch->dev, ret, "no %s answers: %s\n", ch->chip->name, advice);
}

/*
 * Write the SYSTEM register again with its cached value and the bits of @extra.
 * If the driver has never written SYSTEM, leave it: it may be keeping relays on.
 */
static void ch45x_2wire_repeat_system(struct ch45x *ch, u8 extra)
{
	struct ch45x_regs regs = ch->chips[0].cache;
	u32 protective = ch45x_protective_regs(ch, &regs, &regs);

	if (!(regs.valid & BIT(CH45X_SYSTEM)))
		return;

	/*
	 * Protective registers, such as the latch, go before SYSTEM in case the chip was reset.
	 * They are not sent again afterwards, as a sync would do: that would end the sleep.
	 */
	regs.val[CH45X_SYSTEM] |= extra;
	ch45x_send_regs(ch, 0, &regs, protective | BIT(CH45X_SYSTEM));
}

/*
 * An expander wakes as soon as its inputs differ from its output latch. So
 * before it sleeps, copy the levels of the inputs into the latch. If that fails,
 * the chip only stays awake.
 */
static void ch45x_2wire_match_latch(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	struct ch45x_regs *cache = &ch->chips[0].cache;
	/* Pins that are not GPIOs are pulled up now, and their bus may not be readable. */
	int levels = CH45X_IO_PINS;

	if (!(cache->valid & BIT(CH45X_SYSTEM)) || (cache->val[CH45X_SYSTEM] & chip->system.drive))
		return;

	if (ch->wiring.pins) {
		levels = ch45x_read(ch, 0, chip->pins.read);
		if (levels < 0)
			return;
	}

	/* Make the next sync put the latch back. */
	cache->valid &= ~BIT(chip->pins.latch);
	ch45x_send_one(ch, 0, chip->write[chip->pins.latch] | levels);
}

/* A CH454 has a command for sleep, and the others a bit in SYSTEM. Errors are only logged. */
static void ch45x_2wire_sleep(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	if (ch->chip->pins.compares)
		ch45x_2wire_match_latch(ch);

	if (ch->chip->sleep)
		ch45x_send_all(ch, ch->chip->sleep);
	else
		ch45x_2wire_repeat_system(ch, ch->chip->system.sleep);
}

static void ch45x_2wire_wake(struct ch45x *ch)
{
	u16 command;

	lockdep_assert_held(&ch->lock);

	if (!ch->chip->sleep) {
		ch45x_2wire_repeat_system(ch, 0);
		return;
	}

	/* Any edge on SCL wakes a CH454. Write a register with the value that it has already. */
	command = ch->chip->write[CH45X_FLASH] | ch->chips[0].cache.val[CH45X_FLASH];
	ch45x_wake_with(ch, &command);
}

/* Return whether the key code @code may have come from an empty bus, and not from the chip. */
static bool ch45x_2wire_maybe_absent(struct ch45x *ch, u8 code)
{
	u8 marker = ch->chip->keys.marker;

	/* A code past the mask of a position is a press. It must have the marker, and not bit 7. */
	if (marker)
		return code > CH45X_KEY_POSITION && (code & (BIT(7) | marker)) != marker;

	return code == 0xff && ch->bus->acks != CH45X_ACKS_ALWAYS;
}

/*
 * Return the key code, or an error. A reply that an empty bus could give is returned as all
 * ones, with CH45X_REPLY_MAYBE_ABSENT. Only the 4-wire port has a use for @down.
 */
static int ch45x_2wire_read_key(struct ch45x *ch, unsigned int chip, int down)
{
	const struct ch45x_chip_keys *keys = &ch->chip->keys;
	int reply;

	lockdep_assert_held(&ch->lock);

	reply = ch45x_read(ch, chip, keys->read);
	if (reply < 0)
		return reply;

	if (ch45x_2wire_maybe_absent(ch, reply))
		return CH45X_KEY_CODE | CH45X_REPLY_MAYBE_ABSENT;

	return reply & ~keys->marker;
}

const struct ch45x_port ch45x_2wire_port = {
	.detect = ch45x_2wire_detect,
	.sleep = ch45x_2wire_sleep,
	.wake = ch45x_2wire_wake,
	.read_key = ch45x_2wire_read_key,
};
