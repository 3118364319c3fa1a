// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a text file into a list of lines, edit the lines in memory, and join them again. The setup
 * command edits boot files this way. Whatever is not edited stays as it was, to the byte, including
 * line endings and a byte-order mark.
 *
 * To "drop" a line is to delete it: the line stays in the list with no text, so that the other
 * lines keep their index.
 */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "text-file.h"

#define BOM	"\xef\xbb\xbf"

/*
 * Replace the text of @line, and parse its key and value again. @text is not copied, and NULL drops
 * the line.
 */
void line_set(struct line *line, const char *text)
{
	line->text = text;
	line->key = "";
	line->value = "";
	if (text)
		line->file->parse(line);
}

void line_drop(struct line *line)
{
	line_set(line, NULL);
}

/* Return whether @line sets @key. The line is not changed. */
bool line_has_key(const struct line *line, const char *key)
{
	return !strcmp(line->key, key);
}

/*
 * Return whether @line ends in CRLF, whose CR U-Boot takes for a part of the value. The last line
 * of a file that has no final line ending does not.
 */
bool line_ends_in_cr(const struct line *line)
{
	return line->ending && *line->ending == '\r' && (line_after(line) || !line->file->unended);
}

/* Return whether @line follows a byte-order mark, which U-Boot takes for a part of its name. */
bool line_follows_bom(const struct line *line)
{
	return line->file->has_bom && !line->index;
}

/* Return the first line at or after @index that has not been dropped, or NULL. */
struct line *line_from(const struct text_file *file, int index)
{
	for (; index < file->lines.count; index++)
		if (file->lines.items[index]->text)
			return file->lines.items[index];

	return NULL;
}

/* Return the next line that has not been dropped, or NULL. */
struct line *line_after(const struct line *line)
{
	return line_from(line->file, line->index + 1);
}

/* Return the last line that sets @key, since that overrides the earlier ones; or NULL. */
struct line *line_for(const struct text_file *file, const char *key)
{
	struct line *last = NULL;

	for_each_line(line, file)
		if (line_has_key(line, key))
			last = line;

	return last;
}

static struct line *append(struct text_file *file, const char *text, const char *ending)
{
	struct line *line = keep(malloc(sizeof(*line)));

	*line = (struct line){ .file = file, .index = file->lines.count, .ending = ending };
	line->first_index = line->index;
	LIST_ADD(&file->lines, line);
	line_set(line, text);

	return line;
}

/* Add a line at the end of @file, and return it. @text is not copied. */
struct line *text_file_add(struct text_file *file, const char *text)
{
	return append(file, text, file->ending);
}

/* Add a line directly below the line @above, and return it. @text is not copied. */
struct line *line_insert_after(struct line *above, const char *text)
{
	struct line *line = text_file_add(above->file, text);
	struct line **lines = line->file->lines.items;

	for (; line->index > above->index + 1; line->index--) {
		lines[line->index] = lines[line->index - 1];
		lines[line->index]->index++;
	}
	lines[line->index] = line;

	return line;
}

/* Cut @text into the lines of @file, in place. New lines will get the last line ending in @text. */
static void split(struct text_file *file, char *text)
{
	while (*text) {
		char *end = strchrnul(text, '\n');
		bool has_cr = end > text && end[-1] == '\r';
		const char *ending = has_cr ? "\r\n" : "\n";
		struct line *line;

		/*
		 * A last line with no ending gets one when a line is added after it. If its text
		 * ends in a CR, that ending must be CRLF: a bare LF would join the CR, which would
		 * then be read as a part of the ending.
		 */
		file->unended = !*end;
		if (file->unended) {
			line = append(file, text, has_cr ? ending : NULL);
			line->was = text;
			return;
		}

		if (has_cr)
			end[-1] = '\0';
		else
			end[0] = '\0';

		line = append(file, text, ending);
		line->was = text;
		file->ending = ending;
		text = end + 1;
	}
}

/*
 * Read the bytes of @file into file->before. Return NULL if that works or the file is missing.
 * Otherwise return a message, for which file->status is the exit status.
 */
static const char *load(struct text_file *file)
{
	const char *path = root_path(file->path);
	int ret = try_load(path, 2 * MAX_TEXT_SIZE, &file->before);

	file->status = ret == -EACCES ? STATUS_DENIED : STATUS_FAILED;
	if (ret == -ENOENT || ret == -ENOTDIR)
		return NULL;
	if (ret == -EFBIG)
		return text_of("%s is larger than the limit of %d KiB", quote(path),
			       MAX_TEXT_SIZE / 1024);
	if (ret)
		return text_of("cannot read %s: %s%s", quote(path), strerror(-ret),
			       ret == -EACCES ? "; use sudo" : "");

	keep(file->before.data);
	if (strlen(file->before.data) != file->before.size)
		return text_of("%s has NUL bytes, as UTF-16 does: save it as UTF-8", quote(path));

	return NULL;
}

/*
 * Read the file that the board knows as @path, and run @parse on each line. A missing file has no
 * lines. Nor has a file that cannot be read, whose problem member then says why. The result is
 * never NULL, and lasts until the program ends.
 */
struct text_file *text_file_read(const char *path, void (*parse)(struct line *line))
{
	struct text_file *file = keep(malloc(sizeof(*file)));

	*file = (struct text_file){ .path = path, .parse = parse, .ending = "\n" };
	file->problem = load(file);
	if (file->problem || !file->before.data)
		return file;

	file->has_bom = starts_with(file->before.data, BOM);
	split(file, text_of("%s", file->before.data + (file->has_bom ? strlen(BOM) : 0)));

	return file;
}

/*
 * Return the bytes of @file with its edits, which last until the program ends. The data is NULL for
 * a file that was missing and has gained no line.
 */
struct contents text_file_contents(const struct text_file *file)
{
	struct contents contents = { };
	FILE *out;

	if (!file->before.data && !line_from(file, 0))
		return contents;

	out = check_alloc(open_memstream(&contents.data, &contents.size));
	if (file->has_bom)
		fputs(BOM, out);

	for_each_line(line, file) {
		fputs(line->text, out);
		if (!file->unended || line_after(line))
			fputs(line->ending ?: file->ending, out);
	}

	fclose(out);
	keep(contents.data);

	return contents;
}
