/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel's wiring: which LED or key is on which lines of its chips. It is read from the panel's
 * device-tree node, built from setup's options, or found out by identify.
 *
 * A chip scans a grid with DIG lines on one side and SEG lines on the other. In a cascade, the DIG
 * lines are numbered on from chip to chip. A "position" is a digit's place on the display, from 0
 * at the left. A "segment" is an index in the font's order (a, b, c...), with the dot last.
 */
#ifndef WIRING_H
#define WIRING_H

#include <stdio.h>

#include "panel.h"

#define MAX_DIGITS	(MAX_CHIPS * CHIP_DIGS)
#define MAX_KEYS	(MAX_DIGITS * CHIP_SEGS)
#define LINE_17TH	16	/* the SEG line of a CH454's 17th segment, which takes DIG7's pin */
#define NR_SEG_LINES	17	/* SEG0-7, then a CH454's XSG0-7 as 8 to 15, then its 17th */
#define UNWIRED		0xff	/* in place of a SEG line: the segment is not connected */
#define LED_NAME_SIZE	64

/* The DIG and SEG lines of one LED or key, numbered as in the node's properties */
struct point {
	int dig;
	int seg;
};

/* One LED of the colon that stands after the digit at @position */
struct colon {
	int position;
	struct point point;
};

/* A single LED, which is not part of the display. @name is empty if it has no label. */
struct led {
	struct point point;
	char name[LED_NAME_SIZE];
};

/**
 * struct matrix - a dot matrix, with one module on each chip
 * @across: modules from left to right; 0 if the panel has no matrix
 * @down: modules from top to bottom
 * @mirror: the columns of each module run from the right
 * @angles: for each chip, the degrees clockwise by which its module is turned
 * @order: for each module, from left to right and then downwards, its chip
 */
struct matrix {
	int across;
	int down;
	bool mirror;
	int angles[MAX_CHIPS];
	int order[MAX_CHIPS];
};

/**
 * struct wiring - what is connected to a panel's chips
 * @chip: the kind of chip
 * @nr_chips: how many are in the cascade
 * @invert: the LEDs have a common anode, so the driver inverts the data
 * @irq_takes_line: the chip signals its interrupt on SEG7 or DIG15, which then has no LEDs
 * @pins: the chip's pins are GPIOs; the node has "gpio-controller"
 * @nr_digits: how many positions the display has; 0 if it has no digits
 * @digits: the DIG line of each position, unless @irregular
 * @nr_segments: 7, 14 or 16, which does not count the dot
 * @segments: the SEG line of each segment and then of the dot, or UNWIRED; unless @irregular
 * @irregular: each segment of each digit has lines of its own, which only @points gives
 * @points: if @irregular, the lines by position and segment. wiring_point() reads either form.
 * @nr_colons: how many of @colons are in use
 * @colons: the LEDs of the colons
 * @nr_leds: how many of @leds are in use
 * @leds: the single LEDs
 * @matrix: the dot matrix, which a panel has in place of digits
 * @nr_keys: how many of @keys are in use
 * @keys: the keymap, as keymap_cell() makes its cells: SEG first, on every chip
 */
struct wiring {
	const struct chip *chip;
	int nr_chips;
	bool invert;
	bool irq_takes_line;
	bool pins;
	int nr_digits;
	int digits[MAX_DIGITS];
	int nr_segments;
	int segments[NR_SEG_LINES];
	bool irregular;
	struct point points[MAX_DIGITS][NR_SEG_LINES];
	int nr_colons;
	struct colon colons[MAX_DIGITS];
	int nr_leds;
	struct led leds[MAX_DIGITS];
	struct matrix matrix;
	int nr_keys;
	uint32_t keys[MAX_KEYS];
};

/* Pack a key into a cell of "linux,keymap", with the SEG line as row and the DIG line as column. */
static inline uint32_t keymap_cell(int seg, int dig, int code)
{
	return (uint32_t)seg << 24 | dig << 16 | code;
}

static inline struct point keymap_point(uint32_t cell)
{
	return (struct point){ .dig = cell >> 16 & 0xff, .seg = cell >> 24 };
}

/*
 * Convert a cell between the order of wiring.keys and that of @chip's node, in either direction.
 * Only the tm16xx binding differs: it puts the DIG line first.
 */
static inline uint32_t keymap_for(const struct chip *chip, uint32_t cell)
{
	struct point point = keymap_point(cell);

	if (!chip_has(chip, TM16XX_NODE))
		return cell;

	return keymap_cell(point.dig, point.seg, cell & 0xffff);
}

static inline int keymap_code(uint32_t cell)
{
	return cell & 0xffff;
}

int wiring_count_gpios(struct node node, const char *property);
int wiring_count_chips(struct node node);
void wiring_read(struct wiring *wiring, struct node node);
bool wiring_is_irq_line(const struct wiring *wiring, struct point point);
bool wiring_can_light(const struct wiring *wiring, struct point point);
bool wiring_uses(const struct wiring *wiring, struct point point);
void wiring_set_type(struct wiring *wiring, int nr_segments);
struct point wiring_point(const struct wiring *wiring, int position, int segment);
bool wiring_has_dot(const struct wiring *wiring, int position);
bool wiring_same_led(const struct wiring *wiring, struct point a, struct point b);
bool wiring_locate(const struct wiring *wiring, struct point point, int *position, int *segment);
bool wiring_has_colon(const struct wiring *wiring, int position);
bool wiring_has_digit(const struct wiring *wiring, int dig);
bool wiring_has_segment(const struct wiring *wiring, int seg);
bool wiring_has_xsg_segment(const struct wiring *wiring);
void wiring_transpose(struct wiring *wiring);
bool wiring_has_17th(const struct wiring *wiring);
struct point wiring_on_pins(const struct wiring *wiring, struct point point);

/* properties.c */
void wiring_print(FILE *out, const struct wiring *wiring, int depth);

#endif
