/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CH45X_KEYSCAN_H
#define CH45X_KEYSCAN_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "../core/panel.h"

#define CH45X_NO_KEY	(-1)

struct input_dev;

/**
 * struct ch45x_keyscan - the keys of one chip; the panel's lock protects them
 * @ch: the panel
 * @chip: which of its chips
 * @input: where events go
 * @down: the position of the key that was reported down, or CH45X_NO_KEY
 * @keycodes: what it was reported as, which may since have been remapped; a pair fills both
 * @last: the position in the last code, or CH45X_NO_KEY
 * @stale_until: until then, a press of @last may be one from before scanning stopped; or 0
 * @unproven: the last code was all ones, which a missing chip sends too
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
	bool unproven;
	unsigned int errors;
};

void ch45x_keyscan_start(struct ch45x_keyscan *scan);
void ch45x_keyscan_read(struct ch45x_keyscan *scan, bool late);
void ch45x_keyscan_release(struct ch45x_keyscan *scan);
unsigned int ch45x_keyscan_wait_ms(const struct ch45x_keyscan *scan, bool has_irq);

#endif
