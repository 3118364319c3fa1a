/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tool has to know of each chip. */
#ifndef CHIPS_H
#define CHIPS_H

#include <stdbool.h>

#define CHIP_DIGS	8
#define CHIP_SEGS	8
#define MAX_CHIPS	16

struct chip {
	const char *name;
	int first_dig;
	int last_dig;
	bool has_xsg;
	bool has_keys;
	/* The I2C addresses that it answers, in ranges; none for the 4-wire chip */
	struct {
		unsigned int first;
		unsigned int last;
	} addresses[3];
};

const struct chip *chip_by_compatible(const char *compatible);
bool chip_is_on_i2c(const struct chip *chip);
bool chip_answers(const struct chip *chip, unsigned int address);

#endif
