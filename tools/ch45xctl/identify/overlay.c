// SPDX-License-Identifier: GPL-2.0-only
/* Print a wiring as an overlay for the panel's node. It needs neither cpp nor the tree's labels. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "../base/quote.h"
#include "survey.h"

/* Something that the user has to know, which must hold no text from outside */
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
	survey->notes = must_have(notes);
}

void overlay_print(const struct survey *survey)
{
	printf("// From ch45xctl identify, for a %s. Load it after the panel's own overlay.\n"
	       "%s\n/dts-v1/;\n/plugin/;\n\n/ {\n\tfragment@0 {\n"
	       "\t\ttarget-path = %s;\n\n\t\t__overlay__ {\n",
	       survey->panel.chip->name, survey->notes ?: "", quote(node_path(survey->panel.node)));

	wiring_print(stdout, &survey->found, 3);

	puts("\t\t};\n\t};\n};");
}
