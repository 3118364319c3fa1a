// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl keys" prints a line for each key event, with the key's name and the SEG and DIG lines
 * of the chip that it is wired to. With --count it prints only presses, and stops after that many.
 */

#include <stdio.h>

#include "../panel/keypad.h"
#include "commands.h"

enum status cmd_keys(const struct request *request)
{
	static const char * const actions[] = { "release", "press", "repeat" };
	bool counts_presses = request->count > 0;
	int nr_presses = 0;
	struct keypad keypad;
	struct panel panel;

	choose_panel(&panel, request->panel, NEED_KEYPAD);
	keypad_open(&keypad, &panel, request->grab);

	while (!counts_presses || nr_presses < request->count) {
		const struct key *key = keypad_read(&keypad);

		if (!key || (counts_presses && key->action != ACTION_PRESS))
			continue;

		printf("%s %s SEG%d DIG%d\n", actions[key->action], key_name(key->code), key->seg,
		       key->dig);
		flush_output();

		if (counts_presses)
			nr_presses++;
	}
	keypad_leave(&keypad);

	return STATUS_OK;
}
