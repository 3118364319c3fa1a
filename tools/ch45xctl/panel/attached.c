// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the relays or the buttons that "ch45xctl setup" has attached to the GPIO lines of a panel.
 * They are devices of their own, which drivers of the kernel run, and not the ch45x driver.
 */

#include <string.h>

#include "attached.h"

/*
 * Fill in @attached with the device whose node's name begins with @node_start, and which uses the
 * GPIO lines of the node @panel. Return false if there is none. It need not have a driver.
 */
bool find_attached(struct attached *attached, struct node panel, const char *node_start)
{
	uint32_t phandle = node_number(panel, "phandle", 0);
	struct listing devices = { };
	bool found = false;

	if (!phandle || !node_has(panel, "gpio-controller"))
		return false;

	/* Go on to the end of the listing, which frees it. */
	while (next_entry(&devices, ROOT "/sys/bus/platform/devices", "")) {
		const char *path;

		if (found || !strstr(devices.name, node_start))
			continue;

		path = running_path_of(devices.path);
		if (!path)
			continue;

		strcpy(attached->device, devices.path);
		attached->node = running_branch(path);
		found = node_number(node_first_child(attached->node), "gpios", 0) == phandle;
	}

	return found;
}

/* Store in @path the file in /dev/input of the input device that has the sysfs folder @input. */
static bool event_file_of(char *path, const char *input)
{
	char event[PATH_MAX];

	if (!first_entry(event, input, "event"))
		return false;

	join(path, ROOT "/dev/input", base_name(event));

	return true;
}

/* Store in @path the file in /dev/input that belongs to @device. Return false if there is none. */
bool find_event_file(char *path, const char *device)
{
	char dir[PATH_MAX], input[PATH_MAX];

	return first_entry(input, join(dir, device, "input"), "input") &&
	       event_file_of(path, input);
}

/*
 * Store in @path the file in /dev/input of @buttons, and return false if there is none. It comes
 * from the kernel's driver, or else from "ch45xctl poll-buttons". That command makes a virtual
 * input device, whose "phys" is the name of the buttons' device.
 */
bool find_buttons_file(char *path, const struct attached *buttons)
{
	bool found = find_event_file(path, buttons->device);
	struct listing inputs = { };
	char phys[NAME_MAX + 1];

	if (found)
		return true;

	while (next_entry(&inputs, ROOT "/sys/devices/virtual/input", "input")) {
		read_text(inputs.path, "phys", phys, sizeof(phys));
		if (!strcmp(phys, base_name(buttons->device)) && event_file_of(path, inputs.path))
			found = true;
	}

	return found;
}
