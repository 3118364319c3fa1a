/* SPDX-License-Identifier: GPL-2.0-only */
/* Parse the numbers and words that users type, in arguments and in answers to questions. */
#ifndef PARSE_H
#define PARSE_H

#include <stdbool.h>

/* The most blank positions that the driver allows after a scrolling text */
#define MAX_GAP		2048
/* The longest time that an option in seconds takes */
#define MAX_SECONDS	1000000

char *trim(char *text);
char *next_item(char **list, const char *separators);
bool starts_with(const char *text, const char *start);
int parse_number(const char *text, int max);
int parse_thousandths(const char *text, int max);
int parse_brightness(const char *text, int now, int max);
int parse_range(const char **text, int max, int *last);
const char *parse_align(const char *text);
int parse_yes(const char *text);
int parse_segment(const char *text, int nr_segments);
int parse_key(const char *text);
const char *segment_name(int segment, int nr_segments);

#endif
