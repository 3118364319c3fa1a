/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Parse the command line of ch45xctl into a struct request. A "word" is an argument that is neither
 * an option nor an option's value. The first word is the name of a command.
 */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "commands/commands.h"

/**
 * struct command_option - one option of a command; a table of them ends with a row with no name
 * @name: the long name, without its dashes. Commands that share a name must give it the same @id
 *	and @value, because an option may come before the name of its command.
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

/**
 * struct command - one command of ch45xctl; a table of them ends with a row with no name
 * @name: what the user types
 * @words: how the help shows the command's arguments
 * @run: carries the command out, and returns the exit status
 * @options: the options that it takes beside the common ones; NULL if the command parses its own,
 *	and so gets everything after its name as words
 * @max_words: how many words may follow the name
 * @help: the command's one line in the help; NULL to hide a command that only scripts need
 */
struct command {
	const char *name;
	const char *words;
	enum status (*run)(const struct request *request);
	const struct command_option *options;
	int max_words;
	const char *help;
};

bool has_short_form(const struct command_option *option);
const struct command *read_arguments(int argc, char **argv, const struct command *commands,
				     const struct command_option *common, struct request *request);

#endif
