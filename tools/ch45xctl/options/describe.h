/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Convert between the options of "ch45xctl setup", a panel's description, and the source of the
 * panel's device-tree overlay. A panel is a chip, or a chain of chips, with its LEDs and keys.
 */
#ifndef DESCRIBE_H
#define DESCRIBE_H

#include "../board/board.h"
#include "options.h"

/* describe.c; describe() calls the describe_*() functions of lights.c, keys.c and wires.c. */
const struct package *package_option(const struct options *options);
const struct chip *chip_option(const struct options *options);
const char *label_option(const struct options *options);
void describe(struct description *panel, const struct options *options, const struct board *board);

/* lights.c */
void describe_lights(struct description *panel, const struct options *options);
void usual_segments(const struct wiring *wiring, bool transposed, int *segments);

/* keys.c */
struct key_codes {
	int *items;
	int count;
};

void describe_keys(struct description *panel, const struct options *options);
int key_option(const struct options *options, enum option_id id, const char *name);
struct key_codes key_codes_of(const struct description *panel);
bool keys_are_no_typing(const struct description *panel);

/* wires.c */
enum bus bus_option(const struct options *options, const struct chip *chip);
enum option_id option_of_wire(enum wire wire);
struct pin usual_pin(const struct board *board, enum bus bus, enum wire wire);
bool find_controllers_pins(struct connection *connection, const struct board *board);
void describe_wires(struct description *panel, const struct options *options,
		    const struct board *board);

/* buttons.c */
void put_buttons(FILE *out, const struct description *panel);

/* source.c */
const char *wires_as_text(const struct connection *connection, const struct board *board);
const char *overlay_source(const struct description *panel, const struct board *board);

/* command.c */
void options_for(struct options *options, const struct description *panel,
		 const struct board *board);

#endif
