/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel with no bus. Each function aborts if the driver breaks a rule for all input. */
#ifndef PURE_HARNESS_H
#define PURE_HARNESS_H

#include "draw/canvas.h"
#include "wiring/read.h"

#define NR_CHIP_KINDS	10

/**
 * struct panel - what the driver made of one node
 * @error: what the wiring reader returned
 * @blob: the node, as Node.pack() in nodes.py writes it
 * @dev: the node, taken apart, and the log
 * @leds: the node's child of that name
 * @digits: likewise
 * @ch: the driver's panel
 * @canvas: the driver's canvas; NULL if the node was refused or has none
 * @drawn: the bits of each register that belong to the display
 */
struct panel {
	int error;
	u8 *blob;
	struct device dev;
	struct fwnode_handle leds;
	struct fwnode_handle digits;
	struct ch45x *ch;
	struct ch45x_canvas *canvas;
	u8 drawn[CH45X_MAX_CHIPS][CH45X_NR_REGS];
};

extern const struct ch45x_chip *const chip_kinds[NR_CHIP_KINDS];

struct panel *panel_new(const u8 *blob, size_t size);
void panel_free(struct panel *panel);
int panel_set_text(struct panel *panel, const u8 *input, size_t size);
int panel_set_segments(struct panel *panel, const u8 *input, size_t size);
int panel_set_glyphs(struct panel *panel, const u8 *input, size_t size);
void panel_draw(struct panel *panel);
bool panel_step(struct panel *panel);

#endif
