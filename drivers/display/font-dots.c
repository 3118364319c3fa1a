// SPDX-License-Identifier: GPL-2.0-only
/*
 * Our proportional fonts for dot matrices, seven, five and four rows high.
 * A glyph is one hex digit a row, from the top, with 8 as its leftmost dot.
 * The two small fonts have no lower case.
 */

#include <linux/bits.h>
#include <linux/ctype.h>
#include <linux/minmax.h>

#include "api.h"
#include "font.h"

#define CH45X_DOT_COLUMNS	4
#define CH45X_BLANK_COLUMNS	2

static const u32 ch45x_dots7[CH45X_FONT_GLYPHS] = {
	['!'] = 0x8888808, ['"'] = 0xaa00000, ['#'] = 0x0aeaea0, ['$'] = 0x47861e4,
	['%'] = 0x0d24b00, ['&'] = 0x4aa4ba5, ['\''] = 0x8800000, ['('] = 0x4888884,
	[')'] = 0x8444448, ['*'] = 0x0a4e4a0, ['+'] = 0x004e400, [','] = 0x0000048,
	['-'] = 0x000e000, ['.'] = 0x0000008, ['/'] = 0x2244488, ['0'] = 0x69bd996,
	['1'] = 0x26a222f, ['2'] = 0x691248f, ['3'] = 0xe11611e, ['4'] = 0x999f111,
	['5'] = 0xf8e1196, ['6'] = 0x688e996, ['7'] = 0xf112444, ['8'] = 0x6996996,
	['9'] = 0x6997116, [':'] = 0x0080080, [';'] = 0x0040048, ['<'] = 0x0248420,
	['='] = 0x00e0e00, ['>'] = 0x0842480, ['?'] = 0x6912404, ['@'] = 0x69bbb87,
	['A'] = 0x699f999, ['B'] = 0xe99e99e, ['C'] = 0x6988896, ['D'] = 0xe99999e,
	['E'] = 0xf88e88f, ['F'] = 0xf88e888, ['G'] = 0x698b997, ['H'] = 0x999f999,
	['I'] = 0xe44444e, ['J'] = 0x3111196, ['K'] = 0x99aca99, ['L'] = 0x888888f,
	['M'] = 0x9ff9999, ['N'] = 0x9ddbb99, ['O'] = 0x6999996, ['P'] = 0xe99e888,
	['Q'] = 0x6999ba5, ['R'] = 0xe99ea99, ['S'] = 0x788611e, ['T'] = 0xe444444,
	['U'] = 0x9999996, ['V'] = 0xaaaaaa4, ['W'] = 0x9999ff9, ['X'] = 0x9966699,
	['Y'] = 0xaaa4444, ['Z'] = 0xf12648f, ['['] = 0xc88888c, ['\\'] = 0x8844422,
	[']'] = 0xc44444c, ['^'] = 0x4a00000, ['_'] = 0x000000f, ['`'] = 0x8400000,
	['a'] = 0x0061797, ['b'] = 0x88e999e, ['c'] = 0x0078887, ['d'] = 0x1179997,
	['e'] = 0x0069f87, ['f'] = 0x24e4444, ['g'] = 0x0799716, ['h'] = 0x88e9999,
	['i'] = 0x8088888, ['j'] = 0x20222a4, ['k'] = 0x889aca9, ['l'] = 0x8888884,
	['m'] = 0x009ff99, ['n'] = 0x00e9999, ['o'] = 0x0069996, ['p'] = 0x00e9e88,
	['q'] = 0x0079711, ['r'] = 0x00bc888, ['s'] = 0x007861e, ['t'] = 0x44e4442,
	['u'] = 0x0099997, ['v'] = 0x00aaaa4, ['w'] = 0x0099ff9, ['x'] = 0x00aa4aa,
	['y'] = 0x0099716, ['z'] = 0x00f248f, ['{'] = 0x2448442, ['|'] = 0x8888888,
	['}'] = 0x8442448, ['~'] = 0x005a000,
};

static const u32 ch45x_dots5[CH45X_FONT_GLYPHS] = {
	['!'] = 0x88808, ['"'] = 0xaa000, ['#'] = 0xaeaea, ['$'] = 0x6c46c, ['%'] = 0xa248a,
	['&'] = 0x4a4a6, ['\''] = 0x88000, ['('] = 0x48884, [')'] = 0x84448, ['*'] = 0xa4a00,
	['+'] = 0x04e40, [','] = 0x00048, ['-'] = 0x00e00, ['.'] = 0x00008, ['/'] = 0x22488,
	['0'] = 0xeaaae, ['1'] = 0x4c44e, ['2'] = 0xe2e8e, ['3'] = 0xe262e, ['4'] = 0xaae22,
	['5'] = 0xe8e2e, ['6'] = 0xe8eae, ['7'] = 0xe2244, ['8'] = 0xeaeae, ['9'] = 0xeae2e,
	[':'] = 0x08080, [';'] = 0x04048, ['<'] = 0x24842, ['='] = 0x0e0e0, ['>'] = 0x84248,
	['?'] = 0xc2404, ['@'] = 0x6bb87, ['A'] = 0x4aeaa, ['B'] = 0xcacac, ['C'] = 0x68886,
	['D'] = 0xcaaac, ['E'] = 0xe8c8e, ['F'] = 0xe8c88, ['G'] = 0x68aa6, ['H'] = 0xaaeaa,
	['I'] = 0xe444e, ['J'] = 0x222a4, ['K'] = 0xaacaa, ['L'] = 0x8888e, ['M'] = 0x9ff99,
	['N'] = 0x9db99, ['O'] = 0x4aaa4, ['P'] = 0xcac88, ['Q'] = 0x4aa42, ['R'] = 0xcacaa,
	['S'] = 0x6842c, ['T'] = 0xe4444, ['U'] = 0xaaaae, ['V'] = 0xaaaa4, ['W'] = 0x99ff9,
	['X'] = 0xaa4aa, ['Y'] = 0xaa444, ['Z'] = 0xe248e, ['['] = 0xc888c, ['\\'] = 0x88422,
	[']'] = 0xc444c, ['^'] = 0x4a000, ['_'] = 0x0000e, ['`'] = 0x84000, ['{'] = 0x64c46,
	['|'] = 0x88888, ['}'] = 0xc464c, ['~'] = 0x05a00,
};

static const u32 ch45x_dots4[CH45X_FONT_GLYPHS] = {
	['!'] = 0x8808, ['"'] = 0xaa00, ['#'] = 0x6ff6, ['$'] = 0x6c6c, ['%'] = 0x9249,
	['&'] = 0x4ca5, ['\''] = 0x8800, ['('] = 0x4884, [')'] = 0x8448, ['*'] = 0xa4a0,
	['+'] = 0x4e40, [','] = 0x0048, ['-'] = 0x0e00, ['.'] = 0x0008, ['/'] = 0x1248,
	['0'] = 0xeaae, ['1'] = 0x4c4e, ['2'] = 0xc24e, ['3'] = 0xe62e, ['4'] = 0xaae2,
	['5'] = 0xec2c, ['6'] = 0x8eae, ['7'] = 0xe244, ['8'] = 0x6eae, ['9'] = 0xeae2,
	[':'] = 0x0808, [';'] = 0x4048, ['<'] = 0x0484, ['='] = 0xe0e0, ['>'] = 0x0848,
	['?'] = 0xe604, ['@'] = 0x6b87, ['A'] = 0x4aea, ['B'] = 0xceae, ['C'] = 0x6886,
	['D'] = 0xcaac, ['E'] = 0xec8e, ['F'] = 0xe8c8, ['G'] = 0x68a6, ['H'] = 0xaeaa,
	['I'] = 0xe44e, ['J'] = 0x22a4, ['K'] = 0xacaa, ['L'] = 0x888e, ['M'] = 0x9ff9,
	['N'] = 0x9db9, ['O'] = 0x4aa4, ['P'] = 0xeae8, ['Q'] = 0x4aa7, ['R'] = 0xcaca,
	['S'] = 0x6c2c, ['T'] = 0xe444, ['U'] = 0xaaae, ['V'] = 0xaaa4, ['W'] = 0x99f6,
	['X'] = 0x9669, ['Y'] = 0xaa44, ['Z'] = 0xf24f, ['['] = 0xc88c, ['\\'] = 0x8421,
	[']'] = 0xc44c, ['^'] = 0x4a00, ['_'] = 0x000e, ['`'] = 0x8400, ['{'] = 0x6c46,
	['|'] = 0x8888, ['}'] = 0xc64c, ['~'] = 0x5a00,
};

/* The height of the largest font that fits in so many rows */
unsigned int ch45x_dot_font_height(unsigned int room)
{
	return room >= 7 ? 7 : min(room, 5U);
}

static u32 ch45x_dot_rows(unsigned int height, u8 glyph)
{
	if (glyph == CH45X_GLYPH_DEGREE)
		return 0x4a4 << CH45X_DOT_COLUMNS * (height - 3);
	if (glyph == CH45X_GLYPH_HIGH_EQUALS)
		return 0xe0e << CH45X_DOT_COLUMNS * (height - 3);
	if (glyph >= CH45X_FONT_GLYPHS)
		return 0;
	if (height == 7)
		return ch45x_dots7[glyph];

	return (height == 5 ? ch45x_dots5 : ch45x_dots4)[toupper(glyph)];
}

static struct ch45x_dot_glyph ch45x_dot_glyph(unsigned int height, u8 glyph)
{
	struct ch45x_dot_glyph dots = { .width = CH45X_BLANK_COLUMNS };
	u32 rows = ch45x_dot_rows(height, glyph);
	unsigned int x, y;

	for (x = 0; x < CH45X_DOT_COLUMNS; x++) {
		for (y = 0; y < height; y++)
			if (rows & BIT(CH45X_DOT_COLUMNS * (height - y) - 1 - x))
				dots.columns[x] |= BIT(y);

		if (dots.columns[x])
			dots.width = x + 2;
	}

	return dots;
}

/* By columns, which is how they are drawn */
static struct ch45x_dot_glyph ch45x_dot_fonts[3][CH45X_NR_GLYPHS];

const struct ch45x_dot_glyph *ch45x_dot_font(unsigned int height)
{
	return ch45x_dot_fonts[height == 7 ? 2 : height - 4];
}

void ch45x_fonts_init(void)
{
	unsigned int glyph;

	for (glyph = 0; glyph < CH45X_NR_GLYPHS; glyph++) {
		ch45x_dot_fonts[0][glyph] = ch45x_dot_glyph(4, glyph);
		ch45x_dot_fonts[1][glyph] = ch45x_dot_glyph(5, glyph);
		ch45x_dot_fonts[2][glyph] = ch45x_dot_glyph(7, glyph);
	}
}
