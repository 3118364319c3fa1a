// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl board [--root FOLDER] [--board NAME]" reports which board a system is for, and where
 * its device-tree overlays go. The command is for the installer, and --help does not list it. Each
 * line of output is key=value. With --root, FOLDER stands for the board's "/", and the paths that
 * are printed are still those that the board sees.
 */

#include <stdio.h>
#include <string.h>

#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "../options/options.h"
#include "../system/system.h"
#include "../tree/running.h"
#include "commands.h"

static bool has_panel_node(const struct tree *tree)
{
	for_each_node(node, tree)
		if (panel_chip_of(node))
			return true;

	return false;
}

/* Return whether a panel is running, or whether the boot files load an overlay that has one. */
static bool has_panel(const struct system *system)
{
	struct reading reading = { };
	const char *why_not;

	if (system->boot)
		reading = boot_read(system->boot, system_identity(system));

	for_each_item(step, &reading)
		if (step->path && !step->skipped &&
		    has_panel_node(boot_tree(system->boot, step->path, &why_not)))
			return true;

	return has_panel_node(running_tree());
}

/*
 * Print the boot file that takes new overlays, the folder that they go in, and a warning if the
 * boot loader might not load them. @identity is the device tree that says which model the board is,
 * or NULL.
 */
static void print_boot(struct boot *boot, const struct tree *identity)
{
	struct reading reading = boot_read(boot, identity);
	/* The prefix is a folder, which may be followed by the start of a file's name. */
	const char *start = base_name(reading.prefix);

	printf("boot-file=%s\n", reading.home->path);
	printf("overlay-folder=%.*s\n", (int)(start - reading.prefix) - 1, reading.prefix);

	if (*start)
		printf("warning=the firmware reads only overlays whose names begin with %s\n",
		       quote(start));
	else if (reading.objection)
		printf("warning=%s\n", reading.objection);
}

enum status cmd_board(const struct request *request)
{
	const struct model *asked = NULL, *model;
	struct options options = { };
	struct system *system;

	options_read(&options, request->words, request->nr_words);
	if (given(&options, OPT_ROOT))
		root_set(option(&options, OPT_ROOT));
	if (given(&options, OPT_BOARD)) {
		asked = model_by_name(option(&options, OPT_BOARD));
		if (!asked)
			refuse(OPT_BOARD, "it is raspberrypi or beaglebone");
	}

	system = system_open(NULL, asked);
	model = system->model ?: asked;
	printf("board=%s\n", model && model->family->name ? model->family->name : "none");
	printf("can-set-up=%s\n", system->model ? "yes" : "no");
	printf("has-panel=%s\n", has_panel(system) ? "yes" : "no");
	printf("advice-32-bit=%s\n", system_advice_32_bit(system));

	if (!model) {
		printf("reason=%s\n", system->why_no_model);
	} else if (model->family->by_tree) {
		puts("reason=the ready-made overlays are for a Raspberry Pi or a BeagleBone");
	} else if (system->boot && !strcmp(system->boot->loader->family, model->family->name)) {
		print_boot(system->boot, system_identity(system));
	} else {
		printf("reason=%s\n", boot_why_missing(model->family->name));
		if (!strcmp(model->family->name, uenv_txt_loader.family))
			puts("overlay-folder=/lib/firmware");
	}

	return STATUS_OK;
}
