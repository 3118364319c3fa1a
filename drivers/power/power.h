/* SPDX-License-Identifier: GPL-2.0-only */
/* Reset, sleep and shutdown of a panel's chips. */
#ifndef CH45X_POWER_H
#define CH45X_POWER_H

#include <linux/cleanup.h>

#include "../core/panel.h"

int ch45x_power_probe(struct ch45x *ch);
void ch45x_power_remove(void *panel);
void ch45x_power_suspend(struct ch45x *ch, u8 keep_on, bool sleep);
int ch45x_power_resume(struct ch45x *ch);

enum ch45x_power_state ch45x_lock_awake(struct ch45x *ch);
void ch45x_unlock_awake(struct ch45x *ch, enum ch45x_power_state saved);

/* guard(ch45x_awake)(ch) takes the panel's lock, and lets the bus be used even in suspend. */
DEFINE_LOCK_GUARD_1(ch45x_awake, struct ch45x, _T->saved = ch45x_lock_awake(_T->lock),
		    ch45x_unlock_awake(_T->lock, _T->saved), enum ch45x_power_state saved)

#endif
