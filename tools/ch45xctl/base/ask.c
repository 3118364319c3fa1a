// SPDX-License-Identifier: GPL-2.0-only
/* Questions for the user. They go to standard error, as standard output is for the result. */

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "ask.h"
#include "input.h"
#include "parse.h"

void say(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
}

/* The next line that is text, trimmed; NULL if the user has given up */
const char *try_answer(void)
{
	struct lines *line;
	const char *text;

	while ((line = input_line()) && line->fault)
		say("That line %s. Again? ", line->fault);

	if (!line)
		return NULL;

	text = trim(line->text);
	if (!strcasecmp(text, "quit"))
		return NULL;

	return text;
}

/* The same, but this exits if the user gives up. */
const char *answer(void)
{
	const char *text = try_answer();

	if (text)
		return text;

	say("\n");
	die(STATUS_FAILED, "%s before the last question, so there is no overlay",
	    input_has_ended() ? "the input ended" : "stopped");
}

const char *ask(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);

	return answer();
}
