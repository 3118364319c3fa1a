// SPDX-License-Identifier: GPL-2.0-only
/* The planner: the cheapest commands from what a chip holds to what it should. */

#include <asm/byteorder.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/kernel.h>

#include "plan.h"

#define CH45X_SEG_REGS		0xffU
#define CH45X_LAST_SEG		BIT(CH45X_DIGS - 1)
#define CH45X_LOW_SEVENS	0x7f7f7f7f7f7f7f7fULL

/* A bit for each of the eight bytes that differ. The product gathers their top bits. */
static u32 ch45x_differing(u64 a, u64 b)
{
	u64 bits = a ^ b;
	u64 tops = (((bits & CH45X_LOW_SEVENS) + CH45X_LOW_SEVENS) | bits) & ~CH45X_LOW_SEVENS;

	return tops * 0x0002040810204081ULL >> 56;
}

static unsigned int ch45x_count(u32 eight_bits)
{
	return (eight_bits * 0x08040201 >> 3 & 0x11111111) * 0x11111111 >> 28;
}

/* The SEG registers, and those of them that are known */
struct ch45x_digs {
	u64 val;
	u32 known;
};

static __always_inline struct ch45x_digs ch45x_shifted(struct ch45x_digs now, unsigned int kind)
{
	bool rotate = kind & CH45X_SHIFT_ROTATE;

	if (kind & CH45X_SHIFT_DOWN)
		return (struct ch45x_digs){
			rotate ? ror64(now.val, 8) : now.val >> 8,
			now.known >> 1 | (!rotate || now.known & 1 ? CH45X_LAST_SEG : 0) };

	return (struct ch45x_digs){
		rotate ? rol64(now.val, 8) : now.val << 8,
		(now.known << 1 & CH45X_SEG_REGS) | (!rotate || now.known & CH45X_LAST_SEG) };
}

/* Make the shift that saves most, if one does, and return its kind. */
static int ch45x_best_shift(struct ch45x_digs *now, u64 want, u32 wanted, u32 *stale)
{
	const struct ch45x_digs before = *now;
	unsigned int kind, cost = ch45x_count(*stale);
	u32 up = ~ch45x_differing(before.val << 8, want) & wanted;
	u32 down = ~ch45x_differing(before.val >> 8, want) & wanted;
	int best = -1;

	/* A shift must put more registers right than are right now. At most one comes round. */
	if (ch45x_count(up | down) + cost < ch45x_count(wanted) + 1)
		return best;

	for (kind = 0; kind <= (CH45X_SHIFT_ROTATE | CH45X_SHIFT_DOWN); kind++) {
		struct ch45x_digs after = ch45x_shifted(before, kind);
		u32 left = (ch45x_differing(after.val, want) | ~after.known) & wanted;

		if (1 + ch45x_count(left) < cost) {
			cost = 1 + ch45x_count(left);
			best = kind;
			*now = after;
			*stale = left;
		}
	}

	return best;
}

/**
 * ch45x_plan() - choose the commands for one chip, and take them as done
 * @chip: its kind
 * @want: what it should hold
 * @held: what it is known to hold
 * @one_shift: only the first command may be a shift
 * @commands: where to put them: room for one for each register
 * @stride: from each of those places to the next
 *
 * A plan is never longer than writing each stale register.
 *
 * Return: the number of commands.
 */
unsigned int ch45x_plan(const struct ch45x_chip *chip, const struct ch45x_regs *want,
			struct ch45x_regs *held, bool one_shift, u16 *commands, size_t stride)
{
	struct ch45x_digs digs = { le64_to_cpu(held->eights[0]), held->valid & CH45X_SEG_REGS };
	u32 stale, wanted = want->valid & CH45X_SEG_REGS, others = ~held->valid;
	u64 target = le64_to_cpu(want->eights[0]);
	unsigned int i, count = 0;
	int kind;

	for (i = 1; i < ARRAY_SIZE(want->eights); i++)
		if (want->eights[i] != held->eights[i])
			others |= ch45x_differing(le64_to_cpu(want->eights[i]),
						  le64_to_cpu(held->eights[i])) << 8 * i;

	stale = (ch45x_differing(digs.val, target) | ~digs.known) & wanted;

	/* A refresh must not move what is lit, so only digits that are known are shifted. */
	while (chip->shift && stale & (stale - 1) && !(wanted & ~digs.known) &&
	       !(one_shift && count)) {
		kind = ch45x_best_shift(&digs, target, wanted, &stale);
		if (kind < 0)
			break;

		commands[count++ * stride] = chip->shift | kind;
	}

	commands += count * stride;
	for (stale |= others & want->valid & ~CH45X_SEG_REGS; stale; stale &= stale - 1, count++) {
		i = __ffs(stale);
		*commands = chip->write[i] | want->val[i];
		commands += stride;
	}

	*held = *want;

	return count;
}

/* A mask of the registers that a command from ch45x_plan() changes */
u32 ch45x_plan_touches(const struct ch45x_chip *chip, u16 command)
{
	unsigned int reg;

	if (ch45x_is_shift(chip, command))
		return CH45X_SEG_REGS;

	for (reg = 0; command && reg < CH45X_NR_REGS; reg++)
		if (chip->write[reg] >> 8 == command >> 8)
			return BIT(reg);

	return 0;
}
