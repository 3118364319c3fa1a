/* SPDX-License-Identifier: GPL-2.0-only */
/* A scanner decides when to read the keys of one chip: on its interrupt, or by polling. */
#ifndef CH45X_SCANNER_H
#define CH45X_SCANNER_H

#include <linux/ktime.h>
#include <linux/workqueue.h>

#include "keyscan.h"

enum ch45x_wakeup {
	CH45X_WAKEUP_OFF,
	CH45X_WAKEUP_ARMED,	/* the system is suspending or asleep, and a key is to wake it */
	CH45X_WAKEUP_ABORTED,	/* the same, but a key that was read meanwhile has aborted that */
};

/**
 * struct ch45x_scanner - one chip with keys; the panel's lock protects all that changes
 * @scan: the state of its keys
 * @poll: the work that reads them when no interrupt does
 * @irq: its interrupt, or 0
 * @burst: how many interrupts have come in quick succession
 * @last_irq: when the last interrupt came, or when the interrupt was unmasked
 * @last_read: when the keys were last read
 * @masked_until: when to unmask the interrupt; 0 if it is not masked
 * @wakeup: whether the interrupt is to wake the system
 * @warned: the log has said that the interrupt is stuck
 */
struct ch45x_scanner {
	struct ch45x_keyscan scan;
	struct delayed_work poll;
	int irq;
	unsigned int burst;
	ktime_t last_irq;
	ktime_t last_read;
	ktime_t masked_until;
	enum ch45x_wakeup wakeup;
	bool warned;
};

int ch45x_scanner_init(struct ch45x_scanner *sc, struct ch45x *ch, unsigned int chip,
		       struct input_dev *input);
void ch45x_scanner_start(struct ch45x_scanner *sc);
void ch45x_scanner_stop(struct ch45x_scanner *sc);
void ch45x_scanner_suspend(struct ch45x_scanner *sc);
void ch45x_scanner_resume(struct ch45x_scanner *sc);

#endif
