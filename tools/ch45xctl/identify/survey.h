/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state and the steps of "ch45xctl identify", which finds out how a panel is wired by lighting
 * LEDs and asking the user what is lit.
 *
 * A panel is what one device-tree node describes: one or more chips, with their display and keys.
 * Each LED and each key sits between a DIG line and a SEG line of a chip, and a struct point holds
 * that pair. A wiring says which lines make up each digit, colon, single LED and key.
 */
#ifndef SURVEY_H
#define SURVEY_H

#include "../panel/wiring.h"

/* The end of a message that advises how to try the lines that the node does not list */
#define ALL_LINES	"'sudo ch45xctl identify', or without debugfs --all-lines"

/**
 * struct survey - a panel that is being identified
 * @panel: the panel
 * @node: the wiring that the panel's node describes, which the driver is using now
 * @found: the wiring that the user's answers describe, so far
 * @raw_fd: a descriptor of the driver's raw-access file in debugfs, which lights any LED and reads
 *	any key; or -1, and then only the LEDs and keypads that @node lists can be tried
 * @transposed: each digit is on a SEG line and each segment on a DIG line, not the other way round
 * @digs: the DIG lines to try, as @found numbers them
 * @nr_digs: the number of entries in @digs
 * @nr_segs: the number of SEG lines to try, counted from SEG0
 * @notes: allocated comment lines for the top of the printed overlay, or NULL
 */
struct survey {
	struct panel panel;
	struct wiring node;
	struct wiring found;
	int raw_fd;
	bool transposed;
	int digs[MAX_DIGITS];
	int nr_digs;
	int nr_segs;
	char *notes;
};

/* dialogue.c */
void dialogue_run(struct survey *survey, void (*step)(struct survey *survey));
bool dialogue_is_replaying(void);
PRINTF(1, 2) void dialogue_say(const char *format, ...);
PRINTF(1, 2) void dialogue_refuse(const char *format, ...);
const char *dialogue_answer(void);
bool dialogue_yes(const char *question);
int dialogue_number(const char *question, int max, int default_value);

/* light.c */
void open_raw_access(struct survey *survey);
bool can_light_led(const struct survey *survey, struct point point);
void light_leds(const struct survey *survey, const struct point *points, int count);
void light_colon(int position);

/* The steps, in digits.c, colons.c, matrix.c, keys.c and all-lines.c. Each fills in @found. */
void survey_polarity(struct survey *survey);
void survey_digits(struct survey *survey);
void survey_colons(struct survey *survey);
void survey_leds(struct survey *survey);
void survey_matrix(struct survey *survey);
void survey_keys(struct survey *survey);
void survey_keep_keys(struct survey *survey);
void survey_all_lines(struct survey *survey);

/* overlay.c */
PRINTF(2, 3) void overlay_note(struct survey *survey, const char *format, ...);
void overlay_print(const struct survey *survey);

#endif
