/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which nodes of a board's device tree use each pin, SPI chip select and I2C address. A "panel" is
 * a node that describes a CH45x chip.
 */
#ifndef USES_H
#define USES_H

#include "board.h"

enum resource { RESOURCE_PIN, RESOURCE_SELECT, RESOURCE_ADDRESS };

/**
 * struct use - one pin, chip select or address that one node uses
 * @resource: which of the three is used
 * @owner: the pin's controller, or the path of the bus
 * @number: the line, chip select or address
 * @user: the path of the node
 * @panel: the panel's label, if the node is a panel; otherwise NULL
 * @has_gpios: the node is a GPIO controller, or is an i2c-gpio bus whose first device is one
 * @shared: the node is a bus or a pin controller, to which several overlays may add
 * @origin: which overlay made or changed the node, as origin_mark() has noted it; or NO_ORIGIN
 */
struct use {
	enum resource resource;
	const char *owner;
	int number;
	const char *user;
	const char *panel;
	bool has_gpios;
	bool shared;
	int origin;
};

struct uses {
	struct use *items;
	int count;
};

struct uses find_uses(const struct board *board);
bool same_resource(const struct use *a, const struct use *b);
struct pin pin_of_use(const struct use *use);

#endif
