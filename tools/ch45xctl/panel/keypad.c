// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read key events from the input device of a panel, which is one device of the ch45x driver. Each
 * key sits between one SEG line and one DIG line of the chip, and its scancode says which. The
 * events of one key arrive as an input report, which ends with EV_SYN.
 *
 * A panel may instead have buttons on its GPIO lines. Those send no scancode.
 */

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "../base/input.h"
#include "attached.h"
#include "keypad.h"
#include "wiring.h"

#define RELEASE_POLL_MS	50

static noreturn void die_of_keypad_error(const struct keypad *keypad, const char *verb)
{
	exit(complain_of_file(errno, verb, ROOT "/dev/input", base_name(keypad->path)));
}

static void forget_held_keys(struct keypad *keypad)
{
	memset(keypad->down, 0, sizeof(keypad->down));
}

/*
 * Open the input device of @panel, or exit. With @grab, no other program receives its events.
 * @keypad keeps a pointer into @panel.
 */
void keypad_open(struct keypad *keypad, const struct panel *panel, bool grab)
{
	int nr_lines = wiring_count_chips(panel->node) * CHIP_DIGS;
	struct attached buttons;

	*keypad = (struct keypad){ .path = panel->keypad, .scancode = -1 };
	if (!*panel->keypad && find_attached(&buttons, panel->node, BUTTONS_NODE)) {
		keypad->path = panel->buttons;
		keypad->buttons = buttons.node;
	}
	keypad->dig_first = chip_has(panel->chip, TM16XX_NODE);

	/* The column takes the low bits of a scancode: as many as the DIG lines need. */
	while (1 << keypad->seg_shift < nr_lines)
		keypad->seg_shift++;

	keypad->fd = open(keypad->path, O_RDONLY | O_CLOEXEC);
	if (keypad->fd < 0)
		die_of_keypad_error(keypad, "open");
	if (grab && ioctl(keypad->fd, EVIOCGRAB, 1))
		die_of_keypad_error(keypad, "grab");
}

/*
 * Complete keypad->key at the end of an input report. A key that is not in the keymap sends only
 * its scancode, once when pressed and once when released, so its action is the opposite of its last
 * one.
 */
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

/*
 * Return the scancode of the held key that the keymap gives @code, or -1. A repeat needs this
 * lookup because it comes without a scancode.
 */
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

/* Return the GPIO line of the first button that has the key @code, or -1. */
static int button_line(const struct keypad *keypad, unsigned int code)
{
	for_each_child(button, keypad->buttons)
		if (node_number(button, "linux,code", 0) == code)
			return node_cell(button, "gpios", 1, 0);

	return -1;
}

/*
 * Wait for one input event. If it completes the report of a key, return that key, which is valid
 * until the next call. Otherwise return NULL. Exit if the device cannot be read.
 */
const struct key *keypad_read(struct keypad *keypad)
{
	struct input_event event;

	if (read(keypad->fd, &event, sizeof(event)) != sizeof(event))
		die_of_keypad_error(keypad, "read");

	if (event.type == EV_KEY && node_exists(keypad->buttons)) {
		keypad->key = (struct key){ .seg = button_line(keypad, event.code), .dig = -1,
					    .code = event.code, .action = event.value };
		return &keypad->key;
	}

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

static bool any_key_is_down(const struct keypad *keypad)
{
	return memchr(keypad->down, true, sizeof(keypad->down));
}

/* Return whether the kernel has any key as down. This works even if another program has a grab. */
static bool kernel_has_key_down(const struct keypad *keypad)
{
	static const unsigned long none[KEY_CNT / LONG_BIT];
	unsigned long keys[COUNT(none)] = { };

	ioctl(keypad->fd, EVIOCGKEY(sizeof(keys)), keys);

	return memcmp(keys, none, sizeof(keys));
}

/*
 * Call this before the program ends, so that a key which is still down is not read twice.
 *
 * The driver scans keys only while the device is open, and reports a key that is down at the next
 * open as a new press. So a child process keeps the device open until the key is released.
 */
void keypad_leave(struct keypad *keypad)
{
	struct listing files = { };

	/*
	 * A key that is not in the keymap sends the same event when pressed and when released. So
	 * wait here for its release, which the next reader would take for a press.
	 */
	while (any_key_is_down(keypad) && keypad->key.code == KEY_RESERVED)
		keypad_read(keypad);

	if (!kernel_has_key_down(keypad))
		return;

	ioctl(keypad->fd, EVIOCGRAB, 0);
	if (fork())
		return;

	/* The child must not hold a pipe, a lock or a watchdog that the caller has passed down. */
	while (next_entry(&files, "/proc/self/fd", ""))
		if (atoi(files.name) != keypad->fd)
			close(atoi(files.name));

	while (kernel_has_key_down(keypad))
		pause_for_ms(RELEASE_POLL_MS);
	_exit(STATUS_OK);
}

/*
 * Return the name of a key code, such as "KEY_UP", or the code in hex if it has no name. The text
 * is valid until the next call.
 */
const char *key_name(int code)
{
	static char number[sizeof("0xffffffff")];

	if (code == KEY_RESERVED)
		return "unmapped";

	sprintf(number, "%#x", code);

	return libevdev_event_code_get_name(EV_KEY, code) ?: number;
}
