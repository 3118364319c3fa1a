// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the protective registers: those that are sent just before and just after
 * a write of the SYSTEM register, which switches a chip's functions on.
 *
 * A dip in the supply can reset a chip between any two commands, and nothing
 * tells us. A write of SYSTEM would then start the scan with no current limit,
 * or drive the outputs from an empty latch. So those registers are sent first.
 * They are sent again afterwards, as the dip may fall between the two commands.
 */

#include <linux/bits.h>

#include "panel.h"

/**
 * ch45x_protective_regs() - find the registers to send before and after a write of SYSTEM
 * @ch: the panel; only its constant members are used
 * @regs: what one of its chips is about to be given
 * @cache: what that chip is known to hold
 *
 * Return: a mask of at most CH45X_MAX_PROTECTIVE registers.
 */
u32 ch45x_protective_regs(const struct ch45x *ch, const struct ch45x_regs *regs,
			  const struct ch45x_regs *cache)
{
	const struct ch45x_system_bits *bits = &ch->chip->system;
	const struct ch45x_chip_leds *leds = &ch->chip->leds;
	const struct ch45x_wiring *w = &ch->wiring;
	bool was_scanning = (cache->valid & BIT(CH45X_SYSTEM)) &&
			    (cache->val[CH45X_SYSTEM] & bits->display);
	u8 system = regs->val[CH45X_SYSTEM];
	u32 mask = 0;

	if (w->pins && (system & bits->drive))
		mask |= BIT(ch->chip->pins.latch);

	if (system & bits->display) {
		if (w->current_limit)
			mask |= BIT(leds->current_limit.reg);
		/* A chip that has been reset is at full brightness. */
		if (w->max_brightness < leds->max_brightness)
			mask |= BIT(leds->brightness.reg);
		/* An AiP650 wants its digits before the scan starts, and a TM1650 after. */
		if (leds->off_loses_digits && !was_scanning)
			mask |= leds->digs;
	}

	return mask & regs->valid & ~BIT(CH45X_SYSTEM);
}
