// SPDX-License-Identifier: GPL-2.0-only
/*
 * Add entries to a plan, which says what "ch45xctl setup" would do. An action is one change to the
 * system. A note is shown to the user. An objection stops the run, unless the user gives --force.
 */

#include <stdarg.h>
#include <stdio.h>

#include "../base/quote.h"
#include "../files/root.h"
#include "setup.h"

/*
 * Format a message and add it to @texts, unless it is there already. The checks run once for each
 * device tree that the card may boot with, and so may find the same thing several times.
 */
PRINTF(2, 0) static void add_text(struct texts *texts, const char *format, va_list args)
{
	char *text;

	if (vasprintf(&text, format, args) < 0)
		text = NULL;

	texts_add_once(texts, keep(text));
}

/* Add something that the user should know before they agree. */
void plan_note(struct plan *plan, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	add_text(&plan->notes, format, args);
	va_end(args);
}

/* Add an objection: a reason to stop, unless the user gives --force. */
void plan_object(struct plan *plan, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	add_text(&plan->objections, format, args);
	va_end(args);
}

/*
 * Add an action that writes @file with its edits; the user is shown the lines that change. End the
 * program if the edits make the file grow, and it would be larger than MAX_TEXT_SIZE.
 */
void plan_text_file(struct plan *plan, const struct text_file *file, bool is_boot_file)
{
	struct contents after = text_file_contents(file);

	if (after.size > MAX_TEXT_SIZE && after.size > file->before.size)
		die(STATUS_FAILED, "%s would be larger than the limit of %d KiB",
		    quote(root_path(file->path)), MAX_TEXT_SIZE / 1024);

	/* The clock's options file is deleted once its last line has gone. */
	if (!is_boot_file && !after.size && file->before.size)
		after.data = NULL;

	LIST_ADD(&plan->actions, ((struct action){
		.path = file->path,
		.before = file->before,
		.after = after,
		.lines = file,
		.needs_backup = is_boot_file,
		.is_boot_file = is_boot_file,
	}));
}
