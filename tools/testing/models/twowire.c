// SPDX-License-Identifier: GPL-2.0-only
/* The 2-wire port, and the commands of the CH422, CH450 and CH454, and of two peers. */

#include <linux/errno.h>

#include "sim.h"

/* Each of these takes the first byte, as the datasheets write it, and gives data or -EINVAL. */
static int ch422_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	/* Any command ends its sleep. */
	chip->system &= ~0x80;

	switch (first) {
	case 0x46:
		chip->oc = data & 0xf;
		return data & 0xf0 ? -EINVAL : 0;
	case 0x48:
		chip->system = data;
		return data & 0x6a ? -EINVAL : 0;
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

static int ch450_command(struct sim_rig *rig, struct sim_chip *chip, u8 first, u8 data)
{
	if (first == 0x4f)
		return sim_take_code(rig, chip);

	if (first == 0x48 && data <= 3)
		chip->system = data;
	else if (first >= 0x64 && !(first & 1))
		chip->low[first >> 1 & 7] = data;
	else
		return -EINVAL;

	return 0;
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
		/* The SEG pins are pulled down, and nothing outside drives them. */
		return 0;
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

/* An ordinary I2C device, with a register pointer. Only writes to its digits are counted. */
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

/* Likewise. Its display memory is at 0 to 15, and any other first byte is a command. */
static int ht16k33_byte(struct sim_rig *rig, struct sim_chip *chip, u8 data)
{
	u8 reg = rig->wire.pointer++;

	if (rig->wire.index == 1)
		rig->wire.pointer = data;
	else if (reg < 16)
		sim_log(rig, 'W', chip, reg << 8 | data);

	return 0;
}

static u8 twowire_data(struct sim_rig *rig, u8 data)
{
	struct sim_chip *chip = rig->chips;
	u8 first = rig->wire.address;
	int ret;

	if (rig->model == MAX6959)
		return max6959_byte(rig, chip, data);
	if (rig->model == HT16K33)
		return ht16k33_byte(rig, chip, data);

	if (rig->wire.index > 1)
		sim_violation(rig, "more than one data byte");

	sim_log(rig, first & 1 ? 'R' : 'W', chip, first << 8 | data);

	ret = rig->model == CH422 ? ch422_command(rig, chip, first, data) :
	      rig->model == CH450 ? ch450_command(rig, chip, first, data) :
				    ch454_command(rig, chip, first, data);
	if (ret < 0) {
		sim_violation(rig, "undefined command");
		ret = 0xff;
	}

	chip->untouched = first == 0x44 && data == 0x01;
	sim_scan_keys(rig, chip);

	return ret;
}

static bool twowire_answers(const struct sim_rig *rig, u8 address)
{
	switch (rig->model) {
	case CH422:
		return (address >= 0x20 && address <= 0x27) || (address >= 0x30 && address <= 0x3f);
	case CH450:
		return address == 0x24 || address == 0x27 || (address >= 0x32 && address <= 0x37);
	case CH454:
		return address >= 0x21 && address <= 0x37;
	case MAX6959:
		return address == 0x38;
	default:
		return address == 0x70;
	}
}

static void twowire_clock_fell(struct sim_rig *rig)
{
	typeof(rig->wire) *wire = &rig->wire;

	wire->pulls_low = false;

	if (wire->bit == 8 && !wire->sending) {
		if (!wire->index) {
			wire->address = wire->byte;
			wire->reading = wire->byte & 1;
			wire->active = twowire_answers(rig, wire->byte >> 1);
		} else {
			twowire_data(rig, wire->byte);
		}
		wire->pulls_low = wire->active && !rig->no_ack;
		return;
	}

	if (wire->bit == 9) {
		wire->bit = 0;
		wire->index++;
		wire->sending = wire->reading;
		if (wire->sending)
			wire->byte = twowire_data(rig, 0);
	}

	if (wire->sending && wire->bit < 8)
		wire->pulls_low = !(wire->byte << wire->bit & 0x80);
}

static void twowire_check_timing(struct sim_rig *rig, unsigned int pin, bool level)
{
	u64 clock_at = rig->arrived_at[PIN_CLOCK], data_at = rig->arrived_at[PIN_DATA];
	const struct sim_times *times = rig->times;

	if (pin == PIN_DATA) {
		if (sim_arrived(rig, PIN_CLOCK))
			sim_needs(rig, max(clock_at, data_at), times->level_ns,
				  "start or stop not set up");
		return;
	}

	sim_needs(rig, clock_at, times->level_ns, "SCL pulse too short");
	if (!level) {
		sim_needs(rig, data_at, times->level_ns, "start not held");
		return;
	}

	sim_needs(rig, data_at, 30, "SDA not set up");
	sim_needs(rig, rig->clock_rose_at, NSEC_PER_SEC / times->max_hz, "SCL too fast");
	rig->clock_rose_at = rig->now;
}

void twowire_edge(struct sim_rig *rig, unsigned int pin, bool level)
{
	typeof(rig->wire) *wire = &rig->wire;
	struct sim_chip *chip = rig->chips;
	bool sda = sim_sense(rig, PIN_DATA);

	if (pin > PIN_CLOCK)
		return;

	if (rig->timed)
		twowire_check_timing(rig, pin, level);

	if (pin == PIN_DATA) {
		/* A start or a stop */
		if (sim_arrived(rig, PIN_CLOCK) && !level)
			sim_check_waited(rig, chip);
		if (sim_arrived(rig, PIN_CLOCK) && !wire->pulls_low)
			*wire = (typeof(*wire)){ .active = !level && sim_ready(rig, chip),
						 .pointer = wire->pointer };
		return;
	}

	/* Sleep begins some time after the command, and only then does SCL end it. */
	if (chip->asleep && !wire->index) {
		if (rig->now < chip->asleep_at)
			sim_violation(rig, "clocked while falling asleep");
		chip->asleep = false;
		rig->host_reset = false;
		chip->ready_at = rig->now + 200 * NSEC_PER_USEC;
		wire->active = false;
	}

	if (!wire->active)
		return;

	if (!level)
		twowire_clock_fell(rig);
	else if (wire->bit++ == 8)
		wire->active = !(wire->sending && sda);
	else if (!wire->sending)
		wire->byte = wire->byte << 1 | sda;
}
