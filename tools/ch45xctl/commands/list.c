// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl list" prints each panel (a device that the ch45x driver has bound), with the state of
 * its display and the paths of its files in /sys and /dev.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../base/quote.h"
#include "../panel/attached.h"
#include "../panel/display.h"
#include "../panel/wiring.h"
#include "commands.h"

static void list_display(const struct panel *panel)
{
	char value[VALUE_SIZE], folder[PATH_MAX], path[PATH_MAX];
	struct wiring wiring;
	int len;

	wiring_read(&wiring, panel->node);
	/* panel->display is a link. Its target has the display's name in /sys/class/leds. */
	resolve(folder, panel->display, ".");

	printf("  display      %s\n", quote(join(path, "/sys/class/leds", base_name(folder))));
	if (wiring.nr_digits)
		printf("  size         %d digits of %d segments\n", wiring.nr_digits,
		       wiring.nr_segments);
	else
		printf("  size         %d characters of dots\n",
		       display_number(panel, "num_chars"));

	printf("  brightness   %d of %d\n", display_number(panel, "brightness"),
	       display_number(panel, "max_brightness"));

	len = display_read(panel, "message", value);
	printf("  text         %s\n", quote_bytes(value, len));
}

/* Print the device file @path, and then the link called @name that udev has made for it, if any. */
static void list_file(const char *title, const char *path, const char *name)
{
	char file[PATH_MAX], target[PATH_MAX];
	struct listing folders = { };

	printf("  %-12s %s\n", title, path);
	if (!realpath(path, file))
		return;

	while (next_entry(&folders, ROOT "/dev/ch45x", ""))
		if (resolve(target, folders.path, name) && !strcmp(target, file))
			printf("  %-12s %s\n", "link", quote(join(target, folders.path, name)));
}

/* Print each LED of @device under @title. A display is an LED too: the one that has a message. */
static void list_leds(const char *title, const char *device)
{
	char dir[PATH_MAX], path[PATH_MAX];
	struct listing leds = { };

	while (next_entry(&leds, join(dir, device, "leds"), ""))
		if (!exists(leds.path, "message"))
			printf("  %-12s %s\n", title,
			       quote(join(path, "/sys/class/leds", leds.name)));
}

static void list_panel(const struct panel *panel)
{
	static const struct {
		const char *title;
		const char *folder;
		const char *name;	/* of the link, and the start of the file's own name */
	} devices[] = {
		{ "framebuffer", "graphics", "fb" },
		{ "gpio", ".", "gpiochip" },
		{ "watchdog", "watchdog", "watchdog" },
	};
	struct attached relays;
	char path[PATH_MAX];

	printf("%s: %s on %s\n", quote(panel->label), panel->chip->name,
	       quote(base_name(panel->device)));

	if (*panel->display)
		list_display(panel);
	if (*panel->keypad)
		list_file("keypad", panel->keypad, "keys");
	if (*panel->buttons)
		list_file("buttons", panel->buttons, "keys");

	for (int i = 0; i < COUNT(devices); i++)
		if (panel_device_file(path, panel, devices[i].folder, devices[i].name))
			list_file(devices[i].title, path, devices[i].name);

	list_leds("led", panel->device);
	if (find_attached(&relays, panel->node, RELAYS_NODE))
		list_leds("relay", relays.device);
}

enum status cmd_list(const struct request *request)
{
	struct devices devices = { };
	struct panel panel;
	int count;

	for (count = 0; next_panel(&devices, &panel, request->panel); count++)
		list_panel(&panel);

	if (!count)
		die_of_no_panel(request->panel);

	return STATUS_OK;
}
