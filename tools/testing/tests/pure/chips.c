// SPDX-License-Identifier: GPL-2.0-only
/* Hold ch45xctl's table of chips to the driver's, and print the name of each that agrees. */

#include <assert.h>
#include <stdio.h>

#include "harness.h"
#include "panel/chips.h"

int main(void)
{
	for (unsigned int i = 0; i < NR_CHIP_KINDS; i++) {
		const struct ch45x_chip *driver = chip_kinds[i];
		const struct chip *tool;
		char compatible[32];

		snprintf(compatible, sizeof(compatible), "wch,%s", driver->name);
		tool = chip_by_compatible(compatible);

		assert(tool && GENMASK(tool->last_dig, tool->first_dig) == driver->lights.digs);
		assert(tool->has_xsg == driver->lights.has_xsg);
		assert(tool->has_keys == !!driver->keys.digs);
		assert(chip_is_on_i2c(tool) == !driver->four_wire);

		for (unsigned int address = 0; address < 0x80; address++) {
			unsigned int bit = address - CH45X_ADDRESS_BASE;

			assert(chip_answers(tool, address) ==
			       (bit < 32 && driver->addresses & BIT(bit)));
		}

		puts(tool->name);
	}

	return 0;
}
