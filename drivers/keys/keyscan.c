// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a chip's key code, and turn it into input events, with no key stuck and
 * none invented.
 *
 * A chip reports one key at a time. Its code has a bit that says whether the key
 * is down, and the key's position: its SEG line times eight, plus its DIG line.
 * Two kinds of code need care. An absent chip reads as all ones, just like a press
 * of the key at SEG7 and DIG7. And the datasheets do not promise that the code of a
 * release has the key's position, so we release the key that we know to be down.
 * That position is used only for a keystroke that was over before we could read.
 */

#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>

#include "../size.h"
#include "keyscan.h"

#define CH45X_LAST_KEY		0x3f	/* the position of SEG7 and DIG7 */
#define CH45X_RESPONSE_MS	80	/* the longest that any chip takes to see a key change */

/*
 * Return a mask of the SEG lines whose keys the code at @position stands for. They
 * are all on that position's DIG line. A CH455 reports SEG0 and SEG1 together as SEG7.
 */
static noinline_for_size
unsigned long ch45x_key_segs(const struct ch45x_chip_keys *keys, int position)
{
	unsigned int seg = FIELD_GET(CH45X_KEY_SEG, position);

	if (position == CH45X_NO_KEY || !(keys->digs & BIT(FIELD_GET(CH45X_KEY_DIG, position))))
		return 0;
	if (keys->pairs && seg == CH45X_SEGS - 1)
		return BIT(0) | BIT(1);

	return BIT(seg);
}

/* Report the keys on the SEG lines of @segs, and on the DIG line of @position. */
static void ch45x_keyscan_report(struct ch45x_keyscan *scan, int position, unsigned long segs,
				 bool pressed)
{
	unsigned int dig = scan->chip * CH45X_DIGS + FIELD_GET(CH45X_KEY_DIG, position);
	unsigned int row_shift = get_count_order(scan->ch->wiring.nr_chips * CH45X_DIGS);
	const unsigned short *keymap = scan->input->keycode;
	unsigned int seg, scancode;

	for_each_set_bit(seg, &segs, CH45X_SEGS) {
		/* A row of the keymap is a SEG line, but a DIG line in tm16xx's binding. */
		if (scan->ch->chip->tm16xx_node)
			scancode = MATRIX_SCAN_CODE(dig, seg, row_shift);
		else
			scancode = MATRIX_SCAN_CODE(seg, dig, row_shift);

		/* Keep the key code for the release, as the keymap may change. A pair has two. */
		if (pressed)
			scan->keycodes[seg % 2] = keymap[scancode];

		input_event(scan->input, EV_MSC, MSC_SCAN, scancode);
		input_report_key(scan->input, scan->keycodes[seg % 2], pressed);
		input_sync(scan->input);
	}
}

/*
 * Make @position, which may be CH45X_NO_KEY, the one that is down, and report the
 * changes. A key that joins or leaves a pair does not disturb the other.
 */
static void ch45x_keyscan_press(struct ch45x_keyscan *scan, int position)
{
	const struct ch45x_chip_keys *keys = &scan->ch->chip->keys;
	unsigned long before = ch45x_key_segs(keys, scan->down);
	unsigned long after = ch45x_key_segs(keys, position);
	unsigned long still_down = 0;

	if (FIELD_GET(CH45X_KEY_DIG, position) == FIELD_GET(CH45X_KEY_DIG, scan->down))
		still_down = before & after;

	ch45x_keyscan_report(scan, scan->down, before & ~still_down, false);
	ch45x_keyscan_report(scan, position, after & ~still_down, true);
	scan->down = after ? position : CH45X_NO_KEY;
}

/* Report the release of the key, or the pair of keys, that is down. There may be none. */
void ch45x_keyscan_release(struct ch45x_keyscan *scan)
{
	lockdep_assert_held(&scan->ch->lock);

	ch45x_keyscan_press(scan, CH45X_NO_KEY);
}

/*
 * Call this when the chip has just begun to scan. It may still hold the interrupt and
 * the code of a key from before its scan last stopped, so read those and report nothing.
 * If that fails, the next read meets the error and deals with it.
 */
void ch45x_keyscan_start(struct ch45x_keyscan *scan)
{
	const struct ch45x_chip_keys *keys = &scan->ch->chip->keys;
	int reply;

	lockdep_assert_held(&scan->ch->lock);

	reply = ch45x_read(scan->ch, scan->chip, keys->read);
	/* The marker is a bit that some chips set in every code. */
	scan->last = reply & CH45X_KEY_POSITION & ~keys->marker;
	scan->stale_until = 0;
	if (reply >= 0 && (reply & CH45X_KEY_DOWN))
		scan->stale_until = ktime_add_ms(ktime_get(), CH45X_RESPONSE_MS);
}

/*
 * Return whether a code that has changed to @position shows that a key was pressed and
 * released unseen. Only a key, or a reset, changes the code; but it may be the release
 * of a key that we know to be down. Chips with the 4-wire port latch a press, and need
 * no such guess, unless a read that failed may have used up the latch.
 */
static bool ch45x_keyscan_missed(const struct ch45x_keyscan *scan, int position)
{
	const struct ch45x *ch = scan->ch;

	if (ch->port->latches_press && !scan->errors)
		return false;

	return scan->down == CH45X_NO_KEY && position != scan->last &&
	       position != ch->chip->keys.at_reset;
}

/**
 * ch45x_keyscan_read() - read the chip's key code, and report what has changed
 * @scan: the chip's keys
 * @late: an interrupt came so long ago that a whole keystroke may be over, as at resume
 *
 * After CH45X_MAX_ERRORS failed reads in a row, a key that is down is released. It is the
 * caller's job to read again while @scan shows a key down, an error or a doubt.
 */
void ch45x_keyscan_read(struct ch45x_keyscan *scan, bool late)
{
	int reply, position, expected = CH45X_NO_KEY;
	struct ch45x *ch = scan->ch;
	bool tapped;

	lockdep_assert_held(&ch->lock);

	/* The 4-wire port reads twice to confirm a press, unless it is the code that we expect. */
	if (scan->maybe_absent)
		expected = CH45X_KEY_CODE;
	else if (scan->down != CH45X_NO_KEY)
		expected = CH45X_KEY_DOWN | scan->down;

	reply = ch->port->read_key(ch, scan->chip, expected);
	if (reply < 0) {
		scan->errors = min(scan->errors + 1, CH45X_MAX_ERRORS);
		if (scan->errors == CH45X_MAX_ERRORS)
			ch45x_keyscan_release(scan);
		return;
	}

	/* Ignore a press from before the scan began, until the chip has had time to update it. */
	position = reply & CH45X_KEY_POSITION;
	if (scan->stale_until && (reply & CH45X_KEY_DOWN) && position == scan->last &&
	    ktime_before(ktime_get(), scan->stale_until))
		return;

	/*
	 * There are three signs that a key which is up now has been down unseen. The chip has
	 * latched a press (PENDING). Or we are late, and ch45x_keyscan_missed() says so. Or the
	 * last code was all ones, and a release of the last key now shows that it was that key.
	 */
	tapped = !(reply & CH45X_KEY_DOWN) &&
		 ((reply & CH45X_REPLY_PENDING) || (late && ch45x_keyscan_missed(scan, position)) ||
		  (scan->maybe_absent && position == CH45X_LAST_KEY));

	scan->stale_until = 0;
	scan->last = position;
	scan->errors = 0;

	/* All ones is believed only if that key is known to be down. */
	scan->maybe_absent = (reply & CH45X_REPLY_MAYBE_ABSENT) && position != scan->down;

	if (scan->maybe_absent || !(reply & CH45X_KEY_DOWN))
		ch45x_keyscan_release(scan);
	else
		ch45x_keyscan_press(scan, position);

	if (tapped) {
		ch45x_keyscan_press(scan, position);
		ch45x_keyscan_release(scan);
	}
}
