/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CH45X_PLAN_H
#define CH45X_PLAN_H

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/types.h>

#include "../chips/chip.h"

/**
 * struct ch45x_regs - the registers of one chip
 * @val: their values
 * @eights: the same, eight at a time
 * @valid: in a wanted state, those that matter; in a held state, those that are known
 */
struct ch45x_regs {
	union {
		u8 val[CH45X_NR_REGS];
		__le64 eights[(CH45X_NR_REGS + 7) / 8];
	};
	u32 valid;
};

static inline void ch45x_regs_update(struct ch45x_regs *regs, unsigned int reg, u8 mask, u8 val)
{
	regs->val[reg] = (regs->val[reg] & ~mask) | (val & mask);
	regs->valid |= BIT(reg);
}

static inline void ch45x_regs_set(struct ch45x_regs *regs, struct ch45x_field field,
				  unsigned int value)
{
	if (field.mask)
		ch45x_regs_update(regs, field.reg, field.mask, value << __ffs(field.mask));
}

unsigned int ch45x_plan(const struct ch45x_chip *chip, const struct ch45x_regs *want,
			struct ch45x_regs *held, bool one_shift, u16 *commands, size_t stride);
u32 ch45x_plan_touches(const struct ch45x_chip *chip, u16 command);

static inline bool ch45x_is_shift(const struct ch45x_chip *chip, u16 command)
{
	return chip->shift && (command & ~(CH45X_SHIFT_ROTATE | CH45X_SHIFT_DOWN)) == chip->shift;
}

#endif
