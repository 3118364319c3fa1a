// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parse the command line of ch45xctl into a struct request. A "word" is an argument that is neither
 * an option nor an option's value. The first word is the name of a command.
 *
 * Options may come before that name, so the line is read twice. The first pass knows the options of
 * all commands, and only finds the name. The second knows only that command's options, so that a
 * shortened option, such as --form, is never taken for an option of another command.
 */

#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <string.h>

#include "arguments.h"
#include "base/parse.h"
#include "base/quote.h"
#include "options/options.h"

#define MAX_FPS	1000

/*
 * The options of this pass, for getopt. In short_options, "+" keeps getopt from reordering argv,
 * and ":" makes it return ':' for a missing value and print no errors of its own.
 */
static struct option long_options[UCHAR_MAX];
static char short_options[2 * UCHAR_MAX];

bool has_short_form(const struct command_option *option)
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

/* Begin a pass over the command line, which knows only the options in @table so far. */
static void start_pass(const struct command_option *table)
{
	memset(long_options, 0, sizeof(long_options));
	strcpy(short_options, "+:");
	gather_options(table);

	/* This call reads no argument. With optind at 0, it makes getopt forget the last pass. */
	optind = 0;
	getopt_long(1, (char *[]){ "", NULL }, short_options, long_options, NULL);
}

/* Return optarg as a number. End the program, naming option @letter, if it is not @min to @max. */
static int number_option(int letter, int min, int max)
{
	int number = parse_number(trim(optarg), max);

	if (number < min)
		die(STATUS_USAGE, "--%s: %s is not a whole number from %d to %d",
		    long_option(letter)->name, quote(optarg), min, max);

	return number;
}

/* Return optarg, which may have a fraction, in thousandths. It must be above 0, up to @max. */
static int thousandths_option(int letter, int max)
{
	int number = parse_thousandths(trim(optarg), max);

	if (number < 1)
		die(STATUS_USAGE, "--%s: %s is not a number from 0.001 to %d",
		    long_option(letter)->name, quote(optarg), max);

	return number;
}

/*
 * Store in @request the option that getopt returned as @letter. End the program if its value is
 * missing or invalid.
 */
static void take_option(struct request *request, int letter)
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
	case 'H':
		request->hold_ms = number_option(letter, 1, INT_MAX);
		break;
	case 'T':
		request->timeout_ms = thousandths_option(letter, MAX_SECONDS);
		break;
	case 'W':
		if (!parse_pages(optarg, &request->pages))
			die(STATUS_USAGE, "--show: %s is not " PAGES_WANTED, quote(optarg));
		break;
	case 'E':
		request->every = number_option(letter, 1, MAX_EVERY_S);
		break;
	case 'I':
		request->invert = true;
		break;
	case 'R':
		request->frames_per_1000_s = thousandths_option(letter, MAX_FPS);
		break;
	case 'O':
		request->for_ms = thousandths_option(letter, MAX_SECONDS);
		break;
	case 'V':
		request->version = true;
		break;
	case 'h':
		request->help = true;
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

/* Return the row of @commands that is called @name. End the program if there is none. */
static const struct command *command_named(const struct command *commands, const char *name)
{
	for (; commands->name; commands++)
		if (!strcmp(name, commands->name))
			return commands;

	die(STATUS_USAGE, "there is no command %s; try 'ch45xctl --help'", quote(name));
}

/*
 * The first pass: return the command, or NULL if the line has no word. The word "help" is passed
 * over. End the program if the command, or an option before it, is unknown.
 */
static const struct command *find_command(int argc, char **argv, const struct command *commands,
					  const struct command_option *common)
{
	start_pass(common);
	for (const struct command *each = commands; each->name; each++)
		gather_options(each->options);

	/*
	 * A shortened option may fit options of several commands, and this pass must accept it.
	 * getopt does if they have the same letter, and all or none of them take a value.
	 */
	for (struct option *option = long_options; option->name; option++)
		option->val = 0;

	while (optind < argc) {
		const char *arg = argv[optind];

		if (!strcmp(arg, "--") || !strcmp(arg, "help"))
			optind++;
		else if (!is_option(arg))
			return command_named(commands, arg);
		else if (getopt_long(argc, argv, short_options, long_options, NULL) == '?')
			die(STATUS_USAGE, "%s is not an option; try --help", quote(arg));
	}

	return NULL;
}

/* Read the next option into @request. End the program if it is wrong, or not one of @command. */
static void read_option(int argc, char **argv, const struct command *command,
			struct request *request)
{
	const char *typed = argv[optind];
	int letter = getopt_long(argc, argv, short_options, long_options, NULL);

	if (letter != '?')
		take_option(request, letter);
	else if (!command)
		die(STATUS_USAGE, "%s needs a command; try 'ch45xctl --help'", quote(typed));
	else
		die(STATUS_USAGE, "%s is not an option of %s; try --help%s", quote(typed),
		    command->name, command->run == cmd_text ? ", or put -- before text" : "");
}

/**
 * read_arguments() - parse the command line, and end the program if it is wrong
 * @argc: as main() has it
 * @argv: as main() has it. The words are moved to its front.
 * @commands: the table of commands
 * @common: the options that every command takes
 * @request: gets the options, and the words after the command's name
 *
 * Options and words may be mixed, up to a "--" or a command that parses its own options.
 *
 * Return: the command, or NULL if there is none.
 */
const struct command *read_arguments(int argc, char **argv, const struct command *commands,
				     const struct command_option *common, struct request *request)
{
	const struct command *command = find_command(argc, argv, commands, common);
	bool only_words = false, after_name = false;

	start_pass(common);
	if (command)
		gather_options(command->options);
	request->words = argv;

	while (optind < argc) {
		char *arg = argv[optind];

		if (!only_words && is_option(arg)) {
			read_option(argc, argv, command, request);
			continue;
		}

		optind++;
		if (!only_words && !strcmp(arg, "--")) {
			only_words = true;
		} else if (after_name) {
			request->words[request->nr_words++] = arg;
		} else if (command && !strcmp(arg, command->name)) {
			after_name = true;
			only_words |= !command->options;
		} else {
			/* Before the command's name, the first pass allows only the word "help". */
			request->help = true;
		}
	}

	if (command && !command->options && options_ask_for_help(request->words, request->nr_words))
		request->help = true;

	return command;
}
