// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panels that setup has stored on a system. No command is stored with them, so a panel is
 * read back from its compiled overlay, which is also what the board will load.
 */

#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "stored.h"

/* Where overlays of ours may be: where the loader reads them, and then in the usual place */
struct texts stored_prefixes(const struct system *system)
{
	struct boot *boot = system->boot;
	struct texts prefixes = { };

	texts_add(&prefixes, boot_read(boot, system_identity(system)).prefix);
	texts_add_once(&prefixes, boot->loader->usual_prefix(boot));

	return prefixes;
}

static const struct chip *chip_in_title(const char *source)
{
	for (const struct chip *chip = chips; chip->name; chip++)
		if (starts_with(source, text_of(SOURCE_TITLE "%s ", chip_model(chip))))
			return chip;

	return NULL;
}

/* Setup's overlays give the panel's node this label. */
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
 * The source is written first and removed last, so its title tells whose the files are. Without
 * it, the overlay itself tells. An empty source is ours: a power cut can leave one on FAT.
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

/* NULL if the list has no panel whose overlay has this name */
const struct stored *stored_named(const struct stored_list *list, const char *name)
{
	for_each_item(each, list)
		if (!strcmp(each->name, name))
			return each;

	return NULL;
}

static void add_panels_at(struct stored_list *list, struct boot *boot, const char *prefix)
{
	const char *start = last_part(prefix);
	const char *folder = root_path(text_of("%.*s", (int)(start - prefix), prefix));
	struct listing files = { };

	while (next_entry(&files, folder, text_of("%s" NAME_START, start))) {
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

struct stored_list stored_panels(const struct system *system)
{
	struct texts prefixes = stored_prefixes(system);
	struct reading reading = boot_read(system->boot, system_identity(system));
	struct stored_list list = { };

	for_each_item(prefix, &prefixes)
		add_panels_at(&list, system->boot, *prefix);

	/* An update of the system can take a panel's files away, and leave its line. */
	for_each_item(step, &reading)
		if (starts_with(step->overlay ?: "", NAME_START) && step->path &&
		    !root_has(step->path) && !stored_named(&list, step->overlay))
			LIST_ADD(&list, stored_at(system->boot, reading.prefix, step->overlay));

	return list;
}

/* The overlay's name has the label, if that is a plain one. */
const char *stored_label(const struct stored *stored)
{
	return stored->description ? stored->description->label : stored->name + strlen(NAME_START);
}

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

		return NULL;
	}

	return why;
}

/* Why the next boot will not load a panel; NULL if nothing stands in its way */
const char *stored_why_not_loaded(const struct system *system, const struct stored *stored)
{
	const char *replacer = boot_replacer_of(system->boot, stored->name), *why = NULL;

	if (replacer)
		return text_of("its line was turned off by the overlay %s", quote(replacer));
	if (!system->views.count)
		return why_not_loaded_in(system->boot, &(struct view){ }, stored);

	/* On a card for several models, it may be meant for only one. */
	for_each_item(view, &system->views) {
		why = why_not_loaded_in(system->boot, view, stored);
		if (!why && system->model_is_assumed)
			return NULL;
		if (why && !system->model_is_assumed)
			return why;
	}

	return why;
}
