// SPDX-License-Identifier: GPL-2.0-only
/* What the chips have in common: power and LEDs. */

#include <linux/bitops.h>
#include <linux/string.h>

#include "chip.h"

const struct sim_times *sim_times(const struct sim_rig *rig)
{
	/* The CH451's 400 ms is that of revision 4B, the slowest of the three to start. */
	static const struct sim_times times[] = {
		[CH422] = { 80, 0, 100, 1000000 },
		[CH423] = { 80, 0, 100, 1000000 },
		[CH450] = { 60, 16, 100, 4000000 },
		[CH450_V2] = { 50, 25, 100, 2000000 },
		[CH451] = { 400, 28, 0, 10000000 },
		[CH452] = { 350, 28, 0, 2000000 },
		[CH453] = { 60, 25, 100, 2000000 },
		[CH454] = { 50, 30, 200, 2000000 },
		[CH455] = { 60, 18, 100, 4000000 },
		[TM1650] = { 60, 40, 100, 4000000 },
		[MAX6959] = { 0, 0, 0, 400000 },
		[HT16K33] = { 0, 0, 0, 400000 },
	};
	static const struct sim_times ch451_3c = { 175, 44, 0, 10000000 };

	return rig->rev_3c ? &ch451_3c : &times[rig->model];
}

u32 sim_random(struct sim_rig *rig)
{
	rig->seed = rig->seed * 1664525 + 1013904223;

	return rig->seed >> 12;
}

void sim_log(struct sim_rig *rig, char kind, const struct sim_chip *chip, u64 value)
{
	rig->count.commands += kind == 'W';
	rig->count.reads += kind == 'R';
	rig->count.nops += kind == 'N';
	rig->moments_left -= kind != 'P';

	if (rig->nr_events < SIM_EVENTS)
		rig->events[rig->nr_events++] =
			(struct sim_event){ rig->now, kind, chip - rig->chips, value };
}

void sim_violation(struct sim_rig *rig, const char *what)
{
	rig->violation = what;
}

void sim_reset(struct sim_rig *rig, struct sim_chip *chip)
{
	*chip = (struct sim_chip){
		.keys = chip->keys, .tapped = chip->tapped, .tap_ends_at = chip->tap_ends_at,
		.din = chip->din, .fired = chip->fired,
		.fired_at = chip->fired_at, .shift = rig->reset_shift,
		.oc = rig->model == CH423 ? 0xffff : 0xf, .code = rig->model == TM1650 ? 0x2e : 0,
		.untouched = true, .deaf = true, .echo = true,
	};

	/* Only a CH451, CH452 or CH454 promises clear memory after a reset. Others get junk. */
	if (!sim_rich(rig) && rig->model < MAX6959) {
		memset(chip->high, 0x5a, sizeof(chip->high));
		memset(chip->low, 0x5a, sizeof(chip->low));
		chip->io = 0x5a;
	}
}

/* Call this as a frame or a transfer begins. If a supply dip is due, it resets every chip. */
void sim_before_command(struct sim_rig *rig)
{
	unsigned int i;

	if (rig->dip_after)
		return;

	rig->dip_after = -1;
	for (i = 0; i < rig->nr_chips; i++)
		sim_reset(rig, &rig->chips[i]);
}

void sim_after_command(struct sim_rig *rig)
{
	if (rig->dip_after > 0)
		rig->dip_after--;
}

void sim_check_power(struct sim_rig *rig)
{
	bool alive = !rig->unplugged && !sim_level(rig, PIN_RESET) &&
		     (!rig->switched || sim_level(rig, PIN_POWER));
	unsigned int i;

	if (alive == rig->alive)
		return;

	rig->alive = alive;
	rig->resets += alive;
	rig->needs_opening = rig->host_reset;
	rig->din_fell = false;
	memset(&rig->wire, 0, sizeof(rig->wire));

	for (i = 0; i < rig->nr_chips; i++) {
		sim_reset(rig, &rig->chips[i]);
		rig->chips[i].ready_at = rig->now + (u64)rig->times->power_on_ms * NSEC_PER_MSEC;
	}
}

bool sim_ready(const struct sim_rig *rig, const struct sim_chip *chip)
{
	return rig->alive && rig->now >= chip->ready_at;
}

/* Call this as the host begins to send: it must wait out a reset that it caused itself. */
void sim_check_waited(struct sim_rig *rig, const struct sim_chip *chip)
{
	if (rig->alive && rig->host_reset && rig->now < chip->ready_at)
		sim_violation(rig, "clocked during the power-on reset");
}

/*
 * Report the violation @what if less than @ns has passed @since. Only edges from GPIOs
 * are checked, because the SPI and I2C controllers make all their edges at one instant.
 */
void sim_needs(struct sim_rig *rig, u64 since, u64 ns, const char *what)
{
	if (rig->timed && rig->now - since < ns)
		sim_violation(rig, what);
}

bool sim_displays(const struct sim_rig *rig, const struct sim_chip *chip)
{
	if (rig->model == CH422)
		return (chip->system & 0x05) == 0x05 && !chip->asleep;
	if (rig->model == CH423 && !(chip->system & 0x06))
		return false;

	return chip->system & 0x01 && !chip->asleep;
}

/* The scan limit: how many DIG lines the chip scans */
unsigned int sim_limit(const struct sim_rig *rig, const struct sim_chip *chip)
{
	if (rig->model == CH422 || rig->model == MAX6959 || sim_like_ch455(rig))
		return 4;
	if (rig->model == CH423)
		return chip->system & 0x04 ? 16 : 8;
	if (rig->model == CH453)
		return chip->system & 0x08 ? 15 : 16;

	return (chip->display >> 4 & 7) ?: 8;
}

/* The display's duty cycle, in sixteenths */
unsigned int sim_duty(const struct sim_rig *rig, const struct sim_chip *chip)
{
	static const u8 two_bits[] = { 16, 4, 8, 16 };

	if (sim_like_ch455(rig))
		return 2 * ((chip->system >> 4 & 7) ?: 8);

	return sim_rich(rig) ? (chip->display & 0xf) ?: 16 : two_bits[chip->system >> 5 & 3];
}

static u8 sim_decode_bcd(const struct sim_chip *chip, u8 data)
{
	static const u8 glyphs[32] = {
		0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x58, 0x5e,
		0x79, 0x71, 0x00, 0x46, 0x40, 0x41, 0x39, 0x0f, 0x08, 0x76, 0x38, 0x73, 0x80,
	};

	return (data & 0x80) | ((data & 0x1f) == 0x1e ? chip->own_glyph : glyphs[data & 0x1f]);
}

/* The SEG and XSG lines that are driven high while one DIG line is scanned */
u16 sim_lit(const struct sim_rig *rig, const struct sim_chip *chip, unsigned int dig)
{
	u16 lit = dig < 8 ? chip->low[dig] : chip->high[dig - 8];

	/* A CH422 or CH423 that does not scan still lights a digit whose OC pin is low. */
	if (rig->model == CH422 && (chip->system & 0x05) == 0x01)
		return dig < 4 && !(chip->oc & BIT(dig)) ? chip->io : 0;
	if (rig->model == CH423 && chip->system & 0x01 && !(chip->system & (dig < 8 ? 0x02 : 0x04)))
		return chip->oc & BIT(dig) ? 0 : chip->io;

	if (!sim_displays(rig, chip) || dig >= sim_limit(rig, chip) ||
	    ((rig->model == CH450 || rig->model == CH450_V2) && dig < 2))
		return 0;

	if (sim_like_ch455(rig) && chip->system & 0x08)
		lit &= 0x7f;
	if (chip->display & 0x80)
		lit = sim_decode_bcd(chip, lit);
	if (rig->model == CH454 && (chip->system & 0xc0) == 0x40)
		lit |= chip->high[dig] << 8;

	return lit;
}

/* A CH454's 17th segments, one bit for each digit */
u8 sim_seg17(const struct sim_rig *rig, const struct sim_chip *chip)
{
	bool has_17th = rig->model == CH454 && sim_displays(rig, chip) &&
			(chip->system & 0xc0) == 0x40 && sim_limit(rig, chip) < 8;

	return has_17th ? chip->low[7] : 0;
}

/* Count a command that leaves a segment lit with LMTC off. Only series resistors make that safe. */
void sim_check_current(struct sim_rig *rig, const struct sim_chip *chip)
{
	unsigned int dig, lit;

	if (!sim_rich(rig) || chip->aux)
		return;

	lit = sim_seg17(rig, chip) & (BIT(sim_limit(rig, chip)) - 1);
	for (dig = 0; dig < sim_digs(rig); dig++)
		lit |= sim_lit(rig, chip, dig);

	rig->count.unlimited += !!lit;
}
