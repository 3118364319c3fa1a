/* SPDX-License-Identifier: GPL-2.0-only */
/* What the display and the single LEDs share. */
#ifndef CH45X_LIGHTS_H
#define CH45X_LIGHTS_H

#include "../display/api.h"

struct led_classdev;
struct led_init_data;

void ch45x_want_brightness(struct ch45x *ch, unsigned int brightness);

bool ch45x_leds_outlast_display(const struct ch45x *ch);
void ch45x_describe_main_led(struct ch45x *ch, struct led_classdev *cdev);
int ch45x_led_register(struct ch45x *ch, struct led_classdev *cdev, struct led_init_data *init);

#endif
