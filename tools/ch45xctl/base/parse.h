/* SPDX-License-Identifier: GPL-2.0-only */
/* Parse the numbers and words that users type, in arguments and in answers to questions. */
#ifndef PARSE_H
#define PARSE_H

#include <stdbool.h>

/* The most blank positions that the driver allows after a scrolling text */
#define MAX_GAP		2048
/* The longest time that an option in seconds takes */
#define MAX_SECONDS	1000000

/* The most pages in the list of "clock --show", and the longest turn of one */
#define MAX_PAGES	16
#define MAX_EVERY_S	3600
#define PAGES_WANTED	"a list of up to 16 of time, date, temp and ip"

/* The things that "ch45xctl clock" can show in turn */
enum page { PAGE_TIME, PAGE_DATE, PAGE_TEMP, PAGE_IP };

struct pages {
	enum page items[MAX_PAGES];
	int count;
};

char *trim(char *text);
char *next_item(char **list, const char *separators);
bool starts_with(const char *text, const char *start);
bool matches(const char *text, const char *patterns);
int parse_number(const char *text, int max);
int parse_thousandths(const char *text, int max);
int parse_brightness(const char *text, int now, int max);
int parse_range(const char **text, int max, int *last);
const char *parse_align(const char *text);
bool parse_pages(const char *text, struct pages *pages);
const char *pages_as_text(const struct pages *pages);
int parse_yes(const char *text);
int parse_segment(const char *text, int nr_segments);
int parse_key(const char *text);
const char *segment_name(int segment, int nr_segments);

#endif
