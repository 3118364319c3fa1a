// SPDX-License-Identifier: GPL-2.0-only
/* The names of the parts of a panel's description. */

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
};

/* A wire that is not used is on no pin, so it is never on the same pin as another. */
bool same_pin(struct pin a, struct pin b)
{
	return a.controller && b.controller && a.line == b.line &&
	       !strcmp(a.controller, b.controller);
}

/* Whether one of the board's own SPI or I2C controllers runs the bus, and not GPIOs */
bool bus_has_controller(enum bus bus)
{
	return bus == BUS_SPI || bus == BUS_I2C;
}

/* Whether a wire can be on any pin. Those of a controller's bus have their own. */
bool wire_can_move(const struct connection *connection, enum wire wire)
{
	return wire == WIRE_INT || !bus_has_controller(connection->bus);
}

/* The flags that a wire has where it is a GPIO */
int gpio_flags_of(enum wire wire)
{
	if (wire == WIRE_SDA || wire == WIRE_SCL)
		return GPIO_OPEN_DRAIN | GPIO_PULL_UP;

	return wire == WIRE_DOUT ? GPIO_PULL_UP : 0;
}

/*
 * The name of a panel's overlay, which is safe in a path, a boot file and a node's name. A label
 * with other than plain letters gets a checksum, so that no two share a file, not even on FAT.
 */
const char *overlay_name_of(const char *label)
{
	char *name = text_of("%s", label);
	uint32_t sum = 0;

	if (!name[strspn(name, SAFE_CHARS)])
		return text_of(NAME_START "%s", name);

	for (char *c = name; *c; c++) {
		sum = 31 * sum + (unsigned char)*c;
		if (!strchr(SAFE_CHARS, *c))
			*c = '_';
	}

	return text_of(NAME_START "%s-%08x", name, sum);
}
