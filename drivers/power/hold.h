/* SPDX-License-Identifier: GPL-2.0-only */
/* Keep a panel's supply on for as long as its device exists, even with no driver. */
#ifndef CH45X_HOLD_H
#define CH45X_HOLD_H

struct device;

int ch45x_supply_hold(struct device *panel);
int ch45x_holds_init(void);
void ch45x_holds_exit(void);

#endif
