/* SPDX-License-Identifier: GPL-2.0-only */
/* Read and write the pixels of a dot matrix, through its file /dev/fbN. */
#ifndef FRAMEBUFFER_H
#define FRAMEBUFFER_H

#include "../panel/panel.h"

/* The largest matrix has 16 modules, of 8 by 8 pixels. */
#define MAX_PICTURE	(MAX_CHIPS * 8)

/**
 * struct framebuffer - the open framebuffer of a matrix
 * @path: its file
 * @fd: the descriptor of that file
 * @width: pixels across
 * @height: pixels down
 * @pitch: bytes in a row. The leftmost pixel is the lowest bit of the first byte, and 1 is lit.
 * @size: bytes in a whole picture, at most MAX_PICTURE
 */
struct framebuffer {
	char path[PATH_MAX];
	int fd;
	int width;
	int height;
	int pitch;
	int size;
};

int framebuffer_open(struct framebuffer *fb, const struct panel *panel);
int framebuffer_write(const struct framebuffer *fb, const void *pixels);
void framebuffer_wipe(const struct panel *panel);

#endif
