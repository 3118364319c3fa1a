// SPDX-License-Identifier: GPL-2.0-only
/*
 * The questions about the display, every one of which takes "back". The answers
 * are kept. To go back, the last is dropped, and the survey starts afresh and is
 * given the others again, in silence. So no step has to undo its own work, but
 * each must depend only on the survey and on its answers.
 */

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/ask.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "survey.h"

#define MAX_STEPS	3	/* digits, colons and single LEDs */

static struct {
	struct survey start;
	void (*steps[MAX_STEPS])(struct survey *survey);
	int nr_steps;
	int step;
	char **answers;
	int nr_answers;
	int nr_used;
	jmp_buf restart;
} dialogue;

/* Whether the next answer is one that the user gave before going back */
bool dialogue_is_replaying(void)
{
	return dialogue.nr_used < dialogue.nr_answers;
}

/* Run a step that asks questions. From its first one, "back" leads into the step before. */
void dialogue_run(struct survey *survey, void (*step)(struct survey *survey))
{
	if (!dialogue.nr_steps)
		dialogue.start = *survey;

	dialogue.step = dialogue.nr_steps;
	dialogue.steps[dialogue.nr_steps++] = step;

	if (setjmp(dialogue.restart)) {
		free(survey->notes);
		*survey = dialogue.start;
		dialogue.step = 0;
		dialogue.nr_used = 0;
	}

	while (dialogue.step < dialogue.nr_steps)
		dialogue.steps[dialogue.step++](survey);
}

static void drop_answer(void)
{
	if (dialogue.nr_answers)
		free(dialogue.answers[--dialogue.nr_answers]);

	dialogue.nr_used = dialogue.nr_answers;
}

void dialogue_say(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!dialogue_is_replaying())
		vfprintf(stderr, format, args);
	va_end(args);
}

/* Say why the last answer will not do, and forget it. */
void dialogue_refuse(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);

	drop_answer();
}

/* The answer to the question that was just said. At "back", this does not return. */
const char *dialogue_answer(void)
{
	if (!dialogue_is_replaying()) {
		const char *reply = answer();

		if (!strcasecmp(reply, "back")) {
			drop_answer();
			longjmp(dialogue.restart, 1);
		}

		dialogue.answers = must_have(reallocarray(dialogue.answers, dialogue.nr_answers + 1,
							  sizeof(*dialogue.answers)));
		dialogue.answers[dialogue.nr_answers++] = must_have(strdup(reply));
	}

	return dialogue.answers[dialogue.nr_used++];
}

bool dialogue_yes(const char *question)
{
	for (;;) {
		const char *reply;

		dialogue_say("%s (y/n) ", question);
		reply = dialogue_answer();
		if (parse_yes(reply) >= 0)
			return parse_yes(reply);

		dialogue_refuse("%s is not y or n.\n", quote(reply));
	}
}

/* From 1 to @max. An empty answer gives @usual, unless that is 0. */
int dialogue_number(const char *question, int max, int default_value)
{
	for (;;) {
		const char *reply;
		int number;

		dialogue_say("%s ", question);
		if (default_value)
			dialogue_say("[%d] ", default_value);

		reply = dialogue_answer();
		number = *reply ? parse_number(reply, max) : default_value;
		if (number > 0)
			return number;

		dialogue_refuse("%s is not a number from 1 to %d.\n", quote(reply), max);
	}
}
