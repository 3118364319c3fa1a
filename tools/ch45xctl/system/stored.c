// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the panels that the setup command has stored on a system, and tell whether the next boot
 * will load each. A "panel" is one CH45x chip with its LEDs and keys. It is stored as the overlay
 * ch45x-<label>.dtbo, with the source (.dts) beside it.
 *
 * No command line is stored, so a panel is read back from its compiled overlay, which is also what
 * the board will load. A "prefix" is what comes before an overlay's name in its path, usually a
 * folder. Whatever is returned here lasts until the program ends.
 */

#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "stored.h"

/*
 * Return the prefixes at which setup's overlays may be: first the one that the boot loader uses
 * with the present boot files, and then the loader's default, if that differs.
 */
struct texts stored_prefixes(const struct system *system)
{
	struct boot *boot = system->boot;
	struct texts prefixes = { };

	texts_add(&prefixes, boot_read(boot, system_identity(system)).prefix);
	texts_add_once(&prefixes, boot->loader->usual_prefix(boot));

	return prefixes;
}

/* Return the chip that the first line of a .dts from setup names, or NULL. */
static const struct chip *chip_in_title(const char *source)
{
	for (const struct chip *chip = chips; chip->name; chip++)
		if (starts_with(source, text_of(SOURCE_TITLE "%s ", chip_model(chip))))
			return chip;

	return NULL;
}

/*
 * Fill in the chip, description and problem of @stored from its .dtbo. Setup's overlays give the
 * panel's node the label "ch45x_panel".
 */
static void read_overlay(struct boot *boot, struct stored *stored)
{
	const char *path = text_of("%s.dtbo", stored->stem), *why_not;
	struct node node = tree_labelled(boot_tree(boot, path, &why_not), "ch45x_panel");

	if (!panel_chip_of(node)) {
		stored->problem = text_of("%s %s", quote(root_path(path)),
					  why_not ?: "describes no panel");
		return;
	}

	stored->chip = panel_chip_of(node);
	stored->description = keep(malloc(sizeof(*stored->description)));
	stored->problem = description_read(stored->description, node,
					   (const char * const []){ NULL });
	if (stored->problem)
		stored->problem = text_of("setup has no option for %s", quote(stored->problem));
}

/*
 * Read the files of the overlay @name at @prefix, either or both of which may be missing, and
 * decide whether setup made them.
 *
 * Setup writes the .dts first and removes it last, so the title on its first line decides. An empty
 * .dts counts as a missing one, because a power cut can leave an empty file on FAT. The .dtbo then
 * decides: it is setup's if its name matches the label of the panel in it.
 */
struct stored stored_at(struct boot *boot, const char *prefix, const char *name)
{
	struct stored stored = { .name = name, .stem = text_of("%s%s", prefix, name) };
	struct contents source;

	read_overlay(boot, &stored);
	if (!try_load(root_path(text_of("%s.dts", stored.stem)), MAX_TEXT_SIZE, &source))
		stored.source = keep(source.data);

	if (source.size)
		stored.foreign = !starts_with(stored.source, SOURCE_TITLE);
	else if (stored.description)
		stored.foreign = strcmp(overlay_name_of(stored.description->label), name);
	else
		stored.foreign = root_has(text_of("%s.dtbo", stored.stem));

	if (!stored.chip && stored.source)
		stored.chip = chip_in_title(stored.source);

	return stored;
}

/* Return the panel in @list whose overlay is called @name, or NULL. */
const struct stored *stored_named(const struct stored_list *list, const char *name)
{
	for_each_item(each, list)
		if (!strcmp(each->name, name))
			return each;

	return NULL;
}

/*
 * Add to @list each panel that setup has stored at @prefix, unless the list has its name already. A
 * Pi's overlay_prefix need not end in a slash, so @prefix can include the start of a file name.
 */
static void add_panels_at(struct stored_list *list, struct boot *boot, const char *prefix)
{
	const char *start = base_name(prefix);
	const char *folder = root_path(text_of("%.*s", (int)(start - prefix), prefix));
	struct listing files = { };

	while (next_entry(&files, folder, text_of("%s" NAME_PREFIX, start))) {
		const char *file = files.name + strlen(start), *ending = strchrnul(file, '.');
		const char *name = text_of("%.*s", (int)(ending - file), file);
		struct stored stored;

		if ((strcmp(ending, ".dtbo") && strcmp(ending, ".dts")) || stored_named(list, name))
			continue;

		stored = stored_at(boot, prefix, name);
		if (!stored.foreign)
			LIST_ADD(list, stored);
	}
}

/* Return the panels that setup has stored on @system, also those of which only a line is left. */
struct stored_list stored_panels(const struct system *system)
{
	struct texts prefixes = stored_prefixes(system);
	struct reading reading = boot_read(system->boot, system_identity(system));
	struct stored_list list = { };

	for_each_item(prefix, &prefixes)
		add_panels_at(&list, system->boot, *prefix);

	/* An update of the system can take a panel's files away, and leave its line. */
	for_each_item(step, &reading)
		if (starts_with(step->overlay ?: "", NAME_PREFIX) && step->path &&
		    !root_has(step->path) && !stored_named(&list, step->overlay))
			LIST_ADD(&list, stored_at(system->boot, reading.prefix, step->overlay));

	return list;
}

/*
 * Return the panel's label. If the .dtbo gives none, use the end of the overlay's name, which
 * equals the label unless that has characters other than a to z, digits, '-' and '_'.
 */
const char *stored_label(const struct stored *stored)
{
	if (stored->description)
		return stored->description->label;

	return stored->name + strlen(NAME_PREFIX);
}

/*
 * Return why the boot loader would not load the panel's overlay in @view, which is one device tree
 * that the system may boot with; or NULL if it would. Where the board's tree is not known, the
 * overlay cannot be merged, and only has to be readable.
 */
static const char *why_not_loaded_in(struct boot *boot, const struct view *view,
				     const struct stored *stored)
{
	struct reading reading = boot_read(boot, view->identity);
	const char *why = text_of("%s has no line for it", boot->loader->file_name);
	struct trial trial;

	for (int i = 0; i < reading.count; i++) {
		const struct step *step = &reading.items[i];

		if (strcmp(step->overlay ?: "", stored->name))
			continue;

		why = step->skipped;
		if (why)
			continue;
		if (step->doubt)
			return text_of("its line is under %s, which may not be for this board",
				       step->doubt);
		if (!root_has(step->path))
			return text_of("the boot loader looks for %s, which is missing",
				       quote(root_path(step->path)));
		if (!view->identity)
			return stored->description ? NULL : stored->problem;

		trial = trial_run(boot, view, NULL);
		tree_free(trial.tree);
		if (trial.failures[i])
			return text_of("its overlay does not merge: %s", trial.failures[i]);

		return trial_why_none_loads(boot, &trial);
	}

	return why;
}

/* Return why the next boot will not load a panel, for a message; or NULL if it will. */
const char *stored_why_not_loaded(const struct system *system, const struct stored *stored)
{
	const char *replacer = boot_replacer_of(system->boot, stored->name), *why = NULL;

	if (replacer)
		return text_of("its line was turned off by the overlay %s", quote(replacer));
	if (!system->views.count)
		return why_not_loaded_in(system->boot, &(struct view){ }, stored);

	/*
	 * On a card for several models, the panel may be meant for only one, so one view that loads
	 * it is enough. On a known board, every view must load it.
	 */
	for_each_item(view, &system->views) {
		why = why_not_loaded_in(system->boot, view, stored);
		if (!why && system->model_is_assumed)
			return NULL;
		if (why && !system->model_is_assumed)
			return why;
	}

	return why;
}
