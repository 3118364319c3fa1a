// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pin controller behind a Raspberry Pi's header, which is Broadcom's or, on a Pi 5, that of the
 * RP1: read which pins a device tree sets up, and write the part of an overlay that sets up the
 * wires to a CH45x chip.
 *
 * A "state" is a node of the tree that sets the function and the pull of some pins. A GPIO seldom
 * needs one, because both controllers mux a pin by themselves when a driver asks for it as a GPIO.
 */

#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "board.h"

#define GPIO		"gpio"
#define FUNCTION_OUTPUT	1	/* of brcm,function; 0 is input, and higher ones are devices */

/*
 * Add the pins of @state and of its child nodes to @pins. A state lists its pins by number, in
 * "brcm,pins", or by name, in "pins".
 */
static void add_pins(struct node state, struct pins *pins)
{
	uint32_t first_function = node_number(state, "brcm,function", 0);
	const char *name;

	for (int i = 0; i < node_count_cells(state, "brcm,pins"); i++)
		LIST_ADD(pins, ((struct listed_pin){
			{ GPIO, node_cell(state, "brcm,pins", i, 0) },
			node_cell(state, "brcm,function", i, first_function) <= FUNCTION_OUTPUT,
		}));

	for (int i = 0; (name = node_text_at(state, "pins", i)); i++)
		if (starts_with(name, "gpio"))
			LIST_ADD(pins, ((struct listed_pin){
				{ GPIO, parse_number(name + strlen("gpio"), INT_MAX) },
				starts_with(node_text(state, "function", "gpio"), "gpio"),
			}));

	for_each_child(child, state)
		add_pins(child, pins);
}

/*
 * Add the pins of @state to @pins, but only if the state is below the header's GPIO controller. A
 * Pi 5 has other controllers too, whose pins have the same names.
 */
static void read_state(const struct board *board, struct node state, struct pins *pins)
{
	const char *controller = node_text(tree_at(board->tree, "/__symbols__"), GPIO, "none");

	if (starts_with(node_path(state), text_of("%s/", controller)))
		add_pins(state, pins);
}

/* Compare two listed pins for qsort(), so that the highest line number comes first. */
static int highest_first(const void *a, const void *b)
{
	int first = ((const struct listed_pin *)a)->pin.line;
	int second = ((const struct listed_pin *)b)->pin.line;

	if (first == second)
		return 0;

	return first > second ? -1 : 1;
}

/*
 * Fill in the pins of @connection from @bus, the node of an SPI or I2C controller. Return false if
 * the tree does not give the pins. A state does not say which pin carries which signal, but on
 * every Pi a bus has its clock on its highest pin, chip selects aside. SDA is next, or MOSI and
 * then MISO.
 */
static bool read_bus(const struct board *board, struct node bus, struct connection *connection)
{
	struct pins selects = board_gpios(board, bus, "cs-gpios");
	struct pins muxed = board_muxed_pins(board, bus), pins = { };

	if (node_is_compatible(bus, "i2c-gpio")) {
		pins = board_gpios(board, bus, "gpios");
		if (pins.count != 2)
			return false;

		connection->pins[WIRE_SDA] = pins.items[0].pin;
		connection->pins[WIRE_SCL] = pins.items[1].pin;
		return true;
	}

	for_each_item(each, &muxed)
		if (!pins_have(&selects, each->pin))
			LIST_ADD(&pins, *each);
	if (pins.count < 2)
		return false;

	qsort(pins.items, pins.count, sizeof(*pins.items), highest_first);
	if (connection->bus == BUS_I2C) {
		connection->pins[WIRE_SCL] = pins.items[0].pin;
		connection->pins[WIRE_SDA] = pins.items[1].pin;
		return true;
	}

	connection->pins[WIRE_DCLK] = pins.items[0].pin;
	connection->pins[WIRE_DIN] = pins.items[1].pin;
	if (pins.count > 2)
		connection->pins[WIRE_DOUT] = pins.items[2].pin;
	if (connection->select < selects.count)
		connection->pins[WIRE_LOAD] = selects.items[connection->select].pin;

	return true;
}

/*
 * Return whether the overlay needs a state for @wire. Only the interrupt wire needs one, for its
 * pull-up. The other wires ask for a pull-up with a flag in their GPIO property.
 */
static bool needs_state(const struct board *board, const struct connection *connection,
			enum wire wire)
{
	return wire == WIRE_INT && board_owns_pin(board, connection->pins[wire]);
}

/* Print the state that pulls the interrupt wire up, if the overlay @name needs it. */
static void put_states(FILE *out, const struct board *board, const struct connection *connection,
		       const char *name)
{
	if (needs_state(board, connection, WIRE_INT))
		fprintf(out, "\n&gpio {\n\tch45x_int: %s-int {\n\t\tbrcm,pins = <%d>;\n"
			"\t\tbrcm,function = <0>;\t/* input */\n\t\tbrcm,pull = <2>;\t/* up */\n"
			"\t};\n};\n", name, connection->pins[WIRE_INT].line);
}

const struct pinctrl bcm2835_pinctrl = {
	.gpio_labels = (const char * const []){ GPIO, NULL },
	.gpio_flags = GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN | GPIO_PULL_UP,
	.read_state = read_state,
	.read_bus = read_bus,
	.needs_state = needs_state,
	.put_states = put_states,
};
