// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pin controllers of Amlogic's processors, which Linux calls Meson: name their pins, and read
 * which pins a device tree sets up.
 *
 * A "state" is a node of the tree that sets the function of some pins. It lists "groups" of pins,
 * and only the tables in meson-pins.h know which pins those are. An overlay needs no state of its
 * own, as the kernel muxes a GPIO and sets its pull-up when a driver asks for it.
 */

#include <string.h>

#include "board.h"
#include "meson-pins.h"

static const char * const labels[] = { "gpio", "gpio_ao", NULL };

/*
 * The table of each pin controller, by its "compatible" property. A table is indexed by GPIO line,
 * and ends with NULL. An entry is the pin's name and then its groups, with spaces between them.
 */
static const struct {
	const char *compatible;
	const char * const *pins;
} tables[] = {
	{ "amlogic,meson-g12a-periphs-pinctrl", g12a_pins },
	{ "amlogic,meson-g12a-aobus-pinctrl", g12a_ao_pins },
	{ "amlogic,meson-gxl-periphs-pinctrl", gxl_pins },
	{ "amlogic,meson-gxl-aobus-pinctrl", gxl_ao_pins },
	{ "amlogic,meson-gxbb-periphs-pinctrl", gxbb_pins },
	{ "amlogic,meson-gxbb-aobus-pinctrl", gxbb_ao_pins },
};

/* Return the table of the pin controller @node. It is empty for an unknown processor. */
static const char * const *table_of(struct node node)
{
	static const char * const none[] = { NULL };

	for (int i = 0; i < COUNT(tables); i++)
		if (node_is_compatible(node, tables[i].compatible))
			return tables[i].pins;

	return none;
}

/* Return the table of the GPIO controller with this @label, which is a pin controller's child. */
static const char * const *table_for(const struct board *board, const char *label)
{
	return table_of(node_parent(board_controller(board, label)));
}

/* Return whether @word is one of the words of a table's @entry. */
static bool entry_has(const char *entry, const char *word)
{
	size_t len = strlen(word);

	for (const char *at = entry; len && (at = strstr(at, word)); at += len)
		if ((at == entry || at[-1] == ' ') && (!at[len] || at[len] == ' '))
			return true;

	return false;
}

static const char *name_of(const struct board *board, struct pin pin)
{
	const char * const *table = table_for(board, pin.controller);

	for (int line = 0; table[line]; line++)
		if (line == pin.line)
			return text_of("%.*s", (int)strcspn(table[line], " "), table[line]);

	return NULL;
}

/* Return the pin called @name, which is in upper case and so cannot match a group. */
static struct pin pin_named(const struct board *board, const char *name)
{
	for (const char * const *label = labels; *label; label++) {
		const char * const *table = table_for(board, *label);

		for (int line = 0; table[line]; line++)
			if (entry_has(table[line], name))
				return (struct pin){ *label, line };
	}

	return (struct pin){ };
}

/* Return the label that Linux's trees give to the GPIO child of the pin controller @node. */
static const char *label_below(struct node node)
{
	if (node_is_compatible(node, "amlogic,*-aobus-pinctrl"))
		return "gpio_ao";

	return node_is_compatible(node, "amlogic,*-pinctrl") ? "gpio" : NULL;
}

static const char *usual_label(struct node node)
{
	return label_below(node_parent(node));
}

/*
 * Add to @pins the pins that @node and its children list, by name or by group. A pin that is listed
 * by name stays a GPIO. A group that mainline Linux does not have adds nothing.
 */
static void add_groups(struct node node, struct node controller, struct pins *pins)
{
	const char *property = node_has(node, "pins") ? "pins" : "groups", *group;
	const char * const *table = table_of(controller);

	for (int i = 0; (group = node_text_at(node, property, i)); i++)
		for (int line = 0; table[line]; line++)
			if (entry_has(table[line], group))
				LIST_ADD(pins, ((struct listed_pin){
					.pin = { label_below(controller), line },
					.as_gpio = !strncmp(table[line], group, strlen(group)),
				}));

	for_each_child(child, node)
		add_groups(child, controller, pins);
}

static void read_state(const struct board *board, struct node state, struct pins *pins)
{
	(void)board;
	add_groups(state, node_parent(state), pins);
}

/* Return what cannot be checked on a processor that has no table, for a message; or NULL. */
static const char *unchecked(const struct board *board, const struct connection *connection)
{
	(void)connection;
	if (*table_for(board, "gpio"))
		return NULL;

	return "the pins of the SD card, the serial ports and the like on this processor";
}

const struct pinctrl meson_pinctrl = {
	.gpio_labels = labels,
	.gpio_flags = GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN | GPIO_PULL_UP,
	/* The SPI controller's own chip select rises whenever its short queue runs empty. */
	.select_is_gpio = true,
	.example_pin = "GPIOX_3 or gpio:68",
	.pin_named = pin_named,
	.name_of = name_of,
	.usual_label = usual_label,
	.read_state = read_state,
	.unchecked = unchecked,
};
