// SPDX-License-Identifier: GPL-2.0-only
/*
 * The checks of "ch45xctl doctor" on the relays and the buttons of a panel, which is a chip with
 * its display, keys and GPIO lines. Drivers of the kernel run those, and a kernel may lack them.
 */

#include "../base/quote.h"
#include "../panel/attached.h"
#include "doctor.h"

#define DRIVERS	ROOT "/sys/bus/platform/drivers"

/* Print why the kernel's @driver, from the option CONFIG_@option, does not run the @things. */
static void explain_no_driver(const char *things, const char *driver, const char *option)
{
	if (exists(DRIVERS, driver)) {
		fault("the driver %s has not taken its %s", driver, things);
		advise("see why with 'sudo dmesg | grep %s'", driver);
	} else {
		fault("its %s need the kernel's driver %s, which is not loaded", things, driver);
		advise("sudo modprobe %s; a kernel of your own needs CONFIG_%s", driver, option);
	}
}

static void check_relays(const struct attached *relays)
{
	struct listing leds = { };
	char dir[PATH_MAX];

	if (!exists(relays->device, "driver"))
		explain_no_driver("relays", "leds-gpio", "LEDS_GPIO");

	while (next_entry(&leds, join(dir, relays->device, "leds"), "")) {
		passed("it has the relay %s", quote(leds.name));
		if (!is_writable(leds.path, "brightness"))
			remark("this user may not switch it; %s",
			       how_to_gain_access(leds.path, "brightness"));
	}
}

static void check_buttons(const struct panel *panel, const struct attached *buttons)
{
	const char *name = base_name(buttons->device);

	if (*panel->buttons) {
		passed("its buttons are %s", panel->buttons);
	} else if (exists(buttons->device, "driver")) {
		fault("its buttons have no file in /dev/input");
		advise("sudo modprobe evdev");
	} else if (node_is_compatible(buttons->node, "gpio-keys")) {
		explain_no_driver("buttons", "gpio-keys", "KEYBOARD_GPIO");
	} else if (exists(DRIVERS, "gpio-keys-polled")) {
		explain_no_driver("buttons", "gpio-keys-polled", "KEYBOARD_GPIO_POLLED");
	} else {
		fault("nothing reads its buttons: the driver gpio-keys-polled is not loaded, %s",
		      "and 'ch45xctl poll-buttons' is not running");
		advise("sudo systemctl start %s",
		       quote_for_shell(text_of("ch45x-buttons@%s", name)));
	}
}

/* Check the relays and the buttons of a panel that the ch45x driver has bound, if it has any. */
void check_attached(const struct panel *panel)
{
	struct attached attached;

	if (find_attached(&attached, panel->node, RELAYS_NODE))
		check_relays(&attached);
	if (find_attached(&attached, panel->node, BUTTONS_NODE))
		check_buttons(panel, &attached);
}
