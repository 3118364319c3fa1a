/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of "ch45xctl clock". A "page" is one thing that the clock can show, such as the date. A
 * "position" is a character's place on the display, from 0 at the left.
 */
#ifndef CLOCK_H
#define CLOCK_H

#include <sys/types.h>

#include "../base/parse.h"
#include "../base/texts.h"
#include "../panel/display.h"
#include "../panel/wiring.h"

/**
 * struct face - what the clock needs to know of its display
 * @panel: the device that has the display
 * @wiring: says which positions have a dot or a colon after them
 * @room: how many positions there are
 * @colon_leds: the sysfs folders of the single LEDs that make a colon after the second digit
 * @colon_level: the brightness that the clock last gave those LEDs, 0 or 1; or -1 at first
 */
struct face {
	struct panel panel;
	struct wiring wiring;
	int room;
	struct texts colon_leds;
	int colon_level;
};

/**
 * struct sharing - what the clock knows of other programs that use its display; zero at first
 * @watch: from watch_message()
 * @inode: the inode of "message", which changes if the driver is bound again
 * @ours: the text that the clock last wrote; empty at first, and while it is away
 * @theirs: the text or segment patterns that another program last showed
 * @paused_at: when that program last wrote, from time_now(); 0 if there is no pause
 */
struct sharing {
	int watch;
	ino_t inode;
	char ours[VALUE_SIZE];
	char theirs[VALUE_SIZE];
	int64_t paused_at;
};

/* colons.c */
void find_colon_leds(struct face *face, bool blink);
bool colon_has_led(const struct face *face, int position);
bool place_colons(const struct face *face, char *text, bool lit);
void light_colon_leds(struct face *face, bool lit);

/* pages.c */
bool page_text(const struct face *face, enum page page, const char *format, time_t now, char *text);

/* sharing.c */
bool sharing_allows_write(struct sharing *sharing, const struct panel *panel, int lock);
void sharing_note_write(struct sharing *sharing, const char *text);

#endif
