// SPDX-License-Identifier: GPL-2.0-only
/* Print a wiring as an overlay for the panel's node. It needs neither cpp nor the tree's labels. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/keypad.h"
#include "survey.h"

#define INDENT	"\t\t\t"

/* Something that the user has to know, which must hold no text from outside */
void overlay_note(struct survey *survey, const char *format, ...)
{
	char text[256], *notes;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	fprintf(stderr, "Note: %s\n", text);

	if (asprintf(&notes, "%s// %s\n", survey->notes ?: "", text) < 0)
		notes = NULL;
	free(survey->notes);
	survey->notes = must_have(notes);
}

static void print_lines(const char *property, const int *lines, int count)
{
	printf(INDENT "%s = <", property);
	for (int i = 0; i < count; i++)
		printf(lines[i] == UNWIRED ? "%s%#x" : "%s%d", i ? " " : "", lines[i]);
	puts(">;");
}

static void print_display(const struct wiring *wiring)
{
	printf(INDENT "wch,digit-type = \"%d-segment\";\n", wiring->nr_segments);
	print_lines("wch,digits", wiring->digits, wiring->nr_digits);

	printf(INDENT "/*");
	for (int i = 0; i <= wiring->nr_segments; i++)
		printf(" %s", segment_name(i, wiring->nr_segments));
	puts(" */");
	print_lines("wch,segments", wiring->segments, wiring->nr_segments + 1);

	for (int i = 0; i < wiring->nr_colons; i++) {
		const struct colon *colon = &wiring->colons[i];

		printf("%s<%d %d %d>%s", i ? ", " : INDENT "wch,colons = ", colon->position,
		       colon->point.dig, colon->point.seg, i + 1 == wiring->nr_colons ? ";\n" : "");
	}

	if (wiring->invert)
		puts(INDENT "wch,invert-segments;");
}

static void print_keymap(const struct wiring *wiring)
{
	puts(INDENT "linux,keymap = <");
	for (int i = 0; i < wiring->nr_keys; i++) {
		uint32_t cell = wiring->keys[i];

		printf(INDENT "\t0x%08x /* SEG %d, DIG %d: %s */\n", cell, keymap_point(cell).seg,
		       keymap_point(cell).dig, key_name(keymap_code(cell)));
	}
	puts(INDENT ">;");
}

void overlay_print(const struct survey *survey)
{
	printf("// From ch45xctl identify, for a %s. Load it after the panel's own overlay.\n"
	       "%s\n/dts-v1/;\n/plugin/;\n\n/ {\n\tfragment@0 {\n"
	       "\t\ttarget-path = %s;\n\n\t\t__overlay__ {\n",
	       survey->panel.chip->name, survey->notes ?: "", quote(node_path(survey->panel.node)));

	if (survey->found.nr_digits)
		print_display(&survey->found);
	if (survey->found.nr_keys)
		print_keymap(&survey->found);

	puts("\t\t};\n\t};\n};");
}
