// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print a panel's wiring (which LED or key is on which DIG and SEG lines) as device-tree source,
 * for the inside of the panel's node. Numbers are written out, without macros such as KEY_UP, so
 * that dtc can compile the source without the C preprocessor.
 */

#include <stdarg.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "keypad.h"
#include "wiring.h"

/* Where the source goes, and by how many tabs the node's properties are indented */
struct printer {
	FILE *out;
	int depth;
};

/* Begin a line: indent it @extra_depth tabs more than the node's properties, and print. */
PRINTF(3, 4) static void put(const struct printer *printer, int extra_depth,
			     const char *format, ...)
{
	va_list args;

	for (int i = 0; i < printer->depth + extra_depth; i++)
		fputc('\t', printer->out);

	va_start(args, format);
	vfprintf(printer->out, format, args);
	va_end(args);
}

/* Print a number in decimal, but UNWIRED as 0xff, which is how the binding spells it. */
static void put_cell(const struct printer *printer, int cell)
{
	if (cell == UNWIRED)
		fprintf(printer->out, "%#x", cell);
	else
		fprintf(printer->out, "%d", cell);
}

static void put_list(const struct printer *printer, const char *property, const int *cells,
		     int count)
{
	put(printer, 0, "%s = <", property);
	for (int i = 0; i < count; i++) {
		if (i)
			fputc(' ', printer->out);
		put_cell(printer, cells[i]);
	}
	fputs(">;\n", printer->out);
}

/* Print the properties of the digits and colons. put_irregular() adds irregular digits. */
static void put_digits(const struct printer *printer, const struct wiring *wiring)
{
	put(printer, 0, "wch,digit-type = \"%d-segment\";\n", wiring->nr_segments);

	if (!wiring->irregular) {
		put_list(printer, "wch,digits", wiring->digits, wiring->nr_digits);
		put(printer, 0, "/*");
		for (int i = 0; i <= wiring->nr_segments; i++)
			fprintf(printer->out, " %s", segment_name(i, wiring->nr_segments));
		fputs(" */\n", printer->out);
		put_list(printer, "wch,segments", wiring->segments, wiring->nr_segments + 1);
	}

	for (int i = 0; i < wiring->nr_colons; i++) {
		const struct colon *colon = &wiring->colons[i];

		if (!i)
			put(printer, 0, "wch,colons = ");
		fprintf(printer->out, "<%d %d %d>%s", colon->position, colon->point.dig,
			colon->point.seg, i + 1 < wiring->nr_colons ? ", " : ";\n");
	}
}

static void put_matrix(const struct printer *printer, const struct wiring *wiring)
{
	const struct matrix *matrix = &wiring->matrix;

	put(printer, 0, "wch,matrix = <%d %d>;\n", matrix->across, matrix->down);
	put_list(printer, "wch,matrix-rotation", matrix->angles, wiring->nr_chips);
	if (wiring->nr_chips > 1)
		put_list(printer, "wch,matrix-order", matrix->order, wiring->nr_chips);
	if (matrix->mirror)
		put(printer, 0, "wch,matrix-mirror;\n");
}

static void put_keymap(const struct printer *printer, const struct wiring *wiring)
{
	put(printer, 0, "linux,keymap = <\n");
	for (int i = 0; i < wiring->nr_keys; i++) {
		uint32_t cell = wiring->keys[i];

		put(printer, 1, "0x%08x /* SEG %d, DIG %d: %s */\n", keymap_for(wiring->chip, cell),
		    keymap_point(cell).seg, keymap_point(cell).dig, key_name(keymap_code(cell)));
	}
	put(printer, 0, ">;\n");
}

/* Begin the child node @name, which will hold numbered nodes. The caller closes it. */
static void open_children(const struct printer *printer, const char *name, int address_cells)
{
	fputc('\n', printer->out);
	put(printer, 0, "%s {\n", name);
	put(printer, 1, "#address-cells = <%d>;\n", address_cells);
	put(printer, 1, "#size-cells = <0>;\n");
}

/* Print the "digits" node, which gives the DIG and SEG lines of each segment separately. */
static void put_irregular(const struct printer *printer, const struct wiring *wiring)
{
	open_children(printer, "digits", 1);
	for (int position = 0; position < wiring->nr_digits; position++) {
		put(printer, 1, "digit@%x {\n", position);
		put(printer, 2, "reg = <%d>;\n", position);
		put(printer, 2, "segments = ");
		for (int i = 0; i <= wiring->nr_segments; i++) {
			struct point point = wiring->points[position][i];

			fprintf(printer->out, "<%d ", point.dig);
			put_cell(printer, point.seg);
			fputs(i < wiring->nr_segments ? ">, " : ">;\n", printer->out);
		}
		put(printer, 1, "};\n");
	}
	put(printer, 0, "};\n");
}

static void put_leds(const struct printer *printer, const struct wiring *wiring)
{
	open_children(printer, "leds", 2);
	for (const struct led *led = wiring->leds; led < wiring->leds + wiring->nr_leds; led++) {
		put(printer, 1, "led@%x,%x {\n", led->point.dig, led->point.seg);
		put(printer, 2, "reg = <%d %d>;\n", led->point.dig, led->point.seg);
		if (*led->name)
			put(printer, 2, "label = %s;\n", quote(led->name));
		put(printer, 1, "};\n");
	}
	put(printer, 0, "};\n");
}

/*
 * Print the properties and child nodes that describe @wiring, indented by @depth tabs. Device-tree
 * source allows no property after a child node, so the caller must print its own properties first.
 */
void wiring_print(FILE *out, const struct wiring *wiring, int depth)
{
	const struct printer printer = { out, depth };

	if (wiring->nr_digits)
		put_digits(&printer, wiring);
	if (wiring->matrix.across)
		put_matrix(&printer, wiring);
	if (wiring->invert && (wiring->nr_digits || wiring->matrix.across || wiring->nr_leds))
		put(&printer, 0, "wch,invert-segments;\n");
	if (wiring->nr_keys)
		put_keymap(&printer, wiring);
	if (wiring->irregular)
		put_irregular(&printer, wiring);
	if (wiring->nr_leds)
		put_leds(&printer, wiring);
}
