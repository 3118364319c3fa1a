// SPDX-License-Identifier: GPL-2.0-only
/*
 * The step of "ch45xctl identify" that makes a keymap: the user presses each key and gives it a
 * name. A key sits between a SEG line and a DIG line of the chip, and the keymap gives it an input
 * code.
 *
 * The keys are read from survey->raw_fd, the driver's raw-access file in debugfs, which needs no
 * keymap in the panel's device-tree node. If that is -1, they are read from the panel's input
 * device.
 */

#include <errno.h>
#include <linux/input-event-codes.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "../base/ask.h"
#include "../base/input.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/keypad.h"
#include "survey.h"

#define PROMPT	"Press a key on the panel, or Enter here if there are no more. "
#define POLL_NS	10000000
/* Room for one pressed key for each chip, a newline before the list, and a NUL */
#define LIST_SIZE	(MAX_CHIPS * sizeof("7 127\n") + 2)

/* Return the index in the keymap of the key on the same lines as @key, or nr_keys if none is. */
static int find_key(const struct wiring *wiring, const struct key *key)
{
	int i;

	for (i = 0; i < wiring->nr_keys; i++)
		if (keymap_point(wiring->keys[i]).seg == key->seg &&
		    keymap_point(wiring->keys[i]).dig == key->dig)
			break;

	return i;
}

/*
 * Ask for the name of @key, and return its input code. An empty answer gives @default_code, and
 * "none" gives KEY_RESERVED. Exit if the user quits or the input ends.
 */
static int ask_code(const struct key *key, int default_code)
{
	for (;;) {
		const char *reply = ask("\nSEG %d, DIG %d: which key was that? [%s] ", key->seg,
					key->dig, key_name(default_code));

		if (!*reply)
			return default_code;
		if (!strcasecmp(reply, "none"))
			return KEY_RESERVED;
		if (parse_key(reply) > 0)
			return parse_key(reply);

		say("%s is not a key. Try 1, a, *, enter, up, KEY_F1 or none.", quote(reply));
	}
}

/* Ask for the name of @key, and add the key to the keymap of @found or change its code there. */
static void name_key(struct wiring *found, const struct key *key)
{
	int i = find_key(found, key);
	int code = key->code;

	if (i < found->nr_keys)
		code = keymap_code(found->keys[i]);
	code = ask_code(key, code);

	found->keys[i] = keymap_cell(key->seg, key->dig, code);
	if (i == found->nr_keys)
		found->nr_keys++;
}

static void rename_last_key(struct wiring *found, const struct key *last)
{
	if (found->nr_keys)
		name_key(found, last);
	else
		say("No key has been named yet, so there is none to go back to.\n");
}

static void drop_unnamed_keys(struct wiring *wiring)
{
	int kept = 0;

	for (int i = 0; i < wiring->nr_keys; i++)
		if (keymap_code(wiring->keys[i]) != KEY_RESERVED)
			wiring->keys[kept++] = wiring->keys[i];

	wiring->nr_keys = kept;
}

/*
 * Take the pending tick of @timer, and read the raw-access file, which has a line "SEG DIG" for
 * each key that is down. Return the first key that was not down at the last call, or NULL. The key
 * has its code from the node's keymap, and is valid until the next call. Exit if a read fails.
 */
static const struct key *poll_raw_keys(const struct survey *survey, int timer)
{
	static char before[LIST_SIZE];
	static struct key key;
	char now[LIST_SIZE] = "\n", *line, *end;
	bool found = false;
	uint64_t ticks;
	int index;

	if (read(timer, &ticks, sizeof(ticks)) < 0 ||
	    pread(survey->raw_fd, now + 1, sizeof(now) - 2, 0) < 0)
		die(STATUS_FAILED, "cannot read the keys: %s", strerror(errno));

	/* A line is looked up with the newlines before and after it, so only whole lines match. */
	for (line = now; !found; line = end) {
		end = strchr(line + 1, '\n');
		if (!end)
			break;

		if (!memmem(before, strlen(before), line, end + 1 - line))
			found = sscanf(line, "%d %d", &key.seg, &key.dig) == 2;
	}
	strcpy(before, now);

	key.action = ACTION_PRESS;
	key.code = KEY_RESERVED;
	index = find_key(&survey->node, &key);
	if (index < survey->node.nr_keys)
		key.code = keymap_code(survey->node.keys[index]);

	return found ? &key : NULL;
}

/* Return a descriptor that becomes readable every POLL_NS. Exit if none can be made. */
static int start_timer(void)
{
	const struct itimerspec period = { { 0, POLL_NS }, { 0, POLL_NS } };
	int timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);

	if (timer < 0 || timerfd_settime(timer, 0, &period, NULL))
		die(STATUS_FAILED, "cannot start a timer: %s", strerror(errno));

	return timer;
}

/*
 * Build the keymap of survey->found, which must be empty, from the keys that the user presses,
 * until an empty line or the end of the input. If no key is given a name, keep the node's named
 * keys.
 */
void survey_keys(struct survey *survey)
{
	struct wiring *found = &survey->found;
	struct keypad keypad = { .fd = -1 };
	struct key last = { };
	int timer = -1;

	if (survey->raw_fd >= 0)
		timer = start_timer();

	/* Grab the input device, or the keys that it knows would type into this console. */
	if (*survey->panel.keypad)
		keypad_open(&keypad, &survey->panel, true);
	say("\nPress every key; any that you skip will not work. Press a key again to rename it.\n"
	    "\"back\" renames the last key, but as a name it means the Back key.\n");
	say(PROMPT);

	for (;;) {
		const struct key *key;

		if (input_comes_before(timer < 0 ? keypad.fd : timer)) {
			const char *reply;

			if (input_has_ended())
				break;

			reply = answer();
			if (!*reply)
				break;
			if (!strcasecmp(reply, "back"))
				rename_last_key(found, &last);
			say(PROMPT);
			continue;
		}

		if (timer < 0)
			key = keypad_read(&keypad);
		else
			key = poll_raw_keys(survey, timer);

		if (key && key->action == ACTION_PRESS) {
			last = *key;
			name_key(found, key);
			say(PROMPT);
		}
	}
	close(keypad.fd);
	close(timer);

	drop_unnamed_keys(found);
	if (!found->nr_keys) {
		survey_keep_keys(survey);
		drop_unnamed_keys(found);
	}
}

/* Copy the node's keymap to survey->found. */
void survey_keep_keys(struct survey *survey)
{
	survey->found.nr_keys = survey->node.nr_keys;
	memcpy(survey->found.keys, survey->node.keys, sizeof(survey->found.keys));
}
