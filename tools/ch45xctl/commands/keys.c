// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl keys" prints a line for each key event, with the key's name and the lines of the chip
 * that it is wired to. With --count it prints only presses, and stops after that many.
 *
 * The kernel knows nothing of a "hold". With --hold, this file times each key that is down.
 */

#include <poll.h>
#include <stdio.h>

#include "../base/input.h"
#include "../panel/keypad.h"
#include "commands.h"

/**
 * struct holds - the keys that are down, and whose "hold" is still to be printed
 * @items: those keys, in the order in which they were pressed. A chip has at most eight buttons.
 * @count: how many of @items are in use
 */
struct holds {
	struct hold {
		struct key key;
		int64_t due;
	} items[CHIP_IO_PINS];
	int count;
};

static void print_key(const char *action, const struct key *key)
{
	if (key->dig < 0)
		printf("%s %s IO%d\n", action, key_name(key->code), key->seg);
	else
		printf("%s %s SEG%d DIG%d\n", action, key_name(key->code), key->seg, key->dig);
	flush_output();
}

static void start_hold(struct holds *holds, const struct key *key, int ms)
{
	if (holds->count < COUNT(holds->items))
		holds->items[holds->count++] = (struct hold){ *key, time_now() + ms * NS_PER_MS };
}

/* Stop timing @key, if it is being timed. */
static void end_hold(struct holds *holds, struct key key)
{
	int kept = 0;

	for (int i = 0; i < holds->count; i++) {
		const struct key *other = &holds->items[i].key;

		if (other->code != key.code || other->seg != key.seg || other->dig != key.dig)
			holds->items[kept++] = holds->items[i];
	}
	holds->count = kept;
}

/* Return the time at which --timeout ends the command, if no key comes from now on. */
static int64_t next_timeout(const struct request *request)
{
	return request->timeout_ms ? time_now() + request->timeout_ms * NS_PER_MS : NEVER;
}

/* Print key events until --count or --timeout ends that, and return the exit status. */
static enum status print_keys(struct keypad *keypad, const struct request *request)
{
	static const char * const actions[] = { "release", "press", "repeat" };
	/* Without --count, this is negative and stays so. */
	int presses_left = request->count;
	int64_t timeout = next_timeout(request);
	struct holds holds = { };

	while (presses_left || holds.count) {
		const struct key *key;

		if (!ready_before(keypad->fd, POLLIN, holds.count ? holds.items[0].due : timeout)) {
			if (!holds.count)
				return STATUS_FAILED;

			print_key("hold", &holds.items[0].key);
			end_hold(&holds, holds.items[0].key);
			timeout = next_timeout(request);
			continue;
		}

		key = keypad_read(keypad);
		if (!key)
			continue;

		timeout = next_timeout(request);
		if (key->action == ACTION_RELEASE)
			end_hold(&holds, *key);
		if (request->count < 0)
			print_key(actions[key->action], key);
		if (key->action != ACTION_PRESS || !presses_left)
			continue;

		if (request->hold_ms)
			start_hold(&holds, key, request->hold_ms);
		if (presses_left > 0) {
			print_key("press", key);
			presses_left--;
		}
	}

	return STATUS_OK;
}

enum status cmd_keys(const struct request *request)
{
	struct keypad keypad;
	enum status status;
	struct panel panel;

	choose_panel(&panel, request->panel, NEED_KEYPAD);
	keypad_open(&keypad, &panel, request->grab);
	status = print_keys(&keypad, request);
	keypad_leave(&keypad);

	return status;
}
