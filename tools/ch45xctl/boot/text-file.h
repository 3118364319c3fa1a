/* SPDX-License-Identifier: GPL-2.0-only */
/* A text file as a list of lines. Whatever is not edited stays as it was, to the byte. */
#ifndef TEXT_FILE_H
#define TEXT_FILE_H

#include "../base/report.h"
#include "../base/texts.h"
#include "../files/store.h"

/* Setup makes no file larger than this. It reads larger ones, so that it can still remove. */
#define MAX_TEXT_SIZE	(256 * 1024)

/**
 * struct line - one line
 * @file: the file that it is in
 * @index: its place there, from 0. No edit changes that.
 * @text: the line, without its ending; NULL once it has been dropped
 * @was: @text as it was read; NULL if the line has been added
 * @ending: "\n" or "\r\n"; NULL for the ending of new lines
 * @key: what it sets, as the file's parser finds; empty for a comment or a blank line
 * @value: what it sets that to
 * @meaning: how the boot loader took it in the last reading, in words; NULL if it had no effect
 */
struct line {
	struct text_file *file;
	int index;
	const char *text;
	const char *was;
	const char *ending;
	const char *key;
	const char *value;
	const char *meaning;
};

/* A list for LIST_ADD() */
struct lines_of_text {
	struct line **items;
	int count;
};

/**
 * struct text_file - one file
 * @path: as the board sees it
 * @parse: sets a line's key and value, if it has them
 * @before: its contents as they were read
 * @problem: why it could not be read, or NULL. A missing file is no problem, and has no lines.
 * @status: the exit status that goes with @problem
 * @has_bom: it begins with a byte-order mark, which is no part of the first line
 * @unended: its last line has no ending
 * @ending: the ending for new lines
 * @lines: its lines, with those that have been dropped
 */
struct text_file {
	const char *path;
	void (*parse)(struct line *line);
	struct contents before;
	const char *problem;
	enum status status;
	bool has_bom;
	bool unended;
	const char *ending;
	struct lines_of_text lines;
};

/* Visit the lines that have not been dropped. */
#define for_each_line(each, file) \
	for (struct line *each = line_from(file, 0); each; each = line_after(each))

struct text_file *text_file_read(const char *path, void (*parse)(struct line *line));
struct contents text_file_contents(const struct text_file *file);
struct line *text_file_add(struct text_file *file, const char *text);
struct line *line_from(const struct text_file *file, int index);
struct line *line_after(const struct line *line);
struct line *line_for(const struct text_file *file, const char *key);
void line_set(struct line *line, const char *text);
void line_drop(struct line *line);
bool line_sets(const struct line *line, const char *key);

#endif
