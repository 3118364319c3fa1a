// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pin controller of TI's AM335x, the processor of the BeagleBones: read which pins a device
 * tree sets up, and write the part of an overlay that sets up the wires to a CH45x chip.
 *
 * Each pin has a register, its "pad", which sets its pull-up and which device it belongs to. A
 * "state" is a node of the tree that gives values to some pads. Nothing sets a pad unless a state
 * says so, not even for a GPIO.
 */

#include "board.h"

#define PINMUX		"am33xx_pinmux"
#define PAD_SIZE	4
#define NO_PAD		(-1)

#define PAD_MODE_MASK	0x07
#define MODE_GPIO	7
#define PAD_PULL_UP	0x10
#define PAD_INPUT	0x20	/* enables the input; the pin can still be an output */
#define PAD_SLOW	0x40

/* LCD_DATA0 to LCD_DATA15, which the processor reads at power-on as SYSBOOT0 to SYSBOOT15 */
#define FIRST_BOOT_PAD	0x0a0
#define LAST_BOOT_PAD	0x0dc

static const char * const banks[] = { "gpio0", "gpio1", "gpio2", "gpio3", NULL };

/* One entry of a bank's gpio-ranges: @count lines from @line on have the pads from @pad on. */
struct range {
	uint32_t pinmux;
	uint32_t line;
	uint32_t pad;
	uint32_t count;
};

#define RANGE_CELLS	((int)(sizeof(struct range) / sizeof(uint32_t)))
#define MAX_RANGES	32

/* Fill @ranges from the "gpio-ranges" of the GPIO controller @bank, and return how many it has. */
static int read_ranges(const struct board *board, const char *bank, struct range *ranges)
{
	return node_cells(tree_labelled(board->tree, bank), "gpio-ranges", (uint32_t *)ranges,
			  MAX_RANGES * RANGE_CELLS) / RANGE_CELLS;
}

/*
 * Return the offset of the pad of @pin, from the model's list of header pins or else from the tree.
 * Return NO_PAD if neither has the pin.
 */
static int pad_of(const struct board *board, struct pin pin)
{
	struct range ranges[MAX_RANGES];
	int count;

	if (!board_owns_pin(board, pin))
		return NO_PAD;

	for (const struct header_pin *each = board->model->header; each->name; each++)
		if (same_pin(each->pin, pin))
			return each->pad;

	count = read_ranges(board, pin.controller, ranges);
	for (const struct range *range = ranges; range < ranges + count; range++)
		if (pin.line - range->line < range->count)
			return (range->pad + pin.line - range->line) * PAD_SIZE;

	return NO_PAD;
}

/* Return the pin whose pad has the offset @pad. Its controller is NULL if no GPIO has that pad. */
static struct pin pin_of(const struct board *board, uint32_t pad)
{
	struct range ranges[MAX_RANGES];

	for (const struct header_pin *each = board->model->header; each->name; each++)
		if (each->pad == pad)
			return each->pin;

	for (const char * const *bank = banks; *bank; bank++) {
		int count = read_ranges(board, *bank, ranges);

		for (const struct range *range = ranges; range < ranges + count; range++)
			if (pad / PAD_SIZE - range->pad < range->count)
				return (struct pin){
					*bank, range->line + pad / PAD_SIZE - range->pad
				};
	}

	return (struct pin){ };
}

/*
 * Add the pins that @state sets up to @pins, unless the state belongs to another pin controller.
 * Each entry of a state is a pad's offset and then one value, or in newer trees two values that are
 * ORed together.
 */
static void read_state(const struct board *board, struct node state, struct pins *pins)
{
	static const char list[] = "pinctrl-single,pins";
	struct node pinmux = tree_labelled(board->tree, PINMUX);
	int size = node_number(pinmux, "#pinctrl-cells", 1) == 2 ? 3 : 2;

	if (!node_same(node_parent(state), pinmux))
		return;

	for (int at = 0; at + size <= node_count_cells(state, list); at += size) {
		uint32_t value = node_cell(state, list, at + 1, 0) |
				 node_cell(state, list, at + size - 1, 0);
		struct listed_pin each = {
			.pin = pin_of(board, node_cell(state, list, at, 0)),
			.as_gpio = (value & PAD_MODE_MASK) == MODE_GPIO,
		};

		if (each.pin.controller)
			LIST_ADD(pins, each);
	}
}

/*
 * Return whether the pin of @wire must be muxed as a GPIO, and not given to an SPI or I2C
 * controller. LOAD is a GPIO on SPI too: see select_is_gpio below.
 */
static bool is_gpio(const struct connection *connection, enum wire wire)
{
	return wire_can_move(connection, wire) || wire == WIRE_LOAD;
}

/*
 * Return whether the overlay must set the pad of @wire. A pad that the pin controller itself has
 * claimed as a GPIO is ready for a wire that is a GPIO, and cannot be claimed again.
 */
static bool needs_state(const struct board *board, const struct connection *connection,
			enum wire wire)
{
	struct pins hogged = board_muxed_pins(board, tree_labelled(board->tree, PINMUX));

	for_each_item(each, &hogged)
		if (same_pin(each->pin, connection->pins[wire]) && each->as_gpio &&
		    is_gpio(connection, wire))
			return false;

	return pad_of(board, connection->pins[wire]) != NO_PAD;
}

/* Return the value for the pad of @wire: its input, pull-up, slew rate and mux mode. */
static unsigned int pad_settings(const struct board *board, const struct connection *connection,
				 enum wire wire)
{
	unsigned int settings = PAD_INPUT | PAD_PULL_UP;

	if (wire == WIRE_SDA || wire == WIRE_SCL)
		settings |= PAD_SLOW;
	if (is_gpio(connection, wire))
		return settings | MODE_GPIO;

	return settings | board_wires(board, connection->bus, connection->controller)->mode;
}

/*
 * Print the part of the overlay @name that sets up the pins of @connection. It lists the overlay
 * under /chosen, disables the helpers of cape-universal that hold the pins, and adds a state for
 * each wire that needs one. Each state has one pad and a last cell of 0, because that form suits
 * both mainline's trees and BeagleBoard.org's.
 */
static void put_states(FILE *out, const struct board *board, const struct connection *connection,
		       const char *name)
{
	fprintf(out, "\n&{/chosen} {\n\toverlays {\n\t\t%s.kernel = \"ch45x\";\n\t};\n};\n"
		"\n/* Where cape-universal is loaded, its helpers hold the pins. */\n&ocp {\n",
		name);
	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		if (board_header_name(board, connection->pins[wire]))
			fprintf(out, "\t%.5s_pinmux { status = \"disabled\"; };\n",
				board_header_name(board, connection->pins[wire]));

	fputs("};\n\n&" PINMUX " {\n", out);
	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		if (needs_state(board, connection, wire))
			fprintf(out,
				"\tch45x_%s: %s-%s-pins { pinctrl-single,pins = <%#x %#x 0>; };\n",
				wire_names[wire], name, wire_names[wire],
				pad_of(board, connection->pins[wire]),
				pad_settings(board, connection, wire));
	fputs("};\n", out);
}

static const char *why_unfit(const struct board *board, struct pin pin)
{
	if (pad_of(board, pin) >= FIRST_BOOT_PAD && pad_of(board, pin) <= LAST_BOOT_PAD)
		return "is read at power-on, so a chip can stop the board from booting";

	return NULL;
}

const struct pinctrl am335x_pinctrl = {
	.gpio_labels = banks,
	.gpio_flags = GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN,
	/* The SPI controller pulses its own chip selects each time that it wakes, so use a GPIO. */
	.select_is_gpio = true,
	.read_state = read_state,
	.needs_state = needs_state,
	.put_states = put_states,
	.why_unfit = why_unfit,
};
