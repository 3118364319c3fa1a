/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CH45X_PLAN_H
#define CH45X_PLAN_H

#include <linux/types.h>

#include "../chips/chip.h"

/**
 * struct ch45x_regs - the registers of one chip
 * @valid: in a wanted state, those that matter; in a held state, those that are known
 * @val: their values
 */
struct ch45x_regs {
	u32 valid;
	u8 val[CH45X_NR_REGS];
};

u16 ch45x_plan_next(const struct ch45x_chip *chip, const struct ch45x_regs *want,
		    const struct ch45x_regs *held, bool may_shift);
u32 ch45x_plan_apply(const struct ch45x_chip *chip, struct ch45x_regs *held, u16 command);

#endif
