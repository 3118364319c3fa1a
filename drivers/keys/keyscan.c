// SPDX-License-Identifier: GPL-2.0-only
/*
 * From key codes to input events, with no key stuck and none invented.
 *
 * Two kinds of code are not keys. A missing chip reads as all ones, like the
 * key at SEG7/DIG7; and a released code, with no evidence of a press, may be anything.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/minmax.h>

#include "keyscan.h"

#define CH45X_MAX_ERRORS	5	/* a held key outlasts a few bad reads, not a dead bus */
#define CH45X_HELD_MS		20	/* to see a release before the same key comes again */
#define CH45X_RESPONSE_MS	80	/* the longest that any chip takes to see a key change */
#define CH45X_RETRY_MS		500

static unsigned int ch45x_scancode(const struct ch45x_keyscan *scan, unsigned int position)
{
	unsigned int dig = scan->chip * CH45X_DIGS + FIELD_GET(CH45X_KEY_DIG, position);
	unsigned int shift = get_count_order(scan->ch->wiring.nr_chips * CH45X_DIGS);
	unsigned int seg = FIELD_GET(CH45X_KEY_SEG, position);

	return scan->ch->chip->tm16xx_node ? MATRIX_SCAN_CODE(dig, seg, shift) :
					     MATRIX_SCAN_CODE(seg, dig, shift);
}

/* A mask of the positions of the keys that the one in a code stands for */
static u64 ch45x_keys_at(const struct ch45x_chip_keys *keys, int position)
{
	unsigned int dig = FIELD_GET(CH45X_KEY_DIG, position);

	if (position == CH45X_NO_KEY || !(keys->digs & BIT(dig)))
		return 0;
	if (keys->pairs && (position & CH45X_KEY_SEG) == CH45X_KEY_SEG)
		return BIT_ULL(dig) | BIT_ULL(FIELD_PREP(CH45X_KEY_SEG, 1) | dig);

	return BIT_ULL(position);
}

static void ch45x_keyscan_report(struct ch45x_keyscan *scan, u64 positions, bool pressed)
{
	const unsigned short *keymap = scan->input->keycode;

	for (; positions; positions &= positions - 1) {
		unsigned int position = __ffs64(positions);
		unsigned int scancode = ch45x_scancode(scan, position);
		unsigned int *keycode = &scan->keycodes[FIELD_GET(CH45X_KEY_SEG, position) % 2];

		if (pressed)
			*keycode = keymap[scancode];

		input_event(scan->input, EV_MSC, MSC_SCAN, scancode);
		input_report_key(scan->input, *keycode, pressed);
		input_sync(scan->input);
	}
}

/* A key that joins or leaves a pair does not disturb the other. */
static void ch45x_keyscan_press(struct ch45x_keyscan *scan, int position)
{
	const struct ch45x_chip_keys *keys = &scan->ch->chip->keys;
	u64 before = ch45x_keys_at(keys, scan->down), after = ch45x_keys_at(keys, position);

	ch45x_keyscan_report(scan, before & ~after, false);
	ch45x_keyscan_report(scan, after & ~before, true);
	scan->down = after ? position : CH45X_NO_KEY;
}

void ch45x_keyscan_release(struct ch45x_keyscan *scan)
{
	ch45x_keyscan_press(scan, CH45X_NO_KEY);
}

static void ch45x_keyscan_tap(struct ch45x_keyscan *scan, int position)
{
	ch45x_keyscan_press(scan, position);
	ch45x_keyscan_release(scan);
}

/* Scanning has just begun. The interrupt may be low, and the code pressed, for old news. */
void ch45x_keyscan_start(struct ch45x_keyscan *scan)
{
	int reply = ch45x_read(scan->ch, scan->chip, scan->ch->chip->keys.read);
	bool pressed = reply >= 0 && reply & CH45X_KEY_DOWN;

	scan->last = reply & CH45X_KEY_POSITION & ~scan->ch->chip->keys.marker;
	scan->stale_until = pressed ? ktime_add_ms(ktime_get(), CH45X_RESPONSE_MS) : 0;
}

/**
 * ch45x_keyscan_read() - read the chip's key code, and report what has changed
 * @scan: the chip's keys
 * @late: an interrupt came long enough ago for a whole keystroke to be over
 */
void ch45x_keyscan_read(struct ch45x_keyscan *scan, bool late)
{
	struct ch45x *ch = scan->ch;
	int reply, position, was_down = scan->down, held = CH45X_NO_KEY;
	bool missed, was_unproven = scan->unproven;

	if (was_unproven)
		held = CH45X_KEY_CODE;
	else if (was_down != CH45X_NO_KEY)
		held = CH45X_KEY_DOWN | was_down;

	reply = ch->port->read_key(ch, scan->chip, held);
	if (reply < 0) {
		scan->errors = min(scan->errors + 1, (unsigned int)CH45X_MAX_ERRORS);
		if (scan->errors == CH45X_MAX_ERRORS)
			ch45x_keyscan_release(scan);
		return;
	}

	position = reply & CH45X_KEY_POSITION;
	if (scan->stale_until && reply & CH45X_KEY_DOWN && position == scan->last &&
	    ktime_before(ktime_get(), scan->stale_until))
		return;

	scan->stale_until = 0;

	/*
	 * Only a key, or a reset, changes the code. A 4-wire chip also tells of the
	 * press, but only once, and a read that failed may have used that up.
	 */
	missed = late && (!ch->port->latches_press || scan->errors) &&
		 position != ch->chip->keys.at_reset && position != scan->last &&
		 was_down == CH45X_NO_KEY;

	scan->last = position;
	scan->errors = 0;
	scan->unproven = reply & CH45X_REPLY_MAY_BE_MISSING && position != was_down;

	if (scan->unproven || !(reply & CH45X_KEY_DOWN))
		ch45x_keyscan_release(scan);
	else if (position != was_down)
		ch45x_keyscan_press(scan, position);

	if (reply & CH45X_KEY_DOWN)
		return;

	/* The release of SEG7/DIG7 proves that the ones before it were that key. */
	if (missed || reply & CH45X_REPLY_PENDING ||
	    (was_unproven && position == CH45X_KEY_POSITION))
		ch45x_keyscan_tap(scan, position);
}

/* How soon to read again, or 0 to wait for the interrupt, which only a press raises */
unsigned int ch45x_keyscan_wait_ms(const struct ch45x_keyscan *scan, bool has_irq)
{
	unsigned int poll_ms = scan->ch->wiring.poll_ms;

	if (scan->errors == CH45X_MAX_ERRORS)
		return max(poll_ms, (unsigned int)CH45X_RETRY_MS);

	if (!has_irq)
		return poll_ms;

	return scan->down != CH45X_NO_KEY || scan->unproven || scan->errors || scan->stale_until ?
	       min(poll_ms, (unsigned int)CH45X_HELD_MS) : 0;
}
