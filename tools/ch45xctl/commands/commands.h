/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The commands of ch45xctl. arguments.c parses the command line into a struct request, and main.c
 * calls one cmd_*() function. That returns the exit status, or prints an error and exits itself.
 */
#ifndef COMMANDS_H
#define COMMANDS_H

#include <stdbool.h>

#include "../base/parse.h"
#include "../base/report.h"

/**
 * struct request - the parsed command line. An option that was not given is NULL, false or 0;
 *	@gap, @scroll_ms, @delay_ms and @count are then -1.
 * @panel: --panel, the label or device name of the panel to use
 * @format: clock --format
 * @pages: clock --show
 * @every: clock --every, in seconds
 * @align: text --align, spelt as the driver takes it
 * @gap: text --gap
 * @scroll_ms: text --scroll
 * @delay_ms: text --delay
 * @for_ms: text --for
 * @count: keys --count
 * @hold_ms: keys --hold
 * @timeout_ms: keys --timeout
 * @frames_per_1000_s: draw --fps, times 1000
 * @invert: draw --invert
 * @help: --help, or the word "help" before the command
 * @version: --version
 * @once: text --once, or clock --once
 * @blink: clock --blink
 * @fast: blink --fast
 * @grab: keys --grab
 * @all_lines: identify --all-lines
 * @display: identify --display
 * @keys: identify --keys
 * @matrix: identify --matrix
 * @setup: identify --setup
 * @words: the other arguments after the command's name. For setup, board and identify --setup,
 *	they are setup's options, which the command parses itself.
 * @nr_words: how many @words there are
 */
struct request {
	const char *panel;
	const char *format;
	struct pages pages;
	int every;
	const char *align;
	int gap;
	int scroll_ms;
	int delay_ms;
	int for_ms;
	int count;
	int hold_ms;
	int timeout_ms;
	int frames_per_1000_s;
	bool invert;
	bool help;
	bool version;
	bool once;
	bool blink;
	bool fast;
	bool grab;
	bool all_lines;
	bool display;
	bool keys;
	bool matrix;
	bool setup;
	char **words;
	int nr_words;
};

enum status cmd_list(const struct request *request);
enum status cmd_text(const struct request *request);
enum status cmd_draw(const struct request *request);
enum status cmd_clear(const struct request *request);
enum status cmd_blink(const struct request *request);
enum status cmd_brightness(const struct request *request);
enum status cmd_clock(const struct request *request);
enum status cmd_keys(const struct request *request);
enum status cmd_poll_buttons(const struct request *request);
enum status cmd_pulse(const struct request *request);
enum status cmd_setup(const struct request *request);
enum status cmd_board(const struct request *request);
enum status cmd_identify(const struct request *request);
enum status cmd_selftest(const struct request *request);
enum status cmd_doctor(const struct request *request);

/* identify --setup calls run_setup() with the options that it has worked out. */
struct options;
enum status run_setup(const struct options *options);

#endif
