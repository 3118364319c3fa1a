/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The command-line options of "ch45xctl setup", as the user has typed them. A function that
 * "refuses" an option prints an error that names the option, and ends the program with
 * STATUS_USAGE. Strings that are returned last until the program ends, and are never freed.
 */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "../base/texts.h"
#include "../description/description.h"

enum option_id {
	OPT_CHIP, OPT_LABEL, OPT_PRINT, OPT_REMOVE, OPT_CHANGE, OPT_LIST, OPT_NOW, OPT_YES,
	OPT_FORCE, OPT_BOARD, OPT_ROOT, OPT_TREE, OPT_BUS, OPT_I2C, OPT_SPI, OPT_DIN, OPT_DCLK,
	OPT_LOAD, OPT_DOUT, OPT_SDA, OPT_SCL, OPT_INT, OPT_INT_TAKES_LINE, OPT_CS, OPT_SPEED,
	OPT_DELAY_NS, OPT_NO_ACK, OPT_CHAIN, OPT_DIGITS, OPT_REVERSE, OPT_TYPE, OPT_SEGMENTS,
	OPT_TRANSPOSED, OPT_DIGIT, OPT_COLON, OPT_LED, OPT_MATRIX, OPT_ROTATE, OPT_ORDER,
	OPT_MIRROR, OPT_INVERT, OPT_ACTIVE_HIGH, OPT_CURRENT_LIMIT, OPT_SCAN_LIMIT, OPT_MESSAGE,
	OPT_BRIGHTNESS, OPT_MAX_BRIGHTNESS, OPT_ALIGN, OPT_FONT, OPT_SCROLL, OPT_GAP, OPT_CLOCK,
	OPT_SHOW, OPT_EVERY, OPT_KEYS, OPT_KEY, OPT_NO_TYPING, OPT_AUTOREPEAT, OPT_POLL, OPT_WAKEUP,
	OPT_GPIO, OPT_LINES, OPT_BUTTONS, OPT_RELAYS, OPT_ACTIVE_LOW, OPT_START_OFF, OPT_IO_OUTPUTS,
	OPT_RELEASE_ON_READ, OPT_OPEN_DRAIN, OPT_OC_INITIAL, OPT_WATCHDOG, OPT_TIMEOUT, OPT_REFRESH,
	OPT_NO_SLEEP, OPT_KEEP_AT_SHUTDOWN, NR_OPTIONS
};

/**
 * struct option_kind - one row of the table of options
 * @name: the option's name, without its dashes
 * @value: what --help calls the option's value, or NULL for a switch, which takes none
 * @help: the option's line in --help
 * @needs: a mask of enum feature, of which the chip must have at least one; 0 for any chip
 * @adds_up: if the option is given several times, each value counts. Otherwise the last one does.
 * @is_setting: the option only sets one device-tree property, so it needs no code but this row
 * @setting: with @is_setting, which property that is
 * @min: with @is_setting, the lowest number that is allowed
 * @max: with @is_setting, the highest number, or the length of the longest text in bytes
 */
struct option_kind {
	const char *name;
	const char *value;
	const char *help;
	unsigned int needs;
	bool adds_up;
	bool is_setting;
	enum setting_id setting;
	int min;
	int max;
};

/* Every value that each option was given, in order. The value of a switch is the empty string. */
struct options {
	struct texts values[NR_OPTIONS];
};

extern const char * const option_groups[NR_OPTIONS];
extern const struct option_kind option_table[NR_OPTIONS];

/*
 * If @met is false, refuse the first of the listed options that the user has given, with the
 * message "it needs @what".
 */
#define options_need(options, met, what, ...) \
	options_refuse(options, met, what, (const enum option_id []){ __VA_ARGS__, NR_OPTIONS })

void options_read(struct options *options, char * const *words, int count);
bool options_ask_for_help(char * const *words, int count);
void options_print_help(void);
const char *options_as_text(const struct options *options);
void option_add(struct options *options, enum option_id id, const char *value);
bool given(const struct options *options, enum option_id id);
char *option(const struct options *options, enum option_id id);
char *option_list(const struct options *options, enum option_id id, const char *between);
int option_number(const struct options *options, enum option_id id, int min, int max,
		  int otherwise);
int option_item_number(enum option_id id, const char *text, const char *prefix, int max);
struct point option_dig_seg(enum option_id id, const char *text, const struct chip *chip);
const char *example_led(const struct chip *chip);
PRINTF(2, 3) noreturn void refuse(enum option_id id, const char *format, ...);
void options_refuse(const struct options *options, bool met, const char *what,
		    const enum option_id *ids);

#endif
