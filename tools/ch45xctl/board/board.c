// SPDX-License-Identifier: GPL-2.0-only
/*
 * Look up a model of board by its device tree or by the name of its family, and look up its SPI and
 * I2C buses.
 */

#include <ctype.h>
#include <string.h>

#include "../base/quote.h"
#include "board.h"

static const struct model * const families[] = { raspberrypi_models, beaglebone_models };

/* Return the Raspberry Pi or BeagleBone that @tree is for, or NULL. See also other_model_of(). */
const struct model *model_of_tree(const struct tree *tree)
{
	for (int i = 0; i < COUNT(families); i++)
		for (const struct model *model = families[i]; model->family; model++)
			if (node_is_compatible(tree_root(tree), model->compatible))
				return model;

	return NULL;
}

/*
 * Return the default model of the family called @name, which is the last in that family's list; or
 * NULL if no family has the name. Case is ignored, and "pi" is short for "raspberrypi".
 */
const struct model *model_by_name(const char *name)
{
	if (!strcasecmp(name, "pi"))
		name = "raspberrypi";

	for (int i = 0; i < COUNT(families); i++) {
		const struct model *model = families[i];

		while (model[1].family)
			model++;
		if (!strcasecmp(name, model->family->name))
			return model;
	}

	return NULL;
}

/* Return the name that @tree gives its board, in quotes for a message. */
const char *board_title(const struct tree *tree)
{
	struct node root = tree_root(tree);

	return text_of("%s", quote(node_text(root, "model", node_text(root, "compatible", ""))));
}

/*
 * Return the model's entry for the SPI or I2C bus whose controller has the label @controller. If
 * @controller is NULL, return the default bus of the kind @bus. Return NULL if the model has no
 * such bus.
 */
const struct wires *board_wires(const struct board *board, enum bus bus, const char *controller)
{
	for (const struct wires *wires = board->model->wires; wires->bus != NR_BUSES; wires++)
		if (wires->bus == bus && (!controller ||
					  !strcmp(controller, wires->controller ?: "")))
			return wires;

	return NULL;
}

/* Return whether @connection is on the board's default SPI or I2C controller. */
bool is_usual_controller(const struct board *board, const struct connection *connection)
{
	const char *usual = board_wires(board, connection->bus, NULL)->controller;

	return usual && !strcmp(connection->controller, usual);
}

/* Return whether @text has the form of a label, so that it is safe to write in an overlay. */
bool is_label(const char *text)
{
	for (const char *c = text; *c; c++)
		if (!isalnum((unsigned char)*c) && *c != '_')
			return false;

	return *text && !isdigit((unsigned char)*text);
}

/* Return the node that has the label or the path @controller. The node may not exist. */
struct node board_controller(const struct board *board, const char *controller)
{
	if (*controller == '/')
		return tree_at(board->tree, controller);

	return tree_labelled(board->tree, controller);
}

/*
 * Return whether @node is a spidev device, which only offers a chip select to user space. The
 * Beagles' trees give such a node the compatible of a DAC, which the spidev driver also accepts,
 * and Armbian's have one of their own.
 */
bool is_spidev(struct node node)
{
	return node_is_compatible(node, "spidev") || node_is_compatible(node, "rohm,dh2228fv") ||
	       node_is_compatible(node, "armbian,spi-dev");
}
