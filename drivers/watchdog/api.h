/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ calls to set up a CH451's watchdog. */
#ifndef CH45X_WATCHDOG_API_H
#define CH45X_WATCHDOG_API_H

#include "../core/panel.h"

int ch45x_watchdog_probe(struct ch45x *ch);

#endif
