// SPDX-License-Identifier: GPL-2.0-only
/*
 * Names and small helpers for a description, which is all that "ch45xctl setup" knows of a panel (a
 * chip with its LEDs, keys and GPIOs). A "wire" joins a pin of the chip to a pin of the board. A
 * "setting" is an option of setup that only sets one property of the panel's node.
 */

#include <string.h>

#include "description.h"

#define SAFE_CHARS	"abcdefghijklmnopqrstuvwxyz0123456789-_"

const char * const bus_names[NR_BUSES] = { "gpio", "spi", "i2c", "i2c-gpio" };
const char * const wire_names[NR_WIRES] = { "din", "dclk", "load", "dout", "sda", "scl", "int" };

const struct setting_property setting_properties[NR_SETTINGS] = {
	[SET_INT_TAKES_LINE]	= { "wch,interrupt-takes-line", SETTING_FLAG },
	[SET_DELAY_NS]		= { "wch,clock-delay-ns", SETTING_NUMBER },
	[SET_NO_ACK]		= { "wch,no-ack", SETTING_FLAG },
	[SET_ACTIVE_HIGH]	= { "wch,digits-active-high", SETTING_FLAG },
	[SET_CURRENT_LIMIT]	= { "wch,current-limit", SETTING_FLAG },
	[SET_SCAN_LIMIT]	= { "wch,scan-limit", SETTING_NUMBER },
	[SET_MESSAGE]		= { "wch,boot-message", SETTING_TEXT },
	[SET_BRIGHTNESS]	= { "default-brightness", SETTING_NUMBER },
	[SET_MAX_BRIGHTNESS]	= { "max-brightness", SETTING_NUMBER },
	[SET_ALIGN]		= { "wch,align", SETTING_TEXT },
	[SET_FONT]		= { "wch,font", SETTING_TEXT },
	[SET_SCROLL]		= { "wch,scroll-step-ms", SETTING_NUMBER },
	[SET_GAP]		= { "wch,scroll-gap", SETTING_NUMBER },
	[SET_AUTOREPEAT]	= { "autorepeat", SETTING_FLAG },
	[SET_POLL]		= { "poll-interval", SETTING_NUMBER },
	[SET_WAKEUP]		= { "wakeup-source", SETTING_FLAG },
	[SET_RELEASE_ON_READ]	= { "wch,release-on-read", SETTING_FLAG },
	[SET_OPEN_DRAIN]	= { "wch,oc-open-drain", SETTING_FLAG },
	[SET_OC_INITIAL]	= { "wch,oc-initial", SETTING_NUMBER },
	[SET_WATCHDOG]		= { "wch,watchdog", SETTING_FLAG },
	[SET_TIMEOUT]		= { "timeout-sec", SETTING_NUMBER },
	[SET_REFRESH]		= { "wch,refresh-ms", SETTING_NUMBER },
	[SET_NO_SLEEP]		= { "wch,no-sleep", SETTING_FLAG },
	[SET_KEEP_AT_SHUTDOWN]	= { "retain-state-shutdown", SETTING_FLAG },
};

/*
 * Return whether @a and @b are the same pin of the board. Unused wires have no pin, and never
 * compare equal.
 */
bool same_pin(struct pin a, struct pin b)
{
	return a.controller && b.controller && a.line == b.line &&
	       !strcmp(a.controller, b.controller);
}

/* Return whether one of the board's SPI or I2C controllers runs @bus, rather than GPIOs. */
bool bus_has_controller(enum bus bus)
{
	return bus == BUS_SPI || bus == BUS_I2C;
}

/* Return whether @wire is one of the wires of @bus. The interrupt is not. */
bool bus_has_wire(enum bus bus, enum wire wire)
{
	if (bus == BUS_GPIO || bus == BUS_SPI)
		return wire <= WIRE_DOUT;

	return wire == WIRE_SDA || wire == WIRE_SCL;
}

/*
 * Return whether @wire can be on any GPIO of the board. The wires of an SPI or I2C controller
 * cannot, as they have to be on that controller's pins.
 */
bool wire_can_move(const struct connection *connection, enum wire wire)
{
	return wire == WIRE_INT || !bus_has_controller(connection->bus);
}

/*
 * Return the line of the GPIO or interrupt whose @nr_cells start at the cell @at of @property. Most
 * controllers take two cells: the line and its flags. Allwinner's take a bank before those.
 */
int gpio_line_at(struct node node, const char *property, int at, int nr_cells)
{
	uint32_t first = node_cell(node, property, at, 0);

	if (nr_cells != 3)
		return first;

	return first * LINES_PER_BANK + node_cell(node, property, at + 1, 0);
}

/* Return the GPIO_* flags that the overlay gives @wire when the wire is on a GPIO. */
int gpio_flags_of(enum wire wire)
{
	if (wire == WIRE_SDA || wire == WIRE_SCL)
		return GPIO_OPEN_DRAIN | GPIO_PULL_UP;

	return wire == WIRE_DOUT ? GPIO_PULL_UP : 0;
}

bool has_buttons(const struct description *panel)
{
	for (int line = 0; line < CHIP_IO_PINS; line++)
		if (panel->buttons[line])
			return true;

	return false;
}

/* Return whether the setting @id, on a panel with buttons, belongs in the node of the buttons. */
bool is_button_setting(enum setting_id id)
{
	return id == SET_AUTOREPEAT || id == SET_POLL || id == SET_WAKEUP;
}

/*
 * Return whether the relays of @panel need a wch,oc-initial that the user has not asked for, and
 * store its value in @levels. The first use of one OC pin sets the others to those levels, which
 * are high by default. That would switch on, for a moment, a relay that is to start off while low.
 */
bool implies_oc_initial(const struct description *panel, unsigned int *levels)
{
	unsigned int oc_relays = panel->relays >> CHIP_IO_PINS;

	*levels = ((1U << panel->wiring.chip->nr_oc) - 1) & ~oc_relays;

	return panel->start_off && !panel->active_low && oc_relays;
}

/*
 * Return the name of the overlay for the panel @label, which is safe in a path, a boot file and a
 * node's name. Each character outside SAFE_CHARS becomes "_", and a checksum of the label is then
 * added, so that two labels do not share a file, not even on FAT, which ignores letter case. Do not
 * free the result.
 */
const char *overlay_name_of(const char *label)
{
	char *name = text_of("%s", label);
	uint32_t sum = 0;

	if (!name[strspn(name, SAFE_CHARS)])
		return text_of(NAME_PREFIX "%s", name);

	for (char *c = name; *c; c++) {
		sum = 31 * sum + (unsigned char)*c;
		if (!strchr(SAFE_CHARS, *c))
			*c = '_';
	}

	return text_of(NAME_PREFIX "%s-%08x", name, sum);
}
