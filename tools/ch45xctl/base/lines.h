/* SPDX-License-Identifier: GPL-2.0-only */
/* Split a stream of bytes into lines, whatever its encoding and line endings. */
#ifndef LINES_H
#define LINES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define MAX_LINE	2048

/* Set it to zeros. The first group is good from when a line is complete until the next byte. */
struct lines {
	char text[MAX_LINE + 1];
	size_t len;
	unsigned long number;
	const char *fault;	/* why it is not text, or NULL */

	int unit_size;		/* 1, 2 or 4; 0 until the first bytes have told */
	bool big_endian;
	unsigned char pending[4];
	int nr_pending;
	uint32_t high_surrogate;
	bool after_cr;
	bool complete;
};

bool lines_feed(struct lines *lines, unsigned char byte);
bool lines_finish(struct lines *lines);

#endif
