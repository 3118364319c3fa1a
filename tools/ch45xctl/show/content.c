// SPDX-License-Identifier: GPL-2.0-only
/* Save what a display shows, and show it again: a text, raw segment patterns, or a picture. */

#include <string.h>
#include <unistd.h>

#include "content.h"
#include "framebuffer.h"

/* Store the picture of a matrix in @content, if the user may read it and any pixel is lit. */
static void read_picture(struct content *content, const struct panel *panel)
{
	static const char dark[MAX_PICTURE];
	struct framebuffer fb;

	if (framebuffer_open(&fb, panel))
		return;

	if (read(fb.fd, content->bytes, fb.size) == fb.size &&
	    memcmp(content->bytes, dark, fb.size)) {
		content->kind = CONTENT_PICTURE;
		content->len = fb.size;
	}
	close(fb.fd);
}

/*
 * Fill in @content with what the display of @panel shows. Exit if that cannot be read.
 *
 * Patterns or a picture leave the message empty. Nothing tells a picture from an empty message that
 * was written after it, so that also gives the picture.
 */
void content_read(struct content *content, const struct panel *panel)
{
	content->kind = CONTENT_TEXT;
	content->len = display_read(panel, "message", content->bytes);
	if (content->len)
		return;

	if (panel_is_matrix(panel)) {
		read_picture(content, panel);
	} else if (display_has_patterns(panel)) {
		content->kind = CONTENT_PATTERNS;
		content->len = display_read(panel, "segments", content->bytes);
	}
}

bool same_content(const struct content *a, const struct content *b)
{
	return a->kind == b->kind && a->len == b->len && !memcmp(a->bytes, b->bytes, a->len);
}

static int show_picture(const struct content *content, const struct panel *panel)
{
	struct framebuffer fb;
	int ret = framebuffer_open(&fb, panel);

	if (ret)
		return ret;

	ret = framebuffer_write(&fb, content->bytes);
	close(fb.fd);

	return ret;
}

/* Show @content again, and return whether that worked. An error is reported, but does not exit. */
bool content_show(const struct content *content, const struct panel *panel)
{
	const char *file = content->kind == CONTENT_PATTERNS ? "segments" : "message";
	int ret;

	if (content->kind == CONTENT_PICTURE)
		ret = show_picture(content, panel);
	else if (content->kind == CONTENT_PATTERNS)
		ret = write_file(panel->display, file, content->bytes, content->len);
	else
		ret = display_try_show(panel, content->bytes, content->len);

	if (ret)
		complain_of_file(-ret, "put back", panel->display, file);

	return !ret;
}
