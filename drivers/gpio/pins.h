/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chip's GPIOs: a bank of eight two-way pins that share one direction, and
 * after them its OC pins, which are outputs, or its SEG pins, which are inputs.
 *
 * A bank's registers are not wanted, and so never sent, until one of its lines
 * is used: the last boot may have left them holding a backlight or a relay.
 */
#ifndef CH45X_PINS_H
#define CH45X_PINS_H

#include <linux/gpio/driver.h>

#include "../power/power.h"
#include "api.h"

#define CH45X_NR_IO	8

/**
 * struct ch45x_pins - the panel's lock protects all that changes
 * @gc: the gpiochip
 * @ch: the panel
 * @irqs: its interrupt controller, or NULL
 * @directed: the two-way pins whose users have asked for a direction, or have set a level
 * @watched: those whose interrupts are in use
 * @inputs: those that count as inputs while the bank drives, by wch,release-on-read
 * @outputs: those that have been outputs since the bank began to drive
 * @open_drain: the lines whose users take "input" to mean high
 * @open_source: and those who take it to mean low
 * @refusal: the last reason in the log, until a request succeeds
 * @refused: the line that it was for
 * @warned: the log has said that outputs float
 */
struct ch45x_pins {
	struct gpio_chip gc;
	struct ch45x *ch;
	struct ch45x_pin_irqs *irqs;
	u8 directed;
	u8 watched;
	u8 inputs;
	u8 outputs;
	u32 open_drain;
	u32 open_source;
	const char *refusal;
	unsigned int refused;
	bool warned;
};

static inline bool ch45x_pins_driven(struct ch45x *ch)
{
	return ch45x_system_has(ch, ch->chip->system.drive);
}

/* direction.c; these need the lock */
void ch45x_pins_want_driven(struct ch45x *ch, bool driven);
void ch45x_pins_want_levels(struct ch45x *ch, unsigned long mask, unsigned long levels);
int ch45x_pins_copy_to_latch(struct ch45x *ch);
int ch45x_pins_init_system(struct ch45x_pins *pins);

/* and these are the gpiochip's */
void ch45x_pins_free(struct gpio_chip *gc, unsigned int line);
int ch45x_pins_set_config(struct gpio_chip *gc, unsigned int line, unsigned long config);
int ch45x_pins_get_direction(struct gpio_chip *gc, unsigned int line);
int ch45x_pins_direction_input(struct gpio_chip *gc, unsigned int line);
int ch45x_pins_direction_output(struct gpio_chip *gc, unsigned int line, int level);

/* irq.c */
int ch45x_pin_irqs_probe(struct ch45x_pins *pins);
int ch45x_pin_irqs_start(struct ch45x_pins *pins);

#endif
