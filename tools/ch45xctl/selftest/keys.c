// SPDX-License-Identifier: GPL-2.0-only
/*
 * The items of "ch45xctl selftest" that are about keys. Each has the user make one kind of
 * keystroke, and watches the panel's input device. A key sits between a SEG line and a DIG line of
 * the chip.
 *
 * An item holds only if the keystroke that it asked for came. If another came, or none, only the
 * user knows whether the right one was made, so the user is asked before the item fails.
 */

#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "../base/ask.h"
#include "../base/input.h"
#include "../panel/keypad.h"
#include "selftest.h"

#define MIN_HOLD_MS	500
#define MAX_TAP_MS	300
#define LAST_LINE	7

/**
 * struct stroke - what the keypad sent during one item
 * @single: there was exactly one press and one release
 * @key: the key of the last event
 * @ms: the time from the last press to the last event, which is how long a single key was down
 */
struct stroke {
	bool single;
	struct key key;
	long long ms;
};

/*
 * Collect key events in @stroke until the user presses Enter, and describe them in trial->seen.
 * Return false, with the reason in trial->seen, if the input device is not readable. Exit if
 * grabbing or reading it fails.
 */
static bool watch_keys(struct trial *trial, struct stroke *stroke)
{
	int counts[ACTION_REPEAT + 1] = { };
	long long pressed_at = 0;
	struct keypad keypad;

	*stroke = (struct stroke){ };
	if (access(trial->panel.keypad, R_OK)) {
		trial_could_not(trial, "open the keypad");
		return false;
	}

	keypad_open(&keypad, &trial->panel, true);
	say("Then press Enter here. ");

	while (!input_comes_before(keypad.fd)) {
		const struct key *key = keypad_read(&keypad);

		if (!key)
			continue;

		if (key->action == ACTION_PRESS)
			pressed_at = trial_now_ms();
		stroke->key = *key;
		stroke->ms = trial_now_ms() - pressed_at;
		counts[key->action]++;
	}
	close(keypad.fd);
	trial->stopped = !try_answer();
	stroke->single = counts[ACTION_PRESS] == 1 && counts[ACTION_RELEASE] == 1;

	if (counts[ACTION_PRESS])
		snprintf(trial->seen, sizeof(trial->seen),
			 "%d down and %d up, the last at SEG%d DIG%d", counts[ACTION_PRESS],
			 counts[ACTION_RELEASE], stroke->key.seg, stroke->key.dig);
	else
		strcpy(trial->seen, "no key came");

	return true;
}

/*
 * Give the verdict when the wrong keystroke came, or none. @question asks whether the user did as
 * told. Return FAILS after a yes, and SKIPPED otherwise, as the item was then not tried.
 */
static enum verdict fail_or_skip(struct trial *trial, const char *question)
{
	char seen[sizeof(trial->seen)];

	say("That is not what this point needs: %s.\n", trial->seen);
	if (trial_ask(trial, question) == HOLDS)
		return FAILS;

	strcpy(seen, trial->seen);
	snprintf(trial->seen, sizeof(trial->seen), "not tried; %.100s", seen);

	return SKIPPED;
}

/* Check that a keystroke on any key gives one press and one release. */
enum verdict keys_any(struct trial *trial)
{
	struct stroke stroke;

	if (!watch_keys(trial, &stroke))
		return SKIPPED;
	if (stroke.single)
		return HOLDS;

	return fail_or_skip(trial, "Did you press one key, once, and let go?");
}

/* Check that a key that is held down gives one press and one release, and no more. */
enum verdict keys_held(struct trial *trial)
{
	struct stroke stroke;

	if (!watch_keys(trial, &stroke))
		return SKIPPED;
	if (stroke.single && stroke.ms >= MIN_HOLD_MS)
		return HOLDS;

	return fail_or_skip(trial, "Did you hold one key, once, for a whole second, and let go?");
}

/*
 * Return how many DIG lines each chip scans for the display: wch,scan-limit if the node has it,
 * and else up to the highest line that has an LED. With a dot matrix, or with no LED at all, it
 * scans all.
 */
static int scan_limit(const struct trial *trial)
{
	const struct wiring *wiring = &trial->wiring;
	int limit = 0;

	if (wiring->matrix.across)
		return CHIP_DIGS;

	for (int dig = 0; dig < wiring->nr_chips * CHIP_DIGS; dig++)
		for (int seg = 0; seg < NR_SEG_LINES; seg++)
			if (wiring_uses(wiring, (struct point){ dig, seg }))
				limit = MAX(limit, dig % CHIP_DIGS + 1);

	if (!limit)
		return CHIP_DIGS;

	return node_number(trial->panel.node, "wch,scan-limit", limit);
}

/* Check that a key works on a DIG line that the chip does not scan for the display. */
enum verdict keys_far(struct trial *trial)
{
	int limit = scan_limit(trial);
	struct stroke stroke;

	if (limit >= CHIP_DIGS)
		return trial_not_tried(trial, "every DIG line is scanned anyway");

	say("Press one key on the chip's DIG%d or above, if you have one.\n", limit);
	if (!watch_keys(trial, &stroke))
		return SKIPPED;
	if (stroke.single && stroke.key.dig % CHIP_DIGS >= limit)
		return HOLDS;

	return fail_or_skip(trial, "Did you press one key on such a line, once, and let go?");
}

/* Check that the key at SEG7 and DIG7 works. The datasheets leave bit 7 of its code open. */
enum verdict keys_last(struct trial *trial)
{
	struct stroke stroke;

	if (!watch_keys(trial, &stroke))
		return SKIPPED;
	if (stroke.single && stroke.key.seg == LAST_LINE && stroke.key.dig == LAST_LINE)
		return HOLDS;

	return fail_or_skip(trial,
			    "Did you press only the key at SEG7 and DIG7, once, and let go?");
}

/*
 * Check that a very brief tap is reported as the right key. The key may be up again before the
 * driver reads the chip, and the code that the chip then gives is only believed to name that key.
 */
enum verdict keys_tap(struct trial *trial)
{
	struct stroke stroke;

	if (!watch_keys(trial, &stroke))
		return SKIPPED;
	if (!stroke.single || stroke.ms > MAX_TAP_MS)
		return fail_or_skip(trial, "Did you tap one key, once, and very briefly?");

	say("That was SEG%d DIG%d, which is %s. ", stroke.key.seg, stroke.key.dig,
	    key_name(stroke.key.code));

	return trial_ask(trial, "Is that the key that you tapped?");
}
