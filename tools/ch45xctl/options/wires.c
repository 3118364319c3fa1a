// SPDX-License-Identifier: GPL-2.0-only
/* The options for the bus and its pins. By default they are those of the shipped overlays. */

#include <ctype.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "describe.h"

#define MAX_SELECT	7
/* The driver needs this speed for each chip of a chain, or the watchdog would fire late. */
#define WATCHDOG_HZ	300

enum option_id option_of_wire(enum wire wire)
{
	static const enum option_id ids[NR_WIRES] = {
		OPT_DIN, OPT_DCLK, OPT_LOAD, OPT_DOUT, OPT_SDA, OPT_SCL, OPT_INT,
	};

	return ids[wire];
}

/* A chip that may not acknowledge needs i2c-gpio, and a TM1650 disturbs its neighbours. */
enum bus bus_option(const struct options *options, const struct chip *chip)
{
	enum bus first = chip_has(chip, FOUR_WIRE) ? BUS_GPIO : BUS_I2C;
	enum bus second = chip_has(chip, FOUR_WIRE) ? BUS_SPI : BUS_I2C_GPIO;
	char *name = option(options, OPT_BUS);

	if (name) {
		if (!strcasecmp(trim(name), bus_names[first]))
			return first;
		if (!strcasecmp(trim(name), bus_names[second]))
			return second;

		refuse(OPT_BUS, "a %s takes %s or %s, not %s", chip_model(chip), bus_names[first],
		       bus_names[second], quote(name));
	}

	if (first == BUS_GPIO)
		return given(options, OPT_CS) || given(options, OPT_SPI) ? BUS_SPI : BUS_GPIO;
	if (given(options, OPT_I2C))
		return BUS_I2C;
	if (chip_has(chip, MAY_NAK | TM16XX_NODE) || given(options, OPT_NO_ACK) ||
	    given(options, OPT_SDA) || given(options, OPT_SCL))
		return BUS_I2C_GPIO;

	return BUS_I2C;
}

static struct pin pin_named(const struct board *board, const char *name)
{
	return name ? board_pin(board, name) : (struct pin){ };
}

struct pin usual_pin(const struct board *board, enum bus bus, enum wire wire)
{
	return pin_named(board, board_wires(board, bus, NULL)->pins[wire]);
}

/* The kernel numbers its buses by the tree's aliases. A Pi's i2c-gpio overlay has a reg for it. */
static struct node bus_by_number(const struct board *board, const char *alias, int number)
{
	const char *path = node_text(tree_at(board->tree, "/aliases"), alias, NULL);

	for_each_child(child, tree_root(board->tree))
		if (starts_with(alias, "i2c") && node_is_compatible(child, "i2c-gpio") &&
		    node_number(child, "reg", UINT32_MAX) == (uint32_t)number)
			return child;

	return path ? tree_at(board->tree, path) : tree_labelled(board->tree, alias);
}

/* The controller that --i2c or --spi names, by the label that our overlay will use for it */
static const char *read_controller(const struct options *options, const struct board *board,
				   enum bus bus)
{
	const struct family *family = board->model->family;
	enum option_id id = bus == BUS_SPI ? OPT_SPI : OPT_I2C;
	char *name = option(options, id);
	const char *label;
	struct node node;

	if (!name)
		return board_wires(board, bus, NULL)->controller;

	name = trim(name);
	for (char *c = name; *c && !node_exists(board_controller(board, name)); c++)
		*c = tolower((unsigned char)*c);

	node = board_controller(board, name);
	label = name;
	if (parse_number(name, INT_MAX) >= 0) {
		label = text_of("%s%d", bus_names[bus], parse_number(name, INT_MAX));
		node = bus_by_number(board, label, parse_number(name, INT_MAX));
	}

	if (!board->tree && !board_wires(board, bus, label))
		refuse(id, "only the board's tree can tell what %s is: give --tree", quote(name));
	if (board->tree && !starts_with(node_name(node), bus_names[bus]))
		refuse(id, "the board's tree has no such controller as %s", quote(name));

	if (board->tree && !node_same(node, tree_labelled(board->tree, label)))
		label = node_label(node, family->labels) ?: node_path(node);
	for (const char * const *usual = family->labels; *usual; usual++)
		if (node_same(node, tree_labelled(board->tree, *usual)))
			label = *usual;

	if (family->forbidden_bus && !strcmp(label, family->forbidden_bus))
		refuse(id, "never use %s: %s", label, family->why_forbidden);

	return label;
}

/*
 * Fill in the pins of a bus that has a controller: from the tree where that tells, and else from
 * the board's own list. Return false if neither knows the pins, or that of the chip select.
 */
bool find_controllers_pins(struct connection *connection, const struct board *board)
{
	const struct wires *wires = board_wires(board, connection->bus, connection->controller);
	const struct pinctrl *pinctrl = board->model->family->pinctrl;
	struct node node = board_controller(board, connection->controller);
	struct pin *pins = connection->pins;
	bool found_in_tree = false;

	memset(pins, 0, WIRE_INT * sizeof(*pins));
	if (pinctrl->read_bus)
		found_in_tree = pinctrl->read_bus(board, node, connection);

	if (!found_in_tree) {
		if (!wires)
			return false;

		for (enum wire wire = 0; wire < WIRE_INT; wire++)
			pins[wire] = pin_named(board, wires->pins[wire]);
		if (connection->select == 1)
			pins[WIRE_LOAD] = pin_named(board, wires->second_select);
		else if (connection->select)
			pins[WIRE_LOAD] = (struct pin){ };
	}

	return pins[connection->bus == BUS_SPI ? WIRE_LOAD : WIRE_SDA].controller;
}

static void read_controllers_pins(struct connection *connection, const struct options *options,
				  const struct board *board)
{
	connection->controller = read_controller(options, board, connection->bus);
	if (!find_controllers_pins(connection, board))
		refuse(connection->bus == BUS_SPI ? OPT_SPI : OPT_I2C,
		       "the board's tree gives %s no pins; load an overlay that does, first",
		       quote(connection->controller));

	connection->select = option_number(options, OPT_CS, 0, MAX_SELECT, 0);
	if (!find_controllers_pins(connection, board))
		refuse(OPT_CS, "%s has no chip select %d", quote(connection->controller),
		       connection->select);
}

static const char *example_pin(const struct board *board)
{
	struct pin pin = usual_pin(board, BUS_GPIO, WIRE_DIN);

	if (board->model->numbered)
		return "GPIO17 or pin11";

	return pin.controller ? board_pin_name(board, pin) : "gpio1:27";
}

static void read_pin(struct connection *connection, const struct options *options,
		     const struct board *board, enum wire wire)
{
	enum option_id id = option_of_wire(wire);
	struct pin pin, *current = &connection->pins[wire];
	char *name = option(options, id);

	if (!name)
		return;

	pin = board_pin(board, trim(name));
	if (!pin.controller)
		refuse(id, "%s is not a usable GPIO pin of this board; try one like %s",
		       quote(name), example_pin(board));
	if (!wire_can_move(connection, wire) && !same_pin(pin, *current))
		refuse(id, "with --bus %s it is on %s", bus_names[connection->bus],
		       current->controller ? board_pin_name(board, *current) : "no pin");

	*current = pin;
}

static void check_pins(const struct connection *connection, const struct options *options,
		       const struct board *board, bool has_keys)
{
	const struct pin *pins = connection->pins;

	for (enum wire wire = 0; wire < NR_WIRES; wire++) {
		bool needed = board_wires(board, connection->bus, NULL)->pins[wire] &&
			      (wire != WIRE_DOUT || has_keys);

		if (needed && !pins[wire].controller)
			refuse(option_of_wire(wire), "the board's tree gives it no pin");

		for (enum wire other = 0; other < NR_WIRES; other++)
			if (other != wire && same_pin(pins[wire], pins[other]) &&
			    given(options, option_of_wire(wire)))
				refuse(option_of_wire(wire), "%s is also the pin of --%s",
				       board_pin_name(board, pins[wire]), wire_names[other]);
	}
}

void describe_wires(struct description *panel, const struct options *options,
		    const struct board *board)
{
	struct connection *connection = &panel->connection;
	enum bus bus = bus_option(options, panel->wiring.chip);
	int watchdog_hz = WATCHDOG_HZ * panel->wiring.nr_chips;

	options_need(options, bus == BUS_SPI, "--bus spi", OPT_CS, OPT_SPI);
	options_need(options, bus == BUS_I2C, "--bus i2c", OPT_I2C);
	options_need(options, bus == BUS_GPIO, "--bus gpio", OPT_DELAY_NS);
	options_need(options, bus == BUS_I2C_GPIO, "--bus i2c-gpio", OPT_NO_ACK);
	options_need(options, bus != BUS_GPIO, "--bus spi; on GPIOs, DOUT does this", OPT_INT);
	options_need(options, bus == BUS_SPI || bus == BUS_I2C_GPIO, "--bus spi or --bus i2c-gpio",
		     OPT_SPEED);
	options_need(options, bus == BUS_GPIO || given(options, OPT_INT), "--int", OPT_WAKEUP);

	connection->bus = bus;
	if (bus == BUS_SPI)
		connection->speed = option_number(options, OPT_SPEED, 1000, 10000000, USUAL_SPI_HZ);
	else
		connection->speed = option_number(options, OPT_SPEED, 1000, 500000, USUAL_I2C_HZ);

	if (bus == BUS_SPI && given(options, OPT_WATCHDOG) && connection->speed < watchdog_hz)
		refuse(OPT_SPEED, "%d is too slow for --watchdog, which needs %d on this chain",
		       connection->speed, watchdog_hz);

	if (bus_has_controller(bus))
		read_controllers_pins(connection, options, board);
	else
		for (enum wire wire = 0; wire < NR_WIRES; wire++)
			connection->pins[wire] = usual_pin(board, bus, wire);

	if (bus == BUS_GPIO && !panel->wiring.nr_keys)
		connection->pins[WIRE_DOUT] = (struct pin){ };

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		read_pin(connection, options, board, wire);

	check_pins(connection, options, board, panel->wiring.nr_keys);
}
