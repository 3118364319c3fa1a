// SPDX-License-Identifier: GPL-2.0-only
/* The planner: which command brings a chip closest to the wanted state. */

#include <linux/bitops.h>
#include <linux/bits.h>

#include "plan.h"

#define CH45X_SEG_REGS		GENMASK(CH45X_XSG - 1, CH45X_SEG)
#define CH45X_SHIFT_KINDS	(CH45X_SHIFT_ROTATE | CH45X_SHIFT_DOWN)

static u32 ch45x_stale(const struct ch45x_regs *want, const struct ch45x_regs *held)
{
	u32 stale = ~held->valid;
	unsigned int reg;

	for (reg = 0; reg < CH45X_NR_REGS; reg++)
		if (want->val[reg] != held->val[reg])
			stale |= BIT(reg);

	return stale & want->valid;
}

static void ch45x_shift(struct ch45x_regs *regs, unsigned int kind)
{
	const struct ch45x_regs old = *regs;
	unsigned int to;

	regs->valid |= CH45X_SEG_REGS;

	for (to = 0; to < CH45X_DIGS; to++) {
		unsigned int from = kind & CH45X_SHIFT_DOWN ? to + 1 : to - 1;

		if (from >= CH45X_DIGS && !(kind & CH45X_SHIFT_ROTATE)) {
			regs->val[CH45X_SEG + to] = 0;
			continue;
		}

		from = CH45X_SEG + from % CH45X_DIGS;
		regs->val[CH45X_SEG + to] = old.val[from];
		if (!(old.valid & BIT(from)))
			regs->valid &= ~BIT(CH45X_SEG + to);
	}
}

/* The shift that, with the writes left after it, costs less than @cost writes */
static u16 ch45x_best_shift(const struct ch45x_chip *chip, const struct ch45x_regs *want,
			    const struct ch45x_regs *held, unsigned int cost)
{
	u16 best = CH45X_NOP;
	unsigned int kind;

	for (kind = 0; kind <= CH45X_SHIFT_KINDS && cost > 1; kind++) {
		struct ch45x_regs shifted = *held;
		unsigned int shifted_cost;

		ch45x_shift(&shifted, kind);
		shifted_cost = 1 + hweight32(ch45x_stale(want, &shifted) & CH45X_SEG_REGS);
		if (shifted_cost < cost) {
			cost = shifted_cost;
			best = chip->shift | kind;
		}
	}

	return best;
}

/**
 * ch45x_plan_next() - choose the next command for one chip
 * @chip: its kind
 * @want: what it should hold
 * @held: what it is known to hold
 * @may_shift: the command need not be one that is safe to run twice
 *
 * Every command leaves fewer stale registers than there were, so a plan ends,
 * and is never longer than writing each of them.
 *
 * Return: the command, or CH45X_NOP if the chip needs none.
 */
u16 ch45x_plan_next(const struct ch45x_chip *chip, const struct ch45x_regs *want,
		    const struct ch45x_regs *held, bool may_shift)
{
	u32 stale = ch45x_stale(want, held);
	unsigned int reg;

	if (!stale)
		return CH45X_NOP;

	/* A refresh must not move what is lit, so only digits that are known are shifted. */
	if (may_shift && chip->shift && !(want->valid & ~held->valid & CH45X_SEG_REGS)) {
		u16 shift = ch45x_best_shift(chip, want, held, hweight32(stale & CH45X_SEG_REGS));

		if (shift)
			return shift;
	}

	reg = __ffs(stale);

	return chip->write[reg] | want->val[reg];
}

/**
 * ch45x_plan_apply() - note the effect of a command from ch45x_plan_next()
 * @chip: the kind of chip that took it
 * @held: what that chip is known to hold
 * @command: the command
 *
 * Return: a mask of the registers that it touches.
 */
u32 ch45x_plan_apply(const struct ch45x_chip *chip, struct ch45x_regs *held, u16 command)
{
	unsigned int reg;

	if (command == CH45X_NOP)
		return 0;

	if ((command & ~CH45X_SHIFT_KINDS) == chip->shift) {
		ch45x_shift(held, command & CH45X_SHIFT_KINDS);
		return CH45X_SEG_REGS;
	}

	for (reg = 0; reg < CH45X_NR_REGS; reg++) {
		if (chip->write[reg] >> 8 == command >> 8) {
			held->val[reg] = command & 0xff & ~chip->write[reg];
			held->valid |= BIT(reg);
			return BIT(reg);
		}
	}

	return 0;
}
