// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send commands directly, for the sequences of both ports that a sync cannot
 * express. The cache of the chips' registers does not learn of these commands.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/lockdep.h>

#include "common.h"

/* Send @chip those of @regs that have a bit in @mask. Stop at the first error. */
int ch45x_send_regs(struct ch45x *ch, unsigned int chip, const struct ch45x_regs *regs,
		    unsigned long mask)
{
	unsigned int reg;
	int ret;

	lockdep_assert_held(&ch->lock);

	for_each_set_bit(reg, &mask, CH45X_NR_REGS) {
		ret = ch45x_send_one(ch, chip, ch->chip->write[reg] | regs->val[reg]);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Wake sleeping chips with the clock edges of @frame, and wait until they listen.
 * The chips may or may not run @frame, so it must change nothing. A chip that is
 * asleep may not acknowledge, so errors are not recorded.
 */
void ch45x_wake_with(struct ch45x *ch, const u16 *frame)
{
	unsigned int try;

	lockdep_assert_held(&ch->lock);

	for (try = 0; try < CH45X_TRIES; try++)
		if (!ch45x_bus_write(ch, frame, NULL))
			break;

	usleep_range(ch->chip->wake_us, 2 * ch->chip->wake_us);
}
