// SPDX-License-Identifier: GPL-2.0-only
/*
 * The checks of "ch45xctl doctor" on the device of a panel, which is a chip with its display and
 * keys. They find out why the driver is not bound to the device or, if it is, why the display may
 * be dark.
 */

#include <string.h>

#include "../base/quote.h"
#include "../panel/display.h"
#include "doctor.h"
#include "kmsg.h"

/*
 * If the probe of @device is deferred, print that as a fault and return true. The kernel lists
 * each deferred device in debugfs, as its name, a tab and the reason. A device that waits for a
 * supplier also shows that in sysfs, which works without root but gives no reason.
 */
static bool explain_deferral(const char *device)
{
	const char *name = base_name(device), *reason = NULL;
	char list[16384], *rest = list, *line;
	char waiting[4];

	read_text(ROOT "/sys/kernel/debug", "devices_deferred", list, sizeof(list));
	while (!reason && (line = strsep(&rest, "\n")))
		if (!strcmp(strsep(&line, "\t"), name))
			reason = line ?: "";

	read_text(device, "waiting_for_supplier", waiting, sizeof(waiting));
	if (!reason && strcmp(waiting, "1"))
		return false;

	if (reason && *reason)
		fault("the probe waits for a GPIO, interrupt or supply: %s", quote(reason));
	else
		fault("the probe waits for a GPIO, interrupt or supply");
	advise("enable what the node refers to, and load its driver");

	return true;
}

/*
 * Print why the ch45x driver, though loaded, is not bound to @device, a path in sysfs: another
 * driver is, the probe is deferred, or the kernel's log shows that the probe failed.
 */
void explain_unbound(const char *device)
{
	struct history history = { .device = base_name(device) };
	char driver[PATH_MAX];
	int ret;

	if (resolve(driver, device, "driver")) {
		fault("the driver %s has taken the device", quote(base_name(driver)));
		advise("unbind it, and remove its compatible or driver_override");
		return;
	}
	if (explain_deferral(device))
		return;

	ret = history_read(&history);
	if (ret) {
		fault("the driver has not taken the device, and the kernel's log is closed: %s",
		      strerror(-ret));
		advise("run doctor with sudo to see why");
	} else if (*history.probe_error) {
		fault("the probe failed: %s", quote(history.probe_error));
		advise("mend that; then reboot if the node has changed, or else reload the module");
	} else {
		fault("the driver has not taken the device, and the kernel's log has no reason");
		advise("probe again with 'sudo modprobe -r ch45x && sudo modprobe ch45x'");
	}
}

/* Print a fault if the chip has lately failed to answer, or a note if it only did so earlier. */
static void check_bus_errors(const struct panel *panel)
{
	char failing[4], errors[24];

	read_text(panel->device, "bus_failing", failing, sizeof(failing));
	read_text(panel->device, "bus_errors", errors, sizeof(errors));

	if (!strcmp(failing, "1")) {
		fault("the chip has failed to answer, now or in the last 10 s");
		advise("check its wiring, its power and the pull-up resistors");
	} else if (*errors && strcmp(errors, "0")) {
		remark("the bus works now, but has had %s errors", errors);
	}
}

static void check_brightness(const struct panel *panel)
{
	int level = display_number(panel, "brightness");
	char trigger[VALUE_SIZE];

	if (led_trigger(panel->display, trigger)) {
		remark("the LED trigger %s turns the display on and off", quote(trigger));
	} else if (level) {
		passed("the brightness is %d of %d", level,
		       display_number(panel, "max_brightness"));
	} else {
		fault("the brightness is 0");
		advise("ch45xctl brightness max");
	}
}

/* Print what the display is set to show. Blank is no fault, as every display starts blank. */
static void check_content(const struct panel *panel)
{
	char text[VALUE_SIZE];
	int len = display_read(panel, "message", text);

	if ((int)strspn(text, " ") < len)
		passed("the text is %s", quote_bytes(text, len));
	else if (display_has_patterns(panel))
		passed("raw segments are set");
	else
		remark("there is no text to show; try 'ch45xctl text 8888'");
}

/* Check a panel that the driver is bound to: its bus, and whatever could keep its display dark. */
void check_bound(const struct panel *panel)
{
	passed("the driver has it, as %s", quote(base_name(panel->device)));
	check_bus_errors(panel);

	if (!*panel->display) {
		remark("it has no display: the node has neither wch,digits nor wch,matrix");
		return;
	}

	check_brightness(panel);
	check_content(panel);

	if (!is_writable(panel->display, "message"))
		remark("this user may not write to it; %s",
		       how_to_gain_access(panel->display, "message"));
	if (!chip_has(panel->chip, TWO_WIRE))
		remark("a %s never answers, so a loose wire or no power would not show here",
		       panel->chip->name);
}
