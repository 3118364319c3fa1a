/* SPDX-License-Identifier: GPL-2.0-only */
/* A line display: a row of digits, or a dot matrix, that shows a message. */
#ifndef CH45X_DISPLAY_H
#define CH45X_DISPLAY_H

#include <linux/hrtimer.h>
#include <linux/leds.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "../leds/leds.h"
#include "../text/text.h"

struct fb_info;
struct kernfs_node;

/**
 * struct ch45x_renderer - what differs between digits and a matrix
 * @arrange: find where the cells stand, or that they scroll
 * @steps: how many it takes for the cell at an index, or a position of the gap, to leave
 * @render: draw the cells in view as patterns or tiles
 * @paint: light the patterns or tiles in the wanted state, or blank them
 * @blinks: whether anything is lit at a position that blinks
 * @want_blink: have the chips blink those positions
 */
struct ch45x_renderer {
	void (*arrange)(struct ch45x_display *display);
	unsigned int (*steps)(const struct ch45x_display *display, unsigned int index);
	void (*render)(struct ch45x_display *display);
	void (*paint)(struct ch45x_display *display);
	bool (*blinks)(const struct ch45x_display *display);
	void (*want_blink)(struct ch45x_display *display);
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
 * struct ch45x_blink - blinking
 * @positions: those that blink
 * @fast: at the fast rate
 * @by_driver: there are some, and the chip cannot do it
 * @off: so they are drawn blank just now
 * @since: when they were first on
 */
struct ch45x_blink {
	DECLARE_BITMAP(positions, CH45X_MAX_DIGITS);
	bool fast;
	bool by_driver;
	bool off;
	ktime_t since;
};

/**
 * struct ch45x_cut_line - the start of a line of "glyphs" in which a write ended
 * @offset: where in the file the rest would come; 0 if no line was cut
 * @text: the start, as a string
 */
struct ch45x_cut_line {
	loff_t offset;
	char text[64];
};

/**
 * struct ch45x_display - the panel's lock protects all that changes
 * @ch: the panel
 * @renderer: for its kind of display
 * @led: its class device
 * @framebuffer: that of a matrix, or NULL; it outlasts the files of @led
 * @id: the N of linedisp.N
 * @bright: the brightness is above 0
 * @visible: that, or the scan is stopped anyway
 * @style: how text is shown
 * @can: what can be drawn
 * @cut_line: of the last write to "glyphs"
 * @timer: runs out at the next step or blink
 * @tick: makes that
 * @due: when the next step is
 * @blink: blinking
 * @scrolls: the message overflows
 * @raw: the patterns or tiles were given by the user, and there is no message
 * @indent: blank positions, or columns, before a message that fits
 * @first: the leftmost cell in view; those past the last are the gap
 * @skip: the columns of that cell that have left a matrix
 * @passes: how often the whole message has scrolled by
 * @passes_file: wakes those who wait for that; NULL until the file exists
 * @message: the message, as written
 * @len: bytes in it
 * @cells: the message, laid out; one allocation with @message
 * @nr_cells: cells in it
 * @digits: each position
 * @font: for digits
 * @tiles: a matrix, in squares of 8 by 8 with a row in each byte and the lowest bit leftmost
 */
struct ch45x_display {
	struct ch45x *ch;
	const struct ch45x_renderer *renderer;
	struct led_classdev led;
	struct fb_info *framebuffer;
	int id;
	bool bright;
	bool visible;
	struct ch45x_style style;
	struct ch45x_glyph_set glyphs;
	struct ch45x_cut_line cut_line;

	struct hrtimer timer;
	struct work_struct tick;
	ktime_t due;
	struct ch45x_blink blink;

	bool scrolls;
	bool raw;
	unsigned int indent;
	unsigned int first;
	unsigned int skip;
	unsigned int passes;
	struct kernfs_node *passes_file;

	char *message;
	unsigned int len;
	struct ch45x_cell *cells;
	unsigned int nr_cells;

	struct ch45x_digit *digits;
	union {
		union ch45x_segment_font font;
		u64 tiles[CH45X_MAX_CHIPS];
	};
};

static inline bool ch45x_display_moves(const struct ch45x_display *display)
{
	return display->scrolls && display->style.step_ms;
}

/* Those of the first five files need the lock, unless they say otherwise. */

/* digits.c */
extern const struct ch45x_renderer ch45x_digits;

/* matrix.c */
extern const struct ch45x_renderer ch45x_matrix;
unsigned int ch45x_matrix_pitch(const struct ch45x_matrix_wiring *matrix);
unsigned int ch45x_matrix_chars(const struct ch45x_display *display);
void ch45x_matrix_load(struct ch45x_display *display, const u8 *pixels);

/* message.c */
bool ch45x_message_equals(const struct ch45x_display *display, const struct ch45x_text *text);
struct ch45x_cell *ch45x_message_alloc(const struct ch45x_text *text);
void ch45x_message_replace(struct ch45x_display *display, const struct ch45x_text *text,
			   struct ch45x_cell *cells);
void ch45x_message_arrange(struct ch45x_display *display);
void ch45x_message_step(struct ch45x_display *display);
void ch45x_message_drop(struct ch45x_display *display);

/* timing.c */
void ch45x_timing_restart(struct ch45x_display *display);
void ch45x_timing_set_step(struct ch45x_display *display, u32 step_ms);
void ch45x_timing_arm(struct ch45x_display *display);
void ch45x_timing_advance(struct ch45x_display *display);

/* display.c */
int ch45x_display_redraw(struct ch45x_display *display);
int ch45x_display_restyle(struct ch45x_display *display);
int ch45x_display_set_message(struct ch45x_display *display, const char *buf, size_t count);
int ch45x_display_set_blink(struct ch45x_display *display);
void ch45x_display_set_raw(struct ch45x_display *display);

/* sysfs-*.c */
extern const struct attribute_group ch45x_text_group;
extern const struct attribute_group ch45x_shapes_group;
extern const struct attribute_group ch45x_glyphs_group;
extern const struct attribute_group ch45x_blink_group;

/* framebuffer.c; these must not have the lock */
void ch45x_framebuffer_flush(struct fb_info *info);
int ch45x_framebuffer_probe(struct ch45x_display *display);

#endif
