/* SPDX-License-Identifier: GPL-2.0-only */
/* What the top floor calls in the GPIOs. */
#ifndef CH45X_GPIO_API_H
#define CH45X_GPIO_API_H

#include "../core/panel.h"

int ch45x_pins_prepare(struct ch45x *ch);
int ch45x_gpiochip_probe(struct ch45x *ch);

#endif
