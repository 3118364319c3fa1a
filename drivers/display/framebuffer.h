/* SPDX-License-Identifier: GPL-2.0-only */
/* The framebuffer device of a dot matrix. */
#ifndef CH45X_FRAMEBUFFER_H
#define CH45X_FRAMEBUFFER_H

struct ch45x_display;

int ch45x_framebuffer_probe(struct ch45x_display *display);

#endif
