// SPDX-License-Identifier: GPL-2.0-only
/*
 * Show and hide the colons of "ch45xctl clock".
 */

#include <string.h>

#include "clock.h"

/*
 * Return whether a ":" after @position lights a colon or a dot. If not, the driver draws it as a
 * character, which takes a position of its own.
 */
bool colon_has_led(const struct face *face, int position)
{
	return wiring_has_dot(&face->wiring, position) || wiring_has_colon(&face->wiring, position);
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
 * Make @text ready for the display, with its colons @lit or dark. A dark colon that takes a position
 * becomes a space, so that the digits do not move.
 */
void place_colons(const struct face *face, char *text, bool lit)
{
	int unused = unused_digits(face, text), position = first_position(face, unused);
	char *out = text;

	for (; *text; text++) {
		bool is_colon = *text == ':';

		if (is_colon && !lit && colon_has_led(face, position - 1))
			continue;

		if (takes_position(*text) || (is_colon && !colon_has_led(face, position - 1)))
			position++;
		*out++ = is_colon && !lit ? ' ' : *text;
	}
	*out = '\0';
}
