/* SPDX-License-Identifier: GPL-2.0-only */
/* Save what a display shows, and show it again. */
#ifndef CONTENT_H
#define CONTENT_H

#include "../panel/display.h"

enum content_kind {
	CONTENT_TEXT,		/* from the "message" file; an empty text is a blank display */
	CONTENT_PATTERNS,	/* from the "segments" file of digits */
	CONTENT_PICTURE,	/* from the framebuffer of a matrix */
};

/* What a display shows: the first @len of @bytes, which may contain NULs */
struct content {
	enum content_kind kind;
	unsigned int len;
	char bytes[VALUE_SIZE];
};

void content_read(struct content *content, const struct panel *panel);
bool same_content(const struct content *a, const struct content *b);
bool content_show(const struct content *content, const struct panel *panel);

#endif
