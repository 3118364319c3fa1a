// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choose the pins of an SPI or I2C controller, on a board that is known only by its device tree.
 *
 * Most controllers can be on several sets of pins. The tree has a "state" for each: a node that
 * gives some pins to the controller. Their labels begin with the controller's, as "i2c3_ph_pins"
 * and "i2c3m1_xfer" do. The controller's "pinctrl-0" lists the states that are in force. A state
 * does not say which of its pins is which wire, so that is left to the board's manual. The chip's
 * wire LOAD is the SPI chip select.
 */

#include <string.h>

#include "../base/parse.h"
#include "../tree/overlay.h"
#include "board.h"

#define SPI_PINS	3	/* the clock, MOSI and MISO */

/* A list of states, each with its pins, and its label or NULL */
struct states {
	struct state {
		struct node node;
		const char *label;
		struct pins pins;
	} *items;
	int count;
};

static struct pins pins_of(const struct states *states)
{
	struct pins pins = { };

	for_each_item(state, states)
		for_each_item(each, &state->pins)
			if (!pins_have(&pins, each->pin))
				LIST_ADD(&pins, *each);

	return pins;
}

static const char *names_of(const struct board *board, struct pins pins)
{
	struct texts names = { };

	for_each_item(each, &pins)
		texts_add(&names, board_pin_name(board, each->pin));

	return texts_join(&names, ", ");
}

static int count_common(const struct pins *a, const struct pins *b)
{
	int count = 0;

	for_each_item(each, a)
		count += pins_have(b, each->pin);

	return count;
}

/* Return the states that are in force for the controller @bus. */
static struct states states_in_force(const struct board *board, struct node bus)
{
	struct states states = { };

	for (int i = 0; i < node_count_cells(bus, "pinctrl-0"); i++) {
		struct node node = tree_with_phandle(bus.tree, node_cell(bus, "pinctrl-0", i, 0));

		LIST_ADD(&states, ((struct state){
			node, node_label(node, board->model->family->labels),
			board_state_pins(board, node),
		}));
	}

	return states;
}

/*
 * Return the states for the chip selects of @controller if @selects is set, and its other states if
 * not. Skip a state that makes its pins GPIOs, or that an overlay has added.
 */
static struct states states_for(const struct board *board, const char *controller, bool selects)
{
	size_t len = strlen(controller);
	struct property symbol = { };
	struct states states = { };

	while (next_property(&symbol, tree_at(board->tree, "/__symbols__"))) {
		struct state state = { .label = symbol.name };

		if (strncasecmp(symbol.name, controller, len) || !is_label(symbol.name) ||
		    !matches(symbol.name + len, "_*|m[0-9]*") ||
		    matches(symbol.name + len, "*_cs*|*_ss*") != selects)
			continue;

		state.node = tree_labelled(board->tree, symbol.name);
		state.pins = board_state_pins(board, state.node);
		if (state.pins.count && !state.pins.items[0].as_gpio &&
		    origin_of(state.node) == NO_ORIGIN)
			LIST_ADD(&states, state);
	}

	return states;
}

/*
 * Return the states of @all that have a pin in @wanted, or all of them if @wanted is empty. A state
 * that only repeats the pins of an earlier one, with other settings, is left out.
 */
static struct states pick(const struct states *all, const struct pins *wanted)
{
	struct states picked = { };

	for_each_item(state, all) {
		struct pins taken = pins_of(&picked);

		if ((!wanted->count || count_common(&state->pins, wanted)) &&
		    count_common(&state->pins, &taken) < state->pins.count)
			LIST_ADD(&picked, *state);
	}

	return picked;
}

/* Return whether @states have the pins of exactly one bus. SPI may have chip selects among them. */
static bool is_one_bus(const struct states *states, enum bus bus)
{
	int count = pins_of(states).count;

	return bus == BUS_I2C ? count == 2 : count >= SPI_PINS && count <= SPI_PINS + 2;
}

/*
 * Return whether a device other than the panel of @connection is on the controller @bus. Disabled
 * nodes and spidev nodes do not count, nor does anything on a disabled controller.
 */
static bool has_other_device(struct node bus, const struct connection *connection)
{
	uint32_t own = connection->bus == BUS_SPI ? connection->select : PANEL_ADDRESS;

	for_each_child(child, bus)
		if (node_enabled(bus) && node_enabled(child) && node_has(child, "reg") &&
		    !is_spidev(child) &&
		    !(panel_chip_of(child) && node_number(child, "reg", 0) == own))
			return true;

	return false;
}

/*
 * Set *@chosen to the controller's states. Those in force stay, if they have the pins that the user
 * has @typed, or if their pins cannot be read on this processor. Otherwise the typed pins decide,
 * or else the pins of the board's header. Return NULL on success, or an error message.
 */
static const char *choose_states(const struct board *board, const struct connection *connection,
				 const struct pins *typed, struct states *chosen)
{
	struct node bus = board_controller(board, connection->controller);
	struct states all = states_for(board, connection->controller, false);
	struct pins pins, header = board_header(board);

	*chosen = states_in_force(board, bus);
	pins = pins_of(chosen);
	if (!board->model->family->pinctrl->read_state)
		return NULL;
	if (chosen->count && (!pins.count || count_common(typed, &pins) == typed->count))
		return NULL;
	if (has_other_device(bus, connection))
		return "must stay on its pins, as another device needs it there";
	if (!all.count)
		return "has no pins in the board's tree; load an overlay that gives it some, first";

	/* Two sets can share a pin, so prefer one state that has the bus and all typed pins. */
	for_each_item(state, &all) {
		*chosen = (struct states){ state, 1 };
		if (typed->count && is_one_bus(chosen, connection->bus) &&
		    count_common(typed, &state->pins) == typed->count)
			return NULL;
	}

	*chosen = pick(&all, typed);
	if (!typed->count && !is_one_bus(chosen, connection->bus))
		*chosen = pick(&all, &header);

	pins = pins_of(chosen);
	if (is_one_bus(chosen, connection->bus) && count_common(typed, &pins) == typed->count)
		return NULL;

	return text_of("can be on these pins: %s. Say which ones you use, with %s",
		       names_of(board, pins_of(&all)),
		       connection->bus == BUS_I2C ? "--sda and --scl" : "--din, --dclk and --dout");
}

/* Return the pin of chip select 0, if the tree has a state for just one; or no pin. */
static struct pin only_select(const struct board *board, const char *controller)
{
	struct states all = states_for(board, controller, true), first = { };

	for_each_item(state, &all)
		if (!matches(state->label, "*_cs[1-9]*|*_csn[1-9]*|*_ss[1-9]*"))
			LIST_ADD(&first, *state);

	return pins_of(&first).count == 1 ? first.items[0].pins.items[0].pin : (struct pin){ };
}

/*
 * Find the chip select of an SPI @connection, whose controller has the pins @muxed. It is a GPIO
 * from the controller's "cs-gpios", or the controller's own, or else a GPIO that our overlay adds.
 * Return NULL, or why there is none.
 */
static const char *choose_select(const struct board *board, struct connection *connection,
				 const struct pins *muxed)
{
	const struct pinctrl *pinctrl = board->model->family->pinctrl;
	struct node bus = board_controller(board, connection->controller);
	struct pins gpios = board_gpios(board, bus, "cs-gpios");
	struct pin *load = &connection->pins[WIRE_LOAD], listed = { };
	int select = connection->select;
	/* Any further pin is taken for a chip select. With no pin mux, all pins are there. */
	bool has_native = (!pinctrl->read_state || muxed->count > SPI_PINS + select) &&
			  select < (int)node_number(bus, "num-cs", 1) && !pinctrl->select_is_gpio;

	if (select < gpios.count)
		listed = gpios.items[select].pin;

	if (listed.controller && (!load->controller || same_pin(*load, listed))) {
		/* A lone entry may be from the panel's old overlay, so the new one repeats it. */
		connection->gpio_select = gpios.count == 1;
		*load = listed;
		return NULL;
	}
	if (!listed.controller && has_native && (!load->controller || pins_have(muxed, *load)))
		return NULL;

	if (select || gpios.count > 1 || has_other_device(bus, connection))
		return listed.controller ?
		       text_of("has that chip select on %s", board_pin_name(board, listed)) :
		       text_of("has no chip select %d for the panel", select);

	if (!load->controller)
		*load = only_select(board, connection->controller);
	if (!load->controller || (pins_have(muxed, *load) && !pinctrl->select_is_gpio))
		return "has no pin for its chip select: give a free GPIO with --load";

	connection->gpio_select = true;

	return NULL;
}

/*
 * Return the value for "pinctrl-0" that lists @states. They are listed even if they are in force,
 * as the panel's old overlay may have put them so. Return NULL if a state has no label, or is
 * another overlay's own; that overlay then sets "pinctrl-0" too.
 */
static const char *references_to(const struct states *states)
{
	struct texts references = { };

	for_each_item(state, states) {
		if (!state->label || !is_label(state->label) || origin_of(state->node) != NO_ORIGIN)
			return NULL;
		texts_add(&references, text_of("<&%s>", state->label));
	}

	return references.count ? texts_join(&references, ", ") : NULL;
}

/*
 * Fill in the states, the pins' names and the chip select of @connection, whose bus has an SPI or
 * I2C controller. The pins that it has already are the user's choice. Return NULL, or what is
 * wrong, in words that follow the controller's name.
 */
const char *choose_bus_pins(const struct board *board, struct connection *connection)
{
	struct pins typed = { }, muxed;
	struct states chosen;
	const char *why_not;

	/* With no labels, the states cannot be found, nor named in an overlay. */
	if (board->lacks_labels)
		return NULL;

	/* Collect the clock and data pins that the user has given. */
	for (enum wire wire = 0; wire < WIRE_INT; wire++)
		if (connection->pins[wire].controller && wire != WIRE_LOAD)
			LIST_ADD(&typed, ((struct listed_pin){ .pin = connection->pins[wire] }));

	why_not = choose_states(board, connection, &typed, &chosen);
	if (why_not)
		return why_not;

	muxed = pins_of(&chosen);
	connection->states = references_to(&chosen);
	connection->bus_pins = muxed.count > typed.count ? names_of(board, muxed) : NULL;

	return connection->bus == BUS_SPI ? choose_select(board, connection, &muxed) : NULL;
}
