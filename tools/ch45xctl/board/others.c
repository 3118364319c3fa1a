// SPDX-License-Identifier: GPL-2.0-only
/*
 * The boards that are neither a Raspberry Pi nor a BeagleBone. There are hundreds, so the only
 * "models" here are the makers of their processors, and all else comes from the board's device
 * tree. board.h describes the structures.
 */

#include <libfdt.h>

#include "../base/parse.h"
#include "board.h"

static const char * const no_labels[] = { NULL };
static const struct header_pin no_header[] = { { } };
static const struct wires no_wires[] = {
	{ .bus = BUS_GPIO }, { .bus = BUS_SPI }, { .bus = BUS_I2C }, { .bus = BUS_I2C_GPIO },
	{ .bus = NR_BUSES }
};

/* For a processor of which nothing is known: an overlay names its GPIOs, and sets up no pin. */
static const struct pinctrl no_pinctrl = {
	.gpio_labels = no_labels,
	.gpio_flags = GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN,
	.example_pin = "gpio1:27 (a GPIO controller's label, and a line)",
};

#define MODEL(pattern, family_title, family_pinctrl) {					\
	.compatible = (pattern), .header = no_header, .wires = no_wires,		\
	.family = &(const struct family){						\
		.title = (family_title), .by_tree = true, .pinctrl = (family_pinctrl),	\
		.labels = no_labels,							\
	},										\
}

/* The last entry is for any other tree. */
static const struct model models[] = {
	MODEL("allwinner,*", "board with an Allwinner processor", &sunxi_pinctrl),
	MODEL("rockchip,*", "board with a Rockchip processor", &rockchip_pinctrl),
	MODEL("amlogic,*", "board with an Amlogic processor", &meson_pinctrl),
	MODEL(NULL, "board that setup does not know", &no_pinctrl),
};

/* Return the model for a @tree that model_of_tree() does not know. It is never NULL. */
const struct model *other_model_of(const struct tree *tree)
{
	const struct model *model = models;

	while (model->compatible && !node_is_compatible(tree_root(tree), model->compatible))
		model++;

	return model;
}

static bool has_symbols(const struct tree *tree)
{
	return node_exists(tree_at(tree, "/__symbols__"));
}

/* Return whether the processor's pins have several functions. An emulated board's do not. */
static bool has_pin_mux(const struct tree *tree)
{
	for_each_node(node, tree)
		if (node_has(node, "pinctrl-0") || matches(node_name(node), "pinctrl*|pinmux*"))
			return true;

	return false;
}

/* Return why no overlay from setup can work on @board, in words that follow "but"; or NULL. */
const char *why_no_overlays(const struct board *board)
{
	if (board->model->family->pinctrl == &no_pinctrl && has_pin_mux(board->tree))
		return "setup cannot mux the pins of its processor, that is, make them GPIOs";
	if (!has_symbols(board->tree))
		return "its tree was compiled without symbols, so no overlay can name its pins";

	return NULL;
}

/* Return a copy of a @board's tree, in which the GPIO controllers have their usual labels. */
static const struct tree *with_usual_labels(const struct board *board)
{
	const struct pinctrl *pinctrl = board->model->family->pinctrl;
	struct tree *copy = keep(tree_copy(board->tree));
	int symbols;

	tree_make_room(copy, sizeof("__symbols__"));
	symbols = fdt_add_subnode(copy->fdt, 0, "__symbols__");

	for_each_node(node, board->tree) {
		const char *label, *path;

		if (!pinctrl->usual_label || !node_has(node, "gpio-controller"))
			continue;

		label = pinctrl->usual_label(node);
		path = node_path(node);
		if (label)
			tree_set(copy, symbols, label, path, strlen(path) + 1);
	}

	return copy;
}

/*
 * Return the board for "setup --print" on a @tree that setup cannot install an overlay for. Where
 * the tree has no symbols, the overlay is for the same tree compiled with them. @tree may be NULL.
 */
struct board board_to_print_for(const struct tree *tree)
{
	struct board board = { .model = other_model_of(tree), .tree = tree };

	board.lacks_labels = !has_symbols(tree);
	if (tree && board.lacks_labels)
		board.tree = with_usual_labels(&board);

	return board;
}
