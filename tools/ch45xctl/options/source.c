// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print the source of the device-tree overlay for a panel: a chip, or a chain of chips, with its
 * LEDs and keys. The source needs no C preprocessor. Text from the user appears only in quoted
 * strings, or as made safe by overlay_name_of(), so that it cannot add nodes or properties.
 */

#include <ctype.h>
#include <string.h>

#include "../base/quote.h"
#include "../system/stored.h"
#include "../tree/overlay.h"
#include "describe.h"

/* The state of printing the overlay called @name, for @panel on @board, to @out. */
struct source {
	FILE *out;
	const char *name;
	const struct description *panel;
	const struct connection *connection;
	const struct board *board;
	const struct family *family;
};

static bool is_wired(const struct source *source, enum wire wire)
{
	return source->connection->pins[wire].controller;
}

/*
 * Print the property "<@start>-gpios" for @wire, if the wire is used. @start includes the indent.
 * Any of @flags that the board's GPIO controllers do not take is left out.
 */
static void put_gpio(const struct source *source, const char *start, enum wire wire, int flags)
{
	struct pin pin = source->connection->pins[wire];

	if (is_wired(source, wire))
		fprintf(source->out, "%s-gpios = <&%s %s %d>;\n", start, pin.controller,
			board_pin_cells(source->board, pin),
			flags & source->family->pinctrl->gpio_flags);
}

/*
 * Print the pinctrl properties for the wires from @first to @last, if the board needs any. They
 * refer to the nodes that set up the pins, which put_board() prints.
 */
static void put_pinctrl(const struct source *source, const char *indent, enum wire first,
			enum wire last)
{
	const struct pinctrl *pinctrl = source->family->pinctrl;
	struct texts states = { };

	for (enum wire wire = first; pinctrl->needs_state && wire <= last; wire++)
		if (pinctrl->needs_state(source->board, source->connection, wire))
			texts_add(&states, text_of("<&ch45x_%s>", wire_names[wire]));

	if (states.count)
		fprintf(source->out, "%spinctrl-names = \"default\";\n%spinctrl-0 = %s;\n", indent,
			indent, texts_join(&states, ", "));
}

/* Return the syntax by which an overlay refers to @node, which is a label or a path. */
static const char *reference_to(const char *node)
{
	return text_of(*node == '/' ? "&{%s}" : "&%s", node);
}

/*
 * Disable the spidev node on the panel's chip select, as it would keep the panel from using that.
 * On a Raspberry Pi every SPI bus comes with such nodes. On other boards, a spidev node from an
 * overlay is one that the user has asked for, so it stays and is reported as a conflict.
 */
static void put_spidev(const struct source *source)
{
	const struct connection *connection = source->connection;

	if (source->family->has_spidev && is_usual_controller(source->board, connection)) {
		fprintf(source->out, "\n&spidev%d {\n\tstatus = \"disabled\";\n};\n",
			connection->select);
		return;
	}

	for_each_child(child, board_controller(source->board, connection->controller))
		if (is_spidev(child) &&
		    node_number(child, "reg", 0) == (uint32_t)connection->select &&
		    (source->family->has_spidev || origin_of(child) == NO_ORIGIN))
			fprintf(source->out, "\n%s {\n\t%s { status = \"disabled\"; };\n};\n",
				reference_to(connection->controller), node_name(child));
}

/* Print the nodes that come before the bus: the board's compatible, spidev, and the pin setup. */
static void put_board(const struct source *source)
{
	if (source->family->compatible)
		fprintf(source->out, "\n/ {\n\tcompatible = \"%s\";\n};\n",
			source->family->compatible);
	if (source->connection->bus == BUS_SPI)
		put_spidev(source);
	if (source->family->pinctrl->put_states)
		source->family->pinctrl->put_states(source->out, source->board, source->connection,
						    source->name);
}

/* Open the node of the SPI or I2C controller, and enable it. The caller closes the node. */
static void open_controller(const struct source *source)
{
	const struct connection *connection = source->connection;
	struct node node = board_controller(source->board, connection->controller);

	fprintf(source->out, "\n%s {\n\tstatus = \"okay\";\n",
		reference_to(connection->controller));

	/* A controller with more states, such as "sleep", keeps their names. */
	if (connection->states && !node_text_at(node, "pinctrl-names", 1))
		fputs("\tpinctrl-names = \"default\";\n", source->out);
	if (connection->states)
		fprintf(source->out, "\tpinctrl-0 = %s;\n", connection->states);

	if (connection->bus == BUS_SPI && connection->gpio_select)
		put_gpio(source, "\tcs", WIRE_LOAD, GPIO_ACTIVE_LOW);
	if (connection->bus == BUS_I2C && source->family->sets_i2c_speed &&
	    is_usual_controller(source->board, connection))
		fprintf(source->out, "\tclock-frequency = <%d>;\n", DEFAULT_I2C_HZ);
}

/* Open the nodes that enclose the panel's node, and return how many. put_panel() closes them. */
static int open_bus(const struct source *source)
{
	enum bus bus = source->connection->bus;
	const char *indent = bus == BUS_I2C_GPIO ? "\t\t" : "\t";
	int hz = source->connection->speed;

	if (bus == BUS_GPIO) {
		fputs("\n&{/} {\n", source->out);
		return 1;
	}

	if (bus == BUS_I2C_GPIO) {
		/* The delay is half a clock period in microseconds, rounded up. */
		fprintf(source->out, "\n&{/} {\n\ti2c-%s {\n\t\tcompatible = \"i2c-gpio\";\n"
			"\t\ti2c-gpio,delay-us = <%d>;\n", source->name, (500000 + hz - 1) / hz);
		put_gpio(source, "\t\tsda", WIRE_SDA, gpio_flags_of(WIRE_SDA));
		put_gpio(source, "\t\tscl", WIRE_SCL, gpio_flags_of(WIRE_SCL));
	} else {
		open_controller(source);
	}

	put_pinctrl(source, indent, WIRE_DIN, WIRE_SCL);
	fprintf(source->out, "%s#address-cells = <1>;\n%s#size-cells = <0>;\n\n", indent, indent);

	return bus == BUS_I2C_GPIO ? 2 : 1;
}

/* Print the properties of the panel's node that describe its bus, its interrupt and its chain. */
static void put_connection(const struct source *source, const char *indent)
{
	const struct connection *connection = source->connection;
	struct pin interrupt = connection->pins[WIRE_INT];
	int nr_chips = source->panel->wiring.nr_chips;
	FILE *out = source->out;

	if (connection->bus == BUS_GPIO)
		for (enum wire wire = WIRE_DIN; wire <= WIRE_DOUT; wire++)
			put_gpio(source, text_of("%s%s", indent, wire_names[wire]), wire,
				 gpio_flags_of(wire));
	else if (connection->bus == BUS_SPI)
		fprintf(out, "%sreg = <%d>;\n%sspi-max-frequency = <%d>;\n", indent,
			connection->select, indent, connection->speed);
	else
		fprintf(out, "%sreg = <%#x>;\n", indent, PANEL_ADDRESS);

	put_pinctrl(source, indent, connection->bus == BUS_GPIO ? WIRE_DIN : WIRE_INT, WIRE_INT);
	if (is_wired(source, WIRE_INT))
		fprintf(out, "%sinterrupt-parent = <&%s>;\n%sinterrupts = <%s %d>;\n", indent,
			interrupt.controller, indent, board_pin_cells(source->board, interrupt),
			IRQ_TYPE_EDGE_FALLING);
	if (nr_chips > 1)
		fprintf(out, "%s#daisy-chained-devices = <%d>;\n", indent, nr_chips);
}

/* Print the property of each option that sets just one, such as --brightness. */
static void put_settings(const struct source *source, const char *indent)
{
	for (enum setting_id id = 0; id < NR_SETTINGS; id++) {
		const struct setting *setting = &source->panel->settings[id];

		if (!setting->given || (has_buttons(source->panel) && is_button_setting(id)))
			continue;

		fprintf(source->out, "%s%s", indent, setting_properties[id].name);
		if (setting_properties[id].type == SETTING_NUMBER)
			fprintf(source->out, " = <%u>", setting->number);
		if (setting_properties[id].type == SETTING_TEXT)
			fprintf(source->out, " = %s", quote(setting->text));
		fputs(";\n", source->out);
	}
}

/* Print the properties that make the chip's pins GPIO lines. */
static void put_lines(const struct source *source, const char *indent)
{
	const struct description *panel = source->panel;
	unsigned int outputs = panel->io_outputs | (panel->relays & 0xff), levels;
	struct texts names = { };
	int count = MAX_LINES;
	FILE *out = source->out;

	fprintf(out, "%sgpio-controller;\n%s#gpio-cells = <2>;\n", indent, indent);
	if (chip_has(panel->wiring.chip, PIN_IRQS) && is_wired(source, WIRE_INT))
		fprintf(out, "%sinterrupt-controller;\n%s#interrupt-cells = <2>;\n"
			"%s#address-cells = <0>;\n", indent, indent, indent);
	if (outputs)
		fprintf(out, "%swch,io-outputs = <%#x>;\n", indent, outputs);
	if (implies_oc_initial(panel, &levels) && !panel->settings[SET_OC_INITIAL].given)
		fprintf(out, "%swch,oc-initial = <%#x>;\n", indent, levels);

	while (count && !panel->lines[count - 1])
		count--;
	for (int line = 0; line < count; line++)
		texts_add(&names, text_of("%s", quote(panel->lines[line] ?: "")));
	if (count)
		fprintf(out, "%sgpio-line-names = %s;\n", indent, texts_join(&names, ", "));
}

/*
 * Print a gpio-leds node with an LED for each relay. A relay keeps its level through suspend, and
 * without --start-off also through boot and shutdown.
 */
static void put_relays(const struct source *source)
{
	const struct description *panel = source->panel;
	FILE *out = source->out;

	fprintf(out, "\n&{/} {\n\trelays-%s {\n\t\tcompatible = \"gpio-leds\";\n", source->name);
	for (int line = 0; line < MAX_LINES; line++) {
		if (!(panel->relays & (1 << line)))
			continue;

		fprintf(out, "\n\t\tled-%x {\n", line);
		fprintf(out, "\t\t\tlabel = %s;\n", quote(panel->lines[line]));
		fprintf(out, "\t\t\tgpios = <&ch45x_panel %d %d>;\n", line,
			panel->active_low ? GPIO_ACTIVE_LOW : 0);
		fprintf(out, "\t\t\tdefault-state = \"%s\";\n", panel->start_off ? "off" : "keep");
		fputs("\t\t\tretain-state-suspended;\n", out);
		if (!panel->start_off)
			fputs("\t\t\tretain-state-shutdown;\n", out);
		fputs("\t\t};\n", out);
	}
	fputs("\t};\n};\n", out);
}

/* Return the pin of each wire that is used, as in "Wires: SDA=GPIO2 SCL=GPIO3". */
const char *wires_as_text(const struct connection *connection, const struct board *board)
{
	struct texts words = { };

	texts_add(&words, "Wires:");
	for (enum wire wire = 0; wire < NR_WIRES; wire++) {
		char *word;

		if (!connection->pins[wire].controller)
			continue;

		word = text_of("%s=%s", wire_names[wire],
			       board_pin_name(board, connection->pins[wire]));
		for (char *c = word; *c != '='; c++)
			*c = toupper((unsigned char)*c);
		texts_add(&words, word);
	}

	if (connection->bus_pins)
		texts_add(&words, text_of("(bus: %s; the board's manual says which is which)",
					  connection->bus_pins));

	return texts_join(&words, " ");
}

/*
 * Print a comment with the sorted names of the pins that no other panel can share. Older releases
 * of this program read that comment, so its format must stay.
 */
static void put_own_pins(const struct source *source)
{
	const struct connection *connection = source->connection;
	struct texts names = { };

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		if (is_wired(source, wire) &&
		    (connection->bus != BUS_SPI || wire == WIRE_LOAD || wire == WIRE_INT))
			texts_add(&names, board_pin_name(source->board, connection->pins[wire]));

	texts_sort(&names);
	fprintf(source->out, "// Pins: %s\n", texts_join(&names, " "));
}

/*
 * Return the name of the panel's node. On GPIOs the node has no address, so the overlay's name
 * makes it unique.
 */
static const char *node_name_of(const struct source *source)
{
	if (source->connection->bus == BUS_GPIO)
		return text_of("panel-%s", source->name);

	return text_of("panel@%x", source->connection->bus == BUS_SPI ? source->connection->select :
									PANEL_ADDRESS);
}

/* Return an indent of @count tabs, at most three. */
static const char *tabs(int count)
{
	return text_of("%.*s", count, "\t\t\t");
}

/* Print the panel's node, inside the @depth nodes that open_bus() has opened. */
static void put_panel(const struct source *source, int depth)
{
	const char *indent = tabs(depth + 1);
	const struct description *panel = source->panel;
	const struct chip *chip = panel->wiring.chip;
	static struct wiring wiring;

	wiring = panel->wiring;
	if (panel->upside_down)
		turn_digits(&wiring, NULL);

	fprintf(source->out, "%sch45x_panel: %s {\n%scompatible = \"%s\"%s;\n%slabel = %s;\n",
		tabs(depth), node_name_of(source), indent, chip->compatible,
		chip->fallback ? text_of(", \"%s\"", chip->fallback) : "", indent,
		quote(panel->label));
	put_connection(source, indent);
	put_settings(source, indent);
	if (panel->wiring.pins)
		put_lines(source, indent);
	wiring_print(source->out, &wiring, depth + 1);

	/* Close the panel's node, and those above it. */
	for (int level = depth; level >= 0; level--)
		fprintf(source->out, "%s};\n", tabs(level));
}

/* Return the source of the overlay for @panel on @board. It lasts until the program ends. */
const char *overlay_source(const struct description *panel, const struct board *board)
{
	char *text;
	size_t size;
	int depth;
	const struct source source = {
		.out = check_alloc(open_memstream(&text, &size)),
		.name = overlay_name_of(panel->label),
		.panel = panel,
		.connection = &panel->connection,
		.board = board,
		.family = board->model->family,
	};

	fprintf(source.out, SOURCE_TITLE "%s on a %s.\n// %s\n", chip_model(panel->wiring.chip),
		source.family->title, wires_as_text(&panel->connection, board));
	put_own_pins(&source);
	fputs("\n/dts-v1/;\n/plugin/;\n", source.out);

	put_board(&source);
	depth = open_bus(&source);
	put_panel(&source, depth);
	if (panel->relays)
		put_relays(&source);
	if (has_buttons(panel))
		put_buttons(source.out, panel);

	fclose(source.out);

	return keep(text);
}
