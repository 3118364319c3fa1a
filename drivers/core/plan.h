/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A copy of one chip's registers, and the planner, which chooses the commands
 * that turn one such copy into another. Nothing here touches the bus or takes a lock.
 */
#ifndef CH45X_PLAN_H
#define CH45X_PLAN_H

#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/types.h>

#include "../chips/chip.h"

/**
 * struct ch45x_regs - the registers of one chip
 * @val: their values, by enum ch45x_reg
 * @valid: a bit for each register that has a value. In the wanted state, a register with no
 *	value is never sent. In the cache, it is one whose content in the chip is unknown.
 */
struct ch45x_regs {
	u8 val[CH45X_NR_REGS];
	u32 valid;
};

void ch45x_regs_update(struct ch45x_regs *regs, unsigned int reg, u8 mask, u8 val);
void ch45x_regs_set_field(struct ch45x_regs *regs, struct ch45x_field field, unsigned int value);

unsigned int ch45x_plan(const struct ch45x_chip *chip, const struct ch45x_regs *want,
			struct ch45x_regs *cache, bool one_shift, u16 *commands, size_t stride);
u32 ch45x_plan_touches(const struct ch45x_chip *chip, u16 command);

static inline bool ch45x_is_shift(const struct ch45x_chip *chip, u16 command)
{
	return chip->shift && (command & ~(CH45X_SHIFT_ROTATE | CH45X_SHIFT_DOWN)) == chip->shift;
}

#endif
