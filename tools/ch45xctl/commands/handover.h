/* SPDX-License-Identifier: GPL-2.0-only */
/* The way from identify to setup. */
#ifndef HANDOVER_H
#define HANDOVER_H

#include "../panel/board.h"
#include "../panel/wiring.h"

/* Set it to zeros. @left_out is the first thing that setup has no option for, or NULL. */
struct handover {
	enum board board;
	char *words[4 * MAX_KEYS];
	int count;
	const char *left_out;
};

void handover_begin(struct handover *to, const struct panel *panel);
void handover_wiring(struct handover *to, const struct wiring *wiring);
void handover_print(FILE *out, const struct handover *handover);

#endif
