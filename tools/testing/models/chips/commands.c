// SPDX-License-Identifier: GPL-2.0-only
/* The commands of the 2-wire chips, and of the MAX6959 and HT16K33 that they are compared with. */

#include <linux/errno.h>
#include <linux/string.h>

#include "chip.h"
#include "commands.h"
#include "keys.h"
#include "pins.h"

/* Take a system byte: SLEEP is bit 7, and INTENS, if the chip has it, is bits 6 and 5. */
static int sim_set_system(struct sim_rig *rig, struct sim_chip *chip, u8 data, u8 undefined)
{
	if ((data & 0x60) == 0x60)
		sim_violation(rig, "the current limit is off");

	chip->system = data & 0x7f;
	chip->asleep = data & 0x80;

	return data & undefined ? -EINVAL : 0;
}

static int sim_load_one_of_16(struct sim_chip *chip, u8 first, u8 data)
{
	if (first < 0x60 || first & 1)
		return -EINVAL;

	(first < 0x70 ? chip->low : chip->high)[first >> 1 & 7] = data;

	return 0;
}

/*
 * Each chip's command function takes the first byte, as the datasheets write it, and the data
 * byte. It returns the byte that a read gets, or -EINVAL for an undefined command.
 */
static int ch422_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	switch (first) {
	case 0x46:
		chip->oc = data & 0xf;
		return data & 0xf0 ? -EINVAL : 0;
	case 0x48:
		return sim_set_system(rig, chip, data, 0x6a);
	case 0x4d:
		return sim_pins(rig, chip) & 0xff;
	case 0x70:
	case 0x72:
	case 0x74:
	case 0x76:
		chip->low[first >> 1 & 3] = data;
		chip->io = data;
		return 0;
	}

	return -EINVAL;
}

static int ch423_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	u8 levels = sim_pins(rig, chip);

	switch (first) {
	case 0x44:
		chip->oc = (chip->oc & 0xff00) | data;
		return 0;
	case 0x46:
		chip->oc = (chip->oc & 0x00ff) | data << 8;
		return 0;
	case 0x48:
		return sim_set_system(rig, chip, data, 0);
	case 0x4d:
		rig->outside_levels ^= rig->chatter;
		return levels;
	}

	if (sim_load_one_of_16(chip, first, data))
		return -EINVAL;

	chip->io = data;

	return 0;
}

static int ch453_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	switch (first) {
	case 0x48:
		return sim_set_system(rig, chip, data, 0x14);
	case 0x4d:
		return 0;
	case 0x4f:
		return sim_take_code(rig, chip);
	}

	return sim_load_one_of_16(chip, first, data);
}

/* Bit 7 of the system byte counts as undefined, because only one batch of the CH455 has it. */
static int ch455_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	bool titan = rig->model == TM1650;
	bool forgets = titan && !rig->aip650;

	if (first == 0x4f || (titan && (first & ~0x06) == 0x49))
		return sim_take_code(rig, chip);

	if ((first & ~0x06) == 0x68) {
		/* A TM1650 that is off has stopped working, and is not promised to take digits. */
		if (!forgets || chip->system & 0x01)
			chip->low[first >> 1 & 3] = data;
		rig->needs_opening = false;
		return 0;
	}

	if (first != 0x48 || data & 0x82)
		return -EINVAL;

	if (rig->aip650 && rig->needs_opening && data & 0x01)
		sim_violation(rig, "display on before its memory is written");

	/* A TM1650 that is turned off ends its interrupt, and has to be set up again. */
	if (titan && chip->system & ~data & 0x01) {
		if (forgets)
			memset(chip->low, 0x5a, sizeof(chip->low));
		chip->interrupt = false;
	}

	chip->system = data & ~0x04;
	chip->asleep = data & 0x04;

	return 0;
}

static int ch450_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	if (first == 0x4f)
		return sim_take_code(rig, chip);

	if (first == 0x48)
		return sim_set_system(rig, chip, data, rig->model == CH450 ? 0xfc : 0x1c);

	return first >= 0x64 ? sim_load_one_of_16(chip, first, data) : -EINVAL;
}

static u8 *ch454_register(struct sim_chip *chip, u8 first)
{
	switch (first & ~1) {
	case 0x48:
		return &chip->system;
	case 0x4a:
		return &chip->display;
	case 0x4c:
		return &chip->flash;
	case 0x50 ... 0x5e:
		return &chip->low[first >> 1 & 7];
	case 0x60 ... 0x6e:
		/* Only the low bytes read back. */
		return first & 1 ? NULL : &chip->high[first >> 1 & 7];
	}

	return NULL;
}

static int ch454_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	u8 *reg = ch454_register(chip, first);

	if (reg) {
		if (!(first & 1))
			*reg = data;
		return first == 0x48 && data & 0x24 ? -EINVAL : *reg;
	}

	switch (first << 8 | data) {
	case 0x4280 ... 0x42bf:
		chip->low[data & 7] &= ~BIT(data >> 3 & 7);
		return 0;
	case 0x42c0 ... 0x42ff:
		chip->low[data & 7] |= BIT(data >> 3 & 7);
		return 0;
	case 0x4300:
		/* The SEG pins are pulled down, and are inputs only while nothing is scanned. */
		if (chip->system & 0x03)
			return -EINVAL;
		return (rig->outside_levels & rig->outside_mask) >> 8;
	case 0x4401:
		sim_reset(rig, chip);
		return 0;
	case 0x4402:
		chip->asleep = true;
		chip->asleep_at = rig->now + 60 * NSEC_PER_USEC;
		return 0;
	case 0x44a0 ... 0x44a1:
		chip->aux = data & 1;
		return 0;
	case 0x4500:
		return sim_pins(rig, chip) & 0xff;
	case 0x4680 ... 0x46ff:
		chip->own_glyph = data & 0x7f;
		return 0;
	case 0x4700:
		return chip->own_glyph;
	case 0x4f00:
		return chip->untouched ? 0x2a : sim_take_code(rig, chip);
	}

	return -EINVAL;
}

/* The MAX6959 is an ordinary I2C device with a register pointer. Only digit writes are logged. */
static int max6959_byte(struct sim_rig *rig, struct sim_chip *chip, u8 data)
{
	u8 reg = rig->wire.pointer++;

	if (rig->wire.reading)
		return reg == 0x04 ? chip->system : 0;

	if (rig->wire.index == 1) {
		rig->wire.pointer = data;
	} else if (reg == 0x04) {
		chip->system = data;
	} else if (reg >= 0x20 && reg <= 0x23) {
		chip->low[reg & 3] = data;
		sim_log(rig, 'W', chip, reg << 8 | data);
	}

	return 0;
}

/* The HT16K33's display memory is at registers 0 to 15. Any other first byte is a command. */
static int ht16k33_byte(struct sim_rig *rig, struct sim_chip *chip, u8 data)
{
	u8 reg = rig->wire.pointer++;

	if (rig->wire.index == 1)
		rig->wire.pointer = data;
	else if (reg < 16)
		sim_log(rig, 'W', chip, reg << 8 | data);

	return 0;
}

u8 twowire_data(struct sim_rig *rig, u8 data)
{
	static typeof(ch422_command) * const commands[] = {
		[CH422] = ch422_command, [CH423] = ch423_command, [CH450] = ch450_command,
		[CH450_V2] = ch450_command, [CH453] = ch453_command, [CH454] = ch454_command,
		[CH455] = ch455_command, [TM1650] = ch455_command,
	};
	struct sim_chip *chip = rig->chips;
	u8 first = rig->wire.address;
	int ret;

	sim_after_command(rig);

	if (rig->model == MAX6959)
		return max6959_byte(rig, chip, data);
	if (rig->model == HT16K33)
		return ht16k33_byte(rig, chip, data);

	if (rig->wire.index > 1)
		sim_violation(rig, "more than one data byte");

	sim_log(rig, first & 1 ? 'R' : 'W', chip, first << 8 | data);

	/* Any command wakes a chip of WCH's. */
	if (rig->model != TM1650)
		chip->asleep = false;

	ret = commands[rig->model](rig, chip, first, data);
	if (ret < 0) {
		sim_violation(rig, "undefined command");
		ret = 0xff;
	}

	chip->untouched = first == 0x44 && data == 0x01;
	sim_check_current(rig, chip);
	sim_scan_keys(rig, chip);

	return ret;
}

bool twowire_answers(const struct sim_rig *rig, u8 address)
{
	switch (rig->model) {
	case CH422:
		return (address >= 0x20 && address <= 0x27) || (address >= 0x30 && address <= 0x3f);
	case CH423:
		return (address >= 0x22 && address <= 0x24) || address == 0x26 || address >> 4 == 3;
	case CH450:
	case CH450_V2:
		return address == 0x24 || address == 0x27 || (address >= 0x32 && address <= 0x37);
	case CH453:
		return address == 0x24 || address == 0x26 || address == 0x27 || address >> 4 == 3;
	case CH455:
		return address == 0x24 || address == 0x27 || (address & ~3) == 0x34;
	case TM1650:
		return (address & ~0x13) == 0x24;
	case CH454:
		return address >= 0x21 && address <= 0x37;
	case MAX6959:
		return address == 0x38;
	default:
		return address == 0x70;
	}
}
