// SPDX-License-Identifier: GPL-2.0-only
/*
 * Show and hide the colons of "ch45xctl clock".
 *
 * The driver lights a ":" of the text if the display has a colon or a dot at that place. But on a
 * TV box the colon is no part of the display. It is a single LED, with a folder of its own in
 * /sys/class/leds, which this file switches. Such a "colon LED" stands after the second digit.
 */

#include <fnmatch.h>
#include <string.h>

#include "clock.h"

#define COLON_LED_POSITION	1	/* of the digit before it, from 0 */

/* An LED's name has parts, as in "white:colon". Return whether @name ends with the parts @end. */
static bool name_ends_with(const char *name, const char *end)
{
	size_t len = strlen(name), end_len = strlen(end);

	if (len < end_len || (len > end_len && name[len - end_len - 1] != ':'))
		return false;

	return !strcasecmp(name + len - end_len, end);
}

/*
 * Return whether the single LED called @name is a colon. The kernel ends an LED's name with its
 * function, and a number if there are several. But an LED that has a label is named by that.
 */
static bool is_colon_led(const struct panel *panel, const char *name)
{
	for_each_child(led, node_child(panel->node, "leds"))
		if (!strcmp(node_text(led, "function", ""), "colon") &&
		    name_ends_with(name, node_text(led, "label", "colon")))
			return true;

	return name_ends_with(name, "colon") || !fnmatch("*:colon[-_][0-9]*", name, 0);
}

/*
 * Fill in face->colon_leds. One that the owner has given an LED trigger, such as "timer", is left
 * to that trigger unless the clock is to @blink it.
 */
void find_colon_leds(struct face *face, bool blink)
{
	char dir[PATH_MAX], trigger[VALUE_SIZE];
	struct listing leds = { };

	face->colon_leds.count = 0;
	face->colon_level = -1;
	if (wiring_has_colon(&face->wiring, COLON_LED_POSITION))
		return;

	/* The display is an LED of the panel too: the one that has a message. */
	while (next_entry(&leds, join(dir, face->panel.device, "leds"), ""))
		if (is_colon_led(&face->panel, leds.name) && !exists(leds.path, "message") &&
		    (blink || !led_trigger(leds.path, trigger)))
			texts_add(&face->colon_leds, text_of("%s", leds.path));
}

static bool has_colon_led_after(const struct face *face, int position)
{
	return position == COLON_LED_POSITION && face->colon_leds.count;
}

/*
 * Return whether a ":" after @position lights a colon or a dot. If not, the driver draws it as a
 * character, which takes a position of its own.
 */
bool colon_has_led(const struct face *face, int position)
{
	return wiring_has_dot(&face->wiring, position) ||
	       wiring_has_colon(&face->wiring, position) || has_colon_led_after(face, position);
}

/*
 * Return whether the byte @c starts a character that takes a position. Colons, dots and commas are
 * taken to join the digit before them, and UTF-8 continuation bytes start no character.
 */
static bool takes_position(char c)
{
	return !strchr(":.,", c) && (c & 0xc0) != 0x80;
}

/* Return how many digits @text leaves unused. The result is negative if @text is too long. */
static int unused_digits(const struct face *face, const char *text)
{
	int unused = face->wiring.nr_digits;

	for (; *text; text++)
		if (takes_position(*text))
			unused--;

	return unused;
}

/* Return the position at which the display's alignment starts a text that leaves @unused digits. */
static int first_position(const struct face *face, int unused)
{
	char align[VALUE_SIZE];

	display_read(&face->panel, "align", align);
	if (unused < 0 || *align == 'l')
		return 0;
	if (*align == 'r')
		return unused;

	return unused / 2;
}

/*
 * Make @text ready for the display, with its colons @lit or dark, and return whether the colon LEDs
 * are to be on. A colon that the LEDs show is taken out of @text. So is each dark colon; if it
 * takes a position it becomes a space, so that the digits do not move.
 */
bool place_colons(const struct face *face, char *text, bool lit)
{
	int unused = unused_digits(face, text), position = first_position(face, unused);
	bool leds_on = false;
	char *out = text;

	for (; *text; text++) {
		bool is_colon = *text == ':';

		if (is_colon && unused >= 0 && has_colon_led_after(face, position - 1)) {
			leds_on = lit;
			continue;
		}
		if (is_colon && !lit && colon_has_led(face, position - 1))
			continue;

		if (takes_position(*text) || (is_colon && !colon_has_led(face, position - 1)))
			position++;
		*out++ = is_colon && !lit ? ' ' : *text;
	}
	*out = '\0';

	return leds_on;
}

/* Switch the colon LEDs, if that is a change. An error is ignored, as the digits matter more. */
void light_colon_leds(struct face *face, bool lit)
{
	if (lit == face->colon_level)
		return;

	face->colon_level = lit;
	for_each_item(folder, &face->colon_leds)
		write_file(*folder, "brightness", lit ? "1" : "0", 1);
}
