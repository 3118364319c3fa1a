// SPDX-License-Identifier: GPL-2.0-only
/*
 * The struct loader for a Raspberry Pi's firmware: work out which overlays its config.txt loads,
 * and add or remove the lines for an overlay from the setup command. The rules for overlays are
 * those of "Using Device Trees on Raspberry Pi" in Raspberry Pi's documentation.
 *
 * A "step" is the loading of one overlay, or the setting of some parameters of the base tree. A
 * "filter" is a line such as "[pi4]", which makes the lines below it conditional. Paths are as the
 * board sees them, and root_has() tells whether the board's SD card has one.
 */

#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "../tree/overlay.h"
#include "pi-lines.h"

#define ALL	"[all]"

/*
 * Return whether the file at @path only points to the real config.txt. Newer systems leave a
 * /boot/config.txt that sets nothing, and says that the real one is in /boot/firmware.
 */
static bool is_placeholder(const char *path)
{
	const char *text = text_file_read(path, pi_parse_line)->before.data ?: "";

	return strstr(text, "/boot/firmware") && !strchr(text, '=');
}

/*
 * Return the path of config.txt, or NULL. /config.txt counts only under --root, which may name a
 * card's boot partition that is mounted on a PC.
 */
static const char *find(void)
{
	if (root_has("/boot/firmware/config.txt"))
		return "/boot/firmware/config.txt";
	if (root_has("/boot/config.txt") && !is_placeholder("/boot/config.txt"))
		return "/boot/config.txt";
	if (*root_folder() && root_has("/config.txt"))
		return "/config.txt";

	return NULL;
}

static const char *usual_prefix(const struct boot *boot)
{
	return text_of("%s/overlays/", boot->folder);
}

/* Add to @paths the device tree that each model of Pi would start from on this card, once each. */
static void find_trees(struct boot *boot, struct texts *paths)
{
	for (const struct pi_model *model = pi_models; model->compatible; model++) {
		struct pi_lines lines = pi_lines_of(boot, model);
		struct reading reading = { };

		pi_find_paths(boot, &lines, model, NULL, &reading);
		if (reading.tree)
			texts_add_once(paths, reading.tree);
	}
}

/* Return the overlay's name from a line "dtoverlay=name,parameters", or NULL for any other line. */
static const char *overlay_of(const struct line *line)
{
	if (!line_has_key(line, "dtoverlay"))
		return NULL;

	return text_of("%.*s", (int)strcspn(line->value, ",:"), line->value);
}

/**
 * struct reader - the state of the firmware, as it goes through the lines
 * @boot: the boot files
 * @identity: a device tree whose root node tells the model of Pi, or NULL
 * @reading: the result
 * @open: the index of the step of the "open" overlay. That is the last one that was loaded, whose
 *	parameters a dtparam line can still set.
 * @overlay: the open overlay; NULL if there is none, or if its file cannot be read
 * @in_other_overlay: the last dtoverlay line was for another model
 */
struct reader {
	struct boot *boot;
	const struct tree *identity;
	struct reading *reading;
	int open;
	const struct tree *overlay;
	bool in_other_overlay;
};

/* Return a new step for a line, marked as skipped or as doubtful if the line's filters say so. */
static struct step step_for(const struct pi_line *each)
{
	struct step step = { .line = each->line };

	if (each->applies == NEVER)
		step.skipped = text_of("its line is under %s, which is not for this Pi",
				       each->section);
	if (each->applies == PERHAPS)
		step.doubt = each->section;

	return step;
}

/* Give @parameters, which are from the line @each, to the step of the open overlay. */
static void add_to_open_overlay(struct reader *reader, const struct pi_line *each,
				const struct texts *parameters)
{
	struct step *open = &reader->reading->items[reader->open];
	bool is_later_line = each->line != open->line;

	/* A line for another model belongs to the overlay too, and is turned off with it. */
	if (is_later_line)
		LIST_ADD(&open->more_lines, each->line);
	if (each->applies == NEVER)
		return;

	if (is_later_line)
		each->line->meaning = text_of("a parameter of %s", quote(open->overlay));
	for_each_item(parameter, parameters)
		texts_add(&open->parameters, *parameter);
}

/*
 * Read the comma-separated parameters in @list, from the line @each. A parameter goes to the open
 * overlay if that defines it. The rest go to the base tree, as a step of their own.
 */
static void read_parameters(struct reader *reader, const struct pi_line *each, const char *list)
{
	struct step for_tree = step_for(each);
	struct texts for_overlay = { };
	char *rest = text_of("%s", list), *parameter;

	while ((parameter = next_item(&rest, ","))) {
		if (parameter_exists(reader->overlay, parameter))
			texts_add(&for_overlay, parameter);
		else
			texts_add(&for_tree.parameters, parameter);
	}

	if (for_overlay.count && !(each->applies == NEVER && reader->in_other_overlay))
		add_to_open_overlay(reader, each, &for_overlay);

	if (for_tree.parameters.count && each->applies != NEVER)
		LIST_ADD(reader->reading, for_tree);
}

/*
 * Look the overlay @name up in overlay_map.dtb, which can replace it on some processors with
 * another overlay, perhaps with parameters. Return what to load, as "name" or "name,parameters"; or
 * NULL if this processor has no such overlay.
 */
static const char *map_overlay_name(struct reader *reader, const char *name)
{
	const char *path = text_of("%soverlay_map.dtb", reader->reading->prefix), *why_not;
	struct node entry = node_child(tree_root(boot_tree(reader->boot, path, &why_not)), name);
	struct node root = tree_root(reader->identity);
	const char *processor = "bcm2835";

	if (!node_exists(entry) || !reader->identity)
		return name;

	if (node_is_compatible(root, "brcm,bcm2711"))
		processor = "bcm2711";
	if (node_is_compatible(root, "brcm,bcm2712"))
		processor = "bcm2712";
	if (node_has(entry, processor))
		return node_text(entry, processor, name);

	return node_text(entry, "renamed", NULL);
}

/*
 * Add the step for a dtoverlay line. Unless the firmware skips the line, its overlay becomes the
 * open one, and gets the parameters from overlay_map.dtb and then those on the line.
 */
static void read_dtoverlay(struct reader *reader, const struct pi_line *each)
{
	struct step step = step_for(each);
	const char *file, *why_not;

	step.overlay = overlay_of(each->line);
	reader->in_other_overlay = each->applies == NEVER;
	if (each->applies != NEVER)
		reader->overlay = NULL;

	/* With no name, the line only closes the overlay above it. */
	if (!*step.overlay || !strcmp(step.overlay, "none"))
		return;

	file = map_overlay_name(reader, step.overlay);
	if (file)
		step.path = text_of("%s%.*s.dtbo", reader->reading->prefix,
				    (int)strcspn(file, ","), file);
	else if (!step.skipped)
		step.skipped = "this Pi has no such overlay";

	LIST_ADD(reader->reading, step);
	if (step.skipped)
		return;

	reader->open = reader->reading->count - 1;
	reader->overlay = boot_tree(reader->boot, step.path, &why_not);
	read_parameters(reader, each, strchrnul(file, ','));
	if (each->line->value[strlen(step.overlay)])
		read_parameters(reader, each, each->line->value + strlen(step.overlay) + 1);
}

/*
 * Return whether the line includes a file that is meant for the user's own lines, where setup must
 * add its line too. Volumio and older Ubuntu have such a file, because they replace config.txt at
 * an update.
 */
static bool is_users_file(const struct pi_line *each)
{
	return line_has_key(each->line, "include") && !strcmp(each->section, ALL) &&
	       (!strcmp(each->line->value, "userconfig.txt") ||
		!strcmp(each->line->value, "usercfg.txt"));
}

/*
 * Go through config.txt as the firmware does, and fill in @reading. @identity is a device tree
 * whose root node tells the model of Pi, or NULL.
 */
static void read_lines(struct boot *boot, const struct tree *identity, struct reading *reading)
{
	const struct pi_model *model = pi_model_of(identity);
	struct reader reader = { .boot = boot, .identity = identity, .reading = reading };
	struct pi_lines lines = pi_lines_of(boot, model);
	struct text_file *main_file = reading->home;

	pi_find_paths(boot, &lines, model, identity, reading);
	pi_find_held_pins(&lines, identity, reading);

	for_each_item(each, &lines) {
		each->line->meaning = text_of("for the board, under %s", each->section);
		if (line_has_key(each->line, "dtoverlay"))
			read_dtoverlay(&reader, each);
		if (line_has_key(each->line, "dtparam"))
			read_parameters(&reader, each, each->line->value);
		if (is_users_file(each))
			reading->home = boot_file(boot, text_of("%s/%s", boot->folder,
								each->line->value));
	}

	/* Debian's raspi-firmware package writes these words at the top of its config.txt. */
	if (reading->home == main_file &&
	    strstr(main_file->before.data ?: "", "automatically generated upon install or update"))
		reading->objection = "each kernel update writes config.txt again, without our line";
}

/*
 * Apply @step to @tree, and mark the nodes that change with @origin. @overlay is NULL for a step
 * that only sets parameters of the base tree. Return NULL, or why the overlay does not merge. The
 * firmware skips a parameter that it cannot set, and loads the overlay all the same.
 */
static const char *merge(struct tree *tree, struct tree *overlay, const struct step *step,
			 int origin)
{
	const char *why_not;

	if (!overlay) {
		for_each_item(parameter, &step->parameters)
			parameter_apply(tree, *parameter, origin);
		return NULL;
	}

	why_not = overlay_resolve(overlay, tree);
	if (why_not)
		return why_not;

	for_each_item(parameter, &step->parameters)
		parameter_apply(overlay, *parameter, NO_ORIGIN);

	origin_mark_overlay(overlay, origin);

	return merge_as_pi(tree, overlay);
}

/*
 * Add the line that loads the overlay @name at the end of the file that takes new lines. Write
 * [all] first if a filter may still be in force there, which includes a filter in an included file.
 */
static struct line *add(struct boot *boot, struct reading *reading, const char *name)
{
	struct text_file *file = reading->home;
	/* A byte-order mark spoils the first line, so the overlay's line must not be the first. */
	bool needs_all = file->has_bom && !line_from(file, 0);

	(void)boot;
	for_each_line(line, file)
		if (line_has_key(line, FILTER_KEY) || line_has_key(line, "include"))
			needs_all = !starts_with(line->text + strspn(line->text, " \t"), ALL);

	if (needs_all)
		add_marked(file, ALL);

	return text_file_add(file, text_of("dtoverlay=%s", name));
}

/*
 * Return whether a setting or another filter follows the [all] line @all, before the next [all].
 * Lines that setup has turned into comments count, as it may turn them on again.
 */
static bool is_needed(const struct line *all)
{
	for (const struct line *line = line_after(all); line; line = line_after(line))
		if (*line->key || replacer_of(line))
			return !line_has_key(line, FILTER_KEY) || strcmp(line->value, "all");

	return false;
}

/* Delete each [all] that add() has written and that no line needs now, with its comment. */
static void tidy(struct boot *boot)
{
	for_each_item(file, &boot->files) {
		for_each_line(mark, *file) {
			struct line *all = marked_line(mark, ALL);

			if (all && !is_needed(all)) {
				line_drop(mark);
				line_drop(all);
			}
		}
	}
}

const struct loader config_txt_loader = {
	.family = "raspberrypi",
	.file_name = "config.txt",
	.find = find,
	.parse = pi_parse_line,
	.usual_prefix = usual_prefix,
	.find_trees = find_trees,
	.read = read_lines,
	.overlay_of = overlay_of,
	.merge = merge,
	.add = add,
	.tidy = tidy,
};
