/* SPDX-License-Identifier: GPL-2.0-only */
/* Read a stream of pictures in the PBM format, and cut each to the size of a dot matrix. */
#ifndef PBM_H
#define PBM_H

#include <stdbool.h>
#include <stdio.h>

/* The most pixels that a picture may have, across or down */
#define MAX_PBM_SIDE	4096

/**
 * struct pbm_reader - a stream of pictures
 * @file: where the bytes come from
 * @width: how many pixels to keep of each row
 * @height: how many rows to keep
 * @invert: black pixels are lit, in place of white ones
 * @fault: why the last picture was refused, worded to follow "picture 3"; or empty
 * @unicode: the file has begun with the byte-order mark of UTF-16 or UTF-32
 * @crlf: a line of this picture's header has ended in CR LF
 * @after_cr: the last byte was a CR
 *
 * Set the first four, and leave the rest zero.
 */
struct pbm_reader {
	FILE *file;
	int width;
	int height;
	bool invert;
	char fault[80];

	bool unicode;
	bool crlf;
	bool after_cr;
};

bool pbm_read(struct pbm_reader *reader, unsigned char *pixels);

#endif
