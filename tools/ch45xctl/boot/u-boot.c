// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the boot files of U-Boot have in common: files of variables, such as uEnv.txt and
 * armbianEnv.txt; lists of overlays on one line; and the way that an overlay is merged.
 *
 * A "list" is the end of a line, with spaces between its items, as in "user_overlays=one two". It
 * is passed as a pointer into the line's text. An item is an overlay's name or its path.
 */

#include <string.h>

#include "../base/parse.h"
#include "../files/files.h"
#include "../tree/overlay.h"
#include "boot.h"

/*
 * Set the key and value of a line in a file of variables; a comment or a blank line gets neither.
 * The value is only its first word, because U-Boot's shell parses a value again when it uses it,
 * and so drops blanks, quotes and comments.
 */
void env_parse_line(struct line *line)
{
	const char *start = line->text + strspn(line->text, " \t");
	char *value;

	if (!*start || *start == '#')
		return;

	value = text_of("%s", start);
	line->key = strsep(&value, "=");
	if (!value)
		return;

	value += strspn(value, " \t\"'");
	if (*value != '#')
		line->value = strsep(&value, " \t\"'");
}

/* Return the value of the variable @name, which is empty if the variable is not set. */
const char *env_value(const struct text_file *file, const char *name)
{
	const struct line *line = line_for(file, name);

	return line ? line->value : "";
}

/* End the program if the last line of a file of variables would swallow a new line below it. */
void env_require_room(const struct text_file *file)
{
	const struct line *last = NULL;

	for_each_line(line, file)
		last = line;
	if (last && *last->key && last->text[strlen(last->text) - 1] == '\\')
		die(STATUS_FAILED,
		    "the last line of %s ends in a backslash, which would join our line to it: remove that",
		    base_name(file->path));
}

/* Return the name of the overlay at @path, without its folder and ".dtbo". */
const char *overlay_name_in(const char *path)
{
	const char *name = base_name(path);
	const char *end = strstr(name, ".dtbo");

	if (!end)
		end = name + strlen(name);

	return text_of("%.*s", (int)(end - name), name);
}

/*
 * Merge @overlay into @tree, and mark the nodes that change with @origin. Return NULL, or why the
 * merge fails. U-Boot's overlays take no parameters, so @step is not needed.
 */
const char *u_boot_merge(struct tree *tree, struct tree *overlay, const struct step *step,
			 int origin)
{
	(void)step;
	origin_mark_overlay(overlay, origin);

	return merge_as_libfdt(tree, overlay);
}

/* Return @word without the quotes round it, which U-Boot's shell takes off a single word. */
const char *unquoted(const char *word)
{
	if (!matches(word, "\"*\"|'*'"))
		return word;

	return text_of("%.*s", (int)strlen(word) - 2, word + 1);
}

/*
 * Return the items of the @list in @line as U-Boot sees them. Only a space separates them, and the
 * CR of a CRLF is a part of the last.
 */
struct texts list_items(const struct line *line, const char *list)
{
	char *rest = text_of("%s%s", list, line_ends_in_cr(line) ? "\r" : "");
	struct texts items = { };
	const char *item;

	while ((item = strsep(&rest, " ")))
		if (*item && strcmp(item, "\r"))
			texts_add(&items, item);

	return items;
}

/*
 * Add @item to the @list in @line. It goes last, so that its overlay can use what the others add,
 * but before a comment. On a line that ends in CRLF it goes first, away from the CR.
 */
void list_add(struct line *line, const char *list, const char *item)
{
	const char *at = strstr(list, " #") ?: list + strlen(list);

	if (line_ends_in_cr(line)) {
		at = list;
		item = text_of("%s ", item);
	} else if (*list) {
		item = text_of(" %s", item);
	}

	line_set(line, text_of("%.*s%s%s", (int)(at - line->text), line->text, item, at));
}

/*
 * Take the first item for the overlay @name out of the @list in @line, with the one space that
 * list_add() has put beside it. Return false if the list has no such item.
 */
bool list_remove(struct line *line, const char *list, const char *name)
{
	const char *start, *end;

	for (start = list; *start; start = end + strspn(end, " ")) {
		end = strchrnul(start, ' ');
		if (strcmp(overlay_name_in(unquoted(text_of("%.*s", (int)(end - start), start))),
			   name))
			continue;

		if (start > list)
			start--;
		else if (*end)
			end++;

		line_set(line, text_of("%.*s%s", (int)(start - line->text), line->text, end));
		return true;
	}

	return false;
}
