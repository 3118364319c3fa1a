// SPDX-License-Identifier: GPL-2.0-only
/* The state of the GPIOs at probe. This is needed even in a kernel that cannot offer them. */

#include "api.h"

/*
 * Where the two-way pins are known to be outputs, want them at the levels that
 * they have. A CH454 tells, and its SYSTEM has to be written; an expander does not.
 */
int ch45x_pins_prepare(struct ch45x *ch)
{
	const struct ch45x_chip *chip = ch->chip;
	u8 outputs = chip->system.pins | chip->system.drive;
	int system = 0, levels;

	/* The OC pins cannot be read. This is only a value, and not yet wanted. */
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
