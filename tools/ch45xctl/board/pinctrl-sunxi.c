// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pin controllers of Allwinner's processors: name their pins, read which pins a device tree
 * sets up, and write the part of an overlay that sets up the wires to a CH45x chip.
 *
 * The pins are in banks of 32, and "PC7" is pin 7 of bank C. Banks A to K belong to the controller
 * "pio", and those from L on to "r_pio". A "state" is a node of the tree that sets the function and
 * the pull of some pins. A GPIO seldom needs one, as the kernel muxes it when a driver asks for it.
 */

#include <ctype.h>
#include <string.h>

#include "../base/parse.h"
#include "board.h"

#define MIN_MICROVOLTS	3000000

/* Return the letter of the first bank of the controller with this @label. */
static char first_bank(const char *label)
{
	return strcmp(label, "r_pio") ? 'A' : 'L';
}

static char bank_of(struct pin pin)
{
	return first_bank(pin.controller) + pin.line / LINES_PER_BANK;
}

static struct pin pin_named(const struct board *board, const char *name)
{
	const char *label;
	int number;

	(void)board;
	if (!matches(name, "P[A-N][0-9]*"))
		return (struct pin){ };

	label = name[1] < 'L' ? "pio" : "r_pio";
	number = parse_number(name + 2, LINES_PER_BANK - 1);
	if (number < 0)
		return (struct pin){ };

	return (struct pin){ label, (name[1] - first_bank(label)) * LINES_PER_BANK + number };
}

static const char *name_of(const struct board *board, struct pin pin)
{
	const char *name = text_of("P%c%d", bank_of(pin), pin.line % LINES_PER_BANK);

	return same_pin(pin_named(board, name), pin) ? name : NULL;
}

static const char *usual_label(struct node node)
{
	if (node_is_compatible(node, "allwinner,*-r-pinctrl"))
		return "r_pio";

	return node_is_compatible(node, "allwinner,*-pinctrl") ? "pio" : NULL;
}

/* Add the pins that @state lists by name to @pins. Old trees write "allwinner,pins". */
static void read_state(const struct board *board, struct node state, struct pins *pins)
{
	const char *property = node_has(state, "pins") ? "pins" : "allwinner,pins", *name;
	bool as_gpio = starts_with(node_text(state, "function", ""), "gpio");

	for (int i = 0; (name = node_text_at(state, property, i)); i++)
		if (pin_named(board, name).controller)
			LIST_ADD(pins, ((struct listed_pin){ pin_named(board, name), as_gpio }));
}

/*
 * Return whether the overlay needs a state for @wire. Only the interrupt wire needs one, for its
 * pull-up. The other wires ask for a pull-up with a flag in their GPIO property.
 */
static bool needs_state(const struct board *board, const struct connection *connection,
			enum wire wire)
{
	return wire == WIRE_INT && board_owns_pin(board, connection->pins[wire]) &&
	       name_of(board, connection->pins[wire]);
}

/* Print the state that pulls the interrupt wire up, if the overlay @name needs it. */
static void put_states(FILE *out, const struct board *board, const struct connection *connection,
		       const char *name)
{
	struct pin pin = connection->pins[WIRE_INT];

	if (needs_state(board, connection, WIRE_INT))
		fprintf(out, "\n&%s {\n\tch45x_int: %s-int-pin {\n\t\tpins = \"%s\";\n"
			"\t\tfunction = \"gpio_in\";\n\t\tbias-pull-up;\n\t};\n};\n",
			pin.controller, name, name_of(board, pin));
}

/* Each bank has a supply of its own, which the tree may name. Some boards run a bank on 1.8 V. */
static const char *why_unfit(const struct board *board, struct pin pin)
{
	struct node controller = board_controller(board, pin.controller), supply;
	const char *property = text_of("vcc-p%c-supply", tolower((unsigned char)bank_of(pin)));
	uint32_t microvolts;

	if (!board_owns_pin(board, pin) || !node_has(controller, property))
		return NULL;

	supply = tree_with_phandle(board->tree, node_number(controller, property, 0));
	microvolts = node_number(supply, "regulator-max-microvolt", MIN_MICROVOLTS);
	if (microvolts >= MIN_MICROVOLTS)
		return NULL;

	return text_of("works at %.1f V, so a chip on 3.3 V can damage it", microvolts / 1e6);
}

static const char *unchecked(const struct board *board, const struct connection *connection)
{
	if (!needs_state(board, connection, WIRE_INT))
		return NULL;

	return text_of("that %s can interrupt, as only some banks can: see the board's manual",
		       name_of(board, connection->pins[WIRE_INT]));
}

const struct pinctrl sunxi_pinctrl = {
	.gpio_labels = (const char * const []){ "pio", "r_pio", NULL },
	.gpio_flags = GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN | GPIO_PULL_UP,
	.has_banks = true,
	.example_pin = "PC7",
	.pin_named = pin_named,
	.name_of = name_of,
	.usual_label = usual_label,
	.read_state = read_state,
	.needs_state = needs_state,
	.put_states = put_states,
	.why_unfit = why_unfit,
	.unchecked = unchecked,
};
