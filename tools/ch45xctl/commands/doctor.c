// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl doctor" explains why a panel (a device of the ch45x driver) does not work. It checks
 * each step in turn: the module, the device-tree node, the bus, the device and its display. It
 * changes nothing. This file sets the order of the checks, most of which are in ../doctor/.
 */

#include <stdio.h>
#include <string.h>

#include "../base/quote.h"
#include "../doctor/doctor.h"
#include "commands.h"

/* Return whether the ch45x driver has bound @device, which is a sysfs folder or empty. */
static bool is_bound_to_ch45x(const char *device)
{
	char driver[PATH_MAX];

	if (!*device || !resolve(driver, device, "driver"))
		return false;

	return !strcmp(base_name(driver), "ch45x");
}

/*
 * Check one panel's node, and report the first step at which it fails to become a bound device.
 * @device is the node's folder in sysfs, or empty if the kernel has made no device for it.
 */
static void check_node(struct node node, const struct chip *chip, const char *device)
{
	struct panel panel;

	if (is_bound_to_ch45x(device) && panel_from_device(&panel, device)) {
		check_bound(&panel);
		check_attached(&panel);
		check_addresses(node, chip, true);
		return;
	}

	if (!node_enabled(node)) {
		fault("the node is disabled");
		advise("set its status to \"okay\"");
		return;
	}
	if (!check_bus_enabled(node))
		return;
	if (!check_addresses(node, chip, false))
		return;

	if (!*device)
		explain_missing_device(node, chip);
	else if (driver_is_loaded())
		explain_unbound(device);
	else
		passed("its device %s waits for the module", quote(base_name(device)));
}

/*
 * Return the node of the platform, SPI or I2C device called @name. If @name is NULL or there is no
 * such device, node_exists() is false for the result.
 */
static struct node node_of_device(const char *name)
{
	struct devices devices = { };
	const char *path = NULL;

	while (name && next_device(&devices, "devices"))
		if (!strcmp(name, devices.listing.name))
			path = running_path_of(devices.listing.path);

	return tree_at(running_tree(), path ?: "");
}

/*
 * Check the panels whose nodes are enabled, or with !@enabled the ones whose nodes are disabled.
 * Unless @name is NULL, check only those with that label or device name. Return how many were
 * checked.
 */
static int check_panels(const char *name, bool enabled)
{
	struct node named = node_of_device(name);
	char device[PATH_MAX];
	int count = 0;

	for_each_node(node, running_tree()) {
		const struct chip *chip = panel_chip_of(node);

		if (!chip || node_enabled(node) != enabled)
			continue;
		if (name && strcmp(name, panel_label_of(node)) && !node_same(node, named))
			continue;

		printf("%s: %s at %s\n", quote(panel_label_of(node)), chip->name,
		       quote(node_path(node)));
		find_device(device, node);
		check_node(node, chip, device);
		count++;
	}

	return count;
}

/*
 * Check the panels in the running device tree and those that setup has installed, or only the one
 * called @name. Finding no panel at all is a fault.
 */
static void check_nodes(const char *name)
{
	int count;

	/* If any node is enabled, assume that the others are disabled on purpose. */
	count = check_panels(name, true);
	if (!count)
		count = check_panels(name, false);
	count += check_stored_panels(name);
	if (count)
		return;

	if (name)
		fault("no node in the device tree is a panel called %s", quote(name));
	else
		fault("no node in the device tree is for a chip of this driver: %s", chip_models());
	advise("describe your panel with 'sudo ch45xctl setup', and reboot");
}

enum status cmd_doctor(const struct request *request)
{
	int nr_faults;

	puts("System");
	if (running_tree()) {
		check_module();
		check_nodes(request->panel);
	} else {
		fault("this computer has no device tree, so the driver cannot work on it");
		advise("use a board that has one, such as a Raspberry Pi; an ordinary PC has none");
	}

	nr_faults = faults_found();
	if (nr_faults) {
		printf("%d fault%s found.\n", nr_faults, nr_faults > 1 ? "s" : "");
		return STATUS_FAULT_FOUND;
	}

	puts("No fault found. If text looks wrong, try 'ch45xctl identify'.");

	return STATUS_OK;
}
