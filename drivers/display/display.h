/* SPDX-License-Identifier: GPL-2.0-only */
/* A line display: a row of digits, or a dot matrix, that shows a message. */
#ifndef CH45X_DISPLAY_H
#define CH45X_DISPLAY_H

#include <linux/leds.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "font.h"
#include "lights.h"
#include "text.h"

struct ch45x_display;

/**
 * struct ch45x_renderer - what differs between digits and a matrix
 * @overflows: whether the cells are too many to show at once
 * @step: scroll by one position or one pixel
 * @render: draw the cells in view as patterns or tiles
 * @paint: light the patterns or tiles in the wanted state, or blank them
 * @patch: optional: render and paint one cell, whose glyph alone has changed
 */
struct ch45x_renderer {
	bool (*overflows)(const struct ch45x_display *display);
	void (*step)(struct ch45x_display *display);
	void (*render)(struct ch45x_display *display);
	void (*paint)(struct ch45x_display *display);
	void (*patch)(struct ch45x_display *display, unsigned int index);
};

/**
 * struct ch45x_digit - one position
 * @pattern: its lit segments, in font order, and its dot
 * @painted: those that are lit in the wanted state
 * @colon: the colon after it is lit
 */
struct ch45x_digit {
	u32 pattern;
	u32 painted;
	bool colon;
};

/**
 * struct ch45x_display - the panel's lock protects all that changes
 * @ch: the panel
 * @renderer: for its kind of display
 * @led: its class device
 * @id: the N of linedisp.N
 * @visible: the brightness is above 0, or the scan is stopped anyway
 * @scroll: takes the next step
 * @step_ms: between steps; 0 is never
 * @due: when the next step is, in jiffies
 * @scrolls: the message overflows
 * @raw: the patterns or tiles were given by the user, and there is no message
 * @first: the leftmost cell in view
 * @skip: the columns of that cell that have left a matrix
 * @message: the message, as written
 * @len: bytes in it
 * @cells: the message, laid out; one allocation with @message
 * @nr_cells: cells in it
 * @blink: the positions that blink
 * @digits: each position
 * @font: for digits
 * @tiles: a matrix, in squares of 8 by 8 with a row in each byte and the lowest bit leftmost
 */
struct ch45x_display {
	struct ch45x *ch;
	const struct ch45x_renderer *renderer;
	struct led_classdev led;
	int id;
	bool visible;

	struct delayed_work scroll;
	unsigned int step_ms;
	unsigned long due;
	bool scrolls;
	bool raw;
	unsigned int first;
	unsigned int skip;

	char *message;
	unsigned int len;
	struct ch45x_cell *cells;
	unsigned int nr_cells;

	DECLARE_BITMAP(blink, CH45X_MAX_DIGITS);
	struct ch45x_digit *digits;
	union {
		union ch45x_segment_font font;
		u64 tiles[CH45X_MAX_CHIPS];
	};
};

/* All of these need the lock, but for the last two. */

/* digits.c */
extern const struct ch45x_renderer ch45x_digits;
void ch45x_digits_want_blink(struct ch45x_display *display);

/* matrix.c */
extern const struct ch45x_renderer ch45x_matrix;
unsigned int ch45x_matrix_pitch(const struct ch45x_matrix_wiring *matrix);
unsigned int ch45x_matrix_chars(const struct ch45x_matrix_wiring *matrix);
void ch45x_matrix_load(struct ch45x_display *display, const u8 *pixels);

/* message.c */
bool ch45x_message_patch(struct ch45x_display *display, const struct ch45x_text *text);
int ch45x_message_replace(struct ch45x_display *display, const struct ch45x_text *text);
void ch45x_message_drop(struct ch45x_display *display);

/* display.c */
int ch45x_display_redraw(struct ch45x_display *display);
int ch45x_display_set_message(struct ch45x_display *display, const char *buf, size_t count);
void ch45x_display_set_raw(struct ch45x_display *display);
void ch45x_display_schedule(struct ch45x_display *display);
void ch45x_display_scroll(struct work_struct *work);

/* sysfs.c */
extern const struct attribute_group *ch45x_display_groups[];

/* framebuffer.c */
int ch45x_framebuffer_probe(struct ch45x_display *display);

#endif
