/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ calls to set up a chip's GPIOs, and to suspend and resume their interrupts. */
#ifndef CH45X_GPIO_API_H
#define CH45X_GPIO_API_H

#include "../core/panel.h"

struct ch45x_pin_irqs;

int ch45x_pins_prepare(struct ch45x *ch);
int ch45x_gpiochip_probe(struct ch45x *ch, struct ch45x_pin_irqs **irqs);
void ch45x_pin_irqs_suspend(struct ch45x_pin_irqs *irqs);
void ch45x_pin_irqs_resume(struct ch45x_pin_irqs *irqs);

#endif
