/* SPDX-License-Identifier: GPL-2.0-only */
/* What the display and the single LEDs share. */
#ifndef CH45X_LIGHTS_H
#define CH45X_LIGHTS_H

#include "../display/api.h"

struct led_classdev;
struct led_init_data;

/* These two need the lock. */
static inline void ch45x_light(struct ch45x *ch, u16 point, bool lit)
{
	ch45x_update(ch, point / CH45X_CHIP_POINTS, point % CH45X_CHIP_POINTS / CH45X_REG_POINTS,
		     BIT(point % CH45X_REG_POINTS), lit != ch->wiring.invert ? 0xff : 0);
}

void ch45x_want_brightness(struct ch45x *ch, unsigned int brightness);

bool ch45x_leds_outlast_display(const struct ch45x *ch);
void ch45x_describe_main_led(struct ch45x *ch, struct led_classdev *cdev);
int ch45x_led_register(struct ch45x *ch, struct led_classdev *cdev, struct led_init_data *init);

#endif
