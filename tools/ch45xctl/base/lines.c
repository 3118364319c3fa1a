// SPDX-License-Identifier: GPL-2.0-only
/*
 * Split a stream of bytes into lines, whatever its encoding and line endings.
 *
 * UTF-16 and UTF-32 are converted to UTF-8. Any other bytes are left as they are, for the ch45x
 * driver to read as UTF-8 or Latin-1. A line is complete as soon as its CR or LF has arrived, so
 * nothing here waits for the byte after it. A faulty line is complete as soon as the fault is seen,
 * because its end may never come. The rest of that line is dropped.
 */

#include <string.h>

#include "lines.h"

#define BOM		"\xef\xbb\xbf"	/* the byte-order mark, in UTF-8 */
#define REPLACEMENT	0xfffd		/* the character that stands for an invalid one */

/* Add a byte to the line, or mark the line as faulty if the byte is NUL or does not fit. */
static void append(struct lines *lines, unsigned char byte)
{
	if (!byte)
		lines->fault = "holds a NUL byte, so it is not text";
	else if (lines->len == MAX_LINE)
		lines->fault = "is longer than 2048 bytes";
	else
		lines->text[lines->len++] = byte;

	/* Drop a byte-order mark at the start of any line, as files may have been concatenated. */
	if (lines->len == strlen(BOM) && !memcmp(lines->text, BOM, lines->len))
		lines->len = 0;
}

/* Add the code point @c to the line as UTF-8, or U+FFFD if @c is not a valid character. */
static void append_utf8(struct lines *lines, uint32_t c)
{
	static const unsigned char leads[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int tail;	/* how many bytes follow the first, with 6 bits in each */

	if (c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		c = REPLACEMENT;

	if (c < 0x80)
		tail = 0;
	else if (c < 0x800)
		tail = 1;
	else if (c < 0x10000)
		tail = 2;
	else
		tail = 3;

	append(lines, leads[tail] | c >> (6 * tail));
	for (int shift = 6 * (tail - 1); shift >= 0; shift -= 6)
		append(lines, 0x80 | (c >> shift & 0x3f));
}

static void end_line(struct lines *lines)
{
	lines->text[lines->len] = '\0';
	lines->number++;
	lines->complete = true;
}

/* Handle one code unit: end the line at CR, LF or CR LF, join UTF-16 pairs, append the rest. */
static void take_unit(struct lines *lines, uint32_t unit)
{
	uint32_t high = lines->high_surrogate;
	bool after_cr = lines->after_cr, ends_line = unit == '\n' || unit == '\r';

	lines->high_surrogate = 0;
	lines->after_cr = unit == '\r';

	if (high && unit >= 0xdc00 && unit <= 0xdfff)
		unit = 0x10000 + (high - 0xd800) * 0x400 + (unit - 0xdc00);
	else if (high)
		append_utf8(lines, REPLACEMENT);

	if (unit == '\n' && after_cr)
		return;

	if (lines->nr_skipped) {
		lines->nr_skipped = ends_line ? 0 : lines->nr_skipped + 1;
		return;
	}

	if (ends_line)
		end_line(lines);
	else if (lines->unit_size == 1)
		append(lines, unit);
	else if (lines->unit_size == 2 && unit >= 0xd800 && unit <= 0xdbff)
		lines->high_surrogate = unit;
	else
		append_utf8(lines, unit);

	if (lines->fault && !ends_line) {
		end_line(lines);
		lines->nr_skipped = 1;
	}
}

/* Decode every whole code unit among the pending bytes. */
static void take_pending(struct lines *lines)
{
	int size = lines->unit_size;

	while (lines->nr_pending >= size) {
		uint32_t unit = 0;

		for (int i = 0; i < size; i++)
			unit = unit << 8 | lines->pending[lines->big_endian ? i : size - 1 - i];

		lines->nr_pending -= size;
		memmove(lines->pending, lines->pending + size, lines->nr_pending);
		take_unit(lines, unit);
	}
}

/*
 * Guess the encoding from the first @count bytes of the stream: by a byte-order mark, or else by
 * the zero bytes in the first character. Return the size of a code unit, or 0 if more bytes are
 * needed. A line ending as the very first byte is taken as 8-bit text, so that an empty answer at
 * a terminal is not kept waiting.
 */
static int guess_unit_size(const unsigned char *first, int count)
{
	if (count == 1)
		return (first[0] == '\n' || first[0] == '\r') ? 1 : 0;

	/* The little-endian marks are FF FE for UTF-16, and FF FE 00 00 for UTF-32. */
	if (first[0] == 0xff && first[1] == 0xfe) {
		if (count < 4)
			return 0;
		if (!first[2] && !first[3])
			return 4;
		return 2;
	}
	if (first[0] == 0xfe && first[1] == 0xff)
		return 2;
	if (!first[0] && !first[1])
		return 4;
	if (!first[0] || !first[1])
		return 2;

	return 1;
}

/* If the last call completed a line, clear that line to make way for the next. */
static void start_line(struct lines *lines)
{
	if (!lines->complete)
		return;

	lines->len = 0;
	lines->fault = NULL;
	lines->complete = false;
}

/* Take the next byte of the stream. Return whether it completes a line. */
bool lines_feed(struct lines *lines, unsigned char byte)
{
	start_line(lines);
	lines->pending[lines->nr_pending++] = byte;

	if (!lines->unit_size) {
		lines->unit_size = guess_unit_size(lines->pending, lines->nr_pending);
		lines->big_endian = !lines->pending[0] ||
				    (lines->pending[0] == 0xfe && lines->pending[1] == 0xff);
	}
	if (lines->unit_size)
		take_pending(lines);

	return lines->complete;
}

/* Take the end of the stream. Return whether it completes a last line that had no line ending. */
bool lines_finish(struct lines *lines)
{
	start_line(lines);

	if (!lines->unit_size) {
		lines->unit_size = lines->nr_pending == 1 ? 1 : 2;
		take_pending(lines);
	}
	if ((lines->nr_pending || lines->high_surrogate) && !lines->nr_skipped)
		lines->fault = "ends in the middle of a UTF-16 or UTF-32 character";

	lines->nr_pending = 0;
	lines->high_surrogate = 0;
	if ((lines->len || lines->fault) && !lines->complete)
		end_line(lines);

	return lines->complete;
}
