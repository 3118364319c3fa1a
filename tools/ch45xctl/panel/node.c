// SPDX-License-Identifier: GPL-2.0-only
/* The running device tree. A node is the resolved path of its folder in sysfs. */

#include <endian.h>
#include <stdio.h>
#include <string.h>

#include "../base/report.h"
#include "node.h"

#define TREE	"/firmware/devicetree/base"

struct gpio_controller {
	uint32_t phandle;
	uint32_t nr_cells;
};

bool node_root(char *root)
{
	return resolve(root, ROOT "/sys" TREE, ".");
}

/* The path within the tree, which is empty for its root */
const char *node_path(const char *node)
{
	const char *tree = strstr(node, TREE);

	return tree ? tree + strlen(TREE) : node;
}

/* Cut @node down to its parent, unless it is the root. */
bool node_parent(char *node)
{
	char *slash = strrchr(node_path(node), '/');

	if (slash)
		*slash = '\0';

	return slash;
}

void node_walk(const char *node, void (*visit)(const char *node, void *data), void *data)
{
	struct listing children = { };

	visit(node, data);

	while (next_entry(&children, node, ""))
		if (children.is_folder)
			node_walk(children.path, visit, data);
}

/* Return how many were read: none if the property is absent. */
int node_cells(const char *node, const char *property, uint32_t *cells, int max)
{
	int len = read_file(node, property, cells, max * sizeof(*cells));
	int count = len < 0 ? 0 : len / sizeof(*cells);

	for (int i = 0; i < count; i++)
		cells[i] = be32toh(cells[i]);

	return count;
}

uint32_t node_number(const char *node, const char *property, uint32_t otherwise)
{
	uint32_t cell;

	return node_cells(node, property, &cell, 1) ? cell : otherwise;
}

static void match_controller(const char *node, void *data)
{
	struct gpio_controller *controller = data;

	if (node_number(node, "phandle", 0) == controller->phandle)
		controller->nr_cells = node_number(node, "#gpio-cells", 0);
}

/* Each line is a phandle, then as many cells as that controller asks for. */
int node_count_gpios(const char *node, const char *property)
{
	struct gpio_controller controller = { };
	uint32_t cells[8 * MAX_CHIPS];
	uint64_t end = node_cells(node, property, cells, COUNT(cells));
	char root[PATH_MAX];
	int count = 0;

	/* Too few for two lines, which spares the search for the controller */
	if (end < 4)
		return !!end;

	for (uint64_t at = 0; at < end; at += 1ULL + controller.nr_cells, count++) {
		if (cells[at] == controller.phandle)
			continue;

		controller = (struct gpio_controller){ .phandle = cells[at] };
		if (node_root(root))
			node_walk(root, match_controller, &controller);
	}

	return count;
}

bool node_enabled(const char *node)
{
	char status[16];

	return read_text(node, "status", status, sizeof(status)) < 0 ||
	       !strcmp(status, "okay") || !strcmp(status, "ok");
}

/* NULL unless it is a panel's node */
const struct chip *node_chip(const char *node)
{
	const struct chip *chip = NULL;
	char list[512];
	int len = read_text(node, "compatible", list, sizeof(list));

	for (int at = 0; at < len && !chip; at += strlen(list + at) + 1)
		chip = chip_by_compatible(list + at);

	return chip;
}

/* @label holds LABEL_SIZE bytes. */
void node_label(const char *node, const struct chip *chip, char *label)
{
	const char *name = chip_has(chip, TM16XX_NODE) ? last_part(node) : chip->name;

	if (read_text(node, "label", label, LABEL_SIZE) < 0)
		snprintf(label, LABEL_SIZE, "%.*s", (int)strcspn(name, "@"), name);
}
