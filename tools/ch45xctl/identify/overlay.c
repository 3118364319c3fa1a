// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print the result of "ch45xctl identify": the source of a device-tree overlay that gives the
 * panel's node the wiring that was found. The source needs neither cpp nor labels in the board's
 * tree.
 */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "../base/quote.h"
#include "survey.h"

/*
 * Show the user a note now, and keep it for a comment at the top of the overlay. The note is not
 * escaped, so it must hold no text from outside the program, such as an answer or a label.
 */
void overlay_note(struct survey *survey, const char *format, ...)
{
	char text[256], *notes;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	dialogue_say("Note: %s\n", text);

	if (asprintf(&notes, "%s// %s\n", survey->notes ?: "", text) < 0)
		notes = NULL;
	free(survey->notes);
	survey->notes = check_alloc(notes);
}

/* Print the notes and the overlay for survey->found on standard output. */
void overlay_print(const struct survey *survey)
{
	printf("// From ch45xctl identify, for a %s. Load it after the panel's own overlay.\n"
	       "%s\n/dts-v1/;\n/plugin/;\n\n/ {\n\tfragment@0 {\n"
	       "\t\ttarget-path = %s;\n\n\t\t__overlay__ {\n",
	       survey->panel.chip->name, survey->notes ?: "", quote(node_path(survey->panel.node)));

	wiring_print(stdout, &survey->found, 3);

	puts("\t\t};\n\t};\n};");
}
