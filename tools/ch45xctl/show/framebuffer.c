// SPDX-License-Identifier: GPL-2.0-only
/* Read and write the pixels of a dot matrix, through its file /dev/fbN. */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "framebuffer.h"

/*
 * Open the framebuffer of @panel. Return 0 or a negative errno. fb->path is left empty if the panel
 * has no framebuffer, because it has digits or because the kernel offers none.
 */
int framebuffer_open(struct framebuffer *fb, const struct panel *panel)
{
	char dir[PATH_MAX], folder[PATH_MAX], size[32];

	*fb = (struct framebuffer){ .fd = -1 };
	if (!first_entry(folder, join(dir, panel->device, "graphics"), "fb"))
		return -ENOENT;

	join(fb->path, ROOT "/dev", base_name(folder));
	read_text(folder, "virtual_size", size, sizeof(size));
	if (sscanf(size, "%3d,%3d", &fb->width, &fb->height) != 2)
		return -ENODEV;

	fb->pitch = (fb->width + 7) / 8;
	fb->size = fb->pitch * fb->height;
	if (fb->width < 1 || fb->height < 1 || fb->size > MAX_PICTURE)
		return -EFBIG;

	fb->fd = open(fb->path, O_RDWR | O_CLOEXEC);

	return fb->fd < 0 ? -errno : 0;
}

/* Show a whole picture, and return when the chips have it. Return 0 or a negative errno. */
int framebuffer_write(const struct framebuffer *fb, const void *pixels)
{
	return pwrite(fb->fd, pixels, fb->size, 0) < 0 ? -errno : 0;
}

/* Make the picture in the framebuffer of @panel dark, if there is one that the user may write. */
void framebuffer_wipe(const struct panel *panel)
{
	static const char dark[MAX_PICTURE];
	struct framebuffer fb;

	if (framebuffer_open(&fb, panel))
		return;

	framebuffer_write(&fb, dark);
	close(fb.fd);
}
