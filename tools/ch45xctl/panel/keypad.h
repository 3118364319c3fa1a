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
	int scancode;	/* of the report being read, or -1 */
	struct key key;
	int down[MAX_CHIPS];	/* the scancode that is held on each chip, or -1 */
};

void keypad_open(struct keypad *keypad, const struct panel *panel, bool grab);
const struct key *keypad_read(struct keypad *keypad);
const char *key_name(int code);

#endif
