// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the options for the bus between the board and the chip, and for the board's pin of each wire
 * (DIN, SDA, INT and so on). The defaults are those of the overlays that ship with the driver. The
 * "tree" is the board's device tree, which may not be known. An option that is wrong is refused,
 * which ends the program.
 */

#include <ctype.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "../tree/running.h"
#include "describe.h"

#define I2C_BUS		"/sys/bus/i2c/devices/i2c-%d"
#define SPI_BUS		"/sys/class/spi_master/spi%d"
#define MAX_SELECT	7
/* The driver needs this speed for each chip of a chain, or the watchdog would fire late. */
#define WATCHDOG_HZ	300

/* Return the option that sets the pin of @wire, such as --din for WIRE_DIN. */
enum option_id option_of_wire(enum wire wire)
{
	static const enum option_id ids[NR_WIRES] = {
		OPT_DIN, OPT_DCLK, OPT_LOAD, OPT_DOUT, OPT_SDA, OPT_SCL, OPT_INT,
	};

	return ids[wire];
}

/*
 * Return the bus that --bus names, or else the one that the other options imply. Refuse a bus that
 * @chip cannot use. Two kinds of chip get i2c-gpio by default: those that may not acknowledge,
 * which need it, and the TM1650, which disturbs other devices on a shared bus.
 */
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

/* Return the pin called @name. If @name is NULL or unknown, the result has no controller. */
static struct pin pin_named(const struct board *board, const char *name)
{
	return name ? board_pin(board, name) : (struct pin){ };
}

/*
 * Return the board's default pin for @wire on @bus. If there is none, the result has no controller.
 */
struct pin usual_pin(const struct board *board, enum bus bus, enum wire wire)
{
	return pin_named(board, board_wires(board, bus, NULL)->pins[wire]);
}

/*
 * Return the node of the bus to which the kernel gives @number; @alias is its name, such as "i2c1".
 * The kernel numbers buses by the tree's aliases, but a Raspberry Pi's i2c-gpio overlay has the
 * number in its reg property. Without such an alias, a running kernel knows which number it has
 * chosen. Failing that too, look for a label of that name.
 */
static struct node bus_by_number(const struct board *board, const char *alias, int number)
{
	const char *path = node_text(tree_at(board->tree, "/aliases"), alias, NULL);
	const char *device = text_of(starts_with(alias, "i2c") ? I2C_BUS : SPI_BUS, number);

	if (!path)
		path = running_path_of(root_path(device));

	for_each_child(child, tree_root(board->tree))
		if (starts_with(alias, "i2c") && node_is_compatible(child, "i2c-gpio") &&
		    node_number(child, "reg", UINT32_MAX) == (uint32_t)number)
			return child;

	return path ? tree_at(board->tree, path) : tree_labelled(board->tree, alias);
}

/* Return the labels of the board's controllers for @bus, for a message. */
static const char *list_controllers(const struct board *board, enum bus bus)
{
	struct property symbol = { };
	struct texts labels = { };

	while (next_property(&symbol, tree_at(board->tree, "/__symbols__")))
		if (is_label(symbol.name) &&
		    matches(node_name(tree_labelled(board->tree, symbol.name)),
			    text_of("%s@*", bus_names[bus])))
			texts_add(&labels, symbol.name);
	texts_sort(&labels);

	return labels.count ? text_of(". It has: %s", texts_join(&labels, ", ")) : "";
}

/*
 * Return the controller that --i2c or --spi names, or else the board's default one. The result is
 * the label by which the overlay will refer to it, or its path if it has no label. Refuse a
 * controller that is unknown, or that the board keeps for itself.
 */
static const char *read_controller(const struct options *options, const struct board *board,
				   enum bus bus)
{
	const struct family *family = board->model->family;
	enum option_id id = bus == BUS_SPI ? OPT_SPI : OPT_I2C;
	char *name = option(options, id);
	const char *label;
	struct node node;

	if (!name && family->by_tree)
		refuse(id, "this board has no default bus, so name its controller%s%s",
		       bus == BUS_I2C ? ", or give any two GPIOs with --sda and --scl" : "",
		       list_controllers(board, bus));
	if (!name)
		return board_wires(board, bus, NULL)->controller;

	name = trim(name);

	/* Accept capitals: change the name to lower case, but stop once it names a node. */
	for (char *c = name; *c && !node_exists(board_controller(board, name)); c++)
		*c = tolower((unsigned char)*c);

	node = board_controller(board, name);
	label = name;
	if (parse_number(name, INT_MAX) >= 0) {
		label = text_of("%s%d", bus_names[bus], parse_number(name, INT_MAX));
		node = bus_by_number(board, label, parse_number(name, INT_MAX));
	}

	if (board->lacks_labels && !node_exists(node) && is_label(label))
		return label;
	if (!board->tree && !board_wires(board, bus, label))
		refuse(id, "only the board's tree can tell what %s is: give --tree", quote(name));
	if (board->tree && !starts_with(node_name(node), bus_names[bus]))
		refuse(id, "the board's tree has no such controller as %s%s", quote(name),
		       list_controllers(board, bus));

	/* A node can have several labels. Prefer one of the board family's usual labels. */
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
 * Fill in the pins of @connection, whose bus has an SPI or I2C controller. They come from the tree
 * if it has them, and otherwise from this program's table for the board. The pin of the interrupt
 * is left alone. Return false if neither knows the bus's pins, or the pin of the chip select. On a
 * board that has no table, the pins that @connection has already help to choose.
 */
bool find_controllers_pins(struct connection *connection, const struct board *board)
{
	const struct wires *wires = board_wires(board, connection->bus, connection->controller);
	const struct pinctrl *pinctrl = board->model->family->pinctrl;
	struct node node = board_controller(board, connection->controller);
	struct pin *pins = connection->pins;
	bool found_in_tree = false;

	if (board->model->family->by_tree)
		return !choose_bus_pins(board, connection);

	connection->gpio_select = pinctrl->select_is_gpio;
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

/*
 * Read the controller and the chip select, and fill in their pins. The pins are first looked up for
 * chip select 0, so that an error can name the option that is wrong.
 */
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

/* As read_controllers_pins(), on a board that has no table. The user's pins must be read first. */
static void choose_controllers_pins(struct connection *connection, const struct options *options,
				    const struct board *board)
{
	const char *why_not;

	connection->controller = read_controller(options, board, connection->bus);
	connection->select = option_number(options, OPT_CS, 0, MAX_SELECT, 0);

	why_not = choose_bus_pins(board, connection);
	if (why_not)
		refuse(connection->bus == BUS_SPI ? OPT_SPI : OPT_I2C, "%s %s",
		       quote(connection->controller), why_not);
}

/* Return the name of a pin of this board, for an error message to show as an example. */
static const char *example_pin(const struct board *board)
{
	struct pin pin = usual_pin(board, BUS_GPIO, WIRE_DIN);

	if (board->model->numbered)
		return "GPIO17 or pin11";
	if (board->model->family->pinctrl->example_pin)
		return board->model->family->pinctrl->example_pin;

	return pin.controller ? board_pin_name(board, pin) : "gpio1:27";
}

/*
 * Read the option for the pin of @wire, if it is given. A wire of an SPI or I2C controller cannot
 * move, so its option may only repeat the pin that the board's table gives it.
 */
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
	if (wire == WIRE_INT && board->tree && !board->lacks_labels &&
	    !node_has(board_controller(board, pin.controller), "#interrupt-cells"))
		refuse(id, "%s cannot interrupt; leave --int out, and the chip is polled",
		       quote(name));
	if (!wire_can_move(connection, wire) && !same_pin(pin, *current) &&
	    !board->model->family->by_tree)
		refuse(id, "with --bus %s it is on %s", bus_names[connection->bus],
		       current->controller ? board_pin_name(board, *current) : "no pin");

	*current = pin;
}

/*
 * Refuse the options if a wire that the bus needs has no pin, or if the user has put a wire on the
 * pin of another. DOUT is needed only for keys.
 */
static void check_pins(const struct connection *connection, const struct options *options,
		       const struct board *board, bool has_keys)
{
	bool by_tree = board->model->family->by_tree;
	const struct pin *pins = connection->pins;

	for (enum wire wire = 0; wire < NR_WIRES; wire++) {
		bool is_missing = bus_has_wire(connection->bus, wire) && !pins[wire].controller &&
				  (wire != WIRE_DOUT || has_keys);

		if (is_missing && !by_tree)
			refuse(option_of_wire(wire), "the board's tree gives it no pin");
		if (is_missing && wire_can_move(connection, wire))
			refuse(option_of_wire(wire),
			       "this board has no default pins, so give one for each wire, like %s; or name a controller with %s",
			       example_pin(board), connection->bus == BUS_GPIO ? "--spi" : "--i2c");

		for (enum wire other = 0; other < NR_WIRES; other++)
			if (other != wire && same_pin(pins[wire], pins[other]) &&
			    given(options, option_of_wire(wire)))
				refuse(option_of_wire(wire), "%s is also the pin of --%s",
				       board_pin_name(board, pins[wire]), wire_names[other]);
	}
}

/*
 * Fill in the panel's connection: its bus, speed and pins. The number of chips and the keys must
 * have been read already.
 */
void describe_wires(struct description *panel, const struct options *options,
		    const struct board *board)
{
	struct connection *connection = &panel->connection;
	enum bus bus = bus_option(options, panel->wiring.chip);
	int watchdog_hz = WATCHDOG_HZ * panel->wiring.nr_chips;
	bool by_tree = board->model->family->by_tree;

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
		connection->speed = option_number(options, OPT_SPEED, 1000, 10000000,
						  DEFAULT_SPI_HZ);
	else
		connection->speed = option_number(options, OPT_SPEED, 1000, 500000, DEFAULT_I2C_HZ);

	if (bus == BUS_SPI && given(options, OPT_WATCHDOG) && connection->speed < watchdog_hz)
		refuse(OPT_SPEED, "%d is too slow for --watchdog, which needs %d on this chain",
		       connection->speed, watchdog_hz);

	if (bus_has_controller(bus) && !by_tree)
		read_controllers_pins(connection, options, board);
	else
		for (enum wire wire = 0; wire < NR_WIRES; wire++)
			connection->pins[wire] = usual_pin(board, bus, wire);

	if (bus == BUS_GPIO && !panel->wiring.nr_keys)
		connection->pins[WIRE_DOUT] = (struct pin){ };

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		read_pin(connection, options, board, wire);
	if (bus_has_controller(bus) && by_tree)
		choose_controllers_pins(connection, options, board);

	check_pins(connection, options, board, panel->wiring.nr_keys);
}
