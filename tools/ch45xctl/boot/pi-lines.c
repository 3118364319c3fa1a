// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parse the lines of a Raspberry Pi's config.txt and of the files that it includes, and work out
 * whether each line applies to a given model of Pi. That depends on the "filters" above the line,
 * which are lines such as "[pi4]".
 *
 * The rules are those of "File format" and "Conditional filters" in Raspberry Pi's documentation.
 */

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

#include "../base/parse.h"
#include "pi-lines.h"

#define MAX_LINE_LENGTH	98	/* the firmware ignores the rest of a line */
#define MAX_FILES	32

/*
 * The order matters: if an SD card has the device trees of several models, the names of pins come
 * from the tree of the model that is first here.
 */
const struct pi_model pi_models[] = {
	{ "raspberrypi,4-model-b", " pi4 ", "bcm2711-rpi-4-b.dtb" },
	{ "raspberrypi,5-model-b", " pi5 ", "bcm2712-rpi-5-b.dtb" },
	{ "raspberrypi,3-model-b-plus", " pi3 pi3+ ", "bcm2710-rpi-3-b-plus.dtb" },
	{ "raspberrypi,3-model-a-plus", " pi3 pi3+ ", "bcm2710-rpi-3-b-plus.dtb" },
	{ "raspberrypi,3-model-b", " pi3 ", "bcm2710-rpi-3-b.dtb" },
	{ "raspberrypi,model-zero-2-w", " pi0 pi0w pi02 ", "bcm2710-rpi-zero-2-w.dtb" },
	{ "raspberrypi,model-zero-w", " pi0 pi0w ", "bcm2708-rpi-zero-w.dtb" },
	{ "raspberrypi,model-zero", " pi0 ", "bcm2708-rpi-zero.dtb" },
	{ "raspberrypi,400", " pi4 pi400 ", "bcm2711-rpi-400.dtb" },
	{ "raspberrypi,500", " pi5 pi500 ", "bcm2712-rpi-500.dtb" },
	{ "raspberrypi,4-compute-module", " pi4 cm4 ", "bcm2711-rpi-cm4.dtb" },
	{ "raspberrypi,4-compute-module-s", " pi4 cm4s ", "bcm2711-rpi-cm4s.dtb" },
	{ "raspberrypi,5-compute-module", " pi5 cm5 ", "bcm2712-rpi-cm5-cm5io.dtb" },
	{ "raspberrypi,3-compute-module", " pi3 cm3 ", "bcm2710-rpi-cm3.dtb" },
	{ "raspberrypi,2-model-b", " pi2 ", "bcm2709-rpi-2-b.dtb" },
	{ "raspberrypi,2-model-b-rev2", " pi2 ", "bcm2710-rpi-2-b.dtb" },
	{ "raspberrypi,model-b-plus", " pi1 ", "bcm2708-rpi-b-plus.dtb" },
	{ }
};

/*
 * Return the model that the root node of the device tree @identity names. Return NULL if @identity
 * is NULL, or is the tree of a model that is not in the table.
 */
const struct pi_model *pi_model_of(const struct tree *identity)
{
	for (const struct pi_model *model = pi_models; model->compatible; model++)
		if (node_is_compatible(tree_root(identity), model->compatible))
			return model;

	return NULL;
}

static char *lower_case(char *text)
{
	for (char *c = text; *c; c++)
		*c = tolower((unsigned char)*c);

	return text;
}

/*
 * Set the key and value of a line of config.txt; a comment or a blank line gets neither. The key is
 * put in lower case, and the long names of dtoverlay and dtparam become the short ones. A filter
 * gets the key FILTER_KEY.
 */
void pi_parse_line(struct line *line)
{
	const char *start = line->text + strspn(line->text, " \t");
	char *text, *value;

	if (!*start || *start == '#')
		return;

	text = text_of("%.*s", MAX_LINE_LENGTH, line->text);
	/* A '#' after a blank begins a comment. */
	for (char *c = text; *c; c++)
		if (isblank((unsigned char)c[0]) && c[1] == '#')
			c[1] = '\0';

	text = trim(text);
	if (*text == '[') {
		text++;
		line->key = FILTER_KEY;
		line->value = lower_case(trim(strsep(&text, "]")));
		return;
	}

	/* The key ends at "=" or at a blank, since "include" has a blank and no "=". */
	value = text + strcspn(text, "= \t");
	line->value = value + strspn(value, " \t");
	if (*line->value == '=')
		line->value++;
	line->value += strspn(line->value, " \t");
	*value = '\0';

	line->key = lower_case(text);
	if (line_has_key(line, "device_tree_overlay"))
		line->key = "dtoverlay";
	if (line_has_key(line, "device_tree_param"))
		line->key = "dtparam";
}

/**
 * struct filters - the filters in force
 * @model: the last model filter, such as "[pi4]"; or empty
 * @by_model: whether @model lets a line apply
 * @other: the last filter of another kind, or the first that never matches; or empty
 * @by_other: whether the filters of other kinds let a line apply
 * @section: @model and @other together, for messages; "[all]" if there is neither
 *
 * A model filter replaces the last model filter. All other filters last until [all].
 */
struct filters {
	const char *model;
	enum applies by_model;
	const char *other;
	enum applies by_other;
	const char *section;
};

static const struct filters no_filters = { "", ALWAYS, "", ALWAYS, "[all]" };

/* Update @filters for the line "[@name]". @model is NULL if the model of Pi is not known. */
static void apply_filter(struct filters *filters, const char *name, const struct pi_model *model)
{
	if (!strcmp(name, "all")) {
		*filters = no_filters;
		return;
	}

	if (matches(name, "pi[0-9]*|cm[0-9]*")) {
		filters->model = text_of("[%s]", name);
		if (!model)
			filters->by_model = PERHAPS;
		else if (strstr(model->filters, text_of(" %s ", name)))
			filters->by_model = ALWAYS;
		else
			filters->by_model = NEVER;
	} else if (filters->by_other != NEVER) {
		/*
		 * [none] and [tryboot] never match in a normal boot. The other filters test a
		 * monitor, a pin's level, a serial number and the like, which cannot be known here.
		 */
		filters->other = text_of("[%s]", name);
		if (!strcmp(name, "none") || !strcmp(name, "tryboot"))
			filters->by_other = NEVER;
		else
			filters->by_other = PERHAPS;
	}

	filters->section = text_of("%s%s", filters->model, filters->other);
}

/* The state of a walk through config.txt and its included files. @lines is the result. */
struct walk {
	struct boot *boot;
	const struct pi_model *model;
	struct filters filters;
	struct texts files_seen;
	struct pi_lines lines;
};

/*
 * Add the lines of @file that set something to walk->lines, and follow its include lines. Each file
 * is walked once. @included says whether the line that includes @file applies. A file that the
 * firmware never reads is walked all the same, as it may hold a line from the setup command, but
 * its filters must not count.
 */
static void walk_file(struct walk *walk, struct text_file *file, enum applies included)
{
	if (texts_have(&walk->files_seen, file->path))
		return;
	texts_add(&walk->files_seen, file->path);

	for_each_line(line, file) {
		enum applies applies = MIN(walk->filters.by_model, walk->filters.by_other);

		applies = MIN(applies, included);
		if (line_has_key(line, FILTER_KEY) && included != NEVER)
			apply_filter(&walk->filters, line->value, walk->model);
		if (!*line->key || line_has_key(line, FILTER_KEY))
			continue;

		LIST_ADD(&walk->lines, ((struct pi_line){ line, applies, walk->filters.section }));
		if (line_has_key(line, "include") && *line->value &&
		    walk->files_seen.count < MAX_FILES) {
			const char *path = text_of("%s/%s", walk->boot->folder, line->value);

			walk_file(walk, boot_file(walk->boot, path), applies);
		}
	}
}

/*
 * Return the lines that set something, in the firmware's order, each with whether it applies to
 * @model. If @model is NULL, a line under a model filter PERHAPS applies. The included files are
 * added to @boot, and the list lasts until the program ends.
 */
struct pi_lines pi_lines_of(struct boot *boot, const struct pi_model *model)
{
	struct walk walk = { .boot = boot, .model = model, .filters = no_filters };

	walk_file(&walk, boot->files.items[0], ALWAYS);

	return walk.lines;
}
