// SPDX-License-Identifier: GPL-2.0-only
/*
 * From key codes to input events, with no key stuck and none invented.
 *
 * Three kinds of code are not keys. A missing chip reads as all ones, like the
 * key at SEG7/DIG7; a CH451 that has been reset echoes its shift register; and
 * a released code, without other evidence of a press, may be anything.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/minmax.h>

#include "keyscan.h"

#define CH45X_KEY_CODE		(CH45X_KEY_DOWN | CH45X_KEY_POSITION)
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

	if (!scan->ch->chip->write[CH45X_SEG + FIELD_GET(CH45X_KEY_DIG, position)])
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

static bool ch45x_is_new_press(const struct ch45x_keyscan *scan, int reply)
{
	return reply & CH45X_KEY_DOWN && (int)(reply & CH45X_KEY_POSITION) != scan->down;
}

static int ch45x_read_code(struct ch45x_keyscan *scan)
{
	return ch45x_read(scan->ch, scan->chip, scan->ch->chip->read_key);
}

/* Read again. CH45X_REPLY_PENDING is carried over only if the second read bears out the first. */
static int ch45x_confirm(struct ch45x_keyscan *scan, int first)
{
	int second = ch45x_read_code(scan);

	if (second < 0)
		return second;
	if (second & CH45X_REPLY_DOUBTFUL)
		return second & ~CH45X_REPLY_PENDING;
	if ((first ^ second) & CH45X_KEY_CODE)
		return second;

	return second | (first & CH45X_REPLY_PENDING);
}

static bool ch45x_may_be_missing(const struct ch45x *ch, int reply)
{
	if (ch45x_bus_is_4wire(ch->bus))
		return (reply & (CH45X_KEY_CODE | CH45X_REPLY_PENDING)) == CH45X_KEY_CODE;

	return ch->bus->ignore_nak && reply == 0xff;
}

/*
 * A real press on a CH451 holds DOUT low until LOAD raises it with K6, which
 * no echo can do without a clock. Any other news is read twice.
 */
static int ch45x_read_4wire(struct ch45x_keyscan *scan)
{
	int reply = ch45x_read_code(scan);

	if (reply >= 0 && reply & CH45X_REPLY_PENDING && !(reply & CH45X_KEY_DOWN))
		reply = ch45x_confirm(scan, reply);

	if (reply < 0 || !ch45x_is_new_press(scan, reply))
		return reply;
	if ((reply & (CH45X_REPLY_PENDING | CH45X_REPLY_DOUBTFUL)) == CH45X_REPLY_PENDING)
		return reply;
	if (scan->unproven && ch45x_may_be_missing(scan->ch, reply))
		return reply;

	/* If this is an echo, setting the chip up again ends it. */
	ch45x_forget(scan->ch);

	return ch45x_confirm(scan, reply);
}

/* Scanning has just begun. The interrupt may be low, and the code pressed, for old news. */
void ch45x_keyscan_start(struct ch45x_keyscan *scan)
{
	int reply = ch45x_read_code(scan);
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
	bool four_wire = ch45x_bus_is_4wire(ch->bus);
	int reply, position, was_down = scan->down;
	bool missed, was_unproven = scan->unproven;

	reply = four_wire ? ch45x_read_4wire(scan) : ch45x_read_code(scan);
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

	/* Only a key, or a reset to zero, changes the code. A CH451 has better evidence. */
	missed = late && !four_wire && position && position != scan->last &&
		 was_down == CH45X_NO_KEY;

	scan->last = position;
	scan->errors = 0;
	scan->unproven = ch45x_is_new_press(scan, reply) && ch45x_may_be_missing(ch, reply);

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
