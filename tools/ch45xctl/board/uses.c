// SPDX-License-Identifier: GPL-2.0-only
/* Who uses each pin, chip select and I2C address of a board, by the enabled nodes of its tree. */

#include <fnmatch.h>
#include <string.h>

#include "../base/parse.h"
#include "../tree/overlay.h"
#include "uses.h"

#define NR_ADDRESSES	128

/**
 * struct context - where the walk through the tree is
 * @board: the board
 * @uses: what has been found
 * @parent: the parent of the node
 * @interrupt_parent: the interrupt controller that the node names or inherits
 * @outer_bus: the path of the I2C bus above, if the node is behind a multiplexer; or NULL
 */
struct context {
	const struct board *board;
	struct uses *uses;
	struct node parent;
	struct node interrupt_parent;
	const char *outer_bus;
};

static bool is_named(struct node node, const char *pattern)
{
	return !fnmatch(pattern, node_name(node), FNM_EXTMATCH);
}

static bool is_i2c_bus(struct node node)
{
	return is_named(node, "i2c?([-@0-9]*)") || node_is_compatible(node, "i2c-gpio");
}

static bool is_spi_bus(struct node node)
{
	return is_named(node, "spi?([-@0-9]*)");
}

/* On i2c-gpio it is the bus that has the pins, and the panel below it that has the lines. */
static bool has_lines(struct node node)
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
		.has_lines = has_lines(node),
		.shared = is_i2c_bus(node) || is_spi_bus(node) ||
			  node_has(node, "#pinctrl-cells") || node_has(node, "gpio-ranges"),
		.origin = origin_of(node),
	}));
}

static void add_pin(const struct context *ctx, struct node node, struct pin pin)
{
	if (pin.controller)
		add_use(ctx, node, RESOURCE_PIN, pin.controller, pin.line);
}

/* A pin controller may mux pins for nobody. Those that it leaves as plain GPIOs are free. */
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

static void add_gpios(const struct context *ctx, struct node node)
{
	struct property property = { };

	/* A hog is a child of its controller, so it lists lines with no phandles. */
	if (node_has(node, "gpio-hog")) {
		for (int at = 0; at < node_count_cells(node, "gpios"); at += 2)
			add_pin(ctx, node, board_pin_at(ctx->board, ctx->parent,
							  node_cell(node, "gpios", at, 0)));
		return;
	}

	while (next_property(&property, node)) {
		struct pins pins;

		if (!strstr(property.name, "gpio") || strstr(property.name, "nr-gpios") ||
		    fnmatch("@(?(*[-,_])gpio?(s)|gpio-@(sck|miso|mosi))", property.name,
			    FNM_EXTMATCH))
			continue;

		pins = board_gpios(ctx->board, node, property.name);
		for_each_item(each, &pins)
			add_pin(ctx, node, each->pin);
	}
}

/* "interrupts-extended" has a phandle before each interrupt, and "interrupts" has none. */
static void add_interrupts(const struct context *ctx, struct node node)
{
	bool extended = node_has(node, "interrupts-extended");
	const char *property = extended ? "interrupts-extended" : "interrupts";
	uint64_t end = node_count_cells(node, property);

	for (uint64_t at = 0; at < end;) {
		struct node controller = ctx->interrupt_parent;

		if (extended) {
			controller = tree_with_phandle(node.tree, node_cell(node, property, at, 0));
			at++;
		}

		if (node_has(controller, "gpio-controller"))
			add_pin(ctx, node, board_pin_at(ctx->board, controller,
							  node_cell(node, property, at, 0)));
		else if (!extended)
			return;

		at += node_number(controller, "#interrupt-cells", 0) ?: 1;
	}
}

/* One of our chips answers many addresses, though its node has only one. */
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

/* cape-universal holds every pin of a BeagleBone, but only until an overlay asks for it. */
static bool is_ignored(struct node node)
{
	return !node_enabled(node) || starts_with(node_name(node), "__") ||
	       node_is_compatible(node, "bone-pinmux-helper") ||
	       node_is_compatible(node, "gpio-of-helper");
}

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

/* The list does not point into the tree, and lasts until the program ends. */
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

/* It has no controller unless the use is of a pin. */
struct pin pin_of_use(const struct use *use)
{
	return (struct pin){ use->resource == RESOURCE_PIN ? use->owner : NULL, use->number };
}
