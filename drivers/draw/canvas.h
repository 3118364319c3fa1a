/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A canvas is what a row of digits, or a dot matrix, shows at this moment.
 *
 * Drawing has three steps. A message is arranged: its cells get their places.
 * The cells in view are rendered into a picture of segments or pixels. That
 * picture is painted into the wanted state of the chips' registers. Nothing in
 * this folder uses the bus or a timer, and the panel's lock protects all of it.
 */
#ifndef CH45X_CANVAS_H
#define CH45X_CANVAS_H

#include <linux/slab.h>
#include <linux/types.h>

#include "../core/panel.h"
#include "../fonts/font.h"
#include "../text/text.h"

struct ch45x_canvas;

/**
 * struct ch45x_renderer - the operations that differ between digits and a matrix
 * @arrange: fit the message's cells to the display. Return the blank positions, or columns,
 *	before the first cell; or a negative number if the message has to scroll.
 * @steps: return how many steps of scrolling the cell at an index takes to leave the display.
 *	An index past the last cell is a position of the gap.
 * @render: draw the cells that are in view into the picture
 * @paint: put the picture into the wanted state of the chips
 * @blinks: return whether anything is lit at a position that blinks
 * @paint_blink: tell chips that can blink by themselves which lines to blink
 */
struct ch45x_renderer {
	int (*arrange)(struct ch45x_canvas *canvas);
	unsigned int (*steps)(const struct ch45x_canvas *canvas, unsigned int index);
	void (*render)(struct ch45x_canvas *canvas);
	void (*paint)(struct ch45x_canvas *canvas);
	bool (*blinks)(const struct ch45x_canvas *canvas);
	void (*paint_blink)(struct ch45x_canvas *canvas);
};

enum ch45x_content {
	CH45X_RAW,		/* no message: the user has written the segments or pixels */
	CH45X_TEXT_FITS,
	CH45X_TEXT_SCROLLS,	/* the message is too long for the display */
};

/**
 * struct ch45x_message - the text that is shown
 * @cells: the text, laid out; one allocation holds these and then @bytes
 * @nr_cells: the number of cells
 * @bytes: the text as it was written
 * @len: the number of bytes
 */
struct ch45x_message {
	struct ch45x_cell *cells;
	unsigned int nr_cells;
	char *bytes;
	unsigned int len;
};

/**
 * struct ch45x_view - the part of the message that is on the display
 * @indent: blank positions, or columns, before a message that fits
 * @first: the index of the leftmost cell. Indexes past the last cell are the gap that
 *	follows a scrolling message.
 * @skip: on a matrix, the columns of that cell that have scrolled out already
 * @passes: how often the whole message has scrolled by
 */
struct ch45x_view {
	unsigned int indent;
	unsigned int first;
	unsigned int skip;
	unsigned int passes;
};

/* Where the chips cannot blink by themselves, the driver draws and blanks positions in turn. */
enum ch45x_blink_phase {
	CH45X_BLINK_IDLE,	/* nothing blinks, or the chips do it */
	CH45X_BLINK_SHOWN,
	CH45X_BLINK_HIDDEN,
};

/**
 * struct ch45x_blink - what blinks
 * @positions: a bit for each character position that blinks
 * @fast: blink at the fast rate
 * @phase: how those positions are drawn just now
 */
struct ch45x_blink {
	DECLARE_BITMAP(positions, CH45X_MAX_DIGITS);
	bool fast;
	enum ch45x_blink_phase phase;
};

/**
 * struct ch45x_digit - the picture on one digit
 * @pattern: a bit for each lit segment, in the font's order, and then one for the dot
 * @painted: the pattern that was last put into the wanted state
 * @colon: the colon after the digit is lit
 */
struct ch45x_digit {
	u32 pattern;
	u32 painted;
	bool colon;
};

/**
 * struct ch45x_canvas - what a display shows
 * @ch: the panel
 * @renderer: the operations for digits, or those for a matrix
 * @content: whether there is a message, and whether it fits
 * @dark: the brightness is 0
 * @style: how text is aligned and scrolled, and in which font
 * @glyphs: the glyphs that can be drawn
 * @message: the text; empty if @content is CH45X_RAW
 * @view: how far it has scrolled
 * @blink: what blinks
 * @digits: on digits, the picture, from the left
 * @font: on digits, the font, which the user can edit
 * @pixels: on a matrix, the picture: rows of ch45x_matrix_pitch() bytes from the top,
 *	with the leftmost pixel in the lowest bit
 */
struct ch45x_canvas {
	struct ch45x *ch;
	const struct ch45x_renderer *renderer;
	enum ch45x_content content;
	bool dark;
	struct ch45x_style style;
	struct ch45x_glyph_set glyphs;
	struct ch45x_message message;
	struct ch45x_view view;
	struct ch45x_blink blink;

	struct ch45x_digit *digits;
	union {
		union ch45x_segment_font font;
		u8 pixels[CH45X_MAX_CHIPS * CH45X_DIGS];
	};
};

/* Return whether the message is scrolling: it is too long, and scrolling is not switched off. */
static inline bool ch45x_canvas_moves(const struct ch45x_canvas *canvas)
{
	return canvas->content == CH45X_TEXT_SCROLLS && canvas->style.step_ms;
}

/*
 * Return whether the picture must be painted blank. Brightness 0 usually stops
 * the chips' scan, but the scan has to go on if single LEDs are to stay lit.
 */
static inline bool ch45x_canvas_is_blanked(const struct ch45x_canvas *canvas)
{
	return canvas->dark && ch45x_leds_outlast_display(&canvas->ch->wiring);
}

/* Allocate room for the cells of @text, and for its bytes after them. This needs no lock. */
static inline struct ch45x_cell *ch45x_message_alloc(const struct ch45x_text *text)
{
	return kmalloc(ch45x_max_cells(text) * sizeof(struct ch45x_cell) + text->len, GFP_KERNEL);
}

/* digits.c */
extern const struct ch45x_renderer ch45x_digits;

/* matrix.c */
extern const struct ch45x_renderer ch45x_matrix;
unsigned int ch45x_matrix_chars(const struct ch45x_canvas *canvas);

/* message.c */
void ch45x_message_replace(struct ch45x_canvas *canvas, const struct ch45x_text *text,
			   struct ch45x_cell *cells);
void ch45x_message_arrange(struct ch45x_canvas *canvas);
void ch45x_message_step(struct ch45x_canvas *canvas);
void ch45x_message_drop(struct ch45x_canvas *canvas);

#endif
