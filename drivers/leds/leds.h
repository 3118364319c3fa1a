/* SPDX-License-Identifier: GPL-2.0-only */
/* The chips' scan of their LEDs, and the class devices for single LEDs and for the display. */
#ifndef CH45X_LEDS_H
#define CH45X_LEDS_H

#include "../core/panel.h"

struct led_classdev;
struct led_init_data;

/* scan.c */
void ch45x_scan_prepare(struct ch45x *ch);
void ch45x_want_brightness(struct ch45x *ch, unsigned int brightness);

/* classdev.c */
void ch45x_describe_main_led(struct ch45x *ch, struct led_classdev *cdev);
int ch45x_led_register(struct ch45x *ch, struct led_classdev *cdev, struct led_init_data *init);

/* single.c */
int ch45x_leds_probe(struct ch45x *ch);

#endif
