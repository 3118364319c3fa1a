// SPDX-License-Identifier: GPL-2.0-only
/*
 * Ask the questions of "ch45xctl identify" about the display, and let the user answer "back" to
 * any of them. The questions come in steps, which are functions that fill in a struct survey.
 *
 * Every answer is kept. To go back, the last answer is dropped, the survey is reset, and all the
 * steps run again. They are given the kept answers, with nothing printed, until those run out. So
 * no step has to undo its own work, but each must depend only on the survey and on its answers.
 *
 * Every function here that asks a question exits if the user quits or the input ends.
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
	struct survey start;	/* the survey as it was before the first step */
	void (*steps[MAX_STEPS])(struct survey *survey);
	int nr_steps;
	int step;		/* the index of the next step to run */
	char **answers;
	int nr_answers;
	int nr_used;		/* the answers given to the steps since the last restart */
	jmp_buf restart;	/* where "back" jumps to, in dialogue_run() */
} dialogue;

/* Return whether the next answer will be a kept one, which the user gave before going back. */
bool dialogue_is_replaying(void)
{
	return dialogue.nr_used < dialogue.nr_answers;
}

/*
 * Run @step, and keep it for replays. After "back", the steps of earlier calls run again as well,
 * so "back" at the first question of @step leads to the last question of the step before.
 */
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

/* Print to standard error, except during a replay, whose text the user has already seen. */
void dialogue_say(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!dialogue_is_replaying())
		vfprintf(stderr, format, args);
	va_end(args);
}

/*
 * Print why the last answer is not valid, and drop it so that it is never replayed. That frees the
 * text that dialogue_answer() returned.
 */
void dialogue_refuse(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);

	drop_answer();
}

/*
 * Return the answer to the question that was just printed: a kept one during a replay, and else
 * the user's next line. The caller must not free the text. If the user answers "back", this
 * function does not return but jumps to dialogue_run(), so a step must hold nothing that needs
 * releasing.
 */
const char *dialogue_answer(void)
{
	if (!dialogue_is_replaying()) {
		const char *reply = answer();

		if (!strcasecmp(reply, "back")) {
			drop_answer();
			longjmp(dialogue.restart, 1);
		}

		dialogue.answers = check_alloc(reallocarray(dialogue.answers,
							    dialogue.nr_answers + 1,
							    sizeof(*dialogue.answers)));
		dialogue.answers[dialogue.nr_answers++] = check_alloc(strdup(reply));
	}

	return dialogue.answers[dialogue.nr_used++];
}

/* Ask @question until the answer is yes or no, and return true for yes. */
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

/*
 * Ask @question until the answer is a number from 1 to @max, and return the number. An empty
 * answer gives @default_value. If that is 0, there is no default.
 */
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
