// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wanted state of a chip's GPIO pins at probe. Even a kernel without gpiolib needs
 * this, so that the driver's first write does not disturb outputs left by the last boot.
 */

#include <linux/lockdep.h>

#include "api.h"

/*
 * If the eight two-way pins are known to be outputs, keep them so, at the levels that they
 * have now. A CH454 can be asked whether they are. For other chips, only the node's
 * wch,io-outputs can say so; without it, their registers are left alone until a line is used.
 */
int ch45x_pins_prepare(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	u8 outputs = chip->system.pins | chip->system.drive;
	int system = 0, levels;

	lockdep_assert_held(&ch->lock);

	/*
	 * The output-only OC pins cannot be read, so take the node's word for their levels.
	 * These registers are not marked valid, and so not sent, until one of the pins is used.
	 */
	ch->chips[0].want.val[CH45X_OC] = ch->wiring.oc_initial;
	ch->chips[0].want.val[CH45X_OC_HIGH] = ch->wiring.oc_initial >> BITS_PER_BYTE;

	if (chip->reads_back) {
		system = ch45x_read(ch, 0, chip->write[CH45X_SYSTEM]);
		if (system < 0)
			return system;

		ch45x_set_system(ch, 0, chip->system.pins, true);
	}

	if ((system & outputs) != outputs && !ch->wiring.io_outputs)
		return 0;

	levels = ch45x_read(ch, 0, chip->pins.read);
	if (levels < 0)
		return levels;

	ch45x_update(ch, 0, chip->pins.latch, 0xff, levels);
	ch45x_set_system(ch, 0, outputs, true);
	ch45x_set_system(ch, 0, chip->system.open_drain, ch->wiring.oc_open_drain);

	return 0;
}
