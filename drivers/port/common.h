/* SPDX-License-Identifier: GPL-2.0-only */
/* What the code for the 2-wire port and for the 4-wire port share. */
#ifndef CH45X_PORT_COMMON_H
#define CH45X_PORT_COMMON_H

#include "../core/panel.h"

/*
 * A no-op for the 4-wire port, whose first bits make low pulses on DIN. A chip
 * that is deaf after a reset starts to listen at those, and still gets the rest.
 */
#define CH451_NOP_PULSES	0x055

/* Send @command to @chip, and a no-op to any other chips. The panel's lock must be held. */
static inline int ch45x_send_one(struct ch45x *ch, unsigned int chip, u16 command)
{
	return ch45x_send(ch, chip, command, CH451_NOP_PULSES);
}

int ch45x_send_regs(struct ch45x *ch, unsigned int chip, const struct ch45x_regs *regs,
		    unsigned long mask);
void ch45x_wake_with(struct ch45x *ch, const u16 *frame);

#endif
