// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl pulse" switches a relay or a single LED on for some time. Either is a folder in
 * /sys/class/leds. The kernel's LED trigger "oneshot" switches it off again, so the pulse ends even
 * if the program that has asked for it dies.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/input.h"
#include "../base/quote.h"
#include "../panel/attached.h"
#include "../panel/display.h"
#include "commands.h"

#define UDEV_WAIT_MS	3000
#define RETRY_MS	10

/*
 * Return whether @device has the LED @name, and store its folder in @folder. A display, which has a
 * message, does not count.
 */
static bool find_led_of(char *folder, const char *device, const char *name)
{
	char dir[PATH_MAX];

	join(folder, join(dir, device, "leds"), name);

	return !strchr(name, '/') && exists(folder, "brightness") && !exists(folder, "message");
}

/*
 * Return the sysfs folder of the relay or single LED @name, of the panel @label if given; or exit.
 */
static const char *find_led(const char *label, const char *name)
{
	struct devices devices = { };
	const char *found = NULL;
	struct attached relays;
	char folder[PATH_MAX];
	struct panel panel;

	while (next_panel(&devices, &panel, label))
		if (find_led_of(folder, panel.device, name) ||
		    (find_attached(&relays, panel.node, RELAYS_NODE) &&
		     find_led_of(folder, relays.device, name)))
			found = text_of("%s", folder);

	if (!found)
		die(STATUS_NO_PANEL, "no relay or single LED is called %s; try 'ch45xctl list'",
		    quote(name));

	return found;
}

/* Write @value to the file @name of the LED in @folder, or exit. */
static void set(const char *folder, const char *name, const char *value)
{
	int ret = write_file(folder, name, value, strlen(value));

	/*
	 * Choosing a trigger makes new files. They belong to root until udev has given them to the
	 * group ch45x, so wait for that. But a user who may not write "brightness" would wait in
	 * vain.
	 */
	for (int ms = 0; ret == -EACCES && ms < UDEV_WAIT_MS && is_writable(folder, "brightness");
	     ms += RETRY_MS) {
		pause_for_ms(RETRY_MS);
		ret = write_file(folder, name, value, strlen(value));
	}

	if (ret == -EINVAL && !strcmp(name, "trigger"))
		die(STATUS_FAILED, "the kernel has no LED trigger \"oneshot\"; try '%s'",
		    "sudo modprobe ledtrig-oneshot");
	if (ret)
		exit(complain_of_file(-ret, "write", folder, name));
}

enum status cmd_pulse(const struct request *request)
{
	char value[VALUE_SIZE];
	const char *folder;
	int ms;

	if (request->nr_words != 2)
		die(STATUS_USAGE, "pulse needs a relay and a time, as in 'pulse strike 3'");

	ms = parse_thousandths(trim(request->words[1]), MAX_SECONDS);
	if (ms < 1)
		die(STATUS_USAGE, "%s is not a number of seconds from 0.001 to %d",
		    quote(request->words[1]), MAX_SECONDS);

	folder = find_led(request->panel, request->words[0]);

	/*
	 * If the relay is on, a shot would switch it off at once. So switch it off first. That also
	 * removes the trigger, and with it any pulse that is still running.
	 */
	read_text(folder, "brightness", value, sizeof(value));
	if (strcmp(value, "0"))
		set(folder, "brightness", "0");

	if (!led_trigger(folder, value) || strcmp(value, "oneshot"))
		set(folder, "trigger", "oneshot");

	/* For delay_off ms after a pulse, the kernel ignores the next. 1 is the least it takes. */
	set(folder, "delay_off", "1");
	set(folder, "delay_on", text_of("%d", ms));
	set(folder, "shot", "1");

	return STATUS_OK;
}
