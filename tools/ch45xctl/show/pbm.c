// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a stream of pictures in the PBM format, and cut each to the size of a dot matrix.
 *
 * A picture has a header of "P1" or "P4", its width and its height, with white space between them.
 * A comment runs from "#" to the end of its line. The rows follow from the top, and 1 is black. In
 * a "plain" picture, P1, each pixel is the character 0 or 1. In a "raw" one, P4, each is a bit,
 * with the leftmost in the highest bit, and each row begins on a byte.
 *
 * Nothing here asks for a byte beyond a picture's last, so a picture from a pipe shows at once.
 */

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "../base/report.h"
#include "pbm.h"

/* The longest run of white space and comments, in characters */
#define MAX_FILLER	65536
/* Some DOS and Windows programs end a text file with this byte. */
#define CTRL_Z		0x1a

/* Record why the picture is refused, unless a reason is known already, and return false. */
PRINTF(2, 3) static bool refuse_picture(struct pbm_reader *reader, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!*reader->fault)
		vsnprintf(reader->fault, sizeof(reader->fault), format, args);
	va_end(args);

	return false;
}

/* Refuse the picture because the input has ended, or cannot be read. */
static bool refuse_short_picture(struct pbm_reader *reader)
{
	if (ferror(reader->file))
		return refuse_picture(reader, "cannot be read: %s", strerror(errno));

	return refuse_picture(reader, "is cut short");
}

/* Return the next character of a header or a plain picture, or EOF. */
static int next_char(struct pbm_reader *reader)
{
	int c = getc(reader->file);

	/* In UTF-16, or little-endian UTF-32, zero bytes stand between the ASCII characters. */
	for (int i = 0; reader->unicode && !c && i < 3; i++)
		c = getc(reader->file);

	if (reader->after_cr && c == '\n')
		reader->crlf = true;
	reader->after_cr = c == '\r';

	return c;
}

/*
 * Starting with the character @c, read past comments, and unless @stop_at_space also past white
 * space. Return the character that is then reached. Return EOF at the end of the input, or after
 * MAX_FILLER.
 */
static int skip_filler(struct pbm_reader *reader, int c, bool stop_at_space)
{
	bool in_comment = false;

	for (int count = 0; count < MAX_FILLER; count++, c = next_char(reader)) {
		if (c == '#')
			in_comment = true;
		if (c == '\n' || c == '\r')
			in_comment = false;

		if (c == EOF || (!in_comment && (stop_at_space || !isspace(c))))
			return c;
	}
	refuse_picture(reader, "has %d characters of blanks and comments in a row", MAX_FILLER);

	return EOF;
}

/* Return the next character that is not white space or in a comment, or EOF. */
static int next_token_char(struct pbm_reader *reader)
{
	return skip_filler(reader, next_char(reader), false);
}

/* Return the first character of a picture, past any byte-order mark, or EOF if there is none. */
static int first_char(struct pbm_reader *reader)
{
	int c = next_token_char(reader), second;

	if (c == CTRL_Z)
		c = next_token_char(reader);
	if (c != 0xef && c != 0xfe && c != 0xff)
		return c;

	second = getc(reader->file);
	if (c == 0xef && second == 0xbb && getc(reader->file) == 0xbf)
		return next_token_char(reader);
	if ((c == 0xff && second == 0xfe) || (c == 0xfe && second == 0xff)) {
		reader->unicode = true;
		return next_token_char(reader);
	}

	ungetc(second, reader->file);

	return c;
}

/* Refuse a picture that begins with the bytes @first and @second, and name its format if we can. */
static bool refuse_format(struct pbm_reader *reader, int first, int second)
{
	static const struct {
		unsigned char start[3];
		const char *name;
	} formats[] = {
		{ "\x89P", "PNG" }, { "\xff\xd8", "JPEG" }, { "GI", "GIF" }, { "BM", "BMP" },
		{ "P2", "PGM" }, { "P5", "PGM" }, { "P3", "PPM" }, { "P6", "PPM" }, { "P7", "PAM" },
	};

	for (int i = 0; i < COUNT(formats); i++)
		if (first == formats[i].start[0] && second == formats[i].start[1])
			return refuse_picture(reader, "is %s, not PBM", formats[i].name);

	return refuse_picture(reader, "is not PBM");
}

/* Read the width or the height into @side, and the one white space after it. */
static bool read_side(struct pbm_reader *reader, int *side)
{
	int c = next_token_char(reader);

	/* Limit the number of digits too, because leading zeros never reach the other limit. */
	*side = 0;
	for (int count = 0; isdigit(c); count++, c = next_char(reader)) {
		*side = 10 * *side + (c - '0');
		if (*side > MAX_PBM_SIDE || count == MAX_FILLER)
			return refuse_picture(reader, "is past the limit of %d by %d pixels",
					      MAX_PBM_SIDE, MAX_PBM_SIDE);
	}

	c = skip_filler(reader, c, true);
	if (c == EOF)
		return refuse_short_picture(reader);
	if (!*side || !isspace(c))
		return refuse_picture(reader, "does not give its width and height");

	return true;
}

/* Read the pixel in column @x, and return 1 for black, 0 for white, or -1 if it is refused. */
static int read_pixel(struct pbm_reader *reader, bool raw, int x, int *byte)
{
	if (!raw)
		*byte = next_token_char(reader);
	else if (x % 8 == 0)
		*byte = getc_unlocked(reader->file);

	if (*byte == EOF) {
		refuse_short_picture(reader);
		return -1;
	}
	if (raw)
		return *byte >> (7 - x % 8) & 1;
	if (*byte == '0' || *byte == '1')
		return *byte - '0';

	refuse_picture(reader, "is cut short, or has a pixel that is not 0 or 1");

	return -1;
}

/*
 * Read the rows of a picture of @width by @height. Set the bit in @pixels for each white pixel that
 * is on the matrix, or with reader->invert for each black one.
 */
static bool read_rows(struct pbm_reader *reader, bool raw, int width, int height,
		      unsigned char *pixels)
{
	int pitch = (reader->width + 7) / 8, byte = 0;

	memset(pixels, 0, pitch * reader->height);

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			int black = read_pixel(reader, raw, x, &byte);

			if (black < 0)
				return false;
			if (x < reader->width && y < reader->height && black == reader->invert)
				pixels[y * pitch + x / 8] |= 1 << x % 8;
		}
	}

	return true;
}

/**
 * pbm_read() - read the next picture
 * @reader: the stream
 * @pixels: gets the top left of the picture, at the matrix's size. Each row begins on a byte, with
 *	the leftmost pixel in the lowest bit, and 1 is lit. Outside the picture it is dark.
 *
 * Return: whether there was a whole picture. If not, reader->fault says why, or is empty at the end
 * of the stream.
 */
bool pbm_read(struct pbm_reader *reader, unsigned char *pixels)
{
	int first = first_char(reader), second, width, height;

	if (first == EOF)
		return ferror(reader->file) ? refuse_short_picture(reader) : false;

	reader->crlf = false;
	second = next_char(reader);
	if (toupper(first) != 'P' || (second != '1' && (second != '4' || reader->unicode)))
		return refuse_format(reader, first, second);
	if (!read_side(reader, &width) || !read_side(reader, &height))
		return false;

	/*
	 * One byte ends a raw picture's header. So an LF after a CR is pixel data,
	 * unless the header's earlier lines have ended in CR LF too.
	 */
	if (second == '4' && reader->after_cr && reader->crlf) {
		int c = getc(reader->file);

		if (c != '\n')
			ungetc(c, reader->file);
	}

	return read_rows(reader, second == '4', width, height, pixels);
}
