// SPDX-License-Identifier: GPL-2.0-only
/*
 * BeagleBoard.org's U-Boot, and its uEnv.txt. The rules are those of that U-Boot's script
 * "uname_boot". Each line sets a variable, and the last one for a name wins. The script only asks
 * whether a switch is empty, so even 0 turns it on.
 */

#include <libgen.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "../tree/overlay.h"
#include "boot.h"

#define MAIN_FILE	"/boot/uEnv.txt"
#define FOLDER		"/lib/firmware/"
#define ENABLE		"enable_uboot_overlays"
#define UNIVERSAL	"enable_uboot_cape_universal"
#define SLOT		"uboot_overlay_addr"
#define FIRST_SLOT	4	/* those below are for capes */
#define LAST_SLOT	7

/**
 * struct beagle - what U-Boot knows of one model
 * @compatible: of the root of its tree
 * @tree: the name of its tree
 * @bare_tree: the tree that U-Boot prefers when overlays are on, or NULL. It lacks the eMMC,
 *	HDMI and radio, which then come from overlays.
 * @universal_tree: the same, for cape-universal
 * @has_hdmi: U-Boot loads the overlay for HDMI
 * @wireless: the overlay for its radio, or NULL
 */
struct beagle {
	const char *compatible;
	const char *tree;
	const char *bare_tree;
	const char *universal_tree;
	bool has_hdmi;
	const char *wireless;
};

#define BLACK		"am335x-boneblack-uboot.dtb"
#define BLACK_UNIVERSAL	"am335x-boneblack-uboot-univ.dtb"

/* A card that has the trees of several is taken to be for the first. */
static const struct beagle beagles[] = {
	{ "ti,am335x-bone-black", "am335x-boneblack.dtb", BLACK, BLACK_UNIVERSAL, true, NULL },
	{ "ti,am335x-bone-black-wireless", "am335x-boneblack-wireless.dtb", BLACK, BLACK_UNIVERSAL,
	  true, "BB-BBBW-WL1835-00A0.dtbo" },
	{ "ti,am335x-bone-green", "am335x-bonegreen.dtb", BLACK, BLACK_UNIVERSAL, false, NULL },
	{ "ti,am335x-bone-green-wireless", "am335x-bonegreen-wireless.dtb", BLACK,
	  "am335x-bonegreen-wireless-uboot-univ.dtb", false, "BB-BBGW-WL1835-00A0.dtbo" },
	{ .compatible = "ti,am335x-pocketbeagle", .tree = "am335x-pocketbeagle.dtb" },
	{ .compatible = "ti,am335x-bone", .tree = "am335x-bone.dtb" },
};

/* A tree lists its own model first, and then those that it is like. */
static const struct beagle *beagle_of(const struct tree *identity)
{
	const char *compatible;

	for (int i = 0; (compatible = node_text_at(tree_root(identity), "compatible", i)); i++)
		for (const struct beagle *each = beagles; each < beagles + COUNT(beagles); each++)
			if (!strcmp(compatible, each->compatible))
				return each;

	return beagles;
}

static const char *find(void)
{
	return root_has(MAIN_FILE) ? MAIN_FILE : NULL;
}

static const char *usual_prefix(const struct boot *boot)
{
	(void)boot;

	return FOLDER;
}

/* U-Boot's shell reads a value again when it uses it, and so drops blanks, quotes and comments. */
static void parse(struct line *line)
{
	const char *start = line->text + strspn(line->text, " \t");
	char *value;

	if (!*start || *start == '#')
		return;

	value = text_of("%s", start);
	line->key = strsep(&value, "=");
	if (!value)
		return;

	value += strspn(value, " \t\"'");
	if (*value != '#')
		line->value = strsep(&value, " \t\"'");
}

/* Empty if the variable is not set */
static const char *value_of(const struct text_file *file, const char *name)
{
	const struct line *line = line_for(file, name);

	return line ? line->value : "";
}

/* U-Boot takes a CR for a part of the value. A last line with no ending has none. */
static bool ends_in_cr(const struct line *line)
{
	return line->ending && *line->ending == '\r' && (line_after(line) || !line->file->unended);
}

/* U-Boot takes a byte-order mark for a part of the first line's name. */
static bool follows_bom(const struct line *line)
{
	return line->file->has_bom && !line->index;
}

static bool overlays_are_on(const struct text_file *file)
{
	const struct line *line = line_for(file, ENABLE);

	return line && (*line->value || ends_in_cr(line)) && !follows_bom(line);
}

static bool is_slot(const struct line *line)
{
	return starts_with(line->key, "uboot_overlay_") || line_sets(line, "dtb_overlay");
}

static const char *name_of(const char *path)
{
	const char *name = last_part(path);
	const char *end = strstr(name, ".dtbo");

	if (!end)
		end = name + strlen(name);

	return text_of("%.*s", (int)(end - name), name);
}

static const char *overlay_of(const struct line *line)
{
	return is_slot(line) ? name_of(line->value) : NULL;
}

/* The path of a tree, in the first of U-Boot's folders that has it; or NULL */
static const char *path_of_tree(const struct text_file *file, const char *name)
{
	const char *release = value_of(file, "uname_r");
	const char * const folders[] = {
		text_of("/boot/dtbs/%s", release), text_of("/usr/lib/linux-image-%s", release),
		text_of("/lib/firmware/%s/device-tree", release), text_of("/boot/dtb-%s", release),
		"/boot/dtbs", "/boot/dtb", "/boot",
	};

	if (!name || !*name)
		return NULL;

	for (int i = 0; i < COUNT(folders); i++)
		if (root_has(text_of("%s/%s", folders[i], name)))
			return text_of("%s/%s", folders[i], name);

	return NULL;
}

static const char *path_of_preferred_tree(const struct text_file *file, const char *name)
{
	const char *path;

	if (!name)
		return NULL;

	path = text_of("/boot/dtbs/%s/%s", value_of(file, "uname_r"), name);

	return root_has(path) ? path : NULL;
}

/* With overlays on, U-Boot prefers a tree of its own choice, even to the one that dtb= names. */
static const char *choose_tree(const struct text_file *file, const struct beagle *beagle)
{
	const char *base_dtb = value_of(file, "uboot_base_dtb");
	const char *dtb = value_of(file, "dtb");
	const char *path;

	if (overlays_are_on(file) && *value_of(file, UNIVERSAL)) {
		path = path_of_preferred_tree(file, beagle->universal_tree);
		if (path)
			return path;
	}

	if (overlays_are_on(file)) {
		path = path_of_preferred_tree(file, *base_dtb ? base_dtb : beagle->bare_tree);
		if (path)
			return path;
	}

	return path_of_tree(file, *dtb ? dtb : beagle->tree);
}

static void find_trees(struct boot *boot, struct texts *paths)
{
	const struct text_file *file = boot->files.items[0];
	const char *path = path_of_tree(file, value_of(file, "dtb"));

	for (int i = 0; !path && i < COUNT(beagles); i++) {
		path = path_of_tree(file, beagles[i].tree);
		if (!path)
			path = choose_tree(file, &beagles[i]);
	}

	if (path)
		texts_add(paths, path);
}

/*
 * Why the card seems to be for another board, or NULL. A kernel package can have the trees of both
 * the Black and the AI. Then board= in /boot/SOC.sh says which of them the card is for.
 */
static const char *why_foreign(struct boot *boot, bool user_named_board)
{
	const struct text_file *file = boot->files.items[0];
	const char *processor = value_of(text_file_read("/boot/SOC.sh", parse), "board");

	if (!*value_of(file, "uname_r") && !user_named_board)
		return "its uEnv.txt has no uname_r line, as a BeagleBone's has";
	if (*processor && !starts_with(processor, "am335x"))
		return text_of("its /boot/SOC.sh says that it is for %s", quote(processor));
	if (!*processor && path_of_tree(file, "am5729-beagleboneai.dtb"))
		return "it can boot a BeagleBone AI too, which our overlay would stop: give --tree";

	return NULL;
}

/* An overlay is looked for beside the tree, then in /lib/firmware, and then by its own path. */
static const char *path_of_overlay(const struct reading *reading, const char *name)
{
	const char *folder = reading->tree ? dirname(text_of("%s", reading->tree)) : "/boot";
	const char *beside = text_of("%s/overlays/%s", folder, name);

	if (root_has(beside))
		return beside;
	if (*name != '/' || root_has(text_of(FOLDER "%s", name)))
		return text_of(FOLDER "%s", name);

	return name;
}

/* U-Boot loads this overlay by itself, if the card has it and no line disables it. */
static void read_automatic(struct reading *reading, const char *part, const char *name)
{
	if (name && overlays_are_on(reading->home) &&
	    !*value_of(reading->home, text_of("disable_uboot_overlay_%s", part)) &&
	    root_has(path_of_overlay(reading, name)))
		LIST_ADD(reading, ((struct step){
			.overlay = name_of(name), .path = path_of_overlay(reading, name),
		}));
}

static void read_slot(struct reading *reading, const char *slot, bool can_be_disabled)
{
	const struct text_file *file = reading->home;
	const struct line *last = line_for(file, slot);

	for_each_line(line, file) {
		struct step step = { .line = line };

		if (!line_sets(line, slot) || !*line->value)
			continue;

		step.overlay = name_of(line->value);
		step.path = path_of_overlay(reading, line->value);
		if (line != last) {
			step.skipped = text_of("a later line sets %s too", slot);
		} else if (can_be_disabled && *value_of(file, text_of("disable_%s", slot))) {
			step.skipped = text_of("disable_%s is set", slot);
		} else if (ends_in_cr(line)) {
			step.skipped = "its line ends in a CR, as on Windows";
		} else if (follows_bom(line)) {
			step.skipped = "its line begins with a byte-order mark";
		} else if (!overlays_are_on(file)) {
			step.skipped = "overlays are off, as " ENABLE " is not set";
			line->meaning = "ignored";
		} else {
			line->meaning = "loaded";
		}

		LIST_ADD(reading, step);
	}
}

static void set_meaning(const struct text_file *file, const char *name, const char *meaning)
{
	if (*value_of(file, name))
		line_for(file, name)->meaning = meaning;
}

static void read_lines(struct boot *boot, const struct tree *identity, struct reading *reading)
{
	const struct beagle *beagle = beagle_of(identity);
	struct text_file *file = boot->files.items[0];
	bool on = overlays_are_on(file);
	bool no_audio = *value_of(file, "disable_uboot_overlay_audio");

	/* Whatever the lines before them have, new lines must not end in a CR. */
	file->ending = "\n";

	reading->tree = choose_tree(file, beagle);
	reading->prefix = FOLDER;
	if (!*value_of(file, "uname_r"))
		reading->objection = "uEnv.txt has no uname_r line, so it is for another U-Boot";

	set_meaning(file, "dtb", on && beagle->bare_tree ?
		    "ignored if the kernel has a tree that U-Boot prefers" : "obeyed");
	set_meaning(file, UNIVERSAL, on ? "obeyed" : "ignored");

	for (int slot = 0; slot <= LAST_SLOT; slot++)
		read_slot(reading, text_of(SLOT "%d", slot), slot < FIRST_SLOT);
	read_automatic(reading, "emmc", beagle->bare_tree ? "BB-BONE-eMMC1-01-00A0.dtbo" : NULL);
	if (beagle->has_hdmi)
		read_automatic(reading, "video", no_audio ? "BB-NHDMI-TDA998x-00A0.dtbo" :
							    "BB-HDMI-TDA998x-00A0.dtbo");
	read_automatic(reading, "wireless", beagle->wireless);
	read_slot(reading, "uboot_overlay_pru", false);
	read_slot(reading, "uboot_overlay_pru_add", false);
	read_slot(reading, "dtb_overlay", false);
}

static const char *merge(struct tree *tree, struct tree *overlay, const struct step *step,
			 int origin)
{
	(void)step;
	origin_mark_overlay(overlay, origin);

	return merge_as_libfdt(tree, overlay);
}

/* Any line that sets a slot reserves it, even one that we have turned off: it may come back. */
static bool slot_is_taken(const struct text_file *file, int slot)
{
	const char *name = text_of(SLOT "%d", slot);

	for_each_line(line, file)
		if (!strcmp(line_if_on(line).key, name))
			return true;

	return false;
}

static void add(struct text_file *file, const char *name)
{
	const struct line *last = NULL;
	int slot = FIRST_SLOT;

	while (slot <= LAST_SLOT && slot_is_taken(file, slot))
		slot++;
	if (slot > LAST_SLOT)
		die(STATUS_FAILED, "uEnv.txt has no free " SLOT "%d to %d: remove one",
		    FIRST_SLOT, LAST_SLOT);

	for_each_line(line, file)
		last = line;
	if (last && *last->key && last->text[strlen(last->text) - 1] == '\\')
		die(STATUS_FAILED,
		    "the last line of uEnv.txt ends in a backslash, which would join our line to it: remove that");

	if (!overlays_are_on(file) || strcmp(value_of(file, ENABLE), "1"))
		add_marked(file, ENABLE "=1");
	text_file_add(file, text_of(SLOT "%d=" FOLDER "%s.dtbo", slot, name));
}

/* Whether the line was there, and was ignored, before setup first changed the file */
static bool was_ignored(const struct text_file *original, const struct line *line)
{
	return !overlays_are_on(original) && !strcmp(value_of(original, line->key), line->value);
}

/* Whether a line needs overlays on. Not one that had no effect until we turned overlays on. */
static bool needs_overlays(const struct text_file *file)
{
	const struct text_file *original;

	original = text_file_read(text_of("%s" ORIGINAL_SUFFIX, file->path), parse);
	for_each_line(line, file) {
		struct line on = line_if_on(line);

		if ((is_slot(&on) || line_sets(&on, UNIVERSAL)) && *on.value &&
		    (starts_with(name_of(on.value), "ch45x-") || !was_ignored(original, &on)))
			return true;
	}

	return false;
}

static void tidy(struct boot *boot)
{
	struct text_file *file = boot->files.items[0];

	for_each_line(mark, file) {
		struct line *enable = marked_line(mark, ENABLE "=1");
		const char *text;

		if (!enable)
			continue;

		/* Put our line back if overlays are off without it, and a line needs them. */
		text = enable->text;
		line_drop(enable);
		if (!overlays_are_on(file) && needs_overlays(file))
			line_set(enable, text);
		else
			line_drop(mark);
	}
}

const struct loader uenv_txt_loader = {
	.family = "beaglebone",
	.file_name = "uEnv.txt",
	.stops_at_failure = true,
	.find = find,
	.parse = parse,
	.usual_prefix = usual_prefix,
	.why_foreign = why_foreign,
	.find_trees = find_trees,
	.read = read_lines,
	.overlay_of = overlay_of,
	.merge = merge,
	.add = add,
	.tidy = tidy,
};
