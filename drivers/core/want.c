// SPDX-License-Identifier: GPL-2.0-only
/*
 * Edit the state that a panel's chips should have. Nothing is sent until the
 * next ch45x_sync(). A register that has never been edited is never sent.
 */

#include <linux/bits.h>
#include <linux/lockdep.h>

#include "../size.h"
#include "panel.h"

/* Want the bits of @mask in one register of one chip to have the values that they have in @val. */
noinline_for_size
void ch45x_update(struct ch45x *ch, unsigned int chip, unsigned int reg, u8 mask, u8 val)
{
	lockdep_assert_held(&ch->lock);

	ch45x_regs_update(&ch->chips[chip].want, reg, mask, val);
	ch->dirty |= BIT(chip);
}

/* Do what ch45x_update() does, for every chip of the cascade. */
void ch45x_update_all(struct ch45x *ch, unsigned int reg, u8 mask, u8 val)
{
	unsigned int chip;

	lockdep_assert_held(&ch->lock);

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch45x_update(ch, chip, reg, mask, val);
}

/* Want a field to have @value in every chip. Do nothing if the chips lack the field. */
void ch45x_update_field(struct ch45x *ch, struct ch45x_field field, unsigned int value)
{
	unsigned int chip;

	lockdep_assert_held(&ch->lock);

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch45x_regs_set_field(&ch->chips[chip].want, field, value);

	ch45x_mark_dirty(ch);
}

/*
 * Want the output-only pins (OC0 to OC15) of @mask to be at @levels. Eight pins
 * share a register, and a register with no pin in @mask is left alone.
 */
void ch45x_update_oc(struct ch45x *ch, u16 mask, u16 levels)
{
	lockdep_assert_held(&ch->lock);

	if (mask & 0xff)
		ch45x_update(ch, 0, CH45X_OC, mask, levels);
	if (mask >> 8)
		ch45x_update(ch, 0, CH45X_OC_HIGH, mask >> 8, levels >> 8);
}

/* Want one LED to be lit or dark. @address is from ch45x_led_address(). */
void ch45x_update_led(struct ch45x *ch, unsigned int address, bool lit)
{
	unsigned int chip = address / CH45X_CHIP_LEDS;
	unsigned int reg = address % CH45X_CHIP_LEDS / CH45X_REG_LEDS;
	unsigned int bit = address % CH45X_REG_LEDS;

	lockdep_assert_held(&ch->lock);

	ch45x_update(ch, chip, reg, BIT(bit), lit != ch->wiring.invert ? 0xff : 0);
}
