// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ways of the 2-wire port, where a chip may never acknowledge. With NAKs
 * ignored an empty bus reads as all ones, so only a zero bit proves a chip.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>

#include "../core/panel.h"

/* An expander's pins may all be high. Those of a display can be driven low unseen. */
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
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(commands) && !ret; i++)
		if (commands[i] != CH45X_NOP)
			ret = ch45x_bus_write(ch, &commands[i], NULL);

	return ret;
}

static bool ch45x_reads_only_pins(const struct ch45x_chip *chip)
{
	return !chip->reads_back && !chip->keys.read;
}

/* A write proves a chip that acknowledges, and a panel that only lights needs no more. */
static bool ch45x_only_writes(const struct ch45x *ch)
{
	const struct ch45x_wiring *w = &ch->wiring;

	/* The pins of an expander that lights nothing may have relays on them. */
	return !w->key_chips && !w->pins && (w->scan_limit || !ch->chip->lights.digs_are_oc);
}

static int ch45x_blank_first_digit(struct ch45x *ch)
{
	u16 command = ch->chip->write[CH45X_SEG + __ffs(ch->chip->lights.digs)];

	if (ch->wiring.invert)
		command |= 0xff;

	return ch45x_bus_write(ch, &command, NULL);
}

static int ch45x_try(struct ch45x *ch, enum ch45x_acks acks)
{
	const struct ch45x_chip *chip = ch->chip;
	bool ignore_nak = acks != CH45X_ACKS_ALWAYS;
	int ret;

	ch->bus->acks = acks;

	if (!ignore_nak && ch45x_only_writes(ch))
		return ch45x_blank_first_digit(ch);

	if (ignore_nak && ch45x_reads_only_pins(chip) && ch->wiring.scan_limit) {
		ret = ch45x_drive_segments_low(ch);
		if (ret)
			return ret;
	}

	ret = ch45x_bus_read(ch, 0, chip->reads_back ? chip->write[CH45X_SYSTEM] :
				    chip->keys.read ?: chip->pins.read);
	if (ret < 0)
		return ret;
	if (ch->bus->acks == CH45X_ACKS_ALWAYS || ret != 0xff)
		return 0;

	/* GPIOs must not be moved to make a point. */
	if (ch45x_reads_only_pins(chip) && !ch->wiring.scan_limit) {
		dev_warn(ch->dev, "all pins read high: cannot tell that the chip is there\n");
		return 0;
	}

	return -ENODEV;
}

static int ch45x_try_both(struct ch45x *ch)
{
	int ret = ch45x_try(ch, CH45X_ACKS_ALWAYS);

	/* A BeagleBone's controller, asked to ignore a NAK, sends no stop and jams the bus. */
	if (!ch->bus->can_ignore_nak || !(ch->chip->may_nak || ch->wiring.no_ack))
		return ret;

	if (ret)
		return ch45x_try(ch, ch->wiring.no_ack ? CH45X_ACKS_NEVER : CH45X_ACKS_UNKNOWN);

	/* The chip has just acknowledged. Only the node can say not to rely on that. */
	if (ch->wiring.no_ack && !ch->chip->may_nak)
		ch->bus->acks = CH45X_ACKS_NEVER;

	return 0;
}

static int ch45x_2wire_detect(struct ch45x *ch)
{
	const char *name = ch->chip->name;
	int ret;

	ret = ch45x_try_both(ch);
	if (!ret)
		return 0;

	/* The bus cannot be read, as its SDA is only an output. */
	if (ret == -EOPNOTSUPP) {
		if (ch->wiring.pins || !ch->wiring.scan_limit)
			return dev_err_probe(ch->dev, ret,
					     "keys and GPIOs need a bus that can be read: remove i2c-gpio,sda-output-only\n");

		dev_warn(ch->dev, "the keys are left out, as this bus cannot be read\n");
		ch->wiring.key_chips = 0;
	}

	/* Someone else may have switched its supply on a moment ago. */
	msleep(ch->chip->power_on_ms);

	ret = ch45x_try_both(ch);
	if (!ret)
		return 0;

	if (!ch->wiring.no_ack && !ch->chip->may_nak)
		return dev_err_probe(ch->dev, ret,
				     "no %s answers: check its wiring and power, or try wch,no-ack on i2c-gpio\n",
				     name);
	if (!ch->bus->can_ignore_nak)
		return dev_err_probe(ch->dev, ret,
				     "no %s answers: if it never acknowledges, this controller cannot drive it; use i2c-gpio\n",
				     name);

	return dev_err_probe(ch->dev, ret, "no %s answers: check its wiring and power\n", name);
}

/* Write SYSTEM as it is held, and these bits. One that was never written may be holding relays. */
static void ch45x_2wire_repeat_system(struct ch45x *ch, u8 bits)
{
	const struct ch45x_regs *held = &ch->chips[0].held;
	unsigned long regs = ch45x_guards(ch, held, held) | BIT(CH45X_SYSTEM);
	unsigned int reg;

	if (!(held->valid & BIT(CH45X_SYSTEM)))
		return;

	/* No guard follows SYSTEM here, as it would wake a chip that has just gone to sleep. */
	for_each_set_bit(reg, &regs, CH45X_NR_REGS) {
		u16 command = ch->chip->write[reg] | held->val[reg];

		if (reg == CH45X_SYSTEM)
			command |= bits;
		if (ch45x_write(ch, &command, NULL))
			return;
	}
}

/* Inputs that differ from the latch would wake the chip at once. */
static void ch45x_2wire_match_latch(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	struct ch45x_regs *held = &ch->chips[0].held;
	u16 command;
	int levels;

	if (!(held->valid & BIT(CH45X_SYSTEM)) || held->val[CH45X_SYSTEM] & chip->system.drive)
		return;

	/* Segment lines are left to their pull-ups, and a display's bus may not be readable. */
	levels = ch->wiring.pins ? ch45x_read(ch, 0, chip->pins.read) : CH45X_IO_PINS;
	if (levels < 0)
		return;

	command = chip->write[chip->pins.latch] | levels;
	held->valid &= ~BIT(chip->pins.latch);
	ch45x_write(ch, &command, NULL);
}

static void ch45x_2wire_sleep(struct ch45x *ch)
{
	if (ch->chip->pins.compares)
		ch45x_2wire_match_latch(ch);

	if (ch->chip->sleep)
		ch45x_send_all(ch, ch->chip->sleep);
	else
		ch45x_2wire_repeat_system(ch, ch->chip->system.sleep);
}

/* After the sleep command any edge on SCL does, and the chip may miss the write that carries it. */
static void ch45x_2wire_wake(struct ch45x *ch)
{
	if (ch->chip->sleep) {
		u16 command = ch->chip->write[CH45X_FLASH] | ch->chips[0].held.val[CH45X_FLASH];

		ch45x_wake_with(ch, &command);
	} else {
		ch45x_2wire_repeat_system(ch, 0);
	}
}

static bool ch45x_2wire_may_be_missing(struct ch45x *ch, u8 code)
{
	u8 marker = ch->chip->keys.marker;

	if (marker)
		return code > CH45X_KEY_POSITION && (code & (BIT(7) | marker)) != marker;

	return code == 0xff && ch->bus->acks != CH45X_ACKS_ALWAYS;
}

static int ch45x_2wire_read_key(struct ch45x *ch, unsigned int chip, int held)
{
	const struct ch45x_chip_keys *keys = &ch->chip->keys;
	int reply = ch45x_read(ch, chip, keys->read);

	if (reply < 0)
		return reply;

	if (ch45x_2wire_may_be_missing(ch, reply))
		return CH45X_KEY_CODE | CH45X_REPLY_MAY_BE_MISSING;

	return reply & ~keys->marker;
}

const struct ch45x_port ch45x_2wire = {
	.detect = ch45x_2wire_detect,
	.sleep = ch45x_2wire_sleep,
	.wake = ch45x_2wire_wake,
	.read_key = ch45x_2wire_read_key,
};
