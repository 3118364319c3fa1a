// SPDX-License-Identifier: GPL-2.0-only
/*
 * The edits that the setup command makes in the same way in every boot file. They are made in
 * memory. A mark tells each edit from the user's own lines, so that it can be undone to the byte.
 * Files on users' SD cards have these marks, so they must never change:
 *
 *   # The next line is from ch45xctl setup.      above a line that our overlay's line needs
 *   # Replaced by ch45x-<label>: <line>          a line that our overlay has turned off
 *
 * "Our overlay" is one that setup has made. To "turn off" a line is to make it a comment of the
 * second kind, and the overlay that the comment names is the line's "replacer".
 */

#include <string.h>

#include "../base/parse.h"
#include "boot.h"

#define OFF_MARK	"# Replaced by "

/* Add the line @text at the end of @file, below a comment that says that setup has added it. */
void add_marked(struct text_file *file, const char *text)
{
	text_file_add(file, ADDED_MARK);
	text_file_add(file, text);
}

/* Return the line after @mark if the two are what add_marked() writes for @text, or else NULL. */
struct line *marked_line(const struct line *mark, const char *text)
{
	struct line *line = line_after(mark);

	if (!line || !starts_with(mark->text, ADDED_MARK) ||
	    strcmp(trim(text_of("%s", line->text)), text))
		return NULL;

	return line;
}

/* Return the name of the overlay that @line loads. A list of overlays gives NULL. */
const char *boot_overlay_of(const struct boot *boot, const struct line *line)
{
	return boot->loader->overlay_of ? boot->loader->overlay_of(line) : NULL;
}

/* Return the text that @line had before it was turned off, or NULL if it is not turned off. */
static const char *original_text(const struct line *line)
{
	const char *end = strstr(line->text, ": ");

	return end && starts_with(line->text, OFF_MARK "ch45x-") ? end + strlen(": ") : NULL;
}

/* Return the name of the overlay that has turned @line off, or NULL if it is not turned off. */
const char *replacer_of(const struct line *line)
{
	const char *name, *end = original_text(line);

	if (!end)
		return NULL;

	name = line->text + strlen(OFF_MARK);

	return text_of("%.*s", (int)(end - name - strlen(": ")), name);
}

/* Return a copy of @line as it would be if it were not turned off. The file does not change. */
struct line line_if_on(const struct line *line)
{
	struct line copy = *line;

	if (original_text(line))
		line_set(&copy, original_text(line));

	return copy;
}

/* Return whether @line loads the overlay @name, or would if it were not turned off. */
static bool is_line_of(const struct boot *boot, const struct line *line, const char *name)
{
	struct line on = line_if_on(line);

	return !strcmp(boot_overlay_of(boot, &on) ?: "", name);
}

/* Return the name of the overlay that has turned off a line of the overlay @name, or NULL. */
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

/*
 * Turn off the line that loads the overlay of @step, and the lines that set its parameters. Each is
 * marked with the name of the overlay @replacer.
 */
void boot_turn_off(const struct step *step, const char *replacer)
{
	turn_off(step->line, replacer);
	for_each_item(line, &step->more_lines)
		turn_off(*line, replacer);
}

/* Delete the lines that load the overlay @name: all of them, or only those that are turned off. */
void boot_drop(struct boot *boot, const char *name, bool only_if_off)
{
	for_each_item(file, &boot->files)
		for_each_line(line, *file)
			if ((!only_if_off || original_text(line)) && is_line_of(boot, line, name))
				line_drop(line);

	if (boot->loader->drop && !only_if_off)
		boot->loader->drop(boot, name);
}

/* Delete the extra lines that setup has added, and that no overlay needs now. */
void boot_tidy(struct boot *boot)
{
	if (boot->loader->tidy)
		boot->loader->tidy(boot);
}

/*
 * Mark the lines that the overlay @name has turned off with the overlay @replacer instead, and
 * return an empty list. If @replacer is NULL, turn those lines on again, and return them.
 */
struct lines_of_text boot_reassign(struct boot *boot, const char *name, const char *replacer)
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
