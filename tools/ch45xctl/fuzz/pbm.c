// SPDX-License-Identifier: GPL-2.0-only
/*
 * A libFuzzer target for the reader of PBM pictures. tools/testing/tests/host/test_ctl_draw.py
 * builds and runs it.
 */

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

#include "../show/pbm.h"

/* A matrix whose rows end in the middle of a byte */
#define WIDTH	13
#define HEIGHT	5
#define PITCH	2

/* libFuzzer calls read_all() for each input, under the name that __asm__ gives it. */
int read_all(const uint8_t *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

int read_all(const uint8_t *data, size_t size)
{
	struct pbm_reader reader = { .width = WIDTH, .height = HEIGHT, .invert = size % 2 };
	/* On the heap and at its exact size, so that the sanitizer sees any write beyond it. */
	unsigned char *pixels = malloc(PITCH * HEIGHT);
	long before = 0;

	reader.file = size ? fmemopen((void *)data, size, "r") : NULL;
	while (reader.file && pbm_read(&reader, pixels)) {
		/* Each picture uses up some input, and lights nothing right of the matrix. */
		assert(!*reader.fault && ftell(reader.file) > before);
		before = ftell(reader.file);
		for (int y = 0; y < HEIGHT; y++)
			assert(!(pixels[y * PITCH + 1] >> WIDTH % 8));
	}

	if (reader.file)
		fclose(reader.file);
	free(pixels);

	return 0;
}
