/* SPDX-License-Identifier: GPL-2.0-only */
/* A keypad's events, as keys on the chip's lines. */
#ifndef KEYPAD_H
#define KEYPAD_H

#include "panel.h"

enum key_action {
	ACTION_RELEASE,
	ACTION_PRESS,
	ACTION_REPEAT,
};

struct key {
	int seg;
	int dig;
	int code;	/* KEY_RESERVED if the keymap lacks it */
	enum key_action action;
};

struct keypad {
	const char *path;
	int fd;
	int seg_shift;
	bool dig_first;	/* as in a node for tm16xx */
	int scancode;	/* of the report being read, or -1 */
	struct key key;
	bool down[MAX_CHIPS * CHIP_DIGS * CHIP_SEGS];	/* by scancode */
};

void keypad_open(struct keypad *keypad, const struct panel *panel, bool grab);
const struct key *keypad_read(struct keypad *keypad);
const char *key_name(int code);

#endif
