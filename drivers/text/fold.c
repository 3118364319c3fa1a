// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a character stands for, where a display has no glyph for it. The tests
 * hold these tables to the Unicode database, of version 14.0.0.
 */

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/types.h>

#include "text.h"

#define CH45X_LATIN		0xc0
#define CH45X_MORE_LATIN	0x1e00

/* In the order of their codes. A text is ASCII and degree signs, or else a single sign. */
static const struct {
	u32 c;
	char text[CH45X_MAX_FOLD + 1];
} ch45x_folds[] = {
	{ 0x00a0, " " }, { 0x00aa, "a" }, { 0x00ab, "\"" }, { 0x00b2, "2" }, { 0x00b3, "3" },
	{ 0x00b4, "'" }, { 0x00b5, "u" }, { 0x00b9, "1" }, { 0x00ba, "°" }, { 0x00bb, "\"" },
	{ 0x00bc, "1/4" }, { 0x00bd, "1/2" }, { 0x00be, "3/4" }, { 0x00c6, "AE" }, { 0x00d0, "D" },
	{ 0x00d7, "x" }, { 0x00de, "TH" }, { 0x00df, "ss" }, { 0x00e6, "ae" }, { 0x00f0, "d" },
	{ 0x00f7, "/" }, { 0x00fe, "th" }, { 0x0132, "IJ" }, { 0x0133, "ij" }, { 0x0152, "OE" },
	{ 0x0153, "oe" }, { 0x01e2, "AE" }, { 0x01e3, "ae" }, { 0x01fc, "AE" }, { 0x01fd, "ae" },
	{ 0x02bb, "'" }, { 0x02bc, "'" }, { 0x02d0, ":" }, { 0x02d7, "-" }, { 0x02da, "°" },
	{ 0x02f8, ":" }, { 0x0387, "·" }, { 0x03bc, "u" }, { 0x0589, ":" }, { 0x058a, "-" },
	{ 0x05be, "-" }, { 0x05c3, ":" }, { 0x060b, "¤" }, { 0x060c, "," }, { 0x066b, "," },
	{ 0x066c, "'" }, { 0x09f2, "₨" }, { 0x0af1, "₨" }, { 0x0bf9, "₨" }, { 0x1361, ":" },
	{ 0x1363, "," }, { 0x1365, ":" }, { 0x1400, "-" }, { 0x1680, " " }, { 0x17db, "¤" },
	{ 0x1806, "-" }, { 0x1e9e, "SS" }, { 0x2016, "⏸" }, { 0x2018, "'" }, { 0x2019, "'" },
	{ 0x201a, "'" }, { 0x201b, "'" }, { 0x201c, "\"" }, { 0x201d, "\"" }, { 0x201e, "\"" },
	{ 0x201f, "\"" }, { 0x2023, "▶" }, { 0x2024, "." }, { 0x2026, "..." }, { 0x2027, "·" },
	{ 0x202f, " " }, { 0x2032, "'" }, { 0x2033, "\"" }, { 0x2039, "'" }, { 0x203a, "'" },
	{ 0x2043, "-" }, { 0x2044, "/" }, { 0x204e, "∗" }, { 0x205a, ":" }, { 0x205f, " " },
	{ 0x2070, "0" }, { 0x2071, "i" }, { 0x207a, "+" }, { 0x207b, "-" }, { 0x207d, "(" },
	{ 0x207e, ")" }, { 0x207f, "n" }, { 0x208a, "+" }, { 0x208b, "-" }, { 0x208c, "=" },
	{ 0x208d, "(" }, { 0x208e, ")" }, { 0x2090, "a" }, { 0x2091, "e" }, { 0x2092, "o" },
	{ 0x2093, "x" }, { 0x2095, "h" }, { 0x2096, "k" }, { 0x2097, "l" }, { 0x2098, "m" },
	{ 0x2099, "n" }, { 0x209a, "p" }, { 0x209b, "s" }, { 0x209c, "t" }, { 0x20a0, "€" },
	{ 0x20a1, "¢" }, { 0x20a4, "£" }, { 0x20b5, "¢" }, { 0x20bf, "฿" }, { 0x2103, "°C" },
	{ 0x2109, "°F" }, { 0x2126, "Ω" }, { 0x212a, "K" }, { 0x212b, "A" }, { 0x21d0, "←" },
	{ 0x21d1, "↑" }, { 0x21d2, "→" }, { 0x21d3, "↓" }, { 0x2212, "-" }, { 0x2215, "/" },
	{ 0x2218, "○" }, { 0x2219, "•" }, { 0x2236, ":" }, { 0x22c5, "·" }, { 0x2396, "." },
	{ 0x23f4, "◀" }, { 0x23f5, "▶" }, { 0x23f6, "▲" }, { 0x23f7, "▼" },
	{ 0x23fa, "●" }, { 0x25a0, "⏹" }, { 0x25a1, "⏹" }, { 0x25aa, "•" },
	{ 0x25b3, "▲" }, { 0x25b4, "▲" }, { 0x25b7, "▶" }, { 0x25b8, "▶" },
	{ 0x25ba, "▶" }, { 0x25bd, "▼" }, { 0x25be, "▼" }, { 0x25c1, "◀" },
	{ 0x25c2, "◀" }, { 0x25c4, "◀" }, { 0x25e6, "○" }, { 0x25ef, "○" },
	{ 0x25fc, "⏹" }, { 0x25fe, "⏹" }, { 0x2605, "∗" }, { 0x2669, "♪" },
	{ 0x266c, "♫" }, { 0x26aa, "○" }, { 0x26ab, "●" }, { 0x2731, "∗" },
	{ 0x2733, "∗" }, { 0x2794, "→" }, { 0x2796, "-" }, { 0x27a1, "→" }, { 0x27f5, "←" },
	{ 0x27f6, "→" }, { 0x2981, "•" }, { 0x2982, ":" }, { 0x2b05, "←" }, { 0x2b06, "↑" },
	{ 0x2b07, "↓" }, { 0x2b1b, "⏹" }, { 0x2b24, "●" }, { 0x2e17, "-" }, { 0x2e1a, "-" },
	{ 0x2e3a, "-" }, { 0x2e3b, "-" }, { 0x2e40, "-" }, { 0x2e5d, "-" }, { 0x3000, " " },
	{ 0x3001, "," }, { 0x3002, "." }, { 0x301c, "-" }, { 0x3030, "-" }, { 0x30a0, "-" },
	{ 0x30fb, "·" }, { 0xa4fd, ":" }, { 0xa789, ":" }, { 0xfb01, "fi" }, { 0xfb02, "fl" },
	{ 0xfdfc, "¤" }, { 0xfe13, ":" }, { 0xfe30, ":" }, { 0xfe31, "-" }, { 0xfe32, "-" },
	{ 0xfe50, "," }, { 0xfe52, "." }, { 0xfe55, ":" }, { 0xfe58, "-" }, { 0xfe61, "∗" },
	{ 0xfe63, "-" }, { 0xfe69, "$" }, { 0xff61, "." }, { 0xff64, "," }, { 0xff65, "·" },
	{ 0xffe0, "¢" }, { 0xffe1, "£" }, { 0xffe5, "¥" }, { 0xffe6, "₩" }, { 0x10781, ":" },
	{ 0x10ead, "-" }, { 0x1f3b5, "♪" }, { 0x1f3b6, "♫" }, { 0x1f534, "●" },
	{ 0x1f53c, "▲" }, { 0x1f53d, "▼" },
};

/*
 * The signs that every matrix font draws, in the order of their codes, and the
 * ASCII that digits show for them. None of that may look like a figure on seven
 * segments, where the kernel's "Y" is a 4 and its "S" is a 5.
 */
static const struct {
	u16 c;
	char text[CH45X_MAX_FOLD + 1];
} ch45x_signs[CH45X_NR_SIGNS] = {
	{ 0x00a2, "c" }, { 0x00a3, "L" }, { 0x00a4, "x" }, { 0x00a5, "y" }, { 0x00b1, "+-" },
	{ 0x00b7, "-" }, { 0x03a9, "r" }, { 0x058f, "d" }, { 0x09f3, "t" }, { 0x0e3f, "b" },
	{ 0x2022, "o" }, { 0x2030, "%o" }, { 0x20a6, "N" }, { 0x20a8, "r" }, { 0x20a9, "W" },
	{ 0x20aa, "n" }, { 0x20ab, "d" }, { 0x20ac, "E" }, { 0x20ad, "K" }, { 0x20ae, "T" },
	{ 0x20b1, "P" }, { 0x20b4, "h" }, { 0x20b8, "T" }, { 0x20b9, "r" }, { 0x20ba, "t" },
	{ 0x20bc, "m" }, { 0x20bd, "P" }, { 0x20be, "L" }, { 0x2190, "<" }, { 0x2191, "^" },
	{ 0x2192, ">" }, { 0x2193, "v" }, { 0x2194, "<>" }, { 0x2196, "\\" }, { 0x2197, "/" },
	{ 0x2198, "\\" }, { 0x2199, "/" }, { 0x23cf, "^" }, { 0x23e9, ">>" }, { 0x23ea, "<<" },
	{ 0x23ed, ">|" }, { 0x23ee, "|<" }, { 0x23ef, ">\"" }, { 0x23f8, "\"" }, { 0x23f9, "[]" },
	{ 0x25b2, "^" }, { 0x25b6, ">" }, { 0x25bc, "v" }, { 0x25c0, "<" }, { 0x25cb, "o" },
	{ 0x25cf, "o" }, { 0x266a, "d" }, { 0x266b, "dd" },
};

/* The glyph of a sign, or CH45X_GLYPH_NONE for any other character */
unsigned int ch45x_sign_glyph(u32 c)
{
	unsigned int i;

	for (i = 0; i < CH45X_NR_SIGNS && c >= ch45x_signs[i].c; i++)
		if (c == ch45x_signs[i].c)
			return CH45X_GLYPH_SIGN + i;

	return CH45X_GLYPH_NONE;
}

#define CH45X_ROW	64

/* The base letter of each Latin letter with a mark, or a blank */
static const char ch45x_latin[][CH45X_ROW + 1] = {
	"AAAAAA CEEEEIIII NOOOOO OUUUUY  aaaaaa ceeeeiiii nooooo ouuuuy y",
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi  JjKk LlLlLlL",
	"lLlNnNnNn   OoOoOo  RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz ",
	"bBBb   Cc DDd    FfG   IKkl  NnOOo  Pp     tTtTUu VYyZz         ",
	"             AaIiOoUuUuUuUuUu AaAa  GgGgKkOoOo  j   Gg  NnAa  Oo",
	"AaAaEeEeIiIiOoOoRrRrUuUuSsTt  HhNd  ZzAaEeOoOoOoOoYylntj  ACcLTs",
	"z  BU EeJj qRrYy",
};

static const char ch45x_more_latin[][CH45X_ROW + 1] = {
	"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFfGgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm",
	"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRrSsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv",
	"WwWwWwWwWwXxXxYyZzZzZzhtwyas    AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe",
	"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOoOoOoUuUuUuUuUuUuUuYyYyYyYy    Yy",
};

static char ch45x_base_letter(const char (*rows)[CH45X_ROW + 1], unsigned int index)
{
	char letter = rows[index / CH45X_ROW][index % CH45X_ROW];

	return letter == ' ' ? 0 : letter;
}

/* The zero of each script's decimal digits */
static const u32 ch45x_zeros[] = {
	0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66,
	0xde6, 0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80,
	0x1a90, 0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50,
	0xabf0, 0xff10, 0x104a0, 0x10d30, 0x11066, 0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450,
	0x114d0, 0x11650, 0x116c0, 0x11730, 0x118e0, 0x11950, 0x11c50, 0x11d50, 0x11da0, 0x16a60,
	0x16ac0, 0x16b50, 0x1d7ce, 0x1d7d8, 0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e950,
	0x1fbf0,
};

/* Combining and zero-width characters: the first of a run, then three hex digits for the rest */
static const u32 ch45x_widthless[] = {
	0x000ad000, 0x0030006f, 0x00483006, 0x0059102c, 0x005bf000, 0x005c1001, 0x005c4001,
	0x005c7000, 0x00600005, 0x0061000a, 0x0061c000, 0x0064b014, 0x00670000, 0x006d6007,
	0x006df005, 0x006e7001, 0x006ea003, 0x0070f000, 0x00711000, 0x0073001a, 0x007a600a,
	0x007eb008, 0x007fd000, 0x00816003, 0x0081b008, 0x00825002, 0x00829004, 0x00859002,
	0x0089000f, 0x008ca038, 0x0093a000, 0x0093c000, 0x00941007, 0x0094d000, 0x00951006,
	0x00962001, 0x00981000, 0x009bc000, 0x009c1003, 0x009cd000, 0x009e2001, 0x009fe004,
	0x00a3c000, 0x00a41010, 0x00a70001, 0x00a75000, 0x00a81001, 0x00abc000, 0x00ac1007,
	0x00acd000, 0x00ae2001, 0x00afa007, 0x00b3c000, 0x00b3f000, 0x00b41003, 0x00b4d009,
	0x00b62001, 0x00b82000, 0x00bc0000, 0x00bcd000, 0x00c00000, 0x00c04000, 0x00c3c000,
	0x00c3e002, 0x00c46010, 0x00c62001, 0x00c81000, 0x00cbc000, 0x00cbf000, 0x00cc6000,
	0x00ccc001, 0x00ce2001, 0x00d00001, 0x00d3b001, 0x00d41003, 0x00d4d000, 0x00d62001,
	0x00d81000, 0x00dca000, 0x00dd2004, 0x00e31000, 0x00e34006, 0x00e47007, 0x00eb1000,
	0x00eb4008, 0x00ec8005, 0x00f18001, 0x00f35000, 0x00f37000, 0x00f39000, 0x00f7100d,
	0x00f80004, 0x00f86001, 0x00f8d02f, 0x00fc6000, 0x0102d003, 0x01032005, 0x01039001,
	0x0103d001, 0x01058001, 0x0105e002, 0x01071003, 0x01082000, 0x01085001, 0x0108d000,
	0x0109d000, 0x0135d002, 0x01712002, 0x01732001, 0x01752001, 0x01772001, 0x017b4001,
	0x017b7006, 0x017c6000, 0x017c900a, 0x017dd000, 0x0180b004, 0x01885001, 0x018a9000,
	0x01920002, 0x01927001, 0x01932000, 0x01939002, 0x01a17001, 0x01a1b000, 0x01a56000,
	0x01a58008, 0x01a62000, 0x01a65007, 0x01a7300c, 0x01ab0053, 0x01b34000, 0x01b36004,
	0x01b3c000, 0x01b42000, 0x01b6b008, 0x01b80001, 0x01ba2003, 0x01ba8001, 0x01bab002,
	0x01be6000, 0x01be8001, 0x01bed000, 0x01bef002, 0x01c2c007, 0x01c36001, 0x01cd0002,
	0x01cd400c, 0x01ce2006, 0x01ced000, 0x01cf4000, 0x01cf8001, 0x01dc003f, 0x0200b004,
	0x0202a004, 0x0206000f, 0x020d0020, 0x02cef002, 0x02d7f000, 0x02de001f, 0x0302a003,
	0x03099001, 0x0a66f003, 0x0a674009, 0x0a69e001, 0x0a6f0001, 0x0a802000, 0x0a806000,
	0x0a80b000, 0x0a825001, 0x0a82c000, 0x0a8c4001, 0x0a8e0011, 0x0a8ff000, 0x0a926007,
	0x0a94700a, 0x0a980002, 0x0a9b3000, 0x0a9b6003, 0x0a9bc001, 0x0a9e5000, 0x0aa29005,
	0x0aa31001, 0x0aa35001, 0x0aa43000, 0x0aa4c000, 0x0aa7c000, 0x0aab0000, 0x0aab2002,
	0x0aab7001, 0x0aabe001, 0x0aac1000, 0x0aaec001, 0x0aaf6000, 0x0abe5000, 0x0abe8000,
	0x0abed000, 0x0fb1e000, 0x0fe0000f, 0x0fe2000f, 0x0feff000, 0x0fff9002, 0x101fd000,
	0x102e0000, 0x10376004, 0x10a0100e, 0x10a38007, 0x10ae5001, 0x10d24003, 0x10eab001,
	0x10f4600a, 0x10f82003, 0x11001000, 0x1103800e, 0x11070000, 0x11073001, 0x1107f002,
	0x110b3003, 0x110b9001, 0x110bd000, 0x110c200b, 0x11100002, 0x11127004, 0x1112d007,
	0x11173000, 0x11180001, 0x111b6008, 0x111c9003, 0x111cf000, 0x1122f002, 0x11234000,
	0x11236001, 0x1123e000, 0x112df000, 0x112e3007, 0x11300001, 0x1133b001, 0x11340000,
	0x1136600e, 0x11438007, 0x11442002, 0x11446000, 0x1145e000, 0x114b3005, 0x114ba000,
	0x114bf001, 0x114c2001, 0x115b2003, 0x115bc001, 0x115bf001, 0x115dc001, 0x11633007,
	0x1163d000, 0x1163f001, 0x116ab000, 0x116ad000, 0x116b0005, 0x116b7000, 0x1171d002,
	0x11722003, 0x11727004, 0x1182f008, 0x11839001, 0x1193b001, 0x1193e000, 0x11943000,
	0x119d4007, 0x119e0000, 0x11a01009, 0x11a33005, 0x11a3b003, 0x11a47000, 0x11a51005,
	0x11a59002, 0x11a8a00c, 0x11a98001, 0x11c3000d, 0x11c3f000, 0x11c92015, 0x11caa006,
	0x11cb2001, 0x11cb5001, 0x11d31014, 0x11d47000, 0x11d90001, 0x11d95000, 0x11d97000,
	0x11ef3001, 0x13430008, 0x16af0004, 0x16b30006, 0x16f4f000, 0x16f8f003, 0x16fe4000,
	0x1bc9d001, 0x1bca0003, 0x1cf00046, 0x1d167002, 0x1d17300f, 0x1d185006, 0x1d1aa003,
	0x1d242002, 0x1da00036, 0x1da3b031, 0x1da75000, 0x1da84000, 0x1da9b014, 0x1e00002a,
	0x1e130006, 0x1e2ae000, 0x1e2ec003, 0x1e8d0006, 0x1e944006, 0x1f3fb004, 0xe00011ee,
};

static bool ch45x_is_widthless(u32 c)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(ch45x_widthless) && c >= ch45x_widthless[i] >> 12; i++)
		if (c - (ch45x_widthless[i] >> 12) <= (ch45x_widthless[i] & 0xfff))
			return true;

	return false;
}

/* One ASCII character, or a NUL */
static char ch45x_fold_one(u32 c)
{
	unsigned int i;

	switch (c) {
	case '\t':
	case 0x2000 ... 0x200a:
		return ' ';
	case 0x2010 ... 0x2015:
		return '-';
	case 0x2074 ... 0x2079:	/* superscripts */
	case 0x2080 ... 0x2089:	/* subscripts */
		return '0' + c % 16;
	case 0xff01 ... 0xff5e:	/* full-width forms */
		return '!' + c - 0xff01;
	case CH45X_LATIN ... CH45X_LATIN + ARRAY_SIZE(ch45x_latin) * CH45X_ROW - 1:
		return ch45x_base_letter(ch45x_latin, c - CH45X_LATIN);
	case CH45X_MORE_LATIN ... CH45X_MORE_LATIN + ARRAY_SIZE(ch45x_more_latin) * CH45X_ROW - 1:
		return ch45x_base_letter(ch45x_more_latin, c - CH45X_MORE_LATIN);
	}

	for (i = 0; i < ARRAY_SIZE(ch45x_zeros); i++)
		if (c - ch45x_zeros[i] < 10)
			return '0' + c - ch45x_zeros[i];

	return 0;
}

/**
 * ch45x_fold() - spell a character with plainer ones
 * @c: the character
 * @text: where to put them, as a string of UTF-8; it is empty for one that takes no position
 *
 * Return: whether there is such a spelling.
 */
bool ch45x_fold(u32 c, char text[CH45X_MAX_FOLD + 1])
{
	unsigned int i, glyph = ch45x_sign_glyph(c);

	if (glyph != CH45X_GLYPH_NONE) {
		memcpy(text, ch45x_signs[glyph - CH45X_GLYPH_SIGN].text, CH45X_MAX_FOLD + 1);
		return true;
	}

	for (i = 0; i < ARRAY_SIZE(ch45x_folds) && c >= ch45x_folds[i].c; i++) {
		if (c == ch45x_folds[i].c) {
			memcpy(text, ch45x_folds[i].text, sizeof(ch45x_folds[i].text));
			return true;
		}
	}

	/* The rest of Unicode's block of currency symbols get the sign for any currency. */
	if (c >= 0x20a0 && c <= 0x20c0) {
		memcpy(text, "¤", sizeof("¤"));
		return true;
	}

	text[0] = ch45x_fold_one(c);
	text[1] = '\0';

	return text[0] || ch45x_is_widthless(c);
}
