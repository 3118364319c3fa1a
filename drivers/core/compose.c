// SPDX-License-Identifier: GPL-2.0-only
/*
 * Work out the registers that a chip is really given. They are the wanted state
 * with three corrections: the override of the debugfs file, the functions that are
 * off for suspend, and one for chips whose display and keys cannot be switched apart.
 * SYSTEM is the register that switches a chip's functions on.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/lockdep.h>

#include "panel.h"

/*
 * On a CH455 or TM1650 one bit of SYSTEM scans both the display and the keys.
 * The wanted state has a made-up bit for the keys, which is merged into the real
 * one here. If there are keys, a display that is off must then be drawn blank.
 */
static void ch45x_join_keys_to_display(struct ch45x *ch, struct ch45x_regs *regs)
{
	const struct ch45x_system_bits *bits = &ch->chip->system;
	unsigned long digs = ch->chip->leds.digs;
	u8 *system = &regs->val[CH45X_SYSTEM];
	u8 blank = ch->wiring.invert ? 0xff : 0;
	unsigned int dig;

	/*
	 * Blank it even while the keys are off. Digits are sent before SYSTEM, so the text would
	 * flash as the keys stop. The debugfs file can scan keys on any panel.
	 */
	if (!(*system & bits->display) && (ch->wiring.key_chips || ch->override))
		for_each_set_bit(dig, &digs, CH45X_DIGS)
			ch45x_regs_update(regs, CH45X_SEG + dig, 0xff, blank);

	if (*system & bits->keys)
		*system = (*system & ~bits->keys) | bits->display;
}

/* Fill @regs with the values to send to chip number @chip of the cascade. */
void ch45x_compose(struct ch45x *ch, unsigned int chip, struct ch45x_regs *regs)
{
	lockdep_assert_held(&ch->lock);

	*regs = ch->chips[chip].want;

	if (ch->override)
		ch->override->apply(ch->override, chip, regs);

	/* Suspend and unbinding switch functions off, whatever the override says. */
	regs->val[CH45X_SYSTEM] &= ~ch->system_off;

	if (ch->chip->keys.need_display)
		ch45x_join_keys_to_display(ch, regs);
}
