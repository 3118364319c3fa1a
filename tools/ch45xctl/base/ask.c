// SPDX-License-Identifier: GPL-2.0-only
/*
 * Ask the user questions, and read the answers from standard input. The questions go to standard
 * error, because standard output is for the command's result, which the user may redirect to a
 * file.
 */

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "ask.h"
#include "input.h"
#include "parse.h"

/* Print to standard error. Unlike complain(), add neither a prefix nor a newline. */
void say(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
}

/*
 * Read one answer, and return it without the white space around it. The text is valid until the
 * next read of standard input. If a line is too long or is not text, ask for another.
 *
 * Return NULL if the user gives up: by typing "quit", by ending the input, or with a signal such
 * as Ctrl-C after catch_stop_signals().
 */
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

/*
 * Read one answer as try_answer() does, but end the program if the user gives up. The message is
 * worded for "ch45xctl identify", which needs every answer before it can print an overlay.
 */
const char *answer(void)
{
	const char *text = try_answer();

	if (text)
		return text;

	say("\n");
	die(STATUS_FAILED, "%s before the last question, so there is no overlay",
	    input_has_ended() ? "the input ended" : "stopped");
}

/*
 * Print a question, and return the answer as answer() does. End the program if the user gives up.
 */
const char *ask(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);

	return answer();
}
