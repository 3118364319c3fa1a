// SPDX-License-Identifier: GPL-2.0-only
/*
 * The edits that are the same in every boot file. Each can be told from the user's own lines, so
 * that it can be undone to the byte. Files on users' cards have these marks, so they never change:
 *
 *   # The next line is from ch45xctl setup.      above a line that our overlay's line needs
 *   # Replaced by ch45x-<label>: <line>          a line that our overlay has turned off
 */

#include <string.h>

#include "../base/parse.h"
#include "boot.h"

#define OFF_MARK	"# Replaced by "

void add_marked(struct text_file *file, const char *text)
{
	text_file_add(file, ADDED_MARK);
	text_file_add(file, text);
}

/* If @mark and the line after it are from add_marked() of @text, return that line; else NULL. */
struct line *marked_line(const struct line *mark, const char *text)
{
	struct line *line = line_after(mark);

	if (!line || !starts_with(mark->text, ADDED_MARK) ||
	    strcmp(trim(text_of("%s", line->text)), text))
		return NULL;

	return line;
}

/* The text of a line that has been turned off; NULL for any other line */
static const char *original_text(const struct line *line)
{
	const char *end = strstr(line->text, ": ");

	return end && starts_with(line->text, OFF_MARK "ch45x-") ? end + strlen(": ") : NULL;
}

/* The name of the overlay that has turned a line off; NULL for any other line */
const char *replacer_of(const struct line *line)
{
	const char *name, *end = original_text(line);

	if (!end)
		return NULL;

	name = line->text + strlen(OFF_MARK);

	return text_of("%.*s", (int)(end - name - strlen(": ")), name);
}

/* The line as it would be if it were on. That is a copy, and no part of the file. */
struct line line_if_on(const struct line *line)
{
	struct line copy = *line;

	if (original_text(line))
		line_set(&copy, original_text(line));

	return copy;
}

/* Whether the line loads this overlay, or would if it were on */
static bool is_line_of(const struct boot *boot, const struct line *line, const char *name)
{
	struct line on = line_if_on(line);

	return !strcmp(boot->loader->overlay_of(&on) ?: "", name);
}

/* The overlay that has turned the line of the overlay @name off, or NULL */
const char *boot_replacer_of(struct boot *boot, const char *name)
{
	for_each_item(file, &boot->files)
		for_each_line(line, *file)
			if (original_text(line) && is_line_of(boot, line, name))
				return replacer_of(line);

	return NULL;
}

static void turn_off(struct line *line, const char *replacer)
{
	line_set(line, text_of(OFF_MARK "%s: %s", replacer, line->text));
}

/* Turn an overlay's line into a comment, together with the lines that set its parameters. */
void boot_turn_off(const struct step *step, const char *replacer)
{
	turn_off(step->line, replacer);
	for_each_item(line, &step->more_lines)
		turn_off(*line, replacer);
}

/* Drop the lines that load an overlay: all of them, or only those that are turned off. */
void boot_drop(struct boot *boot, const char *name, bool only_if_off)
{
	for_each_item(file, &boot->files)
		for_each_line(line, *file)
			if ((!only_if_off || original_text(line)) && is_line_of(boot, line, name))
				line_drop(line);
}

/*
 * The lines that the overlay @name has turned off now belong to the overlay @replacer. If @replacer is
 * NULL, they are turned on again, and returned.
 */
struct lines_of_text boot_pass_on(struct boot *boot, const char *name, const char *replacer)
{
	struct lines_of_text turned_on = { };

	for_each_item(file, &boot->files) {
		for_each_line(line, *file) {
			if (strcmp(replacer_of(line) ?: "", name))
				continue;

			line_set(line, original_text(line));
			if (replacer)
				turn_off(line, replacer);
			else
				LIST_ADD(&turned_on, line);
		}
	}

	return turned_on;
}
