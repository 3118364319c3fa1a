// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the pins that a Raspberry Pi's firmware sets up itself, because of lines in config.txt. No
 * device tree shows that such a pin is taken, so the setup command needs them as a separate list.
 * An "identity" is a device tree whose root node tells the model of Pi, or NULL.
 */

#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "pi-lines.h"

#define LAST_GPIO	57

/*
 * Add the GPIOs in @list, such as "14,15" or "22-27", to reading->held. @user says what uses them,
 * for a message. The list is read up to its first bad item.
 */
static void add_held_pins(struct reading *reading, const char *list, const char *user)
{
	while (*list) {
		int first, last;

		first = parse_range(&list, LAST_GPIO, &last);
		if (first < 0)
			return;

		for (int gpio = first; gpio <= last; gpio++)
			LIST_ADD(&reading->held,
				 ((struct held_pin){ text_of("GPIO%d", gpio), user }));
	}
}

/*
 * Return whether the serial console is on GPIO14 and GPIO15. enable_uart decides that, and is on by
 * default on a model with no Bluetooth to take the port. A Pi 5 has a separate connector for its
 * console.
 */
static bool has_console_on_header(const struct pi_lines *lines, const struct tree *identity)
{
	bool by_default = identity && !node_has(tree_at(identity, "/aliases"), "bluetooth");

	return !node_is_compatible(tree_root(identity), "brcm,bcm2712") &&
	       strcmp(pi_setting(lines, "enable_uart", by_default ? "1" : "0"), "0");
}

/*
 * Add the pins of a line such as "gpio=17,20-21=op,dh", if it makes them outputs or gives them an
 * alternate function. An input or a pull-up does no harm, and may be meant for the CH45x chip.
 */
static void read_gpio_line(struct reading *reading, const struct line *line)
{
	char *settings = text_of("%s", line->value), *setting;
	const char *list = strsep(&settings, "=");

	while ((setting = next_item(&settings, ",")))
		if (matches(setting, "op|a[0-9]"))
			add_held_pins(reading, list, text_of("the line %s", quote(line->text)));
}

/* Add to reading->held the pins of the serial console, of JTAG and of the gpio= lines. */
void pi_find_held_pins(const struct pi_lines *lines, const struct tree *identity,
		       struct reading *reading)
{
	if (has_console_on_header(lines, identity))
		add_held_pins(reading, "14,15",
			      "the serial console (see enable_uart in config.txt)");
	if (strcmp(pi_setting(lines, "enable_jtag_gpio", "0"), "0"))
		add_held_pins(reading, "22-27", "JTAG (see enable_jtag_gpio in config.txt)");

	for_each_item(each, lines)
		if (each->applies != NEVER && line_has_key(each->line, "gpio"))
			read_gpio_line(reading, each->line);
}
