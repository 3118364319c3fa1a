/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A text file in memory as a list of lines, for the setup command to edit boot files with. Whatever
 * is not edited stays as it was, to the byte. To "drop" a line is to delete it.
 */
#ifndef TEXT_FILE_H
#define TEXT_FILE_H

#include "../base/report.h"
#include "../base/texts.h"
#include "../files/store.h"

/*
 * Setup makes no file larger than this. It reads files of up to twice the size, so that it can
 * still remove its own lines from a file that has grown.
 */
#define MAX_TEXT_SIZE	(256 * 1024)

/**
 * struct line - one line of a text file
 * @file: the file that the line is in
 * @index: its position in that file, from 0, where dropped lines count too
 * @first_index: @index as it was before any line was inserted above it
 * @text: the line, without its ending; NULL once it has been dropped
 * @was: @text as it was read; NULL if the line has been added
 * @ending: "\n" or "\r\n"; NULL to use the file's ending for new lines
 * @key: the name that the line sets, as the file's parser finds it; empty for a comment or a blank
 *	line
 * @value: the value that the line gives to @key
 * @meaning: what the boot loader makes of the line, in words, as of the last boot_read(); NULL if
 *	it has no effect. Setup compares meanings to see whether an edit affects the user's lines.
 */
struct line {
	struct text_file *file;
	int index;
	int first_index;
	const char *text;
	const char *was;
	const char *ending;
	const char *key;
	const char *value;
	const char *meaning;
};

/* A list of lines, filled by LIST_ADD() */
struct lines_of_text {
	struct line **items;
	int count;
};

/**
 * struct text_file - one text file
 * @path: its path as the board sees it, without the folder that --root names
 * @parse: the parser, which sets a line's key and value if the line has them
 * @before: the file's contents as they were read
 * @problem: why the file could not be read, or NULL. A missing file is no problem, and has no
 *	lines.
 * @status: the exit status that goes with @problem
 * @has_bom: the file begins with a byte-order mark, which is no part of the first line
 * @unended: the file's last line has no line ending
 * @ending: the line ending for new lines
 * @lines: all the lines, including those that have been dropped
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
struct line *line_insert_after(struct line *above, const char *text);
struct line *line_from(const struct text_file *file, int index);
struct line *line_after(const struct line *line);
struct line *line_for(const struct text_file *file, const char *key);
void line_set(struct line *line, const char *text);
void line_drop(struct line *line);
bool line_has_key(const struct line *line, const char *key);
bool line_ends_in_cr(const struct line *line);
bool line_follows_bom(const struct line *line);

#endif
