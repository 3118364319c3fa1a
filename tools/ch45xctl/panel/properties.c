// SPDX-License-Identifier: GPL-2.0-only
/* Print a wiring as the inside of a panel's node, in a form that needs no cpp. */

#include <stdarg.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "keypad.h"
#include "wiring.h"

struct page {
	FILE *out;
	int depth;
};

/* Begin a line, @more levels deeper than the properties. */
PRINTF(3, 4) static void put(const struct page *page, int more, const char *format, ...)
{
	va_list args;

	for (int i = 0; i < page->depth + more; i++)
		fputc('\t', page->out);

	va_start(args, format);
	vfprintf(page->out, format, args);
	va_end(args);
}

static void put_cell(const struct page *page, int cell)
{
	if (cell == UNWIRED)
		fprintf(page->out, "%#x", cell);
	else
		fprintf(page->out, "%d", cell);
}

static void put_list(const struct page *page, const char *property, const int *cells, int count)
{
	put(page, 0, "%s = <", property);
	for (int i = 0; i < count; i++) {
		if (i)
			fputc(' ', page->out);
		put_cell(page, cells[i]);
	}
	fputs(">;\n", page->out);
}

static void put_digits(const struct page *page, const struct wiring *wiring)
{
	put(page, 0, "wch,digit-type = \"%d-segment\";\n", wiring->nr_segments);

	if (!wiring->irregular) {
		put_list(page, "wch,digits", wiring->digits, wiring->nr_digits);
		put(page, 0, "/*");
		for (int i = 0; i <= wiring->nr_segments; i++)
			fprintf(page->out, " %s", segment_name(i, wiring->nr_segments));
		fputs(" */\n", page->out);
		put_list(page, "wch,segments", wiring->segments, wiring->nr_segments + 1);
	}

	for (int i = 0; i < wiring->nr_colons; i++) {
		const struct colon *colon = &wiring->colons[i];

		if (!i)
			put(page, 0, "wch,colons = ");
		fprintf(page->out, "<%d %d %d>%s", colon->position, colon->point.dig,
			colon->point.seg, i + 1 < wiring->nr_colons ? ", " : ";\n");
	}
}

static void put_matrix(const struct page *page, const struct wiring *wiring)
{
	const struct matrix *matrix = &wiring->matrix;

	put(page, 0, "wch,matrix = <%d %d>;\n", matrix->across, matrix->down);
	put_list(page, "wch,matrix-rotation", matrix->angles, wiring->nr_chips);
	if (wiring->nr_chips > 1)
		put_list(page, "wch,matrix-order", matrix->order, wiring->nr_chips);
	if (matrix->mirror)
		put(page, 0, "wch,matrix-mirror;\n");
}

static void put_keymap(const struct page *page, const struct wiring *wiring)
{
	put(page, 0, "linux,keymap = <\n");
	for (int i = 0; i < wiring->nr_keys; i++) {
		uint32_t cell = wiring->keys[i];

		put(page, 1, "0x%08x /* SEG %d, DIG %d: %s */\n", keymap_for(wiring->chip, cell),
		    keymap_point(cell).seg, keymap_point(cell).dig, key_name(keymap_code(cell)));
	}
	put(page, 0, ">;\n");
}

static void open_children(const struct page *page, const char *name, int address_cells)
{
	fputc('\n', page->out);
	put(page, 0, "%s {\n", name);
	put(page, 1, "#address-cells = <%d>;\n", address_cells);
	put(page, 1, "#size-cells = <0>;\n");
}

static void put_irregular(const struct page *page, const struct wiring *wiring)
{
	open_children(page, "digits", 1);
	for (int position = 0; position < wiring->nr_digits; position++) {
		put(page, 1, "digit@%x {\n", position);
		put(page, 2, "reg = <%d>;\n", position);
		put(page, 2, "segments = ");
		for (int i = 0; i <= wiring->nr_segments; i++) {
			struct point point = wiring->points[position][i];

			fprintf(page->out, "<%d ", point.dig);
			put_cell(page, point.seg);
			fputs(i < wiring->nr_segments ? ">, " : ">;\n", page->out);
		}
		put(page, 1, "};\n");
	}
	put(page, 0, "};\n");
}

static void put_leds(const struct page *page, const struct wiring *wiring)
{
	open_children(page, "leds", 2);
	for (const struct led *led = wiring->leds; led < wiring->leds + wiring->nr_leds; led++) {
		put(page, 1, "led@%x,%x {\n", led->point.dig, led->point.seg);
		put(page, 2, "reg = <%d %d>;\n", led->point.dig, led->point.seg);
		if (*led->name)
			put(page, 2, "label = %s;\n", quote(led->name));
		put(page, 1, "};\n");
	}
	put(page, 0, "};\n");
}

/* It may end with child nodes, so other properties have to come before it. */
void wiring_print(FILE *out, const struct wiring *wiring, int depth)
{
	const struct page page = { out, depth };

	if (wiring->nr_digits)
		put_digits(&page, wiring);
	if (wiring->matrix.across)
		put_matrix(&page, wiring);
	if (wiring->invert && (wiring->nr_digits || wiring->matrix.across || wiring->nr_leds))
		put(&page, 0, "wch,invert-segments;\n");
	if (wiring->nr_keys)
		put_keymap(&page, wiring);
	if (wiring->irregular)
		put_irregular(&page, wiring);
	if (wiring->nr_leds)
		put_leds(&page, wiring);
}
