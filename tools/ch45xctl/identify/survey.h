/* SPDX-License-Identifier: GPL-2.0-only */
/* What identify has found out about a panel, and the steps that find it. */
#ifndef SURVEY_H
#define SURVEY_H

#include "../panel/wiring.h"

#define ALL_LINES	"'sudo ch45xctl identify', or without debugfs --all-lines"

/**
 * struct survey - a panel that is being identified
 * @panel: the panel
 * @node: its wiring as the driver has it, which without @lent decides what can be lit
 * @found: its wiring as the user has seen it
 * @lent: the driver's debugfs file, which lights any LED and reads any key; or -1
 * @transposed: the digits are on segment lines, and their segments on DIG lines
 * @digs: the DIG lines that a digit could be on, as @found numbers them
 * @nr_digs: how many
 * @nr_segs: the segment lines that a digit could have, from 0
 * @notes: lines on what the overlay cannot do, or NULL
 */
struct survey {
	struct panel panel;
	struct wiring node;
	struct wiring found;
	int lent;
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
void lamps_borrow(struct survey *survey);
bool can_light_led(const struct survey *survey, struct point point);
void lamps_light(const struct survey *survey, const struct point *points, int count);
void light_colon(int position);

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
