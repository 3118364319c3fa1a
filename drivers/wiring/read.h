/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ calls to read and check a panel's firmware node. */
#ifndef CH45X_WIRING_READ_H
#define CH45X_WIRING_READ_H

#include "wiring.h"

struct ch45x_bus;
struct device;

int ch45x_wiring_read(struct device *dev, const struct ch45x_chip *chip,
		      const struct ch45x_bus *bus, struct ch45x_wiring *wiring);

#endif
