// SPDX-License-Identifier: GPL-2.0-only
/*
 * The checks of "ch45xctl doctor" on the bus of a panel, which is a chip with its display and
 * keys. They find out why the kernel has made no device for the panel's device-tree node, and
 * whether another device has the panel's I2C addresses or SPI chip select.
 *
 * Each check_*() function prints the faults that it finds, and returns true if there is none.
 */

#include <stdio.h>
#include <string.h>

#include "../base/quote.h"
#include "doctor.h"

#define I2C_DEVICES	ROOT "/sys/bus/i2c/devices"
#define SPI_HOSTS	ROOT "/sys/class/spi_master"

/* Return whether the sysfs folder @device belongs to the device-tree node at @path. */
static bool device_has_node(const char *device, const char *path)
{
	return !strcmp(running_path_of(device) ?: "", path);
}

/*
 * Put the sysfs path of the device for @node in @device, which holds PATH_MAX bytes. Return false,
 * and leave @device empty, if the kernel has made no such device.
 */
bool find_device(char *device, struct node node)
{
	const char *path = node_path(node);
	struct devices devices = { };

	*device = '\0';
	while (next_device(&devices, "devices"))
		if (device_has_node(devices.listing.path, path))
			strcpy(device, devices.listing.path);

	return *device;
}

/*
 * Find the controller of the bus that @node is on, among the entries of the sysfs folder @dir that
 * begin with @prefix. Put its path in @controller, which holds PATH_MAX bytes, or return false.
 */
static bool find_controller(char *controller, struct node node, const char *dir, const char *prefix)
{
	const char *bus = node_path(node_parent(node));
	struct listing listing = { };

	*controller = '\0';
	while (next_entry(&listing, dir, prefix))
		if (device_has_node(listing.path, bus))
			strcpy(controller, listing.path);

	return *controller;
}

/* Check that no node above @node is disabled. */
bool check_bus_enabled(struct node node)
{
	for (struct node above = node_parent(node); node_exists(above);
	     above = node_parent(above)) {
		if (!node_enabled(above)) {
			fault("the bus is off: %s is disabled", quote(node_path(above)));
			advise("enable it; on a Pi, with dtparam=i2c_arm=on or dtparam=spi=on");
			return false;
		}
	}

	return true;
}

/*
 * Print a fault if @chip also answers @address, which the device @name has. The chips take part of
 * each command from the I2C address, so each answers many. Return the number of faults printed, 0
 * or 1.
 */
static int report_clash(const char *name, unsigned int address, const struct chip *chip)
{
	if (!chip_answers(chip, address))
		return 0;

	fault("address clash: %s is at %#04x, which a %s also answers", quote(name), address,
	      chip->name);

	return 1;
}

/*
 * Report each other enabled node on the bus whose address @chip answers, and return how many there
 * are. Nodes are compared, not devices, because the second of two nodes at one address gets no
 * device.
 */
static int report_sibling_clashes(struct node node, const struct chip *chip)
{
	int count = 0;

	for_each_child(sibling, node_parent(node))
		if (!node_same(sibling, node) && node_enabled(sibling))
			count += report_clash(node_name(sibling), node_number(sibling, "reg", 0),
					      chip);

	return count;
}

/*
 * Report each I2C device on the bus that has no node and whose address @chip answers, and return
 * how many there are. Such a device was made by hand, or by a driver to reserve its chip's further
 * addresses.
 */
static int report_nodeless_clashes(struct node node, const struct chip *chip)
{
	char adapter[PATH_MAX], name[64];
	struct listing clients = { };
	unsigned int address;
	int count = 0;

	if (!find_controller(adapter, node, I2C_DEVICES, "i2c-"))
		return 0;

	while (next_entry(&clients, adapter, "")) {
		if (sscanf(clients.name, "%*u-%x", &address) == 1 &&
		    !exists(clients.path, "of_node")) {
			read_text(clients.path, "name", name, sizeof(name));
			count += report_clash(name, address, chip);
		}
	}

	return count;
}

static bool check_i2c_addresses(struct node node, const struct chip *chip, bool bound)
{
	int count = report_sibling_clashes(node, chip);

	/* A bound panel has reserved all its addresses, so nodeless devices there are its own. */
	if (!count && !bound)
		count = report_nodeless_clashes(node, chip);
	if (!count)
		return true;

	advise("give one of them another bus; i2c-gpio makes one of any two pins");

	return false;
}

/*
 * Check that no other SPI device has the chip select of @node. The check passes if @node has a
 * device of its own, or if its parent is not a running SPI controller.
 */
static bool check_chip_select(struct node node)
{
	char host[PATH_MAX], device[PATH_MAX];
	uint32_t select = node_number(node, "reg", 0);
	struct listing devices = { };
	bool is_free = true;

	if (find_device(device, node) || !find_controller(host, node, SPI_HOSTS, "spi"))
		return true;

	while (next_entry(&devices, host, "spi")) {
		struct node other = tree_at(node.tree, running_path_of(devices.path) ?: "");

		if (node_number(other, "reg", UINT32_MAX) == select) {
			fault("address clash: %s has chip select %u", quote(node_path(other)),
			      select);
			advise("disable that node, or move the panel to another chip select");
			is_free = false;
		}
	}

	return is_free;
}

/*
 * Check that no other device has the panel's I2C addresses or SPI chip select. @bound means that
 * the driver is bound to the panel's device.
 */
bool check_addresses(struct node node, const struct chip *chip, bool bound)
{
	if (chip_has(chip, TWO_WIRE))
		return check_i2c_addresses(node, chip, bound);
	if (bound)
		return true;

	return check_chip_select(node);
}

/* Print the likely reason why the kernel has made no device for @node, which is enabled. */
void explain_missing_device(struct node node, const struct chip *chip)
{
	bool i2c = chip_has(chip, TWO_WIRE);
	const char *dir = i2c ? I2C_DEVICES : SPI_HOSTS;
	const char *prefix = i2c ? "i2c-" : "spi";
	char path[PATH_MAX];

	if (node_has(node, "load-gpios")) {
		fault("the kernel made no device for the node");
		advise("a panel on GPIOs belongs under the root, or under a simple-bus");
	} else if (!find_controller(path, node, dir, prefix)) {
		fault("the bus is off: no %s controller runs at %s", i2c ? "I2C" : "SPI",
		      quote(node_path(node_parent(node))));
		advise("the node belongs under a controller; if that is one, dmesg may say more");
	} else {
		fault("the bus made no device for the node");
		advise("check its reg, which is %s; dmesg has the reason",
		       i2c ? "<0x24>" : "the chip select");
	}
}
