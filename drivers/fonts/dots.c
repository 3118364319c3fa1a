// SPDX-License-Identifier: GPL-2.0-only
/* The fonts for dot matrices: font-art.h, turned into columns, which is how they are drawn. */

#include <linux/bits.h>
#include <linux/init.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "../display/api.h"
#include "../text/text.h"
#include "font-art.h"

#define CH45X_BLANK_COLUMNS	2
#define CH45X_TALL		7

enum { CH45X_FOUR, CH45X_FIVE, CH45X_NORMAL, CH45X_NARROW, CH45X_NR_FONTS };

static struct ch45x_dot_glyph ch45x_dot_fonts[CH45X_NR_FONTS][CH45X_GLYPH_OWN];

/* The height of the largest font that fits in so many rows */
unsigned int ch45x_dot_font_height(unsigned int room)
{
	return room >= CH45X_TALL ? CH45X_TALL : min(room, 5U);
}

/* The low fonts are as narrow as they can be. */
const struct ch45x_dot_glyph *ch45x_dot_font(unsigned int room, bool narrow)
{
	if (room >= CH45X_TALL)
		return ch45x_dot_fonts[narrow ? CH45X_NARROW : CH45X_NORMAL];

	return ch45x_dot_fonts[room >= 5 ? CH45X_FIVE : CH45X_FOUR];
}

/* The art has @height rows, and the first of them becomes row @top of the font. */
static void __init ch45x_read_art(struct ch45x_dot_glyph *font, const char * const *art,
				  unsigned int top, unsigned int height)
{
	font[' '].width = CH45X_BLANK_COLUMNS;

	for (; *art; art += 1 + height) {
		const char *names = *art, *end = names + strlen(names);
		unsigned int x, y, at = 0;

		for (; names < end; names += strspn(names, " ")) {
			struct ch45x_dot_glyph glyph = { .width = strcspn(art[1] + at, " ") + 1 };

			for (y = 0; y < height; y++)
				for (x = 0; x + 1 < glyph.width; x++)
					if (art[1 + y][at + x] == '#')
						glyph.columns[x] |= BIT(top + y);

			font[ch45x_glyph_of(ch45x_utf8_next(&names, end))] = glyph;
			at += glyph.width;
		}
	}
}

/* The low fonts draw lower case as capitals. */
static void __init ch45x_use_capitals(struct ch45x_dot_glyph *font)
{
	struct ch45x_run {
		u16 small, capital, count;
	};
	static const struct ch45x_run runs[] __initconst = {
		{ 'a', 'A', 26 }, { 0x430, 0x410, 32 }, { 0x450, 0x400, 16 }, { 0x491, 0x490, 1 },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(runs); i++)
		memcpy(&font[ch45x_glyph_of(runs[i].small)], &font[ch45x_glyph_of(runs[i].capital)],
		       runs[i].count * sizeof(*font));
}

void __init ch45x_fonts_init(void)
{
	ch45x_read_art(ch45x_dot_fonts[CH45X_FOUR], ch45x_art_four, 0, 4);
	ch45x_read_art(ch45x_dot_fonts[CH45X_FIVE], ch45x_art_five, 0, 5);
	ch45x_read_art(ch45x_dot_fonts[CH45X_FIVE], ch45x_art_shared, 0, 5);
	ch45x_use_capitals(ch45x_dot_fonts[CH45X_FOUR]);
	ch45x_use_capitals(ch45x_dot_fonts[CH45X_FIVE]);

	ch45x_read_art(ch45x_dot_fonts[CH45X_NORMAL], ch45x_art_normal, 0, CH45X_TALL);
	ch45x_read_art(ch45x_dot_fonts[CH45X_NORMAL], ch45x_art_shared, 1, 5);
	memcpy(ch45x_dot_fonts[CH45X_NARROW], ch45x_dot_fonts[CH45X_NORMAL],
	       sizeof(ch45x_dot_fonts[CH45X_NARROW]));
	ch45x_read_art(ch45x_dot_fonts[CH45X_NARROW], ch45x_art_narrow, 0, CH45X_TALL);
}
