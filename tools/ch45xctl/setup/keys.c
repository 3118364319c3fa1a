// SPDX-License-Identifier: GPL-2.0-only
/* The options for keys. */

#include <linux/input-event-codes.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/keypad.h"
#include "setup.h"

/* The console types only what is below BTN_MISC, and braille. */
static int silent_code(const char *name, int code)
{
	static const int twins[][2] = {
		{ KEY_0, KEY_NUMERIC_0 }, { KEY_KPASTERISK, KEY_NUMERIC_STAR },
		{ KEY_A, KEY_NUMERIC_A }, { KEY_B, KEY_NUMERIC_B }, { KEY_C, KEY_NUMERIC_C },
		{ KEY_D, KEY_NUMERIC_D },
	};

	if (code >= KEY_1 && code <= KEY_9)
		return code - KEY_1 + KEY_NUMERIC_1;

	for (int i = 0; i < COUNT(twins); i++)
		if (code == twins[i][0])
			return twins[i][1];

	if (code < BTN_MISC || (code >= KEY_BRL_DOT1 && code <= KEY_BRL_DOT10))
		refuse(name, "the console types %s; with --no-typing, use a key such as %s",
		       key_name(code), "OK, CLEAR, NEXT, PREVIOUS, BTN_DPAD_UP or MACRO1");

	return code;
}

static void add_key(struct setup *setup, const char *name, struct point place, const char *key)
{
	struct wiring *wiring = &setup->wiring;
	const struct chip *chip = wiring->chip;
	int dig = place.dig - (wiring->nr_chips - 1) * CHIP_DIGS, code = parse_key(key);

	if (!strcasecmp(key, "none") || !strcmp(key, "_"))
		return;
	if (code < 0)
		refuse(name, "%s is not a key; try 1, A, *, ENTER, KEY_F1, BTN_0 or none",
		       quote(key));
	if (dig < 0)
		refuse(name, "only the last chip of a chain has keys, so not DIG%d", place.dig);
	if (place.seg >= chip->key_segs || dig < chip->first_dig || dig > chip->last_dig ||
	    dig >= CHIP_DIGS)
		refuse(name, "%s would be at DIG%d/SEG%d, where a %s has no key", quote(key),
		       place.dig, place.seg, chip_model(chip));

	for (int i = 0; i < wiring->nr_keys; i++)
		if (wiring->keys[i] >> 16 == keymap_cell(place.seg, place.dig, 0) >> 16)
			refuse(name, "DIG%d/SEG%d has two keys", place.dig, place.seg);

	code = option(setup, "no-typing") ? silent_code(name, code) : code;
	wiring->keys[wiring->nr_keys++] = keymap_cell(place.seg, place.dig, code);
}

void setup_read_keys(struct setup *setup)
{
	const struct wiring *wiring = &setup->wiring;
	int first = (wiring->nr_chips - 1) * CHIP_DIGS + wiring->chip->first_dig;
	char *rows = option(setup, "keys"), *row, *key;

	for (int seg = 0; (row = strsep(&rows, "/\n")); seg++)
		for (int dig = first; (key = next_item(&row, " \t")); dig++)
			add_key(setup, "keys", (struct point){ dig, seg }, key);

	if (option(setup, "keys") && !wiring->nr_keys)
		refuse("keys", "it names no key");

	for (int at = 0; (key = option_next(setup, "key", &at));) {
		struct point place = option_point("key", strsep(&key, "="));

		add_key(setup, "key", place, key ? trim(key) : "");
	}

	if (!chip_has(wiring->chip, PIN_IRQS))
		option_needs(setup, "int", wiring->nr_keys, "--keys");
}
