// SPDX-License-Identifier: GPL-2.0-only
/*
 * The ways of the 2-wire port, where a chip may never acknowledge. With NAKs
 * ignored an empty bus reads as all ones, so only a zero bit proves a chip.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>

#include "panel.h"

/* A CH422's pins may all be high. Those of a display can be driven low unseen. */
static int ch45x_drive_segments_low(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	const u16 commands[] = {
		chip->write[CH45X_OC] | (BIT(chip->pins.nr_oc) - 1),
		chip->write[chip->pins.latch],
		chip->write[CH45X_SYSTEM] | chip->system.drive,
	};
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(commands) && !ret; i++)
		ret = ch45x_bus_write(ch, &commands[i], NULL);

	return ret;
}

static bool ch45x_reads_only_pins(const struct ch45x_chip *chip)
{
	return !chip->reads_back && !chip->keys.read;
}

static int ch45x_try(struct ch45x *ch, bool ignore_nak)
{
	const struct ch45x_chip *chip = ch->chip;
	int ret;

	ch->bus->ignore_nak = ignore_nak;

	if (ignore_nak && ch45x_reads_only_pins(chip) && ch->wiring.scan_limit) {
		ret = ch45x_drive_segments_low(ch);
		if (ret)
			return ret;
	}

	ret = ch45x_bus_read(ch, 0, chip->reads_back ? chip->write[CH45X_SYSTEM] :
				    chip->keys.read ?: chip->pins.read);
	if (ret < 0)
		return ret;
	if (!ignore_nak || ret != 0xff)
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
	/* A BeagleBone's controller, asked to ignore a NAK, sends no stop and jams the bus. */
	if (!ch->bus->can_ignore_nak)
		return ch45x_try(ch, false);

	if (!ch->chip->may_nak)
		return ch45x_try(ch, ch->wiring.no_ack);

	return ch45x_try(ch, false) ? ch45x_try(ch, true) : 0;
}

static int ch45x_2wire_detect(struct ch45x *ch)
{
	const char *name = ch->chip->name;
	int ret;

	if (!ch45x_try_both(ch))
		return 0;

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

/* Any edge on SCL does, and the chip may miss the read that carries it. */
static void ch45x_2wire_wake(struct ch45x *ch)
{
	ch45x_bus_read(ch, 0, ch->chip->write[CH45X_SYSTEM]);
}

static int ch45x_2wire_read_key(struct ch45x *ch, unsigned int chip, int held)
{
	int reply = ch45x_read(ch, chip, ch->chip->keys.read);

	return reply == 0xff && ch->bus->ignore_nak ? reply | CH45X_REPLY_MAY_BE_MISSING : reply;
}

const struct ch45x_port ch45x_2wire = {
	.detect = ch45x_2wire_detect,
	.wake = ch45x_2wire_wake,
	.read_key = ch45x_2wire_read_key,
};
