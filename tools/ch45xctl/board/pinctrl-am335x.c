// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pin controller of TI's AM335x. Each pin has a register, its "pad", which sets its pull-up
 * and which device it belongs to. Nothing sets a pad unless a tree says so, not even for a GPIO.
 */

#include "board.h"

#define PINMUX		"am33xx_pinmux"
#define PAD_SIZE	4
#define NO_PAD		(-1)

#define PAD_MODE_MASK	0x07
#define MODE_GPIO	7
#define PAD_PULL_UP	0x10
#define PAD_INPUT	0x20	/* it can still drive */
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

static int read_ranges(const struct board *board, const char *bank, struct range *ranges)
{
	return node_cells(tree_labelled(board->tree, bank), "gpio-ranges", (uint32_t *)ranges,
			  MAX_RANGES * RANGE_CELLS) / RANGE_CELLS;
}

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

/* The pin has no controller if the pad cannot be a GPIO. */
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

/* Each pad is its offset and then one value, or in newer trees two that are ORed together. */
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

static bool is_gpio(const struct connection *connection, enum wire wire)
{
	return wire_can_move(connection, wire) || wire == WIRE_LOAD;
}

/* A pad that the pin controller itself holds as a GPIO is ready, and cannot be claimed again. */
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

/* One pad to a node, and a last cell of 0, suit both mainline's trees and BeagleBoard.org's. */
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

static bool sets_boot_mode(const struct board *board, struct pin pin)
{
	return pad_of(board, pin) >= FIRST_BOOT_PAD && pad_of(board, pin) <= LAST_BOOT_PAD;
}

const struct pinctrl am335x_pinctrl = {
	.gpio_labels = banks,
	.gpio_flags = GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN,
	/* The SPI controller pulses its own chip selects each time that it wakes. */
	.select_is_gpio = true,
	.read_state = read_state,
	.needs_state = needs_state,
	.put_states = put_states,
	.sets_boot_mode = sets_boot_mode,
};
