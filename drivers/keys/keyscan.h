/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Turn the key codes of one chip into input events. A key's position is the
 * low six bits of its code: its SEG line times eight, plus its DIG line.
 */
#ifndef CH45X_KEYSCAN_H
#define CH45X_KEYSCAN_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "../core/panel.h"

#define CH45X_NO_KEY		(-1)
#define CH45X_MAX_ERRORS	5U	/* failed reads in a row after which a key is released */

struct input_dev;

/**
 * struct ch45x_keyscan - the keys of one chip; the panel's lock protects all that changes
 * @ch: the panel
 * @chip: the chip's index in the cascade
 * @input: the device that gets the events
 * @down: the position of the key that was reported down, or CH45X_NO_KEY
 * @keycodes: the key code that it was reported with, as the keymap may change before its
 *	release. The second is for a key on an odd SEG line, so that a pair has both.
 * @last: the position in the last code that was read, or CH45X_NO_KEY
 * @stale_until: until then, a press of @last may be from before the scan last stopped; or 0
 * @maybe_absent: the last code was all ones. That is either a press of the key at SEG7 and
 *	DIG7, or a chip that is not there, so it has not been reported.
 * @errors: failed reads in a row
 */
struct ch45x_keyscan {
	struct ch45x *ch;
	unsigned int chip;
	struct input_dev *input;
	int down;
	unsigned int keycodes[2];
	int last;
	ktime_t stale_until;
	bool maybe_absent;
	unsigned int errors;
};

void ch45x_keyscan_start(struct ch45x_keyscan *scan);
void ch45x_keyscan_read(struct ch45x_keyscan *scan, bool late);
void ch45x_keyscan_release(struct ch45x_keyscan *scan);

#endif
