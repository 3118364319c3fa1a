// SPDX-License-Identifier: GPL-2.0-only
/*
 * Registers that guard a write of SYSTEM, by being sent before and after it.
 *
 * A dip in the supply can reset a chip between any two commands, and nothing
 * tells us. A write of SYSTEM would then start the scan with no current limit,
 * or drive the outputs from an empty latch. So those registers are sent first.
 * They are sent again afterwards, as the dip may fall between the two commands.
 */

#include <linux/bits.h>

#include "panel.h"

/**
 * ch45x_guards() - find the registers that have to go round a write of SYSTEM
 * @ch: the panel
 * @regs: what one of its chips is about to be given
 * @held: what that chip is known to hold
 *
 * Return: a mask of at most CH45X_MAX_GUARDS registers.
 */
u32 ch45x_guards(const struct ch45x *ch, const struct ch45x_regs *regs,
		 const struct ch45x_regs *held)
{
	const struct ch45x_chip_lights *lights = &ch->chip->lights;
	const struct ch45x_system_bits *bits = &ch->chip->system;
	const struct ch45x_wiring *w = &ch->wiring;
	bool was_scanning = held->valid & BIT(CH45X_SYSTEM) &&
			    held->val[CH45X_SYSTEM] & bits->display;
	u8 system = regs->val[CH45X_SYSTEM];
	u32 guards = 0;

	if (w->pins && system & bits->drive)
		guards |= BIT(ch->chip->pins.latch);

	if (system & bits->display) {
		if (w->current_limit)
			guards |= BIT(lights->current_limit.reg);
		/* A chip that has been reset is at full brightness. */
		if (w->max_brightness < lights->max_brightness)
			guards |= BIT(lights->brightness.reg);
		/* An AiP650 wants its digits before the scan starts, and a TM1650 after. */
		if (lights->off_forgets && !was_scanning)
			guards |= lights->digs;
	}

	return guards & regs->valid & ~BIT(CH45X_SYSTEM);
}
