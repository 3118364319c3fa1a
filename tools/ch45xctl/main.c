// SPDX-License-Identifier: GPL-2.0-only
/*
 * The entry point of ch45xctl, the command-line tool of the ch45x driver. This file parses the
 * command line into a struct request, prints the help, and runs one of the commands in commands/.
 *
 * A "panel" is one chip with the LEDs and keys that are wired to it. A "word" is an argument that
 * is neither an option nor an option's value.
 */

#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/parse.h"
#include "base/quote.h"
#include "commands/commands.h"
#include "options/options.h"

#define HELP_COLUMN	23

/**
 * struct command_option - one option of a command
 * @name: the long name, without its dashes. Commands that share a name must give it the same @id
 *	and @value, because getopt has one table for all commands.
 * @id: the letter that getopt returns for the option. A lower-case letter, or 'V', is also the
 *	option's short form.
 * @value: what the help calls the option's value, or NULL if it takes none
 * @help: the option's one line in the help
 */
struct command_option {
	const char *name;
	char id;
	const char *value;
	const char *help;
};

/* Each table ends with a row that has no name. */
static const struct command_option common_options[] = {
	{ "panel", 'p', "NAME", "A label or device from 'list', if there are several." },
	{ "help", 'h', NULL, "Print this. 'man ch45xctl' has more." },
	{ "version", 'V', NULL, "Print the version." },
	{ }
};

static const struct command_option text_options[] = {
	{ "delay", 'd', "MS", "Keep each line for this long." },
	{ "scroll", 's', "MS", "Set the time of a scroll step; 0 stops scrolling." },
	{ "align", 'A', "WHERE", "Set where short text stands: left, right or center." },
	{ "gap", 'G', "N", "Set the blank positions after a scrolling text." },
	{ "once", 'o', NULL, "Return when the text has scrolled by once." },
	{ }
};

static const struct command_option blink_options[] = {
	{ "fast", 'F', NULL, "Blink at the fast rate." },
	{ }
};

static const struct command_option clock_options[] = {
	{ "blink", 'b', NULL, "Blink the colon." },
	{ "format", 'f', "FORMAT", "As for strftime; by default, what fits of %H:%M:%S." },
	{ "once", 'o', NULL, "Show it once, and leave it there." },
	{ }
};

static const struct command_option keys_options[] = {
	{ "grab", 'g', NULL, "Keep the keys from other programs and the console." },
	{ "count", 'n', "N", "Print only presses, and stop after this many." },
	{ }
};

static const struct command_option identify_options[] = {
	{ "display", 'D', NULL, "Ask only about the display." },
	{ "keys", 'K', NULL, "Ask only about the keys." },
	{ "matrix", 'M', NULL, "The display is a dot matrix." },
	{ "setup", 'S', NULL, "Hand the result to setup, with any options that follow --." },
	{ "all-lines", 'a', NULL, "Without debugfs: print an overlay with every line, to try." },
	{ }
};

static const struct command_option no_options[] = { { } };

/**
 * struct command - one command of ch45xctl
 * @name: what the user types
 * @words: how the help shows the command's arguments
 * @run: carries the command out, and returns the exit status
 * @options: the options that it takes beside common_options; NULL if the command parses its own,
 *	and so gets everything after its name as words
 * @max_words: how many words may follow the name
 * @help: the command's one line in the help; NULL to hide a command that only scripts need
 */
static const struct command {
	const char *name;
	const char *words;
	enum status (*run)(const struct request *request);
	const struct command_option *options;
	int max_words;
	const char *help;
} commands[] = {
	{ "list", "", cmd_list, no_options, 0, "Describe each panel." },
	{ "text", "[WORD...]", cmd_text, text_options, INT_MAX,
	  "Show the words, or else each line of standard input." },
	{ "clear", "", cmd_clear, no_options, 0, "Blank the display, and stop it blinking." },
	{ "blink", "[POSITIONS]", cmd_blink, blink_options, 1,
	  "Print the positions that blink, or set them: 0-1,3, all, off." },
	{ "brightness", "[LEVEL]", cmd_brightness, no_options, 1,
	  "Print the brightness, or set it: 8, 50%, +1, -1, off, max." },
	{ "clock", "", cmd_clock, clock_options, 0, "Show the time until stopped." },
	{ "keys", "", cmd_keys, keys_options, 0,
	  "Print each key event, with the key's name and lines." },
	{ "setup", "OPTION...", cmd_setup, NULL, INT_MAX,
	  "Make and install the overlay of a panel; see 'setup --help'." },
	{ "identify", "", cmd_identify, identify_options, 0,
	  "Find out the wiring by asking, and print it as an overlay." },
	{ "doctor", "", cmd_doctor, no_options, 0, "Say why a display is dark." },
	{ "selftest", "", cmd_selftest, no_options, 0,
	  "Try a real chip with your help, and print a report." },
	{ "board", "", cmd_board, NULL, INT_MAX, NULL },
};

/*
 * The options of all commands together, for getopt, because an option may come before its
 * command. In short_options, "+" keeps getopt from reordering argv, and ":" makes it return ':'
 * for a missing value and print no errors of its own.
 */
static struct option long_options[UCHAR_MAX];
static char short_options[2 * UCHAR_MAX] = "+:";

static bool has_short_form(const struct command_option *option)
{
	return islower((unsigned char)option->id) || option->id == 'V';
}

/* Return the row of long_options that has @id, or else the first unused row. */
static struct option *long_option(int id)
{
	struct option *option = long_options;

	while (option->name && option->val != id)
		option++;

	return option;
}

/* Add a table of options, which may be NULL, to long_options and short_options. */
static void gather_options(const struct command_option *each)
{
	for (; each && each->name; each++) {
		*long_option(each->id) = (struct option){
			each->name, each->value ? required_argument : no_argument, NULL, each->id
		};
		if (!has_short_form(each) || strchr(short_options, each->id))
			continue;

		strncat(short_options, &each->id, 1);
		if (each->value)
			strcat(short_options, ":");
	}
}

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

	for (const struct command *each = commands; each < commands + COUNT(commands); each++) {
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

/* Return the command called @name. End the program if there is none. */
static const struct command *find_command(const char *name)
{
	for (int i = 0; i < COUNT(commands); i++)
		if (!strcmp(name, commands[i].name))
			return &commands[i];

	die(STATUS_USAGE, "there is no command %s; try 'ch45xctl --help'", quote(name));
}

/* Return optarg as a number. End the program, naming option @letter, if it is not @min to @max. */
static int number_option(int letter, int min, int max)
{
	int number = parse_number(optarg, max);

	if (number < min)
		die(STATUS_USAGE, "--%s: %s is not a whole number from %d to %d",
		    long_option(letter)->name, quote(optarg), min, max);

	return number;
}

/*
 * Store in @request the option that getopt returned as @letter. End the program if the option is
 * unknown, or its value is missing or invalid. @typed is the argument, for the error message.
 */
static void take_option(struct request *request, int letter, const char *typed)
{
	switch (letter) {
	case 'A':
		request->align = parse_align(optarg);
		if (!request->align)
			die(STATUS_USAGE, "--align: %s is not left, right or center",
			    quote(optarg));
		break;
	case 'D':
		request->display = true;
		break;
	case 'K':
		request->keys = true;
		break;
	case 'M':
		request->matrix = true;
		break;
	case 'S':
		request->setup = true;
		break;
	case 'F':
		request->fast = true;
		break;
	case 'G':
		request->gap = number_option(letter, 0, MAX_GAP);
		break;
	case 'b':
		request->blink = true;
		break;
	case 'a':
		request->all_lines = true;
		break;
	case 'd':
		request->delay_ms = number_option(letter, 0, INT_MAX);
		break;
	case 'f':
		request->format = optarg;
		break;
	case 'g':
		request->grab = true;
		break;
	case 'n':
		request->count = number_option(letter, 1, INT_MAX);
		break;
	case 'o':
		request->once = true;
		break;
	case 'p':
		request->panel = optarg;
		break;
	case 's':
		request->scroll_ms = number_option(letter, 0, INT_MAX);
		break;
	case ':':
		die(STATUS_USAGE, "--%s needs a value", long_option(optopt)->name);
	case '?':
		die(STATUS_USAGE, "%s is not an option; try --help, or put -- before text",
		    quote(typed));
	}
}

/*
 * Return whether @arg is one or two dashes followed by a letter. So "-5.0" and "----", which
 * displays often show, are words and need no "--" before them.
 */
static bool is_option(const char *arg)
{
	size_t dashes = strspn(arg, "-");

	return (dashes == 1 || dashes == 2) && isalpha((unsigned char)arg[dashes]);
}

/* Return whether @name is a command that parses its own options, such as setup. */
static bool reads_own_options(const char *name)
{
	for (int i = 0; i < COUNT(commands); i++)
		if (!strcmp(name, commands[i].name))
			return !commands[i].options;

	return false;
}

/*
 * Fill in @request from the command line, with the command's name as the first word. Set
 * @given[id] for each option that is there. Options and words may be mixed, up to a "--" or a
 * command that parses its own options. An invalid option ends the program.
 */
static void read_arguments(int argc, char **argv, struct request *request, bool *given)
{
	bool only_words = false;

	/* The words are gathered at the front of argv, where getopt has already been. */
	request->words = argv;

	gather_options(common_options);
	for (int i = 0; i < COUNT(commands); i++)
		gather_options(commands[i].options);

	while (optind < argc) {
		char *arg = argv[optind];

		if (!only_words && is_option(arg)) {
			int letter = getopt_long(argc, argv, short_options, long_options, NULL);

			take_option(request, letter, arg);
			given[letter] = true;
			continue;
		}

		optind++;
		if (!only_words && !strcmp(arg, "--"))
			only_words = true;
		else
			request->words[request->nr_words++] = arg;

		if (request->nr_words == 1 && reads_own_options(arg)) {
			only_words = true;
			if (options_ask_for_help(argv + optind, argc - optind))
				given['h'] = true;
		}
	}
}

static bool has_option(const struct command_option *each, int id)
{
	for (; each && each->name; each++)
		if (each->id == id)
			return true;

	return false;
}

/*
 * End the program if @command was given an option of another command, or too many words. With
 * "identify --setup" there is no limit, because the words are options to pass on to setup.
 */
static void check_request(const struct command *command, const struct request *request,
			  const bool *given)
{
	int most = request->setup ? INT_MAX : command->max_words;

	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !has_option(common_options, option->val) &&
		    !has_option(command->options, option->val))
			die(STATUS_USAGE, "%s has no option --%s", command->name, option->name);

	if (request->nr_words > most)
		die(STATUS_USAGE, "%s does not expect %s; a panel is chosen with --panel",
		    command->name, quote(request->words[most]));
}

int main(int argc, char **argv)
{
	struct request request = { .scroll_ms = -1, .delay_ms = -1, .count = -1, .gap = -1 };
	const struct command *command = NULL;
	bool given[UCHAR_MAX + 1] = { };
	enum status status = STATUS_OK;

	read_arguments(argc, argv, &request, given);

	if (request.nr_words && !strcmp(request.words[0], "help")) {
		given['h'] = true;
		request.words++;
		request.nr_words--;
	}
	if (request.nr_words) {
		command = find_command(*request.words++);
		request.nr_words--;
	}

	if (given['V']) {
		puts("ch45xctl " VERSION);
	} else if (given['h']) {
		print_help(command);
	} else if (command) {
		check_request(command, &request, given);
		status = command->run(&request);
	} else {
		die(STATUS_USAGE, "a command is needed; try 'ch45xctl --help'");
	}

	flush_output();

	return status;
}
