// SPDX-License-Identifier: GPL-2.0-only
/*
 * The parameters of a Raspberry Pi's trees and overlays, such as "gpiopin=17".
 *
 * Each is a property of the node __overrides__, and lists its targets. A target is a node's
 * phandle, and then a string that says what to change there:
 *
 *   "status"     a string property        "gpios:4"    the 32 bits at byte 4 (also . ; and #)
 *   "pullup?"    present if true          "pullup!"    present if false
 *   "mac["       bytes in hex             "+1-2=3!4"   with phandle 0: fragments on and off
 *
 * After any but the last, "=literal" or "{key=value,...}" replaces the user's value.
 */

#include <ctype.h>
#include <libfdt.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../base/report.h"
#include "overlay.h"

#define INTEGER_SIGNS	".;:#"	/* for 1, 2, 4 and 8 bytes */
#define MAX_OFFSET	4096

/* The part of a list of targets that is still to be read. A NUL follows its end. */
struct cursor {
	const char *at;
	const char *end;
};

/* Take the text up to the first of @stops, or up to a NUL. */
static const char *take_text(struct cursor *cursor, const char *stops)
{
	const char *start = cursor->at;

	cursor->at += strcspn(start, stops);

	return text_of("%.*s", (int)(cursor->at - start), start);
}

static bool take_char(struct cursor *cursor, char c)
{
	if (cursor->at == cursor->end || *cursor->at != c)
		return false;

	cursor->at++;

	return true;
}

/* Take the rest of a string, and its NUL. */
static const char *take_string(struct cursor *cursor)
{
	const char *text = take_text(cursor, "");

	take_char(cursor, '\0');

	return text;
}

static bool take_cell(struct cursor *cursor, uint32_t *cell)
{
	if (cursor->end - cursor->at < (int)sizeof(*cell))
		return false;

	*cell = fdt32_ld((const void *)cursor->at);
	cursor->at += sizeof(*cell);

	return true;
}

/* A value may be a cell after the end of the string, which is how it can refer to a node. */
static const char *take_cell_as_text(struct cursor *cursor)
{
	uint32_t cell;

	if (!take_cell(cursor, &cell))
		return NULL;

	return text_of("%u", cell);
}

/* After "=" and the end of the string, the literal is the next string, or the next cell. */
static const char *take_literal(struct cursor *cursor, char sign)
{
	const char *literal = take_string(cursor);

	if (*literal || sign == '[')
		return literal;
	if (sign)
		return take_cell_as_text(cursor);

	return take_string(cursor);
}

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

/* Look @key up in a table. An empty key is the default, and a key with no value gives itself. */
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

/* Write @size bytes at byte @at of a property, which grows if need be. "reg" never grows. */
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
	value = must_have(calloc(new_size, 1));
	memcpy(value, old ?: "", old_size);
	memcpy(value + at, (char *)&big_endian + sizeof(big_endian) - size, size);
	if (!is_reg || new_size == old_size)
		ret = tree_set(tree, offset, name, value, new_size);
	free(value);

	if (!ret && new_name)
		ret = tree_rename(tree, offset, new_name);

	return !ret;
}

/* @list is like "+1-2=3!4": fragment 1 on, 2 off, 3 as @value is, and 4 the other way. */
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

/* Read the string of one target, and change the node at @offset as it says. */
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

/* The targets of the parameter that @assignment, "name" or "name=value", sets; or NULL */
static const void *targets_of(const struct tree *tree, const char *assignment, int *size)
{
	struct node overrides = tree_at(tree, "/__overrides__");

	if (!node_exists(overrides))
		return NULL;

	return fdt_getprop_namelen(tree->fdt, overrides.offset, assignment,
				   strcspn(assignment, "="), size);
}

bool parameter_exists(const struct tree *tree, const char *assignment)
{
	int size;

	return targets_of(tree, assignment, &size);
}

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
 * Set a parameter of a base tree, or of an overlay after overlay_resolve(). A name alone means
 * "true". The nodes that it changes are marked with @origin, unless that is NO_ORIGIN.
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

	/* The tree moves as it is changed. */
	copy = memcpy(must_have(calloc(size + 1, 1)), targets, size);
	done = apply_targets(tree, (struct cursor){ .at = copy, .end = copy + size },
			     value ? value + 1 : "true", origin);
	free(copy);
	if (!done)
		return text_of("the parameter %s cannot be set", quote(assignment));

	return NULL;
}
