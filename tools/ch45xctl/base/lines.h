/* SPDX-License-Identifier: GPL-2.0-only */
/* Split a stream of bytes into lines, whatever its encoding and line endings. */
#ifndef LINES_H
#define LINES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_LINE	2048

/**
 * struct lines - the state of one stream that is being split, and its current line
 * @text: the line, without its ending, and with a NUL after it
 * @len: the number of bytes in @text
 * @number: the line's number, from 1
 * @fault: why the line is unusable, worded to follow "line 3"; or NULL
 * @unit_size: bytes in a code unit: 1, 2 (UTF-16) or 4 (UTF-32); 0 while that is unknown
 * @big_endian: the byte order of a code unit
 * @pending: bytes that have arrived but have not been decoded yet
 * @nr_pending: the number of bytes in @pending
 * @high_surrogate: the first half of a UTF-16 pair whose second half is due, or 0
 * @after_cr: the last code unit was a CR, so an LF now belongs to the same line ending
 * @complete: the line has been handed over, so the next byte starts a new one
 * @nr_skipped: the code units that have been dropped since a line's fault; 0 once that line ends
 *
 * Start with all members zero. The first four are valid from when lines_feed() or lines_finish()
 * returns true until the next call of either.
 */
struct lines {
	char text[MAX_LINE + 1];
	size_t len;
	unsigned long number;
	const char *fault;

	int unit_size;
	bool big_endian;
	unsigned char pending[4];
	int nr_pending;
	uint32_t high_surrogate;
	bool after_cr;
	bool complete;
	size_t nr_skipped;
};

bool lines_feed(struct lines *lines, unsigned char byte);
bool lines_finish(struct lines *lines);

#endif
