/* SPDX-License-Identifier: GPL-2.0-only */
/* The points of Documentation/checklist.md, and how each is tried. */
#ifndef SELFTEST_H
#define SELFTEST_H

#include "../panel/wiring.h"

enum verdict { SKIPPED, HOLDS, FAILS };

/* What a panel must have for a point to apply */
enum trait {
	HAS_DISPLAY	= 1 << 0,
	HAS_KEYS	= 1 << 1,
	HAS_GPIOS	= 1 << 2,
	HAS_WATCHDOG	= 1 << 3,
	HAS_OPEN_DRAIN	= 1 << 4,
	ON_SPI		= 1 << 5,
	ON_GPIOS	= 1 << 6,
	IN_CHAIN	= 1 << 7,
	CAN_SLEEP	= 1 << 8,
	CAN_DIM		= 1 << 9,
	HAS_SEG_INPUTS	= 1 << 10,
	HAS_PIN_IRQS	= 1 << 11,
};

struct trial {
	struct panel panel;
	struct wiring wiring;
	const struct checkpoint *point;
	bool stopped;		/* the user has quit, or the input has ended */
	char seen[160];		/* what was measured at this point, for the report */
};

/**
 * struct checkpoint - one row of the checklist
 * @name: as in the checklist and the report
 * @chips: the chips that it is for, or NULL for all
 * @needs: the traits that a panel must have
 * @try: does it, or NULL if the user does it alone
 * @todo: what the user is told first, or NULL
 * @question: to which "yes" means that it holds, or NULL if @try can tell
 */
struct checkpoint {
	const char *name;
	const char *chips;
	unsigned int needs;
	enum verdict (*try)(struct trial *trial);
	const char *todo;
	const char *question;
};

extern const struct checkpoint checkpoints[];

/* points.c */
enum verdict trial_ask(struct trial *trial, const char *question);
enum verdict trial_not_tried(struct trial *trial, const char *why);
enum verdict trial_could_not(struct trial *trial, const char *verb);
bool trial_is_ready(struct trial *trial, const char *condition);
long long trial_now_ms(void);

/* keys.c */
enum verdict keys_any(struct trial *trial);
enum verdict keys_held(struct trial *trial);
enum verdict keys_far(struct trial *trial);
enum verdict keys_last(struct trial *trial);
enum verdict keys_tap(struct trial *trial);

/* by-hand.c */
enum verdict hand_clock_delay(struct trial *trial);
enum verdict hand_cold_boot(struct trial *trial);
enum verdict hand_sleep(struct trial *trial);
enum verdict hand_outputs_sleep(struct trial *trial);
enum verdict hand_acknowledges(struct trial *trial);
enum verdict hand_addresses(struct trial *trial);
enum verdict hand_seg_inputs(struct trial *trial);
enum verdict hand_pin_interrupt(struct trial *trial);

#endif
