// SPDX-License-Identifier: GPL-2.0-only
/* The GPIO pins of the CH422, CH423 and CH454, and the interrupt wire of the 2-wire chips. */

#include "pins.h"

/*
 * Pack up to 24 lines into two 32-bit halves, with twelve lines in each. In a half,
 * bits 0 to 11 are the levels, and bits 16 to 27 are set for lines that the chip drives.
 */
static u64 sim_pack(u32 levels, u32 driven)
{
	return (u64)((driven >> 12) << 16 | levels >> 12) << 32 |
	       (driven & 0xfff) << 16 | (levels & 0xfff);
}

/* The levels of the two-way pins as inputs. A pin that nothing drives is pulled up. */
static u8 sim_outside(const struct sim_rig *rig)
{
	return rig->outside_levels | ~rig->outside_mask;
}

/* Whether the input pins of a CH422 or CH423 differ from its latch */
bool sim_pins_differ(const struct sim_rig *rig, const struct sim_chip *chip)
{
	return (rig->model == CH422 || rig->model == CH423) && !(chip->system & 0x01) &&
	       sim_outside(rig) != chip->io;
}

static u16 sim_oc(const struct sim_rig *rig, const struct sim_chip *chip)
{
	if (rig->model == CH423 && (chip->system & 0x0c) == 0x08)
		return (chip->oc & 0x7fff) | !sim_pins_differ(rig, chip) << 15;

	return chip->oc;
}

u64 sim_pins(const struct sim_rig *rig, const struct sim_chip *chip)
{
	u32 oc = sim_oc(rig, chip), all_oc = rig->model == CH423 ? 0xffff : 0xf;
	u32 driven = 0, levels = sim_outside(rig);
	bool scanning = false;

	if (rig->model == CH422 || rig->model == CH423) {
		scanning = chip->system & 0x06;
		if (chip->system & 0x01) {
			driven = 0xff;
			levels = chip->io;
		}
		driven |= (chip->system & 0x10 ? ~oc & all_oc : all_oc) << 8;
		levels |= oc << 8;
	} else if (rig->model == CH454) {
		scanning = (chip->system & 0xc0) == 0x40;
		if (chip->system & 0x40) {
			driven = 0xff;
			levels = chip->high[0];
		}
	}

	return scanning ? sim_pack(0, 0xfff) : sim_pack(levels, driven);
}

/*
 * The level of a 2-wire chip's interrupt wire. If the wire is on a display line that is not
 * set to signal, it reads low while the chip scans, as that line is low for much of each scan.
 */
bool sim_int_level(const struct sim_rig *rig, const struct sim_chip *chip)
{
	if (rig->model == CH423)
		return !rig->alive ||
		       (rig->int_on_line ? sim_oc(rig, chip) >> 15 : !sim_pins_differ(rig, chip));

	if (rig->int_on_line && !(chip->system & 0x08))
		return !(chip->system & 0x03);

	return !chip->interrupt;
}
