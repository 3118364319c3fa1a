// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parse the command line of "ch45xctl setup" into a struct options, print one as a command line
 * again, and parse the numbers and LED names in its values. To "refuse" an option is to print an
 * error and end the program. Strings that are returned last until the program ends.
 */

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "options.h"

/* Print an error message about the option @id, and end the program with STATUS_USAGE. */
void refuse(enum option_id id, const char *format, ...)
{
	va_list args;

	fprintf(stderr, "ch45xctl: --%s: ", option_table[id].name);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);

	exit(STATUS_USAGE);
}

void options_print_help(void)
{
	for (enum option_id id = 0; id < NR_OPTIONS; id++) {
		const struct option_kind *kind = &option_table[id];

		if (option_groups[id])
			printf("\n%s:\n", option_groups[id]);
		printf("  --%-16s %s\n", text_of("%s %s", kind->name, kind->value ?: ""),
		       kind->help);
	}
}

/* Return the option that @word names, as "--name" or "--name=value"; NR_OPTIONS if none. */
static enum option_id find_option(const char *word)
{
	const char *name = text_of("%.*s", (int)strcspn(word, "="), word);

	if (!strcmp(word, "-y"))
		return OPT_YES;

	for (enum option_id id = 0; id < NR_OPTIONS; id++)
		if (starts_with(name, "--") && !strcmp(name + strlen("--"), option_table[id].name))
			return id;

	return NR_OPTIONS;
}

/* Return whether --help or -h is among @words, other than as the value of an option. */
bool options_ask_for_help(char * const *words, int count)
{
	for (int i = 0; i < count; i++) {
		enum option_id id = find_option(words[i]);

		if (!strcmp(words[i], "--help") || !strcmp(words[i], "-h"))
			return true;
		if (id != NR_OPTIONS && option_table[id].value && !strchr(words[i], '='))
			i++;
	}

	return false;
}

/* Add one value to the option @id. @value is not copied, and is NULL for a switch. */
void option_add(struct options *options, enum option_id id, const char *value)
{
	texts_add(&options->values[id], value ?: "");
}

/*
 * Add the options in @words to @options. End the program if a word is not an option, or if a value
 * is missing or not wanted. The values themselves are not checked here.
 */
void options_read(struct options *options, char * const *words, int count)
{
	for (int i = 0; i < count; i++) {
		enum option_id id = find_option(words[i]);
		const char *equals = strchr(words[i], '=');

		if (id == NR_OPTIONS)
			die(STATUS_USAGE,
			    "%s is not an option of setup; try 'ch45xctl setup --help'",
			    quote(words[i]));
		if (equals && !option_table[id].value)
			refuse(id, "it takes no value");
		if (!equals && option_table[id].value && i + 1 == count)
			refuse(id, "it needs a value");

		if (equals)
			option_add(options, id, equals + 1);
		else if (option_table[id].value)
			option_add(options, id, words[++i]);
		else
			option_add(options, id, NULL);
	}
}

/* Return @options as arguments for a shell, quoted where needed, without the program's name. */
const char *options_as_text(const struct options *options)
{
	struct texts words = { };

	for (enum option_id id = 0; id < NR_OPTIONS; id++) {
		for_each_item(value, &options->values[id]) {
			texts_add(&words, text_of("--%s", option_table[id].name));
			if (option_table[id].value)
				texts_add(&words, quote_for_shell(*value));
		}
	}

	return texts_join(&words, " ");
}

/* Return whether the option @id was given at least once. */
bool given(const struct options *options, enum option_id id)
{
	return options->values[id].count;
}

/*
 * Return all values of the option @id, joined with @between, or NULL if it was not given. The
 * result is a copy, which the caller may change.
 */
char *option_list(const struct options *options, enum option_id id, const char *between)
{
	return given(options, id) ? text_of("%s", texts_join(&options->values[id], between)) : NULL;
}

/*
 * Return the last value of the option @id, or NULL if it was not given. The result is a copy, which
 * the caller may change.
 */
char *option(const struct options *options, enum option_id id)
{
	const struct texts *values = &options->values[id];

	return values->count ? text_of("%s", values->items[values->count - 1]) : NULL;
}

/* The function behind options_need(). The list @ids ends with NR_OPTIONS. */
void options_refuse(const struct options *options, bool met, const char *what,
		    const enum option_id *ids)
{
	if (met)
		return;

	for (; *ids != NR_OPTIONS; ids++)
		if (given(options, *ids))
			refuse(*ids, "it needs %s", what);
}

/*
 * Return the value of the option @id, which is a number in decimal, or in hex after 0x. Return
 * @otherwise if the option was not given. Refuse a value that is not from @min to @max.
 */
int option_number(const struct options *options, enum option_id id, int min, int max,
		  int otherwise)
{
	char *text = option(options, id), *end;
	long long number;

	if (!text)
		return otherwise;

	text = trim(text);
	number = parse_number(text, max);
	if (!strncasecmp(text, "0x", 2) && isxdigit((unsigned char)text[2])) {
		number = strtoll(text, &end, 16);
		if (*end)
			number = -1;
	}
	if (number < min || number > max)
		refuse(id, "%s is not a whole number from %d to %d", quote(text), min, max);

	return number;
}

/*
 * Parse one item of the value of the option @id: a number from 0 to @max, which may have @prefix
 * before it, as in "DIG3". Refuse anything else. Where @prefix is "SEG", the CH454's lines XSG0 to
 * XSG7 are accepted too, as 8 to 15.
 */
int option_item_number(enum option_id id, const char *text, const char *prefix, int max)
{
	size_t skip = strncasecmp(text, prefix, strlen(prefix)) ? 0 : strlen(prefix);
	int number = parse_number(text + skip, max);

	if (!strcmp(prefix, "SEG") && !strncasecmp(text, "XSG", strlen("XSG")) &&
	    parse_number(text + strlen("XSG"), CHIP_SEGS - 1) >= 0)
		number = CHIP_SEGS + parse_number(text + strlen("XSG"), CHIP_SEGS - 1);
	if (number < 0)
		refuse(id, "%s is not from %s0 to %s%d", quote(text), prefix, prefix, max);

	return number;
}

/*
 * Return an LED's DIG and SEG lines, for an error message to show as an example. A chip with four
 * digits has no DIG4, so it gets another example.
 */
const char *example_led(const struct chip *chip)
{
	return chip->last_dig < 4 ? "DIG1/SEG7" : "DIG4/SEG0";
}

/*
 * Parse the DIG and SEG lines of an LED or a key, written as "DIG4/SEG0" or "SEG0/DIG4". Refuse the
 * option @id if @text is neither. @chip only chooses the example in the error message: the caller
 * must check that the chip has these lines.
 */
struct point option_dig_seg(enum option_id id, const char *text, const struct chip *chip)
{
	char *second = text_of("%s", text), *first = trim(strsep(&second, "/"));
	bool dig_first = !strncasecmp(first, "DIG", strlen("DIG"));
	struct point point;

	if (!second || (!dig_first && strncasecmp(trim(second), "DIG", strlen("DIG"))))
		refuse(id, "%s is not like %s", quote(text),
		       id == OPT_KEY ? "DIG3/SEG4" : example_led(chip));

	second = trim(second);
	point.dig = option_item_number(id, dig_first ? first : second, "DIG", MAX_DIGITS - 1);
	point.seg = option_item_number(id, dig_first ? second : first, "SEG", LINE_17TH);

	return point;
}
