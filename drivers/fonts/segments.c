// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fonts for digits: the kernel's for 7 and 14 segments, and our own legible and
 * 16-segment ones. After a change, run "make fonts".
 */

#include <asm/byteorder.h>
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/map_to_14segment.h>
#include <linux/map_to_7segment.h>
#include <linux/string.h>

#include "font.h"

#define CH45X_SEG7_RING	0x63	/* the upper four segments */

/*
 * The order of the kernel's 14 segments, with the top and bottom bars split:
 *
 *	 A1   A2
 *	F H I J B
 *	 G1   G2
 *	E K L M C
 *	 D1   D2
 */
enum {
	A1 = BIT(0), A2 = BIT(1), B = BIT(2), C = BIT(3),
	D1 = BIT(4), D2 = BIT(5), E = BIT(6), F = BIT(7),
	G1 = BIT(8), G2 = BIT(9), H = BIT(10), I = BIT(11),
	J = BIT(12), K = BIT(13), L = BIT(14), M = BIT(15),
	A = A1 | A2, D = D1 | D2, G = G1 | G2,
};

static const u16 ch45x_seg16[CH45X_FONT_GLYPHS] = {
	['!'] = I | L | D1,
	['"'] = I | B,
	['#'] = B | C | D | G | I | L,
	['$'] = A | F | G | C | D | I | L,
	['%'] = A1 | F | G | I | J | K | L | C | D2,
	['&'] = A1 | H | I | G1 | E | D | M,
	['\''] = I,
	['('] = J | M,
	[')'] = H | K,
	['*'] = G | H | I | J | K | L | M,
	['+'] = G | I | L,
	[','] = K,
	['-'] = G,
	['.'] = D1,
	['/'] = J | K,
	['0'] = A | B | C | D | E | F | J | K,
	['1'] = B | C | J,
	['2'] = A | B | G | E | D,
	['3'] = A | B | G2 | C | D,
	['4'] = F | G | B | C,
	['5'] = A | F | G | C | D,
	['6'] = A | F | E | D | C | G,
	['7'] = A | J | L,
	['8'] = A | B | C | D | E | F | G,
	['9'] = A | B | C | D | F | G,
	[':'] = G1 | D1,
	[';'] = A1 | K,
	['<'] = J | M | G1,
	['='] = G | D,
	['>'] = H | K | G2,
	['?'] = A | B | G2 | L,
	['@'] = A | B | G2 | I | F | E | D,
	['A'] = A | B | C | E | F | G,
	['B'] = A | B | C | D | G2 | I | L,
	['C'] = A | D | E | F,
	['D'] = A | B | C | D | I | L,
	['E'] = A | D | E | F | G1,
	['F'] = A | E | F | G1,
	['G'] = A | C | D | E | F | G2,
	['H'] = B | C | E | F | G,
	['I'] = A | D | I | L,
	['J'] = B | C | D | E,
	['K'] = E | F | G1 | J | M,
	['L'] = D | E | F,
	['M'] = B | C | E | F | H | J,
	['N'] = B | C | E | F | H | M,
	['O'] = A | B | C | D | E | F,
	['P'] = A | B | E | F | G,
	['Q'] = A | B | C | D | E | F | M,
	['R'] = A | B | E | F | G | M,
	['S'] = A | H | G2 | C | D,
	['T'] = A | I | L,
	['U'] = B | C | D | E | F,
	['V'] = E | F | J | K,
	['W'] = B | C | E | F | K | M,
	['X'] = H | J | K | M,
	['Y'] = H | J | L,
	['Z'] = A | D | J | K,
	['['] = A2 | D2 | I | L,
	['\\'] = H | M,
	[']'] = A1 | D1 | I | L,
	['^'] = K | M,
	['_'] = D,
	['`'] = H,
	['a'] = G1 | E | D | L,
	['b'] = F | E | G1 | D1 | L,
	['c'] = G1 | E | D1,
	['d'] = B | C | G2 | D2 | L,
	['e'] = G1 | E | K | D1,
	['f'] = A2 | I | L | G,
	['g'] = A1 | F | G1 | I | L | D1,
	['h'] = F | E | G1 | L,
	['i'] = L | A1,
	['j'] = I | L | D1 | E,
	['k'] = I | L | J | M,
	['l'] = I | L | D2,
	['m'] = E | G | L | C,
	['n'] = E | G1 | L,
	['o'] = E | G1 | L | D1,
	['p'] = A1 | F | E | G1 | I,
	['q'] = A1 | F | G1 | I | L,
	['r'] = E | G1,
	['s'] = A1 | F | G1 | L | D1,
	['t'] = F | E | G1 | D1,
	['u'] = E | D1 | L,
	['v'] = E | K,
	['w'] = E | K | M | C,
	['x'] = G | K | M,
	['y'] = I | G2 | B | C | D2,
	['z'] = G1 | K | D1,
	['{'] = A2 | D2 | I | L | G1,
	['|'] = I | L,
	['}'] = A1 | D1 | I | L | G2,
	['~'] = F | H | J,
};

/*
 * The legible font: the segments of each capital, and of its small letter.
 *
 *	 a
 *	f b
 *	 g
 *	e c
 *	 d
 */
static const char ch45x_legible[][2][sizeof("abcdef")] = {
	/* A */ { "abcefg", "abcdeg" },	/* B */ { "cdefg", "cdefg" },
	/* C */ { "adef", "deg" },	/* D */ { "bcdeg", "bcdeg" },
	/* E */ { "adefg", "abdefg" },	/* F */ { "aefg", "aefg" },
	/* G */ { "acdef", "acdef" },	/* H */ { "bcefg", "cefg" },
	/* I */ { "ef", "e" },		/* J */ { "bcde", "bcd" },
	/* K */ { "acefg", "acefg" },	/* L */ { "def", "def" },
	/* M */ { "aceg", "aceg" },	/* N */ { "abcef", "ceg" },
	/* O */ { "abcdef", "cdeg" },	/* P */ { "abefg", "abefg" },
	/* Q */ { "abcfg", "abcfg" },	/* R */ { "eg", "eg" },
	/* S */ { "acdf", "acdf" },	/* T */ { "defg", "defg" },
	/* U */ { "bcdef", "cde" },	/* V */ { "bdf", "bdf" },
	/* W */ { "bdfg", "bdfg" },	/* X */ { "bcef", "bcef" },
	/* Y */ { "bcdfg", "bcdfg" },	/* Z */ { "abde", "abde" },
};

static const SEG7_DEFAULT_MAP(ch45x_seg7);
static const SEG14_DEFAULT_MAP(ch45x_seg14);

size_t ch45x_segment_font_size(unsigned int nr_segments)
{
	return nr_segments == 7 ? sizeof(ch45x_seg7) : sizeof(ch45x_seg14);
}

static u8 ch45x_named_segments(const char *names)
{
	u8 pattern = 0;

	while (*names)
		pattern |= BIT(*names++ - 'a');

	return pattern;
}

/* With 14 or 16 segments, the letters are legible as they are. */
void ch45x_segment_font_init(union ch45x_segment_font *font, unsigned int nr_segments,
			     bool legible)
{
	unsigned int i;

	switch (nr_segments) {
	case 7:
		memcpy(font->narrow, &ch45x_seg7, sizeof(font->narrow));
		for (i = 0; legible && i < ARRAY_SIZE(ch45x_legible); i++) {
			font->narrow['A' + i] = ch45x_named_segments(ch45x_legible[i][0]);
			font->narrow['a' + i] = ch45x_named_segments(ch45x_legible[i][1]);
		}
		if (legible) {
			/* The kernel draws these as a 5 and an H. */
			font->narrow['$'] = font->narrow['S'];
			font->narrow['*'] = CH45X_SEG7_RING;
		}
		break;
	case 14:
		memcpy(font->wide, &ch45x_seg14, sizeof(font->wide));
		break;
	default:
		for (i = 0; i < CH45X_FONT_GLYPHS; i++)
			font->wide[i] = cpu_to_be16(ch45x_seg16[i]);
	}
}

/* The segments of a glyph, in font order */
u32 ch45x_segment_glyph(const union ch45x_segment_font *font, unsigned int nr_segments,
			unsigned int glyph)
{
	switch (glyph) {
	case 0 ... CH45X_FONT_GLYPHS - 1:
		return nr_segments == 7 ? font->narrow[glyph] : be16_to_cpu(font->wide[glyph]);
	case CH45X_GLYPH_STAR:
		return nr_segments == 7 ? CH45X_SEG7_RING : be16_to_cpu(font->wide['*']);
	case CH45X_GLYPH_DEGREE:
		return nr_segments == 7 ? CH45X_SEG7_RING :
		       nr_segments == 14 ? 0xe3 : A | B | F | G;
	case CH45X_GLYPH_HIGH_EQUALS:
		return nr_segments == 7 ? 0x41 : nr_segments == 14 ? 0xc1 : A | G;
	default:
		return 0;
	}
}
