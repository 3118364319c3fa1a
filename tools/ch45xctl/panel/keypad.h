/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Read key events from the input device of a panel, which is one device of the ch45x driver. Each
 * key sits between one SEG line and one DIG line of the chip.
 */
#ifndef KEYPAD_H
#define KEYPAD_H

#include "panel.h"

/* The values are the same as in an EV_KEY event. */
enum key_action {
	ACTION_RELEASE,
	ACTION_PRESS,
	ACTION_REPEAT,
};

/* One press, release or repeat of a key. For a button, @seg is its GPIO line and @dig is -1. */
struct key {
	int seg;
	int dig;
	int code;	/* a KEY_* code; KEY_RESERVED if the key is not in the keymap */
	enum key_action action;
};

/**
 * struct keypad - an open input device
 * @path: its file in /dev/input
 * @fd: the descriptor of that file
 * @buttons: if the device is that of "setup --buttons", their node; it does not exist otherwise
 * @seg_shift: a scancode is (row << @seg_shift) | column
 * @dig_first: rows are DIG lines, as in the tm16xx binding; otherwise rows are SEG lines
 * @scancode: the scancode in the input report that is being read, or -1 if none has come
 * @key: what that report has said of the key so far
 * @down: for each scancode, whether its key is held
 */
struct keypad {
	const char *path;
	int fd;
	struct node buttons;
	int seg_shift;
	bool dig_first;
	int scancode;
	struct key key;
	bool down[MAX_CHIPS * CHIP_DIGS * CHIP_SEGS];
};

void keypad_open(struct keypad *keypad, const struct panel *panel, bool grab);
const struct key *keypad_read(struct keypad *keypad);
void keypad_leave(struct keypad *keypad);
const char *key_name(int code);

#endif
