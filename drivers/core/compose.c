// SPDX-License-Identifier: GPL-2.0-only
/* From what the functions want to what a chip is given, where those differ. */

#include <linux/bitops.h>

#include "panel.h"

/* The scan goes on for the keys, so a display that is off has to be blank. */
static void ch45x_join_keys_to_display(struct ch45x *ch, struct ch45x_regs *regs)
{
	const struct ch45x_system_bits *bits = &ch->chip->system;
	unsigned long digs = ch->chip->lights.digs;
	u8 *system = &regs->val[CH45X_SYSTEM];
	u8 blank = ch->wiring.invert ? 0xff : 0;
	unsigned int dig;

	/* Also while the keys are off, or stopping them would flash the text. */
	if (!(*system & bits->display) && (ch->wiring.key_chips || ch->borrower))
		for_each_set_bit(dig, &digs, CH45X_DIGS)
			ch45x_regs_update(regs, CH45X_SEG + dig, 0xff, blank);

	if (*system & bits->keys)
		*system = (*system & ~bits->keys) | bits->display;
}

/* Fill in @regs for the planner. */
void ch45x_compose(struct ch45x *ch, unsigned int chip, struct ch45x_regs *regs)
{
	*regs = ch->chips[chip].want;

	if (ch->borrower)
		ch->borrower->edit(ch->borrower, chip, regs);

	regs->val[CH45X_SYSTEM] &= ~ch->system_off;

	if (ch->chip->keys.need_display)
		ch45x_join_keys_to_display(ch, regs);
}
