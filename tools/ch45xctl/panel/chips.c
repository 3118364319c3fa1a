// SPDX-License-Identifier: GPL-2.0-only
/* What the tool has to know of each chip. */

#include <string.h>

#include "../base/report.h"
#include "chips.h"

#define VENDOR	"wch,"

static const struct chip chips[] = {
	{ "ch422", 0, 3, .addresses = { { 0x20, 0x27 }, { 0x30, 0x3f } } },
	{ "ch450", 2, 7, .has_keys = true,
	  .addresses = { { 0x24, 0x24 }, { 0x27, 0x27 }, { 0x32, 0x37 } } },
	{ "ch451", 0, 7, .has_keys = true },
	{ "ch454", 0, 7, .has_xsg = true, .has_keys = true, .addresses = { { 0x21, 0x37 } } },
};

const struct chip *chip_by_compatible(const char *compatible)
{
	if (strncmp(compatible, VENDOR, strlen(VENDOR)))
		return NULL;

	for (int i = 0; i < COUNT(chips); i++)
		if (!strcmp(compatible + strlen(VENDOR), chips[i].name))
			return &chips[i];

	return NULL;
}

bool chip_is_on_i2c(const struct chip *chip)
{
	return chip->addresses[0].last;
}

bool chip_answers(const struct chip *chip, unsigned int address)
{
	for (int i = 0; i < COUNT(chip->addresses) && chip->addresses[i].last; i++)
		if (address >= chip->addresses[i].first && address <= chip->addresses[i].last)
			return true;

	return false;
}
