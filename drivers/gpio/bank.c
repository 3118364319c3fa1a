// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read and set a chip's GPIO pins. The bank is its eight two-way pins, which share one
 * direction, and the latch is the register that holds the levels which they drive.
 *
 * The ch45x_pins_want_*() functions only edit the wanted state. Their caller then sends
 * that with ch45x_sync().
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/lockdep.h>

#include "../size.h"
#include "pins.h"

/* Want the bank to be outputs or inputs. The same register holds two fixed settings. */
void ch45x_pins_want_driven(struct ch45x *ch, bool driven)
{
	lockdep_assert_held(&ch->lock);

	ch45x_set_system(ch, 0, ch->chip->system.drive, driven);
	ch45x_set_system(ch, 0, ch->chip->system.open_drain, ch->wiring.oc_open_drain);
	ch45x_set_system(ch, 0, ch->chip->system.interrupt, ch->wiring.irq_takes_line);
}

/* Want the lines in @mask at @levels. The bank is in bits 0 to 7, and the OC pins follow. */
noinline_for_size
void ch45x_pins_want_levels(struct ch45x *ch, unsigned long mask, unsigned long levels)
{
	lockdep_assert_held(&ch->lock);

	if (mask & CH45X_IO_PINS)
		ch45x_update(ch, 0, ch->chip->pins.latch, mask, levels);
	if (ch->chip->pins.nr_oc)
		ch45x_update_oc(ch, mask >> CH45X_NR_IO, levels >> CH45X_NR_IO);
}

/* Make the bank inputs, and return the levels that its pins then have, or an error. */
noinline_for_size
int ch45x_pins_release_and_read(struct ch45x *ch)
{
	int ret;

	ch45x_pins_want_driven(ch, false);
	ret = ch45x_sync(ch);
	if (ret)
		return ret;

	return ch45x_pins_read(ch);
}

/* Want the latch to hold the levels that the pins have now. Return those, or an error. */
noinline_for_size
int ch45x_pins_copy_to_latch(struct ch45x *ch)
{
	int levels = ch45x_pins_read(ch);

	if (levels >= 0)
		ch45x_pins_want_levels(ch, CH45X_IO_PINS, levels);

	return levels;
}

/* Tell the user, once, that pins which were outputs are no longer driven. */
noinline_for_size
void ch45x_pins_warn_floating(struct ch45x_pins *pins)
{
	lockdep_assert_held(&pins->ch->lock);

	if (!pins->warned)
		dev_warn(pins->ch->dev,
			 "lines 0 to 7 are now all inputs, so outputs among them float: wch,io-outputs prevents this\n");

	pins->warned = true;
}

/*
 * Write the SYSTEM register, if that has not been done yet. Inputs and open-drain pins need it.
 *
 * The register also holds the bank's direction. A CH422 or CH423 cannot tell what the last
 * boot left there, so make the bank inputs, and see whether a pin moves. If one does, it was
 * probably an output, but it may be an input that changed just then. So drive the bank again
 * only on a board that allows its inputs to be driven, which wch,release-on-read says.
 */
int ch45x_pins_init_system(struct ch45x_pins *pins)
{
	struct ch45x *ch = pins->ch;
	int before, after;

	lockdep_assert_held(&ch->lock);

	if (ch->chips[0].want.valid & BIT(CH45X_SYSTEM))
		return 0;

	before = ch45x_pins_copy_to_latch(ch);
	if (before < 0)
		return before;

	after = ch45x_pins_release_and_read(ch);
	if (after == before)
		return 0;

	/* A pin has moved, or an error hides whether one has. */
	if (ch->wiring.release_on_read)
		ch45x_pins_want_driven(ch, true);
	else
		ch45x_pins_warn_floating(pins);

	return after < 0 ? after : 0;
}
