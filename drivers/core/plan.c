// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner chooses the commands that take a chip from the registers
 * that it is known to hold (the cache) to those that are wanted.
 *
 * That is usually one write for each register that differs. But the CH451 and
 * CH452 can also shift all eight digits by one place with a single command, so
 * a step of scrolling costs them one shift and one write. A shift is used whenever
 * it saves commands by itself; the planner does not look further ahead.
 *
 * Each copy of the registers has a mask, @valid. In the cache it says which are known,
 * and in the wanted state which matter. Nothing here takes a lock; the caller has one.
 */

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/build_bug.h>
#include <linux/string.h>

#include "plan.h"

/* The registers of the eight digits, which a shift moves */
#define CH45X_SEG_REGS		GENMASK(CH45X_SEG + CH45X_DIGS - 1, CH45X_SEG)

/* So their bits of @valid are its lowest byte. */
static_assert(CH45X_SEG_REGS == 0xff, "the digits must be registers 0 to 7");

/* Give the bits of @mask in one register their values in @val. Bits that were never set are 0. */
void ch45x_regs_update(struct ch45x_regs *regs, unsigned int reg, u8 mask, u8 val)
{
	regs->val[reg] = (regs->val[reg] & ~mask) | (val & mask);
	regs->valid |= BIT(reg);
}

/* Set a field, unless the chip lacks it. Bits of @value that do not fit are dropped. */
void ch45x_regs_set_field(struct ch45x_regs *regs, struct ch45x_field field, unsigned int value)
{
	if (field.mask)
		ch45x_regs_update(regs, field.reg, field.mask, value << __ffs(field.mask));
}

/* Return how many digits would have to be written, one by one, to turn @cache into @want. */
static unsigned int ch45x_count_stale_digits(const struct ch45x_regs *want,
					     const struct ch45x_regs *cache)
{
	u32 differ = 0;
	int dig;

	for (dig = CH45X_DIGS - 1; dig >= 0; dig--)
		differ = differ << 1 | (want->val[CH45X_SEG + dig] != cache->val[CH45X_SEG + dig]);

	return hweight32((differ | ~cache->valid) & want->valid & CH45X_SEG_REGS);
}

/*
 * Do to @cache what a shift up or @down does to the chip, and return the shift's
 * flags. The digit that falls off one end comes round to the other end if it is
 * known, is not blank, and @want has it there. Otherwise that end is cleared.
 */
static u16 ch45x_shift(struct ch45x_regs *cache, const struct ch45x_regs *want, bool down)
{
	unsigned int enters = down ? CH45X_DIGS - 1 : 0;
	u16 flags = down ? CH45X_SHIFT_DOWN : 0;
	u8 *digits = &cache->val[CH45X_SEG];
	u8 known = cache->valid;
	u8 fallen;

	if (down) {
		fallen = digits[0];
		memmove(digits, digits + 1, CH45X_DIGS - 1);
		known = ror8(known, 1);
	} else {
		fallen = digits[CH45X_DIGS - 1];
		memmove(digits + 1, digits, CH45X_DIGS - 1);
		known = rol8(known, 1);
	}

	if (fallen && fallen == want->val[CH45X_SEG + enters] &&
	    (known & want->valid & BIT(enters))) {
		digits[enters] = fallen;
		flags |= CH45X_SHIFT_ROTATE;
	} else {
		digits[enters] = 0;
		known |= BIT(enters);
	}

	cache->valid = (cache->valid & ~CH45X_SEG_REGS) | known;

	return flags;
}

/*
 * If a shift saves commands, apply the better of the two directions to @cache,
 * and return its command. Otherwise return CH45X_NOP.
 */
static u16 ch45x_plan_shift(const struct ch45x_chip *chip, const struct ch45x_regs *want,
			    struct ch45x_regs *cache)
{
	const struct ch45x_regs before = *cache;
	u16 command = CH45X_NOP;
	unsigned int best, down;

	/* When the driver sends everything again, the digits are unknown. Do not move those. */
	if (want->valid & ~cache->valid & CH45X_SEG_REGS)
		return CH45X_NOP;

	best = ch45x_count_stale_digits(want, cache);

	for (down = 0; down < 2 && best > 1; down++) {
		struct ch45x_regs after = before;
		u16 flags = ch45x_shift(&after, want, down);
		unsigned int cost = 1 + ch45x_count_stale_digits(want, &after);

		if (cost < best) {
			best = cost;
			command = chip->shift | flags;
			*cache = after;
		}
	}

	return command;
}

/**
 * ch45x_plan() - choose the commands for one chip
 * @chip: the kind of chip
 * @want: what it should hold
 * @cache: what it is known to hold; becomes a copy of @want. If a command then fails, the
 *	caller must invalidate the registers that ch45x_plan_touches() names.
 * @one_shift: plan at most one shift, as the first command. SPI needs that, because it must
 *	send each shift together with the next command.
 * @commands: filled with the commands in their order; needs room for one for each register
 * @stride: the elements from one command to the next, as those of other chips lie between
 *
 * The plan is never longer than one write for each register that differs.
 *
 * Return: the number of commands.
 */
unsigned int ch45x_plan(const struct ch45x_chip *chip, const struct ch45x_regs *want,
			struct ch45x_regs *cache, bool one_shift, u16 *commands, size_t stride)
{
	unsigned int reg, count = 0;
	u32 wanted, known;

	while (chip->shift && !(one_shift && count)) {
		u16 shift = ch45x_plan_shift(chip, want, cache);

		if (shift == CH45X_NOP)
			break;

		commands[count++ * stride] = shift;
	}

	wanted = want->valid;
	known = cache->valid;

	for (reg = 0; reg < CH45X_NR_REGS; reg++) {
		if (!(wanted & BIT(reg)))
			continue;
		if (!(known & BIT(reg)) || cache->val[reg] != want->val[reg])
			commands[count++ * stride] = chip->write[reg] | want->val[reg];
	}

	*cache = *want;

	return count;
}

/* Return a mask of the registers that a command from ch45x_plan() changes. */
u32 ch45x_plan_touches(const struct ch45x_chip *chip, u16 command)
{
	unsigned int reg;

	if (command == CH45X_NOP)
		return 0;
	if (ch45x_is_shift(chip, command))
		return CH45X_SEG_REGS;

	/* The upper byte of a write names its register. */
	for (reg = 0; reg < CH45X_NR_REGS; reg++)
		if (chip->write[reg] >> 8 == command >> 8)
			return BIT(reg);

	return 0;
}
