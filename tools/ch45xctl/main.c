// SPDX-License-Identifier: GPL-2.0-only
/*
 * The entry point of ch45xctl, the command-line tool of the ch45x driver. This file has the tables
 * of commands and their options, prints the help from them, and runs a command from commands/.
 *
 * A "panel" is one chip with the LEDs and keys that are wired to it. A "word" is an argument that
 * is neither an option nor an option's value.
 */

#include <limits.h>
#include <stdio.h>

#include "arguments.h"
#include "base/quote.h"
#include "options/options.h"

#define HELP_COLUMN	25

static const struct command_option common_options[] = {
	{ "panel", 'p', "NAME", "Which panel to use, if 'list' shows several." },
	{ "help", 'h', NULL, "Print this help. 'man ch45xctl' has more." },
	{ "version", 'V', NULL, "Print the version." },
	{ }
};

static const struct command_option text_options[] = {
	{ "delay", 'd', "MS", "Keep each line for this long." },
	{ "scroll", 's', "MS", "Set the time of a scroll step; 0 stops scrolling." },
	{ "align", 'A', "WHERE", "Set where short text stands: left, right or center." },
	{ "gap", 'G', "N", "Set the blank positions after a scrolling text." },
	{ "once", 'o', NULL, "Return when the text has scrolled by once." },
	{ "for", 'O', "SECONDS", "Show the text for so long, then what was there before." },
	{ }
};

static const struct command_option draw_options[] = {
	{ "invert", 'I', NULL, "Light the black pixels, and not the white ones." },
	{ "fps", 'R', "N", "Show this many frames in a second." },
	{ }
};

static const struct command_option blink_options[] = {
	{ "fast", 'F', NULL, "Blink at the fast rate." },
	{ }
};

static const struct command_option clock_options[] = {
	{ "blink", 'b', NULL, "Blink the colon." },
	{ "format", 'f', "FORMAT", "The time's format, as for date; by default, %H:%M:%S." },
	{ "show", 'W', "LIST", "Pages that take turns: time, date, temp and ip." },
	{ "every", 'E', "SECONDS", "How long each page stays; by default, 5." },
	{ "once", 'o', NULL, "Show the time once, and leave it there." },
	{ }
};

static const struct command_option keys_options[] = {
	{ "grab", 'g', NULL, "Keep the keys from other programs and the console." },
	{ "count", 'n', "N", "Print only presses, and stop after this many." },
	{ "hold", 'H', "MS", "Also print 'hold' when a key has been down for so long." },
	{ "timeout", 'T', "SECONDS", "End with status 1 when no key comes for so long." },
	{ }
};

static const struct command_option identify_options[] = {
	{ "display", 'D', NULL, "Ask only about the display." },
	{ "keys", 'K', NULL, "Ask only about the keys." },
	{ "matrix", 'M', NULL, "The display is a dot matrix." },
	{ "setup", 'S', NULL, "Run setup with the result, and with any options after --." },
	{ "all-lines", 'a', NULL, "Print an overlay with every line, for use without root." },
	{ }
};

static const struct command_option no_options[] = { { } };

static const struct command commands[] = {
	{ "list", "", cmd_list, no_options, 0, "Describe each panel." },
	{ "text", "[WORD...]", cmd_text, text_options, INT_MAX,
	  "Show the words, or else each line of standard input." },
	{ "draw", "[FILE]", cmd_draw, draw_options, 1,
	  "Show a PBM picture, or several in turn, on a matrix." },
	{ "clear", "", cmd_clear, no_options, 0, "Blank the display, and stop it blinking." },
	{ "blink", "[POSITIONS]", cmd_blink, blink_options, 1,
	  "Print the positions that blink, or set them: 0-1,3, all, off." },
	{ "brightness", "[LEVEL]", cmd_brightness, no_options, 1,
	  "Print the brightness, or set it: 8, 50%, +1, -1, off, max." },
	{ "clock", "", cmd_clock, clock_options, 0, "Show the time until stopped." },
	{ "keys", "", cmd_keys, keys_options, 0,
	  "Print each key event, with the key's name and lines." },
	{ "pulse", "RELAY SECONDS", cmd_pulse, no_options, 2,
	  "Switch a relay or an LED on; the kernel switches it off." },
	{ "setup", "OPTION...", cmd_setup, NULL, INT_MAX,
	  "Make and install the overlay of a panel; see 'setup --help'." },
	{ "identify", "", cmd_identify, identify_options, 0,
	  "Find out how a module is wired, by asking what you see." },
	{ "doctor", "", cmd_doctor, no_options, 0, "Say why a display is dark." },
	{ "selftest", "", cmd_selftest, no_options, 0,
	  "Try a real chip with your help, and print a report." },
	{ "poll-buttons", "[DEVICE]", cmd_poll_buttons, no_options, 1, NULL },
	{ "board", "", cmd_board, NULL, INT_MAX, NULL },
	{ }
};

static void print_options(const struct command_option *each, const char *indent)
{
	for (; each && each->name; each++) {
		const char *short_form = "    ", *usage;

		if (has_short_form(each))
			short_form = text_of("-%c, ", each->id);

		usage = text_of("%s%s--%s %s", indent, short_form, each->name, each->value ?: "");
		printf("%-*s%s\n", HELP_COLUMN, usage, each->help);
	}
}

/* Print the help for the command @only, or for all commands if @only is NULL. */
static void print_help(const struct command *only)
{
	puts("Usage: ch45xctl [--panel NAME] COMMAND [OPTION...] [ARGUMENT...]\n"
	     "Use a panel of LEDs and keys on a CH42x, CH45x or TM1650.\n");

	for (const struct command *each = commands; each->name; each++) {
		if (!each->help || (only && only != each))
			continue;

		printf("%-*s%s\n", HELP_COLUMN, text_of("%s %s", each->name, each->words),
		       each->help);
		print_options(each->options, "  ");
	}

	if (only && only->run == cmd_setup)
		options_print_help();

	putchar('\n');
	print_options(common_options, "");
	puts("\nExit status: 0 done, 1 failed, 2 wrong usage or input, 3 no such panel,\n"
	     "4 permission denied, 5 doctor or selftest found a fault.");
}

/*
 * End the program if @command was given too many words. With "identify --setup" there is no limit,
 * because the words are options to pass on to setup.
 */
static void check_words(const struct command *command, const struct request *request)
{
	int most = request->setup ? INT_MAX : command->max_words;

	if (request->nr_words > most)
		die(STATUS_USAGE, "%s does not expect %s; a panel is chosen with --panel",
		    command->name, quote(request->words[most]));
}

int main(int argc, char **argv)
{
	struct request request = { .scroll_ms = -1, .delay_ms = -1, .count = -1, .gap = -1 };
	const struct command *command;
	enum status status = STATUS_OK;

	command = read_arguments(argc, argv, commands, common_options, &request);

	if (request.version) {
		puts("ch45xctl " VERSION);
	} else if (request.help) {
		print_help(command);
	} else if (command) {
		check_words(command, &request);
		status = command->run(&request);
	} else {
		die(STATUS_USAGE, "a command is needed; try 'ch45xctl --help'");
	}

	flush_output();

	return status;
}
