// SPDX-License-Identifier: GPL-2.0-only
/*
 * The check of "ch45xctl doctor" that compares the boot files with the running system.
 *
 * "ch45xctl setup" stores a panel (a chip with its display and keys) as a device-tree overlay,
 * with a line in the boot files that loads it. This check reports each stored panel that the
 * running tree lacks, or has in another form than the next boot would give it.
 */

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "../system/stored.h"
#include "doctor.h"

#define NOT_LOADED	"it is set up, but this boot did not load it: "

/* Return the node of the panel with this @label, or a node that does not exist if there is none. */
static struct node find_panel(const struct tree *tree, const char *label)
{
	struct node node;

	for (node = tree_root(tree); node_exists(node); node = node_next(node))
		if (panel_chip_of(node) && !strcmp(panel_label_of(node), label))
			break;

	return node;
}

/*
 * Return whether @b has every property of @a with the same value, and the same holds for each
 * child of @a. Phandles differ from tree to tree, so phandle, pinctrl-0, interrupt-parent and the
 * first cell of a list of GPIOs are not compared. Nor is the origin mark that a trial merge
 * leaves.
 */
static bool is_subset(struct node a, struct node b)
{
	struct property each = { };

	while (next_property(&each, a)) {
		int skip = strstr(each.name, "-gpios") ? sizeof(uint32_t) : 0, size;
		const char *value = node_value(b, each.name, &size);

		if (matches(each.name, "*phandle|pinctrl-0|interrupt-parent|*,origin"))
			continue;
		if (!value || size != each.size ||
		    (size > skip && memcmp(value + skip, each.value + skip, size - skip)))
			return false;
	}

	for_each_child(child, a)
		if (!is_subset(child, node_child(b, node_name(child))))
			return false;

	return true;
}

/*
 * Return whether the next boot would give a panel another node than @running, the one that it has
 * now. To find out, the overlays that the boot files load are merged into a copy of the board's
 * tree. system->views, the trees that the board may boot with, must not be empty; the first is
 * used.
 */
static bool has_changed(const struct system *system, struct node running)
{
	struct tree *tree = trial_run(system->boot, system->views.items, NULL).tree;
	struct node next = find_panel(tree, panel_label_of(running));
	bool same = !strcmp(node_path(next), node_path(running));

	/* On i2c-gpio the pins are in the bus's node, so compare from there down. */
	if (node_is_compatible(node_parent(running), "i2c-gpio")) {
		next = node_parent(next);
		running = node_parent(running);
	}

	same = same && is_subset(next, running) && is_subset(running, next);
	tree_free(tree);

	return !same;
}

/* Return when the system booted, in seconds since 1970, or 0 if /proc/stat does not say. */
static long long boot_time(void)
{
	char text[16384], *line;
	long long seconds = 0;

	read_text(root_path("/proc"), "stat", text, sizeof(text));
	line = strstr(text, "\nbtime ");
	if (!line || sscanf(line, " btime %lld", &seconds) != 1)
		return 0;

	return seconds;
}

static bool is_newer(const char *path, long long seconds)
{
	struct stat status;

	return !stat(root_path(path), &status) && status.st_mtime >= seconds;
}

/* Return whether a boot file, or the panel's overlay, was written after the system booted. */
static bool was_written_since_boot(const struct system *system, const struct stored *stored)
{
	long long seconds = boot_time();

	for_each_item(file, &system->boot->files)
		if (is_newer((*file)->path, seconds))
			return true;

	return is_newer(text_of("%s.dtbo", stored->stem), seconds);
}

/*
 * Print why the running tree lacks a stored panel. That is a fault, unless setup has turned the
 * panel's line off on purpose, in favour of another overlay.
 */
static void explain_not_loaded(const struct system *system, const struct stored *stored)
{
	const char *why = stored_why_not_loaded(system, stored);

	if (why && boot_replacer_of(system->boot, stored->name)) {
		remark(NOT_LOADED "%s", why);
	} else if (why) {
		fault(NOT_LOADED "%s", why);
		advise("run its command from 'ch45xctl setup --list' again, and reboot");
	} else if (was_written_since_boot(system, stored)) {
		fault(NOT_LOADED "the boot files have changed since the board started");
		advise("reboot");
	} else {
		fault(NOT_LOADED "nothing is wrong with %s or the overlay",
		      system->boot->loader->file_name);
		advise("reboot, and see that the board does not start from another card or disk");
		if (system->boot->loader->hidden_cause)
			advise("%s", system->boot->loader->hidden_cause);
	}
}

/* Report a running panel that the next boot would load in another form, or not at all. */
static void explain_change(const struct system *system, const struct stored *stored)
{
	const char *why = stored_why_not_loaded(system, stored);

	if (why) {
		remark("the next boot will not load it: %s", why);
	} else {
		fault("it is set up in another way than this boot has loaded");
		advise("reboot");
	}
}

/*
 * Check the panel that setup has stored under the label @name, or all stored panels if @name is
 * NULL. Return how many of them the running tree lacks, or 0 if there are no boot files to check.
 */
int check_stored_panels(const char *name)
{
	struct system *system = system_open(NULL, NULL);
	struct stored_list all;
	int count = 0;

	if (!system->boot)
		return 0;
	if (system->boot->files.items[0]->problem) {
		remark("the boot file was not checked: %s", system->boot->files.items[0]->problem);
		return 0;
	}

	all = stored_panels(system);
	for_each_item(stored, &all) {
		const char *label = stored_label(stored);
		struct node node = find_panel(running_tree(), label);

		if (name && strcmp(name, label))
			continue;

		if (!node_exists(node)) {
			printf("%s: from ch45xctl setup\n", quote(label));
			explain_not_loaded(system, stored);
			count++;
		} else if (system->views.count && has_changed(system, node)) {
			printf("%s: from ch45xctl setup\n", quote(label));
			explain_change(system, stored);
		}
	}

	return count;
}
