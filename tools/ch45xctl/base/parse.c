// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parse the numbers and words that users type, in arguments and in answers to questions. Words
 * match in any case. Each function that returns int returns -1 for text that it cannot parse.
 */

#include <ctype.h>
#include <fnmatch.h>
#include <libevdev/libevdev.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "parse.h"
#include "report.h"

/* Cut the white space off the end of @text in place, and return a pointer past any at its start. */
char *trim(char *text)
{
	size_t len = strlen(text);

	while (len && isspace((unsigned char)text[len - 1]))
		text[--len] = '\0';
	while (isspace((unsigned char)*text))
		text++;

	return text;
}

/*
 * Cut the next item off *@list, in place as strsep() does, and return it trimmed. Empty items are
 * skipped. Return NULL at the end of the list.
 */
char *next_item(char **list, const char *separators)
{
	char *item;

	while ((item = strsep(list, separators))) {
		item = trim(item);
		if (*item)
			return item;
	}

	return NULL;
}

bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

/*
 * Return whether @text matches one of the shell @patterns, which have "|" between them. glibc's
 * fnmatch() can take such a list itself, but musl's cannot.
 */
bool matches(const char *text, const char *patterns)
{
	char *copy = check_alloc(strdup(patterns)), *rest = copy;
	bool found = false;

	while (rest && !found)
		found = !fnmatch(strsep(&rest, "|"), text, 0);
	free(copy);

	return found;
}

/* Parse decimal digits followed by exactly @suffix. Return the number, from 0 to @max, or -1. */
static int parse_digits(const char *text, const char *suffix, int max)
{
	size_t len = strspn(text, "0123456789");
	long long number = 0;

	for (size_t i = 0; i < len && number <= max; i++)
		number = 10 * number + (text[i] - '0');

	if (!len || number > max || strcmp(text + len, suffix))
		return -1;

	return number;
}

/* Parse a decimal number from 0 to @max, with no sign or space. Return it, or -1. */
int parse_number(const char *text, int max)
{
	return parse_digits(text, "", max);
}

/*
 * Parse a number from 0 to @max that may have a fraction, as in "2", "0.5", ".5" or "0,5". Return
 * it in thousandths, or -1. Further digits are dropped. @max can be up to MAX_SECONDS.
 */
int parse_thousandths(const char *text, int max)
{
	const char *point = text + strspn(text, "0123456789");
	int number = point == text ? 0 : parse_digits(text, point, max);
	const char *fraction = *point == '.' || *point == ',' ? point + 1 : point;
	size_t len = strspn(fraction, "0123456789");

	if (number < 0 || fraction[len] || (point == text && !len))
		return -1;

	for (size_t i = 0; i < 3; i++)
		number = 10 * number + (i < len ? fraction[i] - '0' : 0);

	return number <= 1000 * max ? number : -1;
}

/*
 * Return the level from 0 to @max that @text asks for, or -1. @text is a level ("8"), a
 * percentage ("50%"), "off", "on" or "max". A level or percentage with a sign ("+1", "-10%") is a
 * step from the current level @now, and the result is clamped to the range.
 */
int parse_brightness(const char *text, int now, int max)
{
	bool is_step = *text == '+' || *text == '-';
	const char *digits = is_step ? text + 1 : text;
	int percent = parse_digits(digits, "%", 100);
	int level = parse_number(digits, is_step ? INT_MAX : max);

	if (!strcasecmp(text, "off"))
		return 0;
	if (!strcasecmp(text, "max") || !strcasecmp(text, "on"))
		return max;

	/* Round up, so that only 0% is dark. */
	if (percent >= 0)
		level = ((long long)percent * max + 99) / 100;
	if (level < 0 || !is_step)
		return level;

	if (*text == '-')
		level = -level;

	return MAX(0, MIN(max, (long long)now + level));
}

/*
 * Parse one item, "N" or "N-M", of a list such as "0-1,3", and move *@text to the next item.
 * Return N and set *@last to M, or to N if there is no M. The caller must check that N <= M.
 *
 * Return -1 if the item is malformed, a number is above @max, or the comma after the item ends
 * the list or is doubled.
 */
int parse_range(const char **text, int max, int *last)
{
	size_t len = strcspn(*text, ",");
	char item[sizeof("2147483647-2147483647")] = "";
	char *second = item;
	int first;

	if (len < sizeof(item))
		memcpy(item, *text, len);

	/* Skip the comma only if more follows, so that a trailing comma is refused below. */
	*text += len;
	if ((*text)[0] == ',' && (*text)[1])
		(*text)++;

	first = parse_number(trim(strsep(&second, "-")), max);
	if (second)
		*last = parse_number(trim(second), max);
	else
		*last = first;

	if (*last < 0 || **text == ',')
		return -1;

	return first;
}

/* Return the alignment as the driver spells it: "left", "right" or "center"; or else NULL. */
const char *parse_align(const char *text)
{
	static const char * const names[] = { "left", "right", "center" };

	for (int i = 0; i < COUNT(names); i++)
		if (!strcasecmp(text, names[i]))
			return names[i];

	if (!strcasecmp(text, "centre"))
		return "center";

	return NULL;
}

static const char * const page_names[] = { "time", "date", "temp", "ip" };

/* Return @pages as a list such as "time,date". The result lasts until the program ends. */
const char *pages_as_text(const struct pages *pages)
{
	const char *list = "";

	for (int i = 0; i < pages->count; i++)
		list = text_of("%s%s%s", list, i ? "," : "", page_names[pages->items[i]]);

	return list;
}

/* Fill in @pages from a list such as "time,date". Return false if @text is no such list. */
bool parse_pages(const char *text, struct pages *pages)
{
	char *list = text_of("%s", text), *item;

	for (pages->count = 0; (item = next_item(&list, ", ")); pages->count++) {
		enum page page = PAGE_TIME;

		while (page <= PAGE_IP && strcasecmp(item, page_names[page]))
			page++;
		if (page > PAGE_IP || pages->count == MAX_PAGES)
			return false;

		pages->items[pages->count] = page;
	}

	return pages->count;
}

/* Return 1 for "y" or "yes", 0 for "n" or "no", and -1 for anything else. */
int parse_yes(const char *text)
{
	if (!strcasecmp(text, "y") || !strcasecmp(text, "yes"))
		return 1;
	if (!strcasecmp(text, "n") || !strcasecmp(text, "no"))
		return 0;

	return -1;
}

/*
 * Return the name of a segment of a digit that has @nr_segments: 7, 14 or 16. Segments are
 * numbered from 0 in the order of the driver's fonts. The number @nr_segments is the decimal
 * point.
 */
const char *segment_name(int segment, int nr_segments)
{
	static const char * const seven[] = { "a", "b", "c", "d", "e", "f", "g" };
	static const char * const fourteen[] = {
		"a", "b", "c", "d", "e", "f", "g1", "g2", "h", "i", "j", "k", "l", "m",
	};
	static const char * const sixteen[] = {
		"a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2",
		"h", "i", "j", "k", "l", "m",
	};

	if (segment == nr_segments)
		return "dp";
	if (nr_segments == 7)
		return seven[segment];
	if (nr_segments == 14)
		return fourteen[segment];

	return sixteen[segment];
}

/* Return the number that segment_name() has for a name, or -1. "." and "dot" also mean "dp". */
int parse_segment(const char *text, int nr_segments)
{
	if (!strcmp(text, ".") || !strcasecmp(text, "dot"))
		return nr_segments;

	for (int i = 0; i <= nr_segments; i++)
		if (!strcasecmp(text, segment_name(i, nr_segments)))
			return i;

	return -1;
}

/*
 * Return the input event code of a key, or -1. @text is the kernel's name for the key, such as
 * "KEY_F1" or "BTN_0", where "KEY_" may be left out; or the symbol printed on it, such as "#".
 */
int parse_key(const char *text)
{
	static const struct {
		const char *sign;
		int code;
	} signs[] = {
		{ "*", KEY_KPASTERISK }, { "#", KEY_NUMERIC_POUND }, { "+", KEY_KPPLUS },
		{ "-", KEY_MINUS }, { ".", KEY_DOT }, { ",", KEY_COMMA }, { "/", KEY_SLASH },
		{ "=", KEY_EQUAL },
	};
	char name[64];
	int code;

	for (int i = 0; i < COUNT(signs); i++)
		if (!strcmp(text, signs[i].sign))
			return signs[i].code;

	if (snprintf(name, sizeof(name), "KEY_%s", text) >= (int)sizeof(name))
		return -1;
	for (char *p = name; *p; p++)
		*p = toupper((unsigned char)*p);

	code = libevdev_event_code_from_name(EV_KEY, name);
	if (code < 0)
		code = libevdev_event_code_from_name(EV_KEY, name + strlen("KEY_"));

	if (code <= KEY_RESERVED || code >= KEY_MAX)
		return -1;

	return code;
}
