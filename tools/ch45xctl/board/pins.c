// SPDX-License-Identifier: GPL-2.0-only
/*
 * Convert between a board's pins and their names, and list the pins that a node of the board's
 * device tree refers to.
 *
 * A struct pin is the label of a GPIO controller and a line number; one with a NULL controller
 * means "no pin". The names and lists that are returned here last until the program ends.
 */

#include <ctype.h>
#include <string.h>

#include "../base/parse.h"
#include "board.h"

#define MAX_PIN_NUMBER	999
#define MAX_BANKS	11	/* of a GPIO controller that has banks: Allwinner's PA to PK */

/*
 * Return the number in a @text such as "GPIO17" or "gpio-17", which is @prefix in any case, an
 * optional separator and a number. Return a negative value for any other text.
 */
static int number_after(const char *text, const char *prefix)
{
	if (strncasecmp(text, prefix, strlen(prefix)))
		return -1;

	text += strlen(prefix);
	if (*prefix && *text && strchr(" _.-", *text))
		text++;

	return parse_number(text, MAX_PIN_NUMBER);
}

/*
 * Return the standard spelling of a pin's name, so that names can be compared: "GPIO17" for "bcm17"
 * or "17", "P8_07" for "p8.7 [timer]", and "PIN_11" for "pin11". Any other name is put in upper
 * case, less any remark in brackets.
 */
static const char *canonical_name(const char *name)
{
	static const char * const prefixes[] = { "GPIO", "BCM", "" };
	char *canonical = trim(text_of("%.*s", (int)strcspn(name, "[("), name));

	for (char *c = canonical; *c; c++)
		*c = toupper((unsigned char)*c);

	for (int i = 0; i < COUNT(prefixes); i++)
		if (number_after(canonical, prefixes[i]) >= 0)
			return text_of("GPIO%d", number_after(canonical, prefixes[i]));

	if (number_after(canonical, "PIN") >= 0)
		return text_of("PIN_%d", number_after(canonical, "PIN"));

	if (canonical[0] == 'P' && isdigit((unsigned char)canonical[1])) {
		const char header[] = { 'P', canonical[1], '\0' };

		if (number_after(canonical, header) >= 0)
			return text_of("%s_%02d", header, number_after(canonical, header));
	}

	return canonical;
}

/* Return the tree's name for a GPIO line, in the standard spelling; empty if it has no name. */
static const char *line_name(struct node controller, int line)
{
	return canonical_name(node_text_at(controller, "gpio-line-names", line) ?: "");
}

/* Return whether @pin is the processor's own, which the board's pin controller sets up. */
bool board_owns_pin(const struct board *board, struct pin pin)
{
	const struct pinctrl *pinctrl = board->model->family->pinctrl;

	for (const char * const *label = pinctrl->gpio_labels; *label; label++)
		if (pin.controller && !strcmp(pin.controller, *label))
			return true;

	return false;
}

/*
 * Return the pin for @line of the node @controller. The pin names the controller by its label, or
 * by its path if it has no label.
 */
struct pin board_pin_at(const struct board *board, struct node controller, int line)
{
	const char *label = node_label(controller, board->model->family->labels);

	return (struct pin){ label ?: node_path(controller), line };
}

/* Return whether the overlay must give a bank and a line for @pin, and not only a line. */
static bool has_bank(const struct board *board, struct pin pin)
{
	return board->model->family->pinctrl->has_banks && board_owns_pin(board, pin);
}

/* Return the cells that name @pin in an overlay, between its controller and its flags. */
const char *board_pin_cells(const struct board *board, struct pin pin)
{
	if (has_bank(board, pin))
		return text_of("%d %d", pin.line / LINES_PER_BANK, pin.line % LINES_PER_BANK);

	return text_of("%d", pin.line);
}

/* Return whether the GPIO @controller has @line. Most trees do not say, and 32 lines are usual. */
static bool has_line(struct node controller, int line)
{
	uint32_t count = LINES_PER_BANK;

	if (node_number(controller, "#gpio-cells", 0) == 3)
		count = MAX_BANKS * LINES_PER_BANK;
	/* Amlogic's controllers have one range: a pin controller, two offsets and a count. */
	if (node_is_compatible(node_parent(controller), "amlogic,*"))
		count = node_cell(controller, "gpio-ranges", 3, count);

	return (uint32_t)line < node_number(controller, "ngpios", count) ||
	       (line >= 0 && node_text_at(controller, "gpio-line-names", line));
}

/*
 * As board_pin_at(), but return no pin unless the overlay that setup writes can refer to it. That
 * overlay needs a GPIO controller that has a label, and takes the cells that the overlay gives.
 */
static struct pin usable_pin(const struct board *board, struct node controller, int line)
{
	struct pin pin = board_pin_at(board, controller, line);

	if (!node_has(controller, "gpio-controller") || *pin.controller == '/' ||
	    node_number(controller, "#gpio-cells", 0) != (has_bank(board, pin) ? 3 : 2))
		return (struct pin){ };

	return pin;
}

/* Return the first pin that a "gpio-line-names" property of the tree calls @name, or no pin. */
static struct pin pin_by_line_name(const struct board *board, const char *name)
{
	for_each_node(node, board->tree)
		for (int line = 0; node_text_at(node, "gpio-line-names", line); line++)
			if (!strcmp(line_name(node, line), name))
				return usable_pin(board, node, line);

	return (struct pin){ };
}

/*
 * Return the pin for a @text such as "gpio2:17", which is a controller's label and a line; or no
 * pin. The label is tried as it is typed, and then in lower case. With no tree, only the pins of
 * the model's header are known.
 */
static struct pin pin_by_line(const struct board *board, const char *text)
{
	char *label = text_of("%.*s", (int)strcspn(text, ":"), text);
	int line = parse_number(strchr(text, ':') + 1, MAX_PIN_NUMBER);
	struct node controller = tree_labelled(board->tree, label);

	if (!node_exists(controller)) {
		for (char *c = label; *c; c++)
			*c = tolower((unsigned char)*c);
		controller = tree_labelled(board->tree, label);
	}

	if (board_header_name(board, (struct pin){ label, line }) && !board->tree)
		return (struct pin){ label, line };
	if (board->lacks_labels && !node_exists(controller) && is_label(label) && line >= 0)
		return (struct pin){ label, line };
	if (!has_line(controller, line))
		return (struct pin){ };

	return usable_pin(board, controller, line);
}

/*
 * Return the pin that the user means by @name, or no pin if the board has none of that name. @name
 * is a controller and a line ("gpio2:17"), the name of a header pin ("GPIO17", "P9_12"), a position
 * on a Pi's header ("pin11"), the processor's name for it ("PC7") or its name in the tree.
 */
struct pin board_pin(const struct board *board, const char *name)
{
	const struct pinctrl *pinctrl = board->model->family->pinctrl;
	const char *canonical = canonical_name(name);
	int position = board->model->numbered ? number_after(name, "pin") : -1;

	if (strchr(name, ':'))
		return pin_by_line(board, name);

	for (const struct header_pin *each = board->model->header; each->name; each++)
		if (!strcmp(canonical, each->name) || position == each->position)
			return each->pin;

	if (pinctrl->pin_named) {
		struct pin pin = pinctrl->pin_named(board, canonical);

		if (pin.controller)
			return usable_pin(board, board_controller(board, pin.controller), pin.line);
	}

	/* "NC" is what trees call a line that is not connected. */
	if (!*canonical || !strcmp(canonical, "NC"))
		return (struct pin){ };

	return pin_by_line_name(board, canonical);
}

/* Return the name of @pin if it is known to be on the board's header, and otherwise NULL. */
const char *board_header_name(const struct board *board, struct pin pin)
{
	const char *name;

	for (const struct header_pin *each = board->model->header; each->name; each++)
		if (same_pin(each->pin, pin))
			return each->name;

	if (!board_owns_pin(board, pin))
		return NULL;

	/* Trees name the header's pins as the board's manual does, and the others by their use. */
	name = line_name(board_controller(board, pin.controller), pin.line);
	if (board->model->family->by_tree)
		return matches(name, "PIN_[0-9]|PIN_[0-9][0-9]") ? name : NULL;
	if (!matches(name, "GPIO[0-9]|GPIO[0-9][0-9]|P[0-9]_[0-9][0-9]|P[0-9]_[0-9][0-9][AB]"))
		return NULL;

	return name;
}

/*
 * Return a name for @pin that board_pin() accepts: its name on the header, or the processor's name
 * for it, or "<controller>:<line>". A board with two headers can have two pins called "PIN_3".
 */
const char *board_pin_name(const struct board *board, struct pin pin)
{
	const struct pinctrl *pinctrl = board->model->family->pinctrl;
	const char *name = board_header_name(board, pin);

	if (name && starts_with(name, "PIN_") && !same_pin(pin_by_line_name(board, name), pin))
		name = NULL;
	if (!name && pinctrl->name_of && board_owns_pin(board, pin))
		name = pinctrl->name_of(board, pin);

	return name ?: text_of("%s:%d", pin.controller, pin.line);
}

/*
 * Return the pins of the board's header, from which free pins can be suggested. They come from the
 * model's own list or, if that list is empty, from the names of the lines in the tree.
 */
struct pins board_header(const struct board *board)
{
	const char * const *label = board->model->family->pinctrl->gpio_labels;
	struct pins pins = { };

	for (const struct header_pin *each = board->model->header; each->name; each++)
		LIST_ADD(&pins, ((struct listed_pin){ .pin = each->pin }));
	if (pins.count)
		return pins;

	for (; *label; label++) {
		struct node controller = board_controller(board, *label);

		for (int line = 0; node_text_at(controller, "gpio-line-names", line); line++)
			if (board_header_name(board, (struct pin){ *label, line }))
				LIST_ADD(&pins, ((struct listed_pin){ .pin = { *label, line } }));
	}

	return pins;
}

bool pins_have(const struct pins *pins, struct pin pin)
{
	for_each_item(each, pins)
		if (same_pin(each->pin, pin))
			return true;

	return false;
}

/* Return the pins that the pinctrl @state sets up. */
struct pins board_state_pins(const struct board *board, struct node state)
{
	struct pins pins = { };

	if (board->model->family->pinctrl->read_state)
		board->model->family->pinctrl->read_state(board, state, &pins);

	return pins;
}

/*
 * Return the pins in the "pinctrl-0" states of @device, which the kernel sets up before the
 * device's driver starts.
 */
struct pins board_muxed_pins(const struct board *board, struct node device)
{
	struct pins pins = { };

	for (int i = 0; i < node_count_cells(device, "pinctrl-0"); i++) {
		uint32_t phandle = node_cell(device, "pinctrl-0", i, 0);
		struct pins more = board_state_pins(board, tree_with_phandle(device.tree, phandle));

		for_each_item(each, &more)
			LIST_ADD(&pins, *each);
	}

	return pins;
}

/*
 * Return the pins in a GPIO property such as "cs-gpios". An empty entry, whose phandle is 0, gives
 * a pin with no controller, so that the later pins keep their index. The list stops at a phandle
 * that is not a GPIO controller's.
 */
struct pins board_gpios(const struct board *board, struct node node, const char *property)
{
	uint64_t end = node_count_cells(node, property);
	struct pins pins = { };

	/* Each pin is a phandle, then as many cells as that controller asks for. */
	for (uint64_t at = 0; at < end;) {
		uint32_t phandle = node_cell(node, property, at, 0);
		struct node controller = tree_with_phandle(node.tree, phandle);
		uint32_t nr_cells = node_number(controller, "#gpio-cells", 0);
		struct listed_pin each = { .as_gpio = true };

		if (node_has(controller, "gpio-controller"))
			each.pin = board_pin_at(board, controller,
						gpio_line_at(node, property, at + 1, nr_cells));
		else if (phandle)
			break;

		LIST_ADD(&pins, each);
		at += 1ULL + nr_cells;
	}

	return pins;
}
