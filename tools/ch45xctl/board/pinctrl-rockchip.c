// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pin controller of Rockchip's processors: name its pins, read which pins a device tree sets
 * up, and write the part of an overlay that sets up the wires to a CH45x chip.
 *
 * Each bank of 32 pins is a GPIO controller, in four groups of eight called A to D. So "GPIO2_C1"
 * is line 17 of "gpio2". A "state" is a node of the tree that sets the function and the pull of
 * some pins. The kernel muxes a GPIO when a driver asks for it, but only a state can pull it up.
 */

#include "../base/parse.h"
#include "board.h"

#define GROUP_SIZE	8
#define FUNCTION_GPIO	0

static const char * const banks[] = {
	"gpio0", "gpio1", "gpio2", "gpio3", "gpio4", "gpio5", "gpio6", "gpio7", "gpio8", NULL
};

#define NR_BANKS	(COUNT(banks) - 1)

/* Return the number of the bank of @pin, which must be one of the processor's own. */
static int bank_of(struct pin pin)
{
	return pin.controller[sizeof("gpio") - 1] - '0';
}

static struct pin pin_named(const struct board *board, const char *name)
{
	(void)board;
	if (!matches(name, "GPIO[0-8]_[A-D][0-7]"))
		return (struct pin){ };

	return (struct pin){ banks[name[4] - '0'], (name[6] - 'A') * GROUP_SIZE + name[7] - '0' };
}

static const char *name_of(const struct board *board, struct pin pin)
{
	(void)board;
	if (pin.line < 0 || pin.line >= LINES_PER_BANK)
		return NULL;

	return text_of("GPIO%d_%c%d", bank_of(pin), 'A' + pin.line / GROUP_SIZE,
		       pin.line % GROUP_SIZE);
}

/* The banks are children of the pin controller, in the order of their numbers. */
static const char *usual_label(struct node node)
{
	int bank = 0;

	for_each_child(each, node_parent(node)) {
		if (!node_is_compatible(each, "rockchip,*gpio-bank*") || bank == NR_BANKS)
			continue;
		if (node_same(each, node))
			return banks[bank];
		bank++;
	}

	return NULL;
}

/* Add the pins of @state to @pins. Each has four cells: bank, line, function and settings. */
static void read_state(const struct board *board, struct node state, struct pins *pins)
{
	static const char list[] = "rockchip,pins";

	(void)board;
	for (int at = 0; at + 4 <= node_count_cells(state, list); at += 4) {
		uint32_t bank = node_cell(state, list, at, 0);

		if (bank < NR_BANKS)
			LIST_ADD(pins, ((struct listed_pin){
				{ banks[bank], node_cell(state, list, at + 1, 0) },
				node_cell(state, list, at + 2, 0) == FUNCTION_GPIO,
			}));
	}
}

/*
 * Return whether @wire is on a GPIO and needs a pull-up. Many pins are pulled down at power-on. The
 * oldest processors cannot choose a pin's pull, and their trees have no node for a pull-up.
 */
static bool needs_state(const struct board *board, const struct connection *connection,
			enum wire wire)
{
	if (!board->lacks_labels && !node_exists(tree_labelled(board->tree, "pcfg_pull_up")))
		return false;

	return (wire == WIRE_INT || gpio_flags_of(wire) & GPIO_PULL_UP) &&
	       wire_can_move(connection, wire) && board_owns_pin(board, connection->pins[wire]);
}

/* Return the source of a state that pulls up the @pin of @wire, for the overlay @name. */
static const char *state_for(const char *name, struct pin pin, enum wire wire)
{
	return text_of("\t\tch45x_%s: %s-%s { rockchip,pins = <%d %d %d &pcfg_pull_up>; };\n",
		       wire_names[wire], name, wire_names[wire], bank_of(pin), pin.line,
		       FUNCTION_GPIO);
}

/* Print the states of the overlay @name. The driver wants them two levels below its own node. */
static void put_states(FILE *out, const struct board *board, const struct connection *connection,
		       const char *name)
{
	struct texts states = { };

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		if (needs_state(board, connection, wire))
			texts_add(&states, state_for(name, connection->pins[wire], wire));

	if (states.count)
		fprintf(out, "\n&pinctrl {\n\t%s {\n%s\t};\n};\n", name, texts_join(&states, ""));
}

const struct pinctrl rockchip_pinctrl = {
	.gpio_labels = banks,
	.gpio_flags = GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN,
	.example_pin = "GPIO2_C1",
	.pin_named = pin_named,
	.name_of = name_of,
	.usual_label = usual_label,
	.read_state = read_state,
	.needs_state = needs_state,
	.put_states = put_states,
};
