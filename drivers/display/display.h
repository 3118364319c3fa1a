/* SPDX-License-Identifier: GPL-2.0-only */
/* A display is a row of digits, or a dot matrix, that shows a message. */
#ifndef CH45X_DISPLAY_H
#define CH45X_DISPLAY_H

#include <linux/leds.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "../draw/canvas.h"
#include "timing.h"

struct kernfs_node;

/**
 * struct ch45x_cut_line - the last line of a write to "glyphs", which the next write may continue
 * @offset: the offset in the file at which the rest of the line would come; 0 if there is none
 * @text: the line so far, as a string
 */
struct ch45x_cut_line {
	loff_t offset;
	char text[64];
};

/**
 * struct ch45x_display - a display; the panel's lock protects all that changes after probe
 * @canvas: what the display shows
 * @timing: when it next scrolls or blinks
 * @led: its class device, which has its brightness and its sysfs files
 * @mmap_work: the work that shows pixels stored into a mapped framebuffer, or NULL if there
 *	is no framebuffer; it outlasts the files of @led
 * @id: the display's number
 * @link: the name of its link under the chip's device, which has that number
 * @passes_file: the "scroll_passes" file, which programs can poll; NULL until it exists
 * @passes_notified: the number of passes that those programs were last woken for
 * @cut_line: the unfinished line of the last write to "glyphs"
 */
struct ch45x_display {
	struct ch45x_canvas canvas;
	struct ch45x_timing timing;
	struct led_classdev led;
	struct delayed_work *mmap_work;
	int id;
	char link[sizeof("linedisp.2147483647")];
	struct kernfs_node *passes_file;
	unsigned int passes_notified;
	struct ch45x_cut_line cut_line;
};

int ch45x_display_redraw(struct ch45x_display *display);
int ch45x_display_rearrange(struct ch45x_display *display);
int ch45x_display_update_blink(struct ch45x_display *display);
int ch45x_display_set_message(struct ch45x_display *display, const char *buf, size_t count);

#endif
