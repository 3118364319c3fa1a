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
#define CH45X_RESPONSE_MS	70	/* the longest that any chip takes to see a key change */
#define CH45X_RETRY_MS		500

static unsigned int ch45x_scancode(const struct ch45x_keyscan *scan, int position)
{
	return MATRIX_SCAN_CODE(FIELD_GET(CH45X_KEY_SEG, position),
				scan->chip * CH45X_DIGS + FIELD_GET(CH45X_KEY_DIG, position),
				get_count_order(scan->ch->wiring.nr_chips * CH45X_DIGS));
}

static void ch45x_keyscan_report(struct ch45x_keyscan *scan, bool pressed)
{
	input_event(scan->input, EV_MSC, MSC_SCAN, ch45x_scancode(scan, scan->down));
	input_report_key(scan->input, scan->keycode, pressed);
	input_sync(scan->input);
}

void ch45x_keyscan_release(struct ch45x_keyscan *scan)
{
	if (scan->down != CH45X_NO_KEY)
		ch45x_keyscan_report(scan, false);

	scan->down = CH45X_NO_KEY;
}

static void ch45x_keyscan_press(struct ch45x_keyscan *scan, int position)
{
	const unsigned short *keymap = scan->input->keycode;

	ch45x_keyscan_release(scan);

	if (!(scan->ch->chip->keys.digs & BIT(FIELD_GET(CH45X_KEY_DIG, position))))
		return;

	scan->down = position;
	scan->keycode = keymap[ch45x_scancode(scan, position)];
	ch45x_keyscan_report(scan, true);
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

	scan->last = reply & CH45X_KEY_POSITION;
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

	/* Only a key, or a reset to zero, changes the code. */
	missed = late && !ch->port->tells_of_press && position && position != scan->last &&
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
