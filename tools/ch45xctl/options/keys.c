// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the options --keys, --key and --no-typing into a panel's keymap. Each key joins one of the
 * chip's DIG lines to one of its SEG lines. The kernel treats the keys as a keyboard, so the Linux
 * console types most key codes; --no-typing allows only codes that the console ignores.
 */

#include <linux/input-event-codes.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/keypad.h"
#include "describe.h"

#define FIRST_UNMAPPED	128	/* the console's keymaps have no key from this code on */

/*
 * Each row has a code that the console types, and the numeric keypad code that --no-typing uses in
 * its place, which the console ignores.
 */
static const int numeric_codes[][2] = {
	{ KEY_0, KEY_NUMERIC_0 }, { KEY_1, KEY_NUMERIC_1 }, { KEY_2, KEY_NUMERIC_2 },
	{ KEY_3, KEY_NUMERIC_3 }, { KEY_4, KEY_NUMERIC_4 }, { KEY_5, KEY_NUMERIC_5 },
	{ KEY_6, KEY_NUMERIC_6 }, { KEY_7, KEY_NUMERIC_7 }, { KEY_8, KEY_NUMERIC_8 },
	{ KEY_9, KEY_NUMERIC_9 }, { KEY_A, KEY_NUMERIC_A }, { KEY_B, KEY_NUMERIC_B },
	{ KEY_C, KEY_NUMERIC_C }, { KEY_D, KEY_NUMERIC_D }, { KEY_KPASTERISK, KEY_NUMERIC_STAR },
};

/*
 * Return whether the console types something for the key @code. The volume keys count as not typed,
 * although the kernel's built-in keymap has them: warn_of_volume_keys() tells the user so.
 */
static bool is_typed(int code)
{
	if (code >= KEY_MUTE && code <= KEY_VOLUMEUP)
		return false;

	return code < FIRST_UNMAPPED || (code >= KEY_BRL_DOT1 && code <= KEY_BRL_DOT10);
}

/*
 * Return the code to use for the key @code with --no-typing. Refuse the option @id if the console
 * types that key, and there is no numeric keypad code to replace it.
 */
static int no_typing_code(enum option_id id, int code)
{
	for (int i = 0; i < COUNT(numeric_codes); i++)
		if (code == numeric_codes[i][0])
			return numeric_codes[i][1];

	if (is_typed(code))
		refuse(id, "the console types %s; with --no-typing, use a key such as %s",
		       key_name(code), "OK, CLEAR, NEXT, PLAYPAUSE, BTN_DPAD_UP or MACRO1");

	return code;
}

/*
 * Return the code of the key called @name in the option @id, as --no-typing changes it if given.
 * Return 0 for "none" and "_". Refuse the option if the name is unknown.
 */
int key_option(const struct options *options, enum option_id id, const char *name)
{
	int code = parse_key(name);

	if (!strcasecmp(name, "none") || !strcmp(name, "_"))
		return 0;
	if (code < 0)
		refuse(id, "%s is not a key; try 1, A, *, ENTER, KEY_F1, BTN_0 or none",
		       quote(name));

	return given(options, OPT_NO_TYPING) ? no_typing_code(id, code) : code;
}

/* Return the codes of all keys and buttons of @panel. */
struct key_codes key_codes_of(const struct description *panel)
{
	struct key_codes codes = { };

	for (int i = 0; i < panel->wiring.nr_keys; i++)
		if (keymap_code(panel->wiring.keys[i]))
			LIST_ADD(&codes, keymap_code(panel->wiring.keys[i]));
	for (int line = 0; line < CHIP_IO_PINS; line++)
		if (panel->buttons[line])
			LIST_ADD(&codes, panel->buttons[line]);

	return codes;
}

/*
 * Return whether the keys look as if made with --no-typing: at least one has a code from the second
 * column of numeric_codes[], and none has a code that the console types.
 */
bool keys_are_no_typing(const struct description *panel)
{
	struct key_codes codes = key_codes_of(panel);
	bool has_numeric = false;

	for_each_item(code, &codes) {
		if (is_typed(*code))
			return false;

		for (int i = 0; i < COUNT(numeric_codes); i++)
			if (*code == numeric_codes[i][1])
				has_numeric = true;
	}

	return has_numeric;
}

/*
 * Add the key named @key to the keymap, at the DIG and SEG lines @place. The names "none" and "_"
 * add nothing. Refuse the option @id if the name is unknown, or if @place cannot have a key or has
 * one already. DIG lines are numbered through a whole chain, whose last chip has the keys.
 */
static void add_key(struct description *panel, const struct options *options, enum option_id id,
		    struct point place, const char *key)
{
	struct wiring *wiring = &panel->wiring;
	const struct chip *chip = wiring->chip;
	int dig = place.dig - (wiring->nr_chips - 1) * CHIP_DIGS;
	int code = key_option(options, id, key);

	if (!code)
		return;
	if (dig < 0)
		refuse(id, "only the last chip of a chain has keys, so not DIG%d", place.dig);
	if (place.seg >= chip->key_segs || dig < chip->first_dig || dig > chip->last_dig ||
	    dig >= CHIP_DIGS)
		refuse(id, "%s would be at DIG%d/SEG%d, where a %s has no key", quote(key),
		       place.dig, place.seg, chip_model(chip));

	for (int i = 0; i < wiring->nr_keys; i++)
		if (keymap_point(wiring->keys[i]).dig == place.dig &&
		    keymap_point(wiring->keys[i]).seg == place.seg)
			refuse(id, "DIG%d/SEG%d has two keys", place.dig, place.seg);

	wiring->keys[wiring->nr_keys++] = keymap_cell(place.seg, place.dig, code);
}

/*
 * Fill in the panel's keymap. --keys has a row for each SEG line, and a name in the row for each
 * DIG line; each --key adds one key. The number of chips must have been read already.
 */
void describe_keys(struct description *panel, const struct options *options)
{
	const struct wiring *wiring = &panel->wiring;
	int first = (wiring->nr_chips - 1) * CHIP_DIGS + wiring->chip->first_dig;
	char *rows = option_list(options, OPT_KEYS, "/"), *row, *key;

	for (int seg = 0; (row = strsep(&rows, "/\n")); seg++)
		for (int dig = first; (key = next_item(&row, " \t")); dig++)
			add_key(panel, options, OPT_KEYS, (struct point){ dig, seg }, key);

	if (given(options, OPT_KEYS) && !wiring->nr_keys)
		refuse(OPT_KEYS, "it names no key");

	for_each_item(value, &options->values[OPT_KEY]) {
		char *name = text_of("%s", *value);
		struct point place = option_dig_seg(OPT_KEY, strsep(&name, "="), wiring->chip);

		add_key(panel, options, OPT_KEY, place, name ? trim(name) : "");
	}

	if (!chip_has(wiring->chip, PIN_IRQS))
		options_need(options, wiring->nr_keys, "--keys", OPT_INT);
}
