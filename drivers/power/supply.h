/* SPDX-License-Identifier: GPL-2.0-only */
/* The regulator that powers a panel's chips: the node's vcc-supply. */
#ifndef CH45X_SUPPLY_H
#define CH45X_SUPPLY_H

#include "../core/panel.h"

int ch45x_supply_probe(struct ch45x *ch);
int ch45x_supply_on(struct ch45x *ch);
void ch45x_supply_off(void *panel);

#endif
