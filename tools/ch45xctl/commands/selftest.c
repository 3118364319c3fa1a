// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl selftest" tries a real chip with the user's help. It goes through the items of
 * Documentation/checklist.md that apply to the panel (a device of the ch45x driver); the items are
 * in ../selftest/. Questions go to standard error, and the report goes to standard output.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "../base/ask.h"
#include "../base/input.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "../selftest/selftest.h"
#include "../show/preview.h"
#include "commands.h"

/* Return what @panel has and can do, as a mask of enum trait. */
static unsigned int traits_of(const struct panel *panel)
{
	struct node node = panel->node;
	unsigned int traits = 0;

	if (*panel->display) {
		traits |= HAS_DISPLAY;
		if (display_number(panel, "brightness") > 1)
			traits |= CAN_DIM;
	}
	if (*panel->keypad)
		traits |= HAS_KEYS;
	if (exists(panel->device, "watchdog"))
		traits |= HAS_WATCHDOG;
	if (chip_has(panel->chip, SLEEPS))
		traits |= CAN_SLEEP;

	if (node_has(node, "gpio-controller")) {
		traits |= HAS_GPIOS;
		if (!exists(panel->device, "leds") && !node_has(node, "linux,keymap"))
			traits |= HAS_SEG_INPUTS;
	}
	if (node_has(node, "wch,oc-open-drain"))
		traits |= HAS_OPEN_DRAIN;
	if (node_has(node, "interrupt-controller"))
		traits |= HAS_PIN_IRQS;

	if (node_has(node, "load-gpios"))
		traits |= ON_GPIOS;
	else if (!chip_has(panel->chip, TWO_WIRE))
		traits |= ON_SPI;
	if (node_number(node, "#daisy-chained-devices", 1) > 1)
		traits |= IN_CHAIN;

	return traits;
}

/* Add the string property @name of @node to the report, unless it is missing or empty. */
static void report_property(FILE *report, const char *title, struct node node, const char *name)
{
	const char *value = node_text(node, name, "");

	if (*value)
		fprintf(report, "%-12s %s\n", title, quote(value));
}

/*
 * Write the head of the report: the chip, kernel, board and bus, and the names of the node's "wch,"
 * properties. @marking is what the user has read on the chip.
 */
static void report_system(FILE *report, const struct panel *panel, const char *marking)
{
	struct property property = { };
	struct utsname system;

	uname(&system);
	fprintf(report, "ch45xctl selftest\n%-12s %s, marked %s\n%-12s %s %s\n", "chip",
		chip_model(panel->chip), quote(marking), "kernel", quote(system.release),
		system.machine);
	report_property(report, "board", tree_root(panel->node.tree), "model");

	fprintf(report, "%-12s %s\n", "device", quote(base_name(panel->device)));
	if (node_has(panel->node, "reg"))
		report_property(report, "controller", node_parent(panel->node), "compatible");

	fprintf(report, "%-12s", "properties");
	while (next_property(&property, panel->node))
		if (starts_with(property.name, "wch,"))
			fprintf(report, " %s", quote(property.name));
	fputs("\n\n", report);
}

/* Return whether a checklist item is for @chip, and needs nothing that is missing in @traits. */
static bool item_applies(const struct item *item, const struct chip *chip,
			 unsigned int traits)
{
	if (item->needs & ~traits)
		return false;

	return !item->chips || strstr(item->chips, chip->name);
}

/*
 * Run one checklist item, or just ask its question if it has no code, and return the verdict. Once
 * the user has quit, every item is skipped.
 */
static enum verdict try_item(struct trial *trial, const struct item *item)
{
	*trial->seen = '\0';
	trial->item = item;
	if (trial->stopped)
		return SKIPPED;

	if (item->todo)
		say("\n[%s] %s\n", item->name, item->todo);
	else
		say("\n[%s] ", item->name);

	if (item->try)
		return item->try(trial);

	return trial_ask(trial, item->question);
}

enum status cmd_selftest(const struct request *request)
{
	static const char * const verdicts[] = { "skipped", "holds", "FAILS" };
	static struct trial trial;
	const struct panel *panel = &trial.panel;
	char *text, errors[24];
	unsigned int traits;
	const char *marking;
	bool failed = false;
	FILE *report;
	size_t size;

	choose_panel(&trial.panel, request->panel, NEED_NOTHING);
	wiring_read(&trial.wiring, panel->node);
	traits = traits_of(panel);
	catch_stop_signals();
	if (traits & HAS_DISPLAY)
		preview_begin(panel);

	say("Answer y or n. An empty line skips a point, and \"quit\" skips the rest.\n"
	    "What is printed on the chip? ");
	marking = try_answer();
	trial.stopped = !marking;

	/* Collect the report in memory, so that a terminal does not mix it with the questions. */
	report = check_alloc(open_memstream(&text, &size));
	report_system(report, panel, marking ?: "");

	for (const struct item *item = checklist; item->name; item++) {
		enum verdict verdict;

		if (!item_applies(item, panel->chip, traits))
			continue;

		verdict = try_item(&trial, item);
		if (verdict == FAILS)
			failed = true;
		fprintf(report, "%-18s %s%s%s\n", item->name, verdicts[verdict],
			*trial.seen ? ": " : "", trial.seen);
	}

	preview_end();
	read_text(panel->device, "bus_errors", errors, sizeof(errors));
	fprintf(report, "\n%-12s %s\n", "bus errors", errors);
	fclose(report);

	say("\n");
	fputs(text, stdout);
	free(text);

	return failed ? STATUS_FAULT_FOUND : STATUS_OK;
}
