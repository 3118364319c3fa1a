/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The GPIOs of a chip. Lines 0 to 7 are the bank: eight two-way pins that share one
 * direction. After them come the chip's OC pins, which are only outputs, or on a CH454
 * its SEG pins, which are only inputs. The latch is the register that holds the levels
 * which the bank drives. In every mask here, bit N stands for line N.
 *
 * A register is not written until one of its lines is used, because the last boot may
 * have left it holding a backlight or a relay.
 */
#ifndef CH45X_PINS_H
#define CH45X_PINS_H

#include <linux/container_of.h>
#include <linux/gpio/driver.h>

#include "../power/power.h"
#include "api.h"

#define CH45X_NR_IO	8	/* lines in the bank */

/**
 * struct ch45x_pins - the GPIOs of a panel; the panel's lock protects all that changes
 * @gc: the gpiochip
 * @ch: the panel
 * @irqs: its interrupt controller, or NULL
 * @in_use: the lines of the bank whose users have asked for a direction, or have set a level
 * @irq_lines: the lines of the bank whose interrupts have been requested
 * @inputs: the lines that count as inputs although the bank drives. With wch,release-on-read,
 *	the bank stops driving for the moment in which they are read.
 * @outputs: the lines that have been outputs since the bank began to drive
 * @open_drain: the lines that were requested as open drain, for which "input" means high
 * @open_source: the lines that were requested as open source, for which "input" means low
 * @refusal: the reason that was last logged for a refusal; NULL once a request succeeds
 * @refused_line: the line that @refusal was for
 * @warned: the log has said that outputs float
 */
struct ch45x_pins {
	struct gpio_chip gc;
	struct ch45x *ch;
	struct ch45x_pin_irqs *irqs;
	u8 in_use;
	u8 irq_lines;
	u8 inputs;
	u8 outputs;
	u32 open_drain;
	u32 open_source;
	const char *refusal;
	unsigned int refused_line;
	bool warned;
};

static inline struct ch45x_pins *to_ch45x_pins(struct gpio_chip *gc)
{
	return container_of(gc, struct ch45x_pins, gc);
}

/* Return whether the bank is to drive its pins. The panel's lock must be held. */
static inline bool ch45x_pins_driven(struct ch45x *ch)
{
	return ch45x_system_has(ch, ch->chip->system.drive);
}

/* bank.c */
void ch45x_pins_want_driven(struct ch45x *ch, bool driven);
void ch45x_pins_want_levels(struct ch45x *ch, unsigned long mask, unsigned long levels);
int ch45x_pins_release_and_read(struct ch45x *ch);
int ch45x_pins_copy_to_latch(struct ch45x *ch);
void ch45x_pins_warn_floating(struct ch45x_pins *pins);
int ch45x_pins_init_system(struct ch45x_pins *pins);

/* direction.c: operations of the gpiochip */
void ch45x_pins_free(struct gpio_chip *gc, unsigned int line);
int ch45x_pins_set_config(struct gpio_chip *gc, unsigned int line, unsigned long config);
int ch45x_pins_get_direction(struct gpio_chip *gc, unsigned int line);
int ch45x_pins_direction_input(struct gpio_chip *gc, unsigned int line);
int ch45x_pins_direction_output(struct gpio_chip *gc, unsigned int line, int level);

/* irq.c */
int ch45x_pin_irqs_probe(struct ch45x_pins *pins);
void ch45x_pin_irqs_remove(void *data);

/* Return the levels of the bank's pins, or an error. */
static inline int ch45x_pins_read(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	return ch45x_read(ch, 0, ch->chip->pins.read);
}

#endif
