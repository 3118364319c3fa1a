// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a panel's description from its device-tree node, in a board's tree or in an overlay that
 * setup made. A description holds only what the options of "ch45xctl setup" can say, and a node
 * written by hand may hold more. The first thing that is left out is reported, so that the caller
 * can warn that an overlay made from the description would lose it.
 */

#include <linux/input-event-codes.h>
#include <string.h>

#include "../base/parse.h"
#include "../tree/overlay.h"
#include "description.h"

/* The half period of i2c-gpio's clock if its node has no "i2c-gpio,delay-us" */
#define DEFAULT_DELAY_US	5

/*
 * The known_in_* lists name the properties that a description covers, in the panel's node, in an
 * i2c-gpio bus and in a single LED. It also covers those in setting_properties[].
 */
static const char * const known_in_panel[] = {
	"#address-cells", "#daisy-chained-devices", "#gpio-cells", "#interrupt-cells", "compatible",
	"dclk-gpios", "din-gpios", "dout-gpios", "gpio-controller", "gpio-line-names",
	"interrupt-controller", "interrupt-parent", "interrupts", "label", "linux,keymap",
	"load-gpios", "phandle", "pinctrl-0", "pinctrl-names", "reg", "spi-max-frequency", "status",
	"wch,colons", "wch,digit-type", "wch,digits", "wch,invert-segments", "wch,io-outputs",
	"wch,matrix", "wch,matrix-mirror", "wch,matrix-order", "wch,matrix-rotation",
	"wch,segments", NULL
};

static const char * const known_in_i2c_gpio[] = {
	"#address-cells", "#size-cells", "compatible", "i2c-gpio,delay-us", "phandle", "pinctrl-0",
	"pinctrl-names", "scl-gpios", "sda-gpios", "status", NULL
};

static const char * const known_in_led[] = { "label", "phandle", "reg", NULL };

/**
 * struct reader - the state while a panel's node is read
 * @to: the description so far
 * @labels: the labels to prefer where a controller has several; the list ends with NULL
 * @left_out: the first thing that a description cannot hold, or NULL
 */
struct reader {
	struct description *to;
	const char * const *labels;
	const char *left_out;
};

/* Record that the description cannot hold @what, unless something else is recorded already. */
static void note_left_out(struct reader *reader, const char *what)
{
	if (!reader->left_out)
		reader->left_out = text_of("%s", what);
}

static bool is_among(const char *name, const char * const *names)
{
	for (; *names; names++)
		if (!strcmp(name, *names))
			return true;

	return false;
}

/* Record as left out any property of @node that is not in the list @known. */
static void note_unknown(struct reader *reader, struct node node, const char * const *known)
{
	struct property property = { };

	while (next_property(&property, node))
		if (!is_among(property.name, known))
			note_left_out(reader, property.name);
}

/*
 * Return the label of the node that the first cell of @property refers to, or NULL. In an overlay
 * that cell is not resolved yet, and the overlay's fixups give the label.
 */
static const char *label_in(const struct reader *reader, struct node node, const char *property)
{
	uint32_t phandle = node_number(node, property, 0);
	const char *label = overlay_label_at(node, property, 0);

	if (label)
		return label;

	return node_label(tree_with_phandle(node.tree, phandle), reader->labels);
}

/* Store the board's pin for @wire. A pin whose controller has no label (NULL) is left out. */
static void set_pin(struct reader *reader, enum wire wire, const char *controller, uint32_t line)
{
	if (controller)
		reader->to->connection.pins[wire] = (struct pin){ controller, line };
	else
		note_left_out(reader, text_of("the pin of %s", wire_names[wire]));
}

/*
 * Read the "<wire>-gpios" properties of the wires @first to @last. A description holds one GPIO for
 * each wire, with no flags but the ones that setup writes; anything more is left out.
 */
static void read_gpios(struct reader *reader, struct node node, enum wire first, enum wire last)
{
	for (enum wire wire = first; wire <= last; wire++) {
		const char *property = text_of("%s-gpios", wire_names[wire]);
		int nr_cells = node_count_cells(node, property) - 1;	/* after the phandle */

		if (!node_has(node, property))
			continue;

		if ((nr_cells != 2 && nr_cells != 3) ||
		    node_cell(node, property, nr_cells, 0) & ~gpio_flags_of(wire))
			note_left_out(reader, property);
		set_pin(reader, wire, label_in(reader, node, property),
			gpio_line_at(node, property, 1, nr_cells));
	}
}

/*
 * Return the label, or else the path, of the SPI or I2C controller that is the panel's parent @bus.
 * In an overlay the parent is only the body of a fragment, and the fragment's target names the
 * controller.
 */
static const char *controller_of(const struct reader *reader, struct node bus)
{
	struct node fragment = node_parent(bus);
	const char *label;

	if (!strcmp(node_name(bus), "__overlay__")) {
		label = overlay_label_at(fragment, "target", 0);
		if (label)
			return label;

		return text_of("%s", node_text(fragment, "target-path", "/"));
	}

	label = node_label(bus, reader->labels);
	if (label)
		return label;

	return node_path(bus);
}

/* Work out which kind of bus the panel is on, and read that bus's pins or controller. */
static void read_bus(struct reader *reader, struct node node)
{
	struct connection *connection = &reader->to->connection;
	struct node bus = node_parent(node);

	if (node_has(node, "load-gpios")) {
		connection->bus = BUS_GPIO;
		read_gpios(reader, node, WIRE_DIN, WIRE_DOUT);
	} else if (chip_has(reader->to->wiring.chip, FOUR_WIRE)) {
		connection->bus = BUS_SPI;
		connection->controller = controller_of(reader, bus);
		connection->select = node_number(node, "reg", 0);
		connection->speed = node_number(node, "spi-max-frequency", DEFAULT_SPI_HZ);
	} else if (node_is_compatible(bus, "i2c-gpio")) {
		uint32_t half_period_us = node_number(bus, "i2c-gpio,delay-us", DEFAULT_DELAY_US);

		connection->bus = BUS_I2C_GPIO;
		/* Convert the half period in microseconds to Hz, rounding up. */
		connection->speed = (500000 - 1) / (half_period_us ?: 1) + 1;
		read_gpios(reader, bus, WIRE_SDA, WIRE_SCL);
		note_unknown(reader, bus, known_in_i2c_gpio);
	} else {
		connection->bus = BUS_I2C;
		connection->controller = controller_of(reader, bus);
	}
}

static void read_interrupt(struct reader *reader, struct node node)
{
	int nr_cells = node_count_cells(node, "interrupts") == 3 ? 3 : 2;

	if (!node_has(node, "interrupts"))
		return;

	set_pin(reader, WIRE_INT, label_in(reader, node, "interrupt-parent"),
		gpio_line_at(node, "interrupts", 0, nr_cells));
	if (node_cell(node, "interrupts", nr_cells - 1, 0) != IRQ_TYPE_EDGE_FALLING)
		note_left_out(reader, "the interrupt's trigger");
}

/* If @property is one of setting_properties[], store its value and return true. */
static bool read_setting(struct description *to, struct node panel, const char *property)
{
	for (enum setting_id id = 0; id < NR_SETTINGS; id++) {
		if (strcmp(property, setting_properties[id].name))
			continue;

		to->settings[id] = (struct setting){
			.given = true,
			.number = node_number(panel, property, 0),
			.text = text_of("%s", node_text(panel, property, "")),
		};
		return true;
	}

	return false;
}

/*
 * Return the node that setup makes beside the panel's for its relays or its buttons, as @kind says.
 * That node is named after the overlay. If there is none, the result is a node that does not exist.
 */
static struct node node_beside(const struct description *panel, struct node node, const char *kind)
{
	const char *name = text_of("%s-%s", kind, overlay_name_of(panel->label));
	struct node found = tree_root(node.tree);

	while (node_exists(found) && strcmp(node_name(found), name))
		found = node_next(found);

	return found;
}

/* Read the key of each button, and the settings that are in the buttons' node. */
static void read_buttons(struct description *to, struct node buttons)
{
	for_each_child(button, buttons) {
		uint32_t line = node_cell(button, "gpios", 1, 0) % CHIP_IO_PINS;

		to->buttons[line] = node_number(button, "linux,code", 0) % KEY_CNT;
		if (node_has(button, "wakeup-source"))
			read_setting(to, button, "wakeup-source");
	}

	if (node_has(buttons, "autorepeat"))
		read_setting(to, buttons, "autorepeat");
	if (node_number(buttons, "poll-interval", BUTTON_POLL_MS) != BUTTON_POLL_MS)
		read_setting(to, buttons, "poll-interval");
}

/* Read which of the chip's GPIO lines drive relays, from their gpio-leds node. */
static void read_relays(struct description *to, struct node relays)
{
	unsigned int levels;

	for_each_child(relay, relays) {
		uint32_t line = node_cell(relay, "gpios", 1, 0) % MAX_LINES;

		to->relays |= 1U << line;
		to->active_low = node_cell(relay, "gpios", 2, 0) & GPIO_ACTIVE_LOW;
		to->start_off = !strcmp(node_text(relay, "default-state", ""), "off");
	}

	if (implies_oc_initial(to, &levels) && to->settings[SET_OC_INITIAL].number == levels)
		to->settings[SET_OC_INITIAL].given = false;
}

/* Read the names of the chip's own GPIO lines, and which are relays, buttons or outputs. */
static void read_gpio_lines(struct description *to, struct node node)
{
	for (int line = 0; line < MAX_LINES; line++) {
		const char *name = node_text_at(node, "gpio-line-names", line);

		if (name && *name)
			to->lines[line] = text_of("%s", name);
	}

	if (to->wiring.pins) {
		read_relays(to, node_beside(to, node, "relays"));
		read_buttons(to, node_beside(to, node, "buttons"));
	}
	to->io_outputs = node_number(node, "wch,io-outputs", 0) & ~to->relays;
}

/*
 * Fill in @description from @node, which must be for a supported chip. Where a controller has
 * several labels, one in @labels is preferred; that list ends with NULL. The node does not give the
 * members "reversed", "upside_down" and "clock", which are left zero.
 *
 * Return NULL if the description is complete, or else the name of the first thing in the node that
 * it cannot hold. Do not free the result.
 */
const char *description_read(struct description *description, struct node node,
			     const char * const *labels)
{
	struct reader reader = { .to = description, .labels = labels };
	struct property property = { };

	*description = (struct description){ .label = panel_label_of(node) };
	wiring_read(&description->wiring, node);

	while (next_property(&property, node)) {
		if (read_setting(description, node, property.name))
			continue;
		if (!is_among(property.name, known_in_panel))
			note_left_out(&reader, property.name);
	}
	for_each_child(led, node_child(node, "leds"))
		note_unknown(&reader, led, known_in_led);

	read_bus(&reader, node);
	read_interrupt(&reader, node);
	read_gpio_lines(description, node);

	return reader.left_out;
}
