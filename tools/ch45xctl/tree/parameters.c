// SPDX-License-Identifier: GPL-2.0-only
/*
 * Apply a parameter, such as "gpiopin=17" in config.txt, to a Raspberry Pi's device tree or
 * overlay, as the firmware does.
 *
 * Each parameter is a property of the node __overrides__, whose value is a list of "targets". A
 * target is a node's phandle, followed by a string that says what to change in that node:
 *
 *   "status"     Set a string property.
 *   "gpios:4"    Set the 32-bit integer at byte 4. The signs . ; and # mean 8, 16 and 64 bits.
 *   "pullup?"    Make a boolean property present if the value is true, and absent if not.
 *   "pullup!"    Make a boolean property present if the value is false, and absent if not.
 *   "mac["       Set a property to bytes that are given in hex.
 *   "+1-2=3!4"   With phandle 0: enable or disable the overlay's fragments by number.
 *
 * Any form but the last may end in "=literal", which is used in place of the user's value, or in
 * a table "{key=value,...}", in which the user's value is looked up.
 *
 * The take_*() functions read from a cursor and move it on. Their strings are never freed.
 */

#include <ctype.h>
#include <libfdt.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../base/report.h"
#include "overlay.h"

#define INTEGER_SIGNS	".;:#"
#define MAX_OFFSET	4096	/* of an integer in a property, in bytes */

/* The unread part of a list of targets. *@end is a NUL, so string functions cannot run past it. */
struct cursor {
	const char *at;
	const char *end;
};

/* Return the text before the first of the characters @stops, or before a NUL, and stop there. */
static const char *take_text(struct cursor *cursor, const char *stops)
{
	const char *start = cursor->at;

	cursor->at += strcspn(start, stops);

	return text_of("%.*s", (int)(cursor->at - start), start);
}

/* Skip the next character if it is @c, and return whether it was. */
static bool take_char(struct cursor *cursor, char c)
{
	if (cursor->at == cursor->end || *cursor->at != c)
		return false;

	cursor->at++;

	return true;
}

/* Return the rest of the current string, and skip its NUL. */
static const char *take_string(struct cursor *cursor)
{
	const char *text = take_text(cursor, "");

	take_char(cursor, '\0');

	return text;
}

/* Read a 32-bit big-endian number into *@cell. Return false if fewer than four bytes remain. */
static bool take_cell(struct cursor *cursor, uint32_t *cell)
{
	if (cursor->end - cursor->at < (int)sizeof(*cell))
		return false;

	*cell = fdt32_ld((const void *)cursor->at);
	cursor->at += sizeof(*cell);

	return true;
}

/*
 * Read a 32-bit cell and return it in decimal, or NULL if there is none. A target may give a
 * value as a cell after the end of its string, which is how the value can be a node's phandle.
 */
static const char *take_cell_as_text(struct cursor *cursor)
{
	uint32_t cell;

	if (!take_cell(cursor, &cell))
		return NULL;

	return text_of("%u", cell);
}

/*
 * Return the literal that follows "=" in a target, or NULL if a cell is needed and missing. @sign
 * is the character after the property's name that gives its type, or NUL for a string property.
 *
 * If the target's string ends right after "=", the literal comes next in the list: as a string
 * for a string property, and as a cell for an integer or a boolean. For bytes, the literal is
 * then empty.
 */
static const char *take_literal(struct cursor *cursor, char sign)
{
	const char *literal = take_string(cursor);

	if (*literal || sign == '[')
		return literal;
	if (sign)
		return take_cell_as_text(cursor);

	return take_string(cursor);
}

/*
 * Return the value that follows "key=" in a table, or NULL if it is malformed. The value is plain
 * text, text in single quotes, or a cell if the string ends here.
 */
static const char *take_table_value(struct cursor *cursor)
{
	const char *value;

	if (take_char(cursor, '\0'))
		return take_cell_as_text(cursor);
	if (!take_char(cursor, '\''))
		return take_text(cursor, ",}");

	value = take_text(cursor, "'");
	if (!take_char(cursor, '\''))
		return NULL;

	return value;
}

/*
 * Read a table "{key=value,...}" from just after its "{", and return the value for @key. An entry
 * with no "=" gives @key itself, and an entry with an empty key is the default. Return NULL if
 * neither @key nor a default is there.
 */
static const char *take_table(struct cursor *cursor, const char *key)
{
	const char *found = NULL, *by_default = NULL;

	while (*cursor->at && !take_char(cursor, '}')) {
		const char *name = take_text(cursor, "=,}");
		const char *value = key;

		if (take_char(cursor, '='))
			value = take_table_value(cursor);

		if (!*name && !by_default)
			by_default = value;
		if (*name && !found && !strcmp(name, key))
			found = value;
		take_char(cursor, ',');
	}
	take_char(cursor, '\0');

	return found ?: by_default;
}

/*
 * Parse a number in C's notation, or a word such as "on" or "off", into *@number. Empty text is
 * 0. Return false if @text is anything else.
 */
static bool parse_integer(const char *text, uint64_t *number)
{
	static const struct {
		const char *word;
		int number;
	} words[] = {
		{ "y", 1 }, { "yes", 1 }, { "on", 1 }, { "true", 1 }, { "down", 1 }, { "up", 2 },
		{ "n", 0 }, { "no", 0 }, { "off", 0 }, { "false", 0 },
	};
	char *end;

	for (int i = 0; i < COUNT(words); i++) {
		if (!strcmp(text, words[i].word)) {
			*number = words[i].number;
			return true;
		}
	}

	*number = strtoull(text, &end, 0);

	return !*end;
}

/*
 * Set a string property of the node at @offset, and return whether that worked. Two names are
 * special: "name" renames the node, and "status" turns a true or false value into "okay" or
 * "disabled".
 */
static bool set_string(struct tree *tree, int offset, const char *name, const char *value)
{
	uint64_t on;

	if (!strcmp(name, "name"))
		return !tree_rename(tree, offset, value);

	if (!strcmp(name, "status") && !strcmp(value, "enable"))
		value = "okay";
	else if (!strcmp(name, "status") && *value && parse_integer(value, &on) && on <= 1)
		value = on ? "okay" : "disabled";

	return !tree_set(tree, offset, name, value, strlen(value) + 1);
}

/*
 * Set a property to the bytes in @hex: pairs of hex digits, with optional colons or blanks
 * between them. Return false if @hex is malformed or the property cannot be set.
 */
static bool set_bytes(struct tree *tree, int offset, const char *name, const char *hex)
{
	char *bytes = text_of("%s", hex);
	int count = 0;

	for (hex += strspn(hex, ": \t"); *hex; hex += strspn(hex, ": \t")) {
		if (!isxdigit((unsigned char)hex[0]) || !isxdigit((unsigned char)hex[1]))
			return false;
		bytes[count++] = strtol((char[]){ hex[0], hex[1], '\0' }, NULL, 16);
		hex += 2;
	}

	return !tree_set(tree, offset, name, bytes, count);
}

/* Return the size in bytes of the integer that @sign, one of INTEGER_SIGNS, stands for. */
static int integer_size(char sign)
{
	switch (sign) {
	case '.':
		return 1;
	case ';':
		return 2;
	case ':':
		return 4;
	default:	/* '#' */
		return 8;
	}
}

/*
 * Write @number as @size big-endian bytes at byte @at of a property, and return whether that
 * worked. A property that is missing or too short is padded with zeros, except for "reg", which
 * is then left as it is. A write at the start of "reg" also changes the unit address in the
 * node's name, if the name has one.
 */
static bool set_integer(struct tree *tree, int offset, const char *name, int at, int size,
			uint64_t number)
{
	const struct node node = { tree, offset };
	const char *unit = strchr(node_name(node), '@');
	const char *new_name = NULL;
	bool is_reg = !strcmp(name, "reg");
	fdt64_t big_endian = cpu_to_fdt64(number);
	int old_size, new_size, ret = 0;
	const void *old = node_value(node, name, &old_size);
	char *value;

	if (is_reg && !at && unit)
		new_name = text_of("%.*s@%x", (int)(unit - node_name(node)), node_name(node),
				   (uint32_t)number);

	new_size = old_size > at + size ? old_size : at + size;
	value = check_alloc(calloc(new_size, 1));
	memcpy(value, old ?: "", old_size);
	memcpy(value + at, (char *)&big_endian + sizeof(big_endian) - size, size);
	if (!is_reg || new_size == old_size)
		ret = tree_set(tree, offset, name, value, new_size);
	free(value);

	if (!ret && new_name)
		ret = tree_rename(tree, offset, new_name);

	return !ret;
}

/*
 * Enable or disable fragments of an overlay, by renaming their bodies to __overlay__ or
 * __dormant__. The @list "+1-2=3!4" enables fragment 1, disables 2, enables 3 only if @value is
 * true, and enables 4 only if @value is false. Return false if @list is malformed or names a
 * missing fragment.
 */
static bool switch_fragments(struct tree *overlay, const char *list, const char *value)
{
	uint64_t on;

	if (!parse_integer(value, &on))
		on = true;

	while (*list) {
		bool enable = *list == '+' || (*list == '=' && on) || (*list == '!' && !on);
		struct node fragment, body;
		unsigned long number;
		char *end;

		if (!strchr("+-=!", *list))
			return false;

		number = strtoul(list + 1, &end, 0);
		list = end;
		fragment = tree_at(overlay, text_of("/fragment@%lu", number));
		if (!node_exists(fragment))
			fragment = tree_at(overlay, text_of("/fragment-%lu", number));
		if (!node_exists(fragment))
			return false;

		body = node_child(fragment, enable ? "__dormant__" : "__overlay__");
		if (node_exists(body))
			tree_rename(overlay, body.offset, enable ? "__overlay__" : "__dormant__");
	}

	return true;
}

/*
 * Read the string of one target from @cursor, and change the node at @offset as it says. @value
 * is the user's value. Return false if the target or the value is invalid, or if the edit fails.
 */
static bool apply_target(struct tree *tree, int offset, struct cursor *cursor, const char *value)
{
	const char *name = take_text(cursor, INTEGER_SIGNS "?![={");
	const char *form = take_text(cursor, "={");
	uint64_t number;
	int at;

	if (take_char(cursor, '='))
		value = take_literal(cursor, *form);
	else if (take_char(cursor, '{'))
		value = take_table(cursor, value);
	else
		take_char(cursor, '\0');
	if (!value)
		return false;

	if (!*form)
		return set_string(tree, offset, name, value);
	if (*form == '[')
		return set_bytes(tree, offset, name, value);
	if (!parse_integer(value, &number))
		return false;

	if (*form == '?' || *form == '!') {
		if ((*form == '?' && number) || (*form == '!' && !number))
			return !tree_set(tree, offset, name, "", 0);

		fdt_delprop(tree->fdt, offset, name);
		return true;
	}

	at = parse_number(form + 1, MAX_OFFSET);
	if (at < 0)
		return false;

	return set_integer(tree, offset, name, at, integer_size(*form), number);
}

/*
 * Return the list of targets of the parameter that @assignment, "name" or "name=value", sets, and
 * its length in *@size. The list points into @tree. Return NULL if there is no such parameter.
 */
static const void *targets_of(const struct tree *tree, const char *assignment, int *size)
{
	struct node overrides = tree_at(tree, "/__overrides__");

	if (!node_exists(overrides))
		return NULL;

	return fdt_getprop_namelen(tree->fdt, overrides.offset, assignment,
				   strcspn(assignment, "="), size);
}

/* Return whether @tree has the parameter that @assignment, "name" or "name=value", sets. */
bool parameter_exists(const struct tree *tree, const char *assignment)
{
	int size;

	return targets_of(tree, assignment, &size);
}

/* Apply @value to each target in the list at @cursor. Return false at the first one that fails. */
static bool apply_targets(struct tree *tree, struct cursor cursor, const char *value, int origin)
{
	uint32_t phandle;

	while (take_cell(&cursor, &phandle)) {
		int offset;

		if (!phandle) {
			if (!switch_fragments(tree, take_string(&cursor), value))
				return false;
			continue;
		}

		offset = tree_with_phandle(tree, phandle).offset;
		if (offset < 0)
			return false;
		if (!apply_target(tree, offset, &cursor, value))
			return false;
		if (origin != NO_ORIGIN)
			origin_mark(tree, offset, origin);
	}

	return true;
}

/*
 * Apply @assignment, "name=value" or just "name" for "name=true", to a base tree, or to an
 * overlay after overlay_resolve(). Each target node is marked with @origin by origin_mark(),
 * unless @origin is NO_ORIGIN.
 *
 * Return NULL on success, or else the reason for the failure. The targets before a failed one
 * stay changed.
 */
const char *parameter_apply(struct tree *tree, const char *assignment, int origin)
{
	const char *value = strchr(assignment, '=');
	int size;
	const void *targets = targets_of(tree, assignment, &size);
	char *copy;
	bool done;

	if (!targets)
		return text_of("there is no parameter %s", quote(assignment));

	/* Read the targets from a copy, because the edits move the tree's contents. */
	copy = memcpy(check_alloc(calloc(size + 1, 1)), targets, size);
	done = apply_targets(tree, (struct cursor){ .at = copy, .end = copy + size },
			     value ? value + 1 : "true", origin);
	free(copy);
	if (!done)
		return text_of("the parameter %s cannot be set", quote(assignment));

	return NULL;
}
