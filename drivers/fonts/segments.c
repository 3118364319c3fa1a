// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fonts for digits: the kernel's for 7 and 14 segments, our own for 16, and a
 * more legible one for 7. A glyph is a mask with a bit for each segment. After
 * a change, run "make fonts" to draw the manual's pictures again.
 */

#include <asm/byteorder.h>
#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/map_to_14segment.h>
#include <linux/map_to_7segment.h>

#include "font.h"

/*
 * The sixteen segments, in the order of the kernel's 14 with the top and bottom bars split:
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
 * The seven segments:
 *
 *	 a
 *	f b
 *	 g
 *	e c
 *	 d
 */
enum { a = BIT(0), b = BIT(1), c = BIT(2), d = BIT(3), e = BIT(4), f = BIT(5), g = BIT(6) };

/*
 * What the legible font draws in place of the kernel's glyphs, several of which
 * look like figures. The kernel's "$" is a 5, for example, and its "*" is an H.
 */
static const u8 ch45x_legible[CH45X_FONT_GLYPHS] = {
	['$'] = a | c | d | f,			['*'] = a | b | f | g,
	['A'] = a | b | c | e | f | g,		['a'] = a | b | c | d | e | g,
	['B'] = c | d | e | f | g,		['b'] = c | d | e | f | g,
	['C'] = a | d | e | f,			['c'] = d | e | g,
	['D'] = b | c | d | e | g,		['d'] = b | c | d | e | g,
	['E'] = a | d | e | f | g,		['e'] = a | b | d | e | f | g,
	['F'] = a | e | f | g,			['f'] = a | e | f | g,
	['G'] = a | c | d | e | f,		['g'] = a | c | d | e | f,
	['H'] = b | c | e | f | g,		['h'] = c | e | f | g,
	['I'] = e | f,				['i'] = e,
	['J'] = b | c | d | e,			['j'] = b | c | d,
	['K'] = a | c | e | f | g,		['k'] = a | c | e | f | g,
	['L'] = d | e | f,			['l'] = d | e | f,
	['M'] = a | c | e | g,			['m'] = a | c | e | g,
	['N'] = a | b | c | e | f,		['n'] = c | e | g,
	['O'] = a | b | c | d | e | f,		['o'] = c | d | e | g,
	['P'] = a | b | e | f | g,		['p'] = a | b | e | f | g,
	['Q'] = a | b | c | f | g,		['q'] = a | b | c | f | g,
	['R'] = e | g,				['r'] = e | g,
	['S'] = a | c | d | f,			['s'] = a | c | d | f,
	['T'] = d | e | f | g,			['t'] = d | e | f | g,
	['U'] = b | c | d | e | f,		['u'] = c | d | e,
	['V'] = b | d | f,			['v'] = b | d | f,
	['W'] = b | d | f | g,			['w'] = b | d | f | g,
	['X'] = b | c | e | f,			['x'] = b | c | e | f,
	['Y'] = b | c | d | f | g,		['y'] = b | c | d | f | g,
	['Z'] = a | b | d | e,			['z'] = a | b | d | e,
};

static const SEG7_DEFAULT_MAP(ch45x_seg7);
static const SEG14_DEFAULT_MAP(ch45x_seg14);

/* The kernel's 14 segments begin with a to f. The middle bar follows, in two halves. */
#define CH45X_SEG14_G		(BIT(BIT_SEG14_G1) | BIT(BIT_SEG14_G2))

/*
 * Fill @font with the built-in font for @nr_segments. @legible matters only for
 * seven segments: with more, the letters are legible as they are.
 */
void ch45x_segment_font_init(union ch45x_segment_font *font, unsigned int nr_segments,
			     bool legible)
{
	unsigned int i;

	for (i = 0; i < CH45X_FONT_GLYPHS; i++) {
		if (nr_segments == 16)
			font->wide[i] = cpu_to_be16(ch45x_seg16[i]);
		else if (nr_segments == 14)
			font->wide[i] = ch45x_seg14.table[i];
		else if (legible && ch45x_legible[i])
			font->narrow[i] = ch45x_legible[i];
		else
			font->narrow[i] = ch45x_seg7.table[i];
	}
}

/* Return a mask of the segments that draw the character @code, or 0 if it has no glyph. */
u32 ch45x_segment_glyph(const union ch45x_segment_font *font, unsigned int nr_segments, u32 code)
{
	switch (code) {
	case 0 ... CH45X_FONT_GLYPHS - 1:
		return nr_segments == 7 ? font->narrow[code] : be16_to_cpu(font->wide[code]);
	case CH45X_STAR:
		return nr_segments == 7 ? a | b | f | g : be16_to_cpu(font->wide['*']);
	case CH45X_DEGREE:
		if (nr_segments == 16)
			return A | B | F | G;
		return a | b | f | (nr_segments == 14 ? CH45X_SEG14_G : g);
	case CH45X_HIGH_EQUALS:
		if (nr_segments == 16)
			return A | G;
		return a | (nr_segments == 14 ? CH45X_SEG14_G : g);
	default:
		return 0;
	}
}
