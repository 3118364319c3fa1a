// SPDX-License-Identifier: GPL-2.0-only
/*
 * A libFuzzer target for the code of ch45xctl that handles untrusted text: quoting, splitting
 * into lines, parsing typed words, and reading the kernel's log. Each input goes to all of them,
 * and assertions check the results. tools/testing/tests/host/test_ctl.py builds and runs the
 * target.
 */

#include <assert.h>
#include <limits.h>
#include <linux/input-event-codes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/lines.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "../doctor/kmsg.h"

/*
 * Check that quote_bytes() leaves no control character, that the outer two quotes are the only
 * unescaped ones, and that undoing the escapes gives back the input.
 */
static void check_quoting(const uint8_t *data, size_t size)
{
	const unsigned char *p = (const unsigned char *)quote_bytes((const char *)data, size);

	assert(*p == '"');
	for (size_t i = 0; i < size; i++) {
		unsigned int byte = *++p;

		assert(byte >= ' ' && byte != 0x7f && byte != '"');
		if (byte == '\\') {
			byte = *++p;
			if (byte == 'n')
				byte = '\n';
		}
		if (byte == 'x' && data[i] != 'x') {
			byte = strtol((char[]){ p[1], p[2], '\0' }, NULL, 16);
			p += 2;
		}
		assert(byte == data[i]);
	}
	assert(!strcmp((const char *)p + 1, "\""));
}

/*
 * Check that no parser of words returns a value above its range, and that numbers match
 * strtoll().
 */
static void check_words(char *text)
{
	static const int sizes[] = { 7, 14, 16 };
	const char *word = trim(text);
	int number = parse_number(word, INT_MAX);

	assert(number < 0 || number == strtoll(word, NULL, 10));
	assert(parse_brightness(word, 5, 16) <= 16);
	assert(parse_thousandths(word, MAX_SECONDS) <= 1000 * MAX_SECONDS);
	assert(parse_yes(word) <= 1);
	assert(parse_key(word) && parse_key(word) < KEY_MAX);

	for (int i = 0; i < 3; i++)
		assert(parse_segment(word, sizes[i]) <= sizes[i]);
}

/* Check that a line has the right number and length and holds no line ending, and then parse it. */
static void check_line(struct lines *line, unsigned long number)
{
	assert(line->number == number);
	assert(line->len <= MAX_LINE && strcspn(line->text, "\r\n") == line->len);
	assert(!line->text[line->len]);
	check_words(line->text);
}

static void check_lines(const uint8_t *data, size_t size)
{
	struct lines lines = { };
	unsigned long count = 0;

	for (size_t i = 0; i < size; i++)
		if (lines_feed(&lines, data[i]))
			check_line(&lines, ++count);

	if (lines_finish(&lines))
		check_line(&lines, ++count);
	assert(!lines_finish(&lines));
}

/*
 * Parse the input as a record of /dev/kmsg. An error taken from it cannot be longer than the
 * input.
 */
static void check_log(const uint8_t *data, size_t size)
{
	struct history history = { .device = "1-0024" };
	char *record = strndup((const char *)data, size);

	history_add(&history, record);
	assert(strlen(history.probe_error) <= size);
	free(record);
}

/* libFuzzer calls check_all() for each input, under the name that __asm__ gives it. */
int check_all(const uint8_t *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

int check_all(const uint8_t *data, size_t size)
{
	check_quoting(data, size);
	check_lines(data, size);
	check_log(data, size);

	return 0;
}
