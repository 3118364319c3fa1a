// SPDX-License-Identifier: GPL-2.0-only
/* The CH451 and CH452: their 4-wire port, alone or in a cascade, commands and watchdog. */

#include <linux/string.h>

#include "chip.h"
#include "fourwire.h"
#include "keys.h"

void fourwire_check_watchdog(struct sim_rig *rig, struct sim_chip *chip)
{
	u64 due = chip->fed_at + (u64)rig->watchdog_ms * NSEC_PER_MSEC;

	if (!(chip->system & 0x04) || rig->now < due || chip->fired_at == due)
		return;

	chip->fired++;
	chip->fired_at = due;
}

void fourwire_feed_watchdog(struct sim_rig *rig, struct sim_chip *chip)
{
	fourwire_check_watchdog(rig, chip);
	chip->fed_at = rig->now;
}

bool fourwire_dout(const struct sim_rig *rig, unsigned int index)
{
	const struct sim_chip *chip = &rig->chips[index];

	if (index >= rig->nr_chips || !sim_ready(rig, chip))
		return true;
	if (!sim_scans_keys(rig, chip))
		return chip->echo;
	if (chip->bits_to_send)
		return chip->sending >> (chip->bits_to_send - 1) & 1;

	return !chip->interrupt;
}

static void fourwire_move_digits(struct sim_chip *chip, bool right, bool cycle)
{
	u8 *low = chip->low, out = right ? low[0] : low[7];

	memmove(low + !right, low + right, 7);
	low[right ? 7 : 0] = cycle ? out : 0;
}

/* Revision 3C of the CH451 lacks 4E's commands for single segments, sleep, LMTC, DPLR and CKHF. */
static bool fourwire_3c_lacks(u16 word)
{
	return (word >= 0x180 && word <= 0x2ff && word != 0x201) ||
	       (word >= 0x408 && word <= 0x4ff);
}

/* A CH452's LED has the address 8 * DIG + SEG; in the first version, 8 * SEG + DIG. */
static void fourwire_set_led(const struct sim_rig *rig, struct sim_chip *chip, u8 led, bool on)
{
	unsigned int dig = led / 8, seg = led % 8;

	if (rig->first_version)
		swap(dig, seg);

	chip->low[dig] &= ~BIT(seg);
	chip->low[dig] |= on << seg;
}

/* Run a command in which a CH452 differs from a CH451. Return false for any other command. */
static bool fourwire_ch452(struct sim_rig *rig, struct sim_chip *chip, u16 word)
{
	unsigned int led;

	switch (word) {
	case 0x100 ... 0x140:
		for (led = 0; led < 64; led++)
			fourwire_set_led(rig, chip, led, led < (word & 0xff));
		return true;
	case 0x180 ... 0x1ff:
		fourwire_set_led(rig, chip, word & 0x3f, word & 0x40);
		return true;
	case 0x2a4 ... 0x2a5:
		chip->aux = word & 1;
		return true;
	case 0x380 ... 0x3ff:
		chip->own_glyph = word & 0x7f;
		return true;
	case 0x400 ... 0x47f:
		if (word & 0x04)
			sim_violation(rig, "a watchdog that nothing is promised to feed");
		chip->system = word & 0x7b;
		return true;
	case 0x700 ... 0x7ff:
		chip->sending = chip->untouched ? 0x2a : sim_take_code(rig, chip);
		chip->bits_to_send = 7;
		return true;
	}

	return false;
}

/*
 * How long the frame has taken, from its first clock. The SPI controller's clocks take
 * no time in the model, so for SPI the time is worked out from the clock rate.
 */
static u64 fourwire_frame_ns(const struct sim_rig *rig, const struct sim_chip *chip)
{
	if (rig->spi_hz)
		return chip->frame_clocks * (NSEC_PER_SEC / rig->spi_hz);

	return chip->frame_clocks ? rig->now - chip->frame_began_at : 0;
}

static void fourwire_execute(struct sim_rig *rig, struct sim_chip *chip, u16 word)
{
	u8 data = word & 0xff;

	sim_log(rig, word < 0x100 ? 'N' : word >> 8 == 7 ? 'R' : 'W', chip, word);
	chip->bits_to_send = 0;

	if (word >= 0x100 && rig->now < chip->awake_at)
		sim_violation(rig, "a command before it is awake");

	/* The CH452's table is for its second version: nothing promises LMTC to the first. */
	if ((rig->rev_3c && fourwire_3c_lacks(word)) || (rig->first_version && word >> 4 == 0x2a)) {
		sim_violation(rig, "undefined command");
		return;
	}

	if (rig->model == CH452 && fourwire_ch452(rig, chip, word))
		word = 0;
	chip->untouched = false;

	switch (word) {
	case 0x000 ... 0x0ff:
		break;
	case 0x180 ... 0x1bf:
		chip->low[data & 7] &= ~BIT(data >> 3 & 7);
		break;
	case 0x1c0 ... 0x1ff:
		chip->low[data & 7] |= BIT(data >> 3 & 7);
		break;
	case 0x201:
		sim_reset(rig, chip);
		chip->deaf = false;
		break;
	case 0x202:
		if (chip->system & 0x03)
			sim_violation(rig, "sleep with the display or keys on");
		/* A sleep command that takes over 20 us is not promised to work, so ignore it. */
		chip->asleep = fourwire_frame_ns(rig, chip) <= 20 * NSEC_PER_USEC;
		return;
	case 0x2a0 ... 0x2a1:
		chip->aux = data & 1;
		break;
	case 0x300 ... 0x303:
		fourwire_move_digits(chip, data & 2, data & 1);
		break;
	case 0x400 ... 0x41f:
		if (!(chip->system & 0x04))
			chip->fed_at = rig->now;
		chip->system = data;
		break;
	case 0x500 ... 0x5ff:
		chip->display = data;
		break;
	case 0x600 ... 0x6ff:
		chip->flash = data;
		break;
	case 0x700 ... 0x7ff:
		chip->sending = sim_take_code(rig, chip);
		chip->bits_to_send = 7;
		break;
	case 0x800 ... 0xfff:
		chip->low[word >> 8 & 7] = data;
		break;
	default:
		sim_violation(rig, "undefined command");
	}

	sim_scan_keys(rig, chip);
}

static void fourwire_clock(struct sim_rig *rig, struct sim_chip *chip, bool level)
{
	fourwire_feed_watchdog(rig, chip);

	/* A CH452 takes 6 ms to wake. No datasheet of the CH451 promises less. */
	if (chip->asleep)
		chip->awake_at = rig->now + 6 * NSEC_PER_MSEC;
	chip->asleep = false;

	if (!chip->frame_clocks && !level)
		chip->frame_began_at = rig->now;
	chip->frame_clocks += level;

	if (chip->deaf)
		return;

	if (level) {
		chip->shift = chip->shift >> 1 | chip->din << 11;
	} else {
		chip->echo = chip->shift & 1;
		if (chip->bits_to_send)
			chip->bits_to_send--;
	}
}

static void fourwire_load(struct sim_rig *rig, struct sim_chip *chip)
{
	if (rig->model == CH452)
		sim_needs(rig, chip->loaded_at, 2000, "LOAD too soon after the last");

	fourwire_execute(rig, chip, chip->shift);
	sim_check_current(rig, chip);
	chip->loaded_at = rig->now;
	chip->frame_clocks = 0;
}

/* Give each chip its DIN. The port starts to listen at the end of a low pulse. */
static void fourwire_pass_data(struct sim_rig *rig)
{
	unsigned int i;

	for (i = 0; i < rig->nr_chips; i++) {
		struct sim_chip *chip = &rig->chips[i];

		chip->din = i && !rig->parallel ? fourwire_dout(rig, i - 1) :
						  sim_arrived(rig, PIN_DATA);
		if (!sim_ready(rig, chip))
			continue;

		if (!chip->din)
			chip->din_was_low = true;
		else if (chip->din_was_low)
			chip->deaf = false;
	}
}

static void fourwire_needs(struct sim_rig *rig, unsigned int pin, u64 ns, const char *what)
{
	sim_needs(rig, rig->arrived_at[pin], ns, what);
}

static void fourwire_check_timing(struct sim_rig *rig, unsigned int pin, bool level)
{
	unsigned int load;

	if (pin != PIN_DATA)
		rig->shortest_ns = min(rig->shortest_ns, rig->now - rig->arrived_at[pin]);

	if (pin == PIN_CLOCK) {
		fourwire_needs(rig, pin, 50, "DCLK pulse too short");
		for (load = PIN_LOAD; load < PIN_LOAD + (rig->parallel ? rig->nr_chips : 1); load++)
			if (sim_arrived(rig, load))
				fourwire_needs(rig, load, 25, "DCLK too soon after LOAD");
		if (!level)
			return;

		fourwire_needs(rig, PIN_DATA, 25, "DIN not set up");
		sim_needs(rig, rig->clock_rose_at, NSEC_PER_SEC / rig->times->max_hz,
			  "DCLK too fast");
		rig->clock_rose_at = rig->now;
	} else if (pin == PIN_DATA) {
		if (sim_arrived(rig, PIN_CLOCK))
			fourwire_needs(rig, PIN_CLOCK, 10, "DIN not held");
	} else {
		fourwire_needs(rig, pin, 100, "LOAD pulse too short");
		if (level)
			fourwire_needs(rig, PIN_CLOCK, 25, "LOAD too soon after DCLK");
	}
}

/*
 * After its power-on reset a CH451 wants DIN to go high, low and high before the first clock.
 * This is not checked on SPI, whose controller cannot make that pulse. Nor is it checked for
 * later chips of a chain, whose DIN changes only with the clock.
 */
static void fourwire_check_opening(struct sim_rig *rig, unsigned int pin, bool level)
{
	if (rig->model != CH451 || rig->on_spi || !rig->needs_opening)
		return;

	if (pin == PIN_CLOCK && level)
		sim_violation(rig, "DCLK rose before DIN had pulsed");
	else if (pin == PIN_DATA && !level)
		rig->din_fell = true;
	else if (pin == PIN_DATA && rig->din_fell)
		rig->needs_opening = false;
}

/* A frame is one command, however many chips it is for. It begins with its first rising edge. */
static void fourwire_count_frames(struct sim_rig *rig, unsigned int pin)
{
	if (!rig->frame_clocks)
		sim_before_command(rig);

	if (pin == PIN_CLOCK) {
		rig->frame_clocks++;
	} else {
		rig->frame_clocks = 0;
		sim_after_command(rig);
	}
}

void fourwire_edge(struct sim_rig *rig, unsigned int pin, bool level)
{
	bool load = pin >= PIN_LOAD && level;
	unsigned int i;

	if (rig->alive)
		fourwire_check_timing(rig, pin, level);
	if (pin == PIN_CLOCK && !level)
		sim_check_waited(rig, rig->chips);

	if (sim_ready(rig, rig->chips)) {
		fourwire_check_opening(rig, pin, level);
		if (level && pin != PIN_DATA)
			fourwire_count_frames(rig, pin);
	}

	for (i = 0; i < rig->nr_chips; i++) {
		struct sim_chip *chip = &rig->chips[i];

		if (!sim_ready(rig, chip))
			continue;

		if (pin == PIN_CLOCK)
			fourwire_clock(rig, chip, level);
		else if (load && !chip->deaf && pin == PIN_LOAD + (rig->parallel ? i : 0))
			fourwire_load(rig, chip);
	}

	rig->count.loads += load;
	fourwire_pass_data(rig);
}
