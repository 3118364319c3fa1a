/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * "ch45xctl selftest" takes the user through the items of Documentation/checklist.md. Each item
 * checks on a real chip something that the driver assumes. A panel is what one device-tree node
 * describes: one or more chips, with their display, keys and GPIOs.
 */
#ifndef SELFTEST_H
#define SELFTEST_H

#include "../panel/wiring.h"

/* The result of an item: it was not tried, the chip does as assumed, or the chip does not */
enum verdict { SKIPPED, HOLDS, FAILS };

/* What a panel must have for an item to apply to it */
enum trait {
	HAS_DISPLAY	= 1 << 0,
	HAS_KEYS	= 1 << 1,
	HAS_GPIOS	= 1 << 2,
	HAS_WATCHDOG	= 1 << 3,
	HAS_OPEN_DRAIN	= 1 << 4,
	ON_SPI		= 1 << 5,
	ON_GPIOS	= 1 << 6,	/* the driver bit-bangs the bus on the board's GPIOs */
	IN_CHAIN	= 1 << 7,	/* several chips are in series */
	CAN_SLEEP	= 1 << 8,
	CAN_DIM		= 1 << 9,	/* the brightness is above 1 now */
	HAS_SEG_INPUTS	= 1 << 10,	/* the panel has GPIOs, and neither LEDs nor keys */
	HAS_PIN_IRQS	= 1 << 11,	/* the chip's GPIOs can interrupt */
};

/**
 * struct trial - the state of one run of selftest
 * @panel: the panel under test
 * @wiring: which lines of the chip make up the digits, colons and keys, as the node says
 * @item: the item that is being tried
 * @stopped: the user has quit, or the input has ended, so no more questions are asked
 * @seen: for the report, what the current item measured or why it was skipped; may be empty
 */
struct trial {
	struct panel panel;
	struct wiring wiring;
	const struct item *item;
	bool stopped;
	char seen[160];
};

/**
 * struct item - one item of the checklist
 * @name: the item's name in the checklist and in the report
 * @chips: the names of the chips that the item is for, with blanks between, or NULL for all
 * @needs: the bits of enum trait that a panel must have
 * @try: tries the item and returns the verdict; if NULL, @question is just asked
 * @todo: instructions or a warning to print first, or NULL
 * @question: a question to which "yes" means that the item holds, or NULL if @try needs none
 */
struct item {
	const char *name;
	const char *chips;
	unsigned int needs;
	enum verdict (*try)(struct trial *trial);
	const char *todo;
	const char *question;
};

/* All the items, in the order in which they are tried. The last entry has no name. */
extern const struct item checklist[];

/* checklist.c */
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
