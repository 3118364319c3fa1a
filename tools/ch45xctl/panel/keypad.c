// SPDX-License-Identifier: GPL-2.0-only
/* A keypad's events, as keys on the chip's lines. */

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "keypad.h"
#include "wiring.h"

static noreturn void die_of_keypad_error(const struct keypad *keypad, const char *verb)
{
	exit(complain_of_file(errno, verb, ROOT "/dev/input", last_part(keypad->path)));
}

static void forget_held_keys(struct keypad *keypad)
{
	memset(keypad->down, 0, sizeof(keypad->down));
}

void keypad_open(struct keypad *keypad, const struct panel *panel, bool grab)
{
	int nr_lines = wiring_count_chips(panel->node) * CHIP_DIGS;

	*keypad = (struct keypad){ .path = panel->keypad, .scancode = -1 };
	keypad->dig_first = chip_has(panel->chip, TM16XX_NODE);

	/* A scancode is the SEG line, above as many bits as the DIG lines need. */
	while (1 << keypad->seg_shift < nr_lines)
		keypad->seg_shift++;

	keypad->fd = open(keypad->path, O_RDONLY | O_CLOEXEC);
	if (keypad->fd < 0)
		die_of_keypad_error(keypad, "open");
	if (grab && ioctl(keypad->fd, EVIOCGRAB, 1))
		die_of_keypad_error(keypad, "grab");
}

/* A key outside the keymap sends only its scancode: once when pressed, once when released. */
static void finish_report(struct keypad *keypad)
{
	int row = keypad->scancode >> keypad->seg_shift;
	int column = keypad->scancode & ((1 << keypad->seg_shift) - 1);
	bool *down = &keypad->down[keypad->scancode % COUNT(keypad->down)];
	struct key *key = &keypad->key;

	key->seg = keypad->dig_first ? column : row;
	key->dig = keypad->dig_first ? row : column;

	if (key->code == KEY_RESERVED)
		key->action = *down ? ACTION_RELEASE : ACTION_PRESS;

	*down = key->action != ACTION_RELEASE;
	keypad->scancode = -1;
}

/* A repeat has no scancode, so find the held key that has its code. */
static int held_scancode(const struct keypad *keypad, unsigned int code)
{
	for (int scancode = 0; scancode < COUNT(keypad->down); scancode++) {
		unsigned int entry[2] = { scancode };

		if (keypad->down[scancode] && !ioctl(keypad->fd, EVIOCGKEYCODE, entry) &&
		    entry[1] == code)
			return scancode;
	}

	return -1;
}

/* Wait for one event. Return the key if that ends a report of one, or else NULL. */
const struct key *keypad_read(struct keypad *keypad)
{
	struct input_event event;

	if (read(keypad->fd, &event, sizeof(event)) != sizeof(event))
		die_of_keypad_error(keypad, "read");

	if (event.type == EV_MSC && event.code == MSC_SCAN) {
		keypad->scancode = event.value;
		keypad->key.code = KEY_RESERVED;
	} else if (event.type == EV_KEY) {
		keypad->key.code = event.code;
		keypad->key.action = event.value;
		if (event.value == ACTION_REPEAT)
			keypad->scancode = held_scancode(keypad, event.code);
	} else if (event.type == EV_SYN && event.code == SYN_DROPPED) {
		complain("some key events were lost, as they were not read in time");
		forget_held_keys(keypad);
		keypad->scancode = -1;
	} else if (event.type == EV_SYN && keypad->scancode >= 0) {
		finish_report(keypad);
		return &keypad->key;
	}

	return NULL;
}

/* The result lasts until the next call. */
const char *key_name(int code)
{
	static char number[sizeof("0xffffffff")];

	if (code == KEY_RESERVED)
		return "unmapped";

	sprintf(number, "%#x", code);

	return libevdev_event_code_get_name(EV_KEY, code) ?: number;
}
