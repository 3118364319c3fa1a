// SPDX-License-Identifier: GPL-2.0-only
/*
 * List the pins, SPI chip selects and I2C addresses that the enabled nodes of a board's device tree
 * use. The setup command compares such lists to find what conflicts with a new panel, which is the
 * node of a CH45x chip.
 */

#include <string.h>

#include "../base/parse.h"
#include "../tree/overlay.h"
#include "uses.h"

#define NR_ADDRESSES	128
#define GPIO_PROPERTIES	"gpio|gpios|*[-,_]gpio|*[-,_]gpios|gpio-sck|gpio-miso|gpio-mosi"

/**
 * struct context - what the walk through the tree knows at one node
 * @board: the board
 * @uses: the uses that have been found so far
 * @parent: the parent of the node
 * @interrupt_parent: the interrupt controller that the node names or inherits
 * @outer_bus: the path of the outermost I2C bus, if the node is behind a multiplexer; or NULL
 */
struct context {
	const struct board *board;
	struct uses *uses;
	struct node parent;
	struct node interrupt_parent;
	const char *outer_bus;
};

static bool is_i2c_bus(struct node node)
{
	return matches(node_name(node), "i2c|i2c[-@0-9]*") || node_is_compatible(node, "i2c-gpio");
}

static bool is_spi_bus(struct node node)
{
	return matches(node_name(node), "spi|spi[-@0-9]*");
}

/*
 * Return whether @node provides GPIO lines. An i2c-gpio bus counts if its first device does,
 * because there the bus uses the board's pins, while the panel below it provides the lines.
 */
static bool has_gpios(struct node node)
{
	return node_has(node, "gpio-controller") ||
	       (node_is_compatible(node, "i2c-gpio") &&
		node_has(node_first_child(node), "gpio-controller"));
}

static void add_use(const struct context *ctx, struct node node, enum resource resource,
		    const char *owner, int number)
{
	LIST_ADD(ctx->uses, ((struct use){
		.resource = resource,
		.owner = owner,
		.number = number,
		.user = node_path(node),
		.panel = panel_chip_of(node) ? panel_label_of(node) : NULL,
		.has_gpios = has_gpios(node),
		.shared = is_i2c_bus(node) || is_spi_bus(node) ||
			  node_has(node, "#pinctrl-cells") || node_has(node, "gpio-ranges"),
		.origin = origin_of(node),
	}));
}

/* Record that @node uses @pin. A pin with no controller stands for no pin, and is skipped. */
static void add_pin(const struct context *ctx, struct node node, struct pin pin)
{
	if (pin.controller)
		add_use(ctx, node, RESOURCE_PIN, pin.controller, pin.line);
}

/*
 * Record the pins that the "pinctrl-0" property of @node sets up. A pin controller can list its own
 * states there, as a "hog", to set pins up for no particular device. The pins that a hog leaves as
 * plain GPIOs count as free.
 */
static void add_muxed_pins(const struct context *ctx, struct node node)
{
	struct pins pins = board_muxed_pins(ctx->board, node);
	uint32_t first_state = node_number(node, "pinctrl-0", 0);
	bool is_hog;

	if (!pins.count)
		return;

	is_hog = node_same(node, node_parent(tree_with_phandle(node.tree, first_state)));
	for_each_item(each, &pins)
		if (!is_hog || !each->as_gpio)
			add_pin(ctx, node, each->pin);
}

/*
 * Record the pins in the GPIO properties of @node: "gpios", "<name>-gpios" and their older
 * spellings. "nr-gpios" is a count, and names no pins.
 */
static void add_gpios(const struct context *ctx, struct node node)
{
	struct property property = { };

	/* A GPIO hog is a child of its controller, so it lists lines with no phandles. */
	if (node_has(node, "gpio-hog")) {
		int nr_cells = node_number(ctx->parent, "#gpio-cells", 0) == 3 ? 3 : 2;

		for (int at = 0; at < node_count_cells(node, "gpios"); at += nr_cells) {
			int line = gpio_line_at(node, "gpios", at, nr_cells);

			add_pin(ctx, node, board_pin_at(ctx->board, ctx->parent, line));
		}
		return;
	}

	while (next_property(&property, node)) {
		struct pins pins;

		if (!strstr(property.name, "gpio") || strstr(property.name, "nr-gpios") ||
		    !matches(property.name, GPIO_PROPERTIES))
			continue;

		pins = board_gpios(ctx->board, node, property.name);
		for_each_item(each, &pins)
			add_pin(ctx, node, each->pin);
	}
}

/*
 * Record the pins that @node takes interrupts from. In "interrupts-extended" the phandle of a
 * controller comes before each interrupt. In "interrupts" there are no phandles, and all the
 * interrupts belong to the node's interrupt parent.
 */
static void add_interrupts(const struct context *ctx, struct node node)
{
	bool extended = node_has(node, "interrupts-extended");
	const char *property = extended ? "interrupts-extended" : "interrupts";
	uint64_t end = node_count_cells(node, property);

	for (uint64_t at = 0; at < end;) {
		struct node controller = ctx->interrupt_parent;
		uint32_t nr_cells;
		int line;

		if (extended) {
			controller = tree_with_phandle(node.tree, node_cell(node, property, at, 0));
			at++;
		}

		nr_cells = node_number(controller, "#interrupt-cells", 0) ?: 1;
		line = gpio_line_at(node, property, at, nr_cells);
		if (node_has(controller, "gpio-controller"))
			add_pin(ctx, node, board_pin_at(ctx->board, controller, line));
		else if (!extended)
			return;

		at += nr_cells;
	}
}

/*
 * Record the I2C addresses of @node on the bus with the path @bus. A CH45x chip answers many
 * addresses, although its "reg" property has only one.
 */
static void add_addresses(const struct context *ctx, struct node node, const char *bus)
{
	const struct chip *chip = panel_chip_of(node);

	if (!chip) {
		for (int i = 0; i < node_count_cells(node, "reg"); i++)
			add_use(ctx, node, RESOURCE_ADDRESS, bus, node_cell(node, "reg", i, 0));
		return;
	}

	for (int address = 0; address < NR_ADDRESSES; address++)
		if (chip_answers(chip, address))
			add_use(ctx, node, RESOURCE_ADDRESS, bus, address);
}

/*
 * Return whether to skip @node and its children: a disabled node, metadata such as __symbols__, or
 * a helper of cape-universal. The helpers hold every header pin of a BeagleBone, but only until an
 * overlay asks for the pin.
 */
static bool is_ignored(struct node node)
{
	return !node_enabled(node) || starts_with(node_name(node), "__") ||
	       node_is_compatible(node, "bone-pinmux-helper") ||
	       node_is_compatible(node, "gpio-of-helper");
}

/*
 * Record the uses of @node and of all the nodes below it. @ctx is passed by value, so that a change
 * to it holds only for that branch of the tree.
 */
static void walk_node(struct context ctx, struct node node)
{
	if (is_ignored(node))
		return;

	if (node_has(node, "interrupt-parent"))
		ctx.interrupt_parent =
			tree_with_phandle(node.tree, node_number(node, "interrupt-parent", 0));

	add_muxed_pins(&ctx, node);
	add_gpios(&ctx, node);
	add_interrupts(&ctx, node);

	if (node_has(node, "reg") && is_spi_bus(ctx.parent))
		add_use(&ctx, node, RESOURCE_SELECT, node_path(ctx.parent),
			node_number(node, "reg", 0));

	/* A device behind an I2C multiplexer takes up its address on the outer bus too. */
	if (node_has(node, "reg") && is_i2c_bus(ctx.parent)) {
		add_addresses(&ctx, node, node_path(ctx.parent));
		if (ctx.outer_bus)
			add_addresses(&ctx, node, ctx.outer_bus);
		else
			ctx.outer_bus = node_path(ctx.parent);
	}

	ctx.parent = node;
	for_each_child(child, node)
		walk_node(ctx, child);
}

/*
 * Return every use of a pin, chip select or I2C address in the board's tree. The list does not
 * point into the tree, and lasts until the program ends.
 */
struct uses find_uses(const struct board *board)
{
	struct node none = tree_root(NULL);
	struct uses uses = { };
	struct context top = {
		.board = board, .uses = &uses, .parent = none, .interrupt_parent = none,
	};

	walk_node(top, tree_root(board->tree));

	return uses;
}

bool same_resource(const struct use *a, const struct use *b)
{
	return a->resource == b->resource && a->number == b->number && !strcmp(a->owner, b->owner);
}

/* Return the pin that @use is of. Its controller is NULL for a chip select or an address. */
struct pin pin_of_use(const struct use *use)
{
	return (struct pin){ use->resource == RESOURCE_PIN ? use->owner : NULL, use->number };
}
