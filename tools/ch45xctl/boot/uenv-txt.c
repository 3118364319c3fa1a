// SPDX-License-Identifier: GPL-2.0-only
/*
 * The struct loader for BeagleBoard.org's U-Boot: work out which device tree and overlays its
 * uEnv.txt loads, and add or remove the lines for an overlay from the setup command.
 *
 * The rules are those of that U-Boot's script "uname_boot". Each line sets a variable, and the last
 * line for a name wins. The script only tests whether a switch is empty, so even 0 turns it on. A
 * "slot" is a variable that names one overlay to load, such as uboot_overlay_addr4, and a "step" is
 * the loading of one overlay. Paths are as the board sees them, and root_has() tells whether the
 * board's SD card has one.
 */

#include <libgen.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "boot.h"

#define MAIN_FILE	"/boot/uEnv.txt"
#define FOLDER		"/lib/firmware/"
#define ENABLE		"enable_uboot_overlays"
#define UNIVERSAL	"enable_uboot_cape_universal"
#define SLOT		"uboot_overlay_addr"
#define FIRST_SLOT	4	/* slots 0 to 3 are for capes */
#define LAST_SLOT	7

/**
 * struct beagle - what U-Boot knows of one model
 * @compatible: the "compatible" string of the root node of its device tree
 * @tree: the file name of its device tree
 * @bare_tree: the tree that U-Boot prefers when overlays are on, or NULL. That tree lacks the eMMC,
 *	HDMI and radio, which then come from overlays.
 * @universal_tree: the tree that U-Boot prefers when cape-universal is on too, or NULL
 * @has_hdmi: U-Boot loads the overlay for HDMI
 * @wireless: the file name of the overlay for its radio, or NULL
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

/* A card that has the trees of several models is taken to be for the one that is first here. */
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

/*
 * Return the model that the root node of the device tree @identity names, or the Black if the tree
 * is NULL or unknown. The first match in "compatible" counts, because a tree lists its own model
 * first, and then the models that it resembles.
 */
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

/* Other boards have a uEnv.txt too, which their U-Boot may not even read. */
static bool is_certain(void)
{
	return *env_value(text_file_read(MAIN_FILE, env_parse_line), "uname_r");
}

static const char *usual_prefix(const struct boot *boot)
{
	(void)boot;

	return FOLDER;
}

/* Return whether enable_uboot_overlays is on. A CR alone is a value, and so turns it on. */
static bool overlays_are_on(const struct text_file *file)
{
	const struct line *line = line_for(file, ENABLE);

	return line && (*line->value || line_ends_in_cr(line)) && !line_follows_bom(line);
}

static bool is_slot(const struct line *line)
{
	return starts_with(line->key, "uboot_overlay_") || line_has_key(line, "dtb_overlay");
}

/* Return the name of the overlay that @line puts in a slot, or NULL if it sets no slot. */
static const char *overlay_of(const struct line *line)
{
	return is_slot(line) ? overlay_name_in(line->value) : NULL;
}

/*
 * Return the path of the device tree @name, in the first of U-Boot's folders that has it; or NULL.
 */
static const char *path_of_tree(const struct text_file *file, const char *name)
{
	const char *release = env_value(file, "uname_r");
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

/*
 * Return the path of the device tree @name in /boot/dtbs/<uname_r>, the only folder where U-Boot
 * looks for a tree that it prefers. Return NULL if @name is NULL or the file is not there.
 */
static const char *path_of_preferred_tree(const struct text_file *file, const char *name)
{
	const char *path;

	if (!name)
		return NULL;

	path = text_of("/boot/dtbs/%s/%s", env_value(file, "uname_r"), name);

	return root_has(path) ? path : NULL;
}

/*
 * Return the path of the device tree that U-Boot starts from on the model @beagle, or NULL if the
 * card lacks it. With overlays on, U-Boot prefers a tree of its own choice, even to the one that
 * dtb= names.
 */
static const char *choose_tree(const struct text_file *file, const struct beagle *beagle)
{
	const char *base_dtb = env_value(file, "uboot_base_dtb");
	const char *dtb = env_value(file, "dtb");
	const char *path;

	if (overlays_are_on(file) && *env_value(file, UNIVERSAL)) {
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

/*
 * Add at most one tree to @paths, to tell which board the card is for: the tree that dtb= names, or
 * else the tree of the first model for which the card has one.
 */
static void find_trees(struct boot *boot, struct texts *paths)
{
	const struct text_file *file = boot->files.items[0];
	const char *path = path_of_tree(file, env_value(file, "dtb"));

	for (int i = 0; !path && i < COUNT(beagles); i++) {
		path = path_of_tree(file, beagles[i].tree);
		if (!path)
			path = choose_tree(file, &beagles[i]);
	}

	if (path)
		texts_add(paths, path);
}

/*
 * Return why the card seems to be for a board other than an AM335x Beagle, or NULL. A missing
 * uname_r is a weak sign, and does not count if the user has named the board. A kernel package can
 * have the trees of both the Black and the AI; board= in /boot/SOC.sh then says which of them the
 * card is for.
 */
static const char *why_foreign(struct boot *boot, bool user_named_board)
{
	const struct text_file *file = boot->files.items[0];
	const char *processor = env_value(text_file_read("/boot/SOC.sh", env_parse_line), "board");

	if (!*env_value(file, "uname_r") && !user_named_board)
		return "its uEnv.txt has no uname_r line, as a BeagleBone's has";
	if (*processor && !starts_with(processor, "am335x"))
		return text_of("its /boot/SOC.sh says that it is for %s", quote(processor));
	if (!*processor && path_of_tree(file, "am5729-beagleboneai.dtb"))
		return "it can boot a BeagleBone AI too, which our overlay would stop: give --tree";

	return NULL;
}

/*
 * Return the path from which U-Boot loads the overlay file @name. U-Boot looks in the folder
 * "overlays" beside the device tree, then in /lib/firmware, and then at @name itself if that is an
 * absolute path. The file at the returned path may be missing.
 */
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

/*
 * Add a step for the overlay file @name, which U-Boot loads with no line asking for it. There is no
 * step if @name is NULL, overlays are off, disable_uboot_overlay_<@part> is set or the card lacks
 * the file.
 */
static void read_automatic(struct reading *reading, const char *part, const char *name)
{
	if (name && overlays_are_on(reading->home) &&
	    !*env_value(reading->home, text_of("disable_uboot_overlay_%s", part)) &&
	    root_has(path_of_overlay(reading, name)))
		LIST_ADD(reading, ((struct step){
			.overlay = overlay_name_in(name), .path = path_of_overlay(reading, name),
		}));
}

/*
 * Add a step for each line that puts an overlay in @slot. A step that U-Boot would not do is marked
 * as skipped, with the reason. @can_be_disabled says that U-Boot obeys disable_<@slot>.
 */
static void read_slot(struct reading *reading, const char *slot, bool can_be_disabled)
{
	const struct text_file *file = reading->home;
	const struct line *last = line_for(file, slot);

	for_each_line(line, file) {
		struct step step = { .line = line };

		if (!line_has_key(line, slot) || !*line->value)
			continue;

		step.overlay = overlay_name_in(line->value);
		step.path = path_of_overlay(reading, line->value);
		if (line != last) {
			step.skipped = text_of("a later line sets %s too", slot);
		} else if (can_be_disabled && *env_value(file, text_of("disable_%s", slot))) {
			step.skipped = text_of("disable_%s is set", slot);
		} else if (line_ends_in_cr(line)) {
			step.skipped = "its line ends in a CR, as on Windows";
		} else if (line_follows_bom(line)) {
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

/* If the variable @name has a value, note on its line what U-Boot makes of it. */
static void set_meaning(const struct text_file *file, const char *name, const char *meaning)
{
	if (*env_value(file, name))
		line_for(file, name)->meaning = meaning;
}

/*
 * Go through uEnv.txt as U-Boot does, and fill in @reading with the steps in U-Boot's order.
 * @identity is a device tree whose root node tells the model, or NULL.
 */
static void read_lines(struct boot *boot, const struct tree *identity, struct reading *reading)
{
	const struct beagle *beagle = beagle_of(identity);
	struct text_file *file = boot->files.items[0];
	bool on = overlays_are_on(file);
	bool no_audio = *env_value(file, "disable_uboot_overlay_audio");

	/* New lines end in a bare LF even in a CRLF file, as U-Boot would keep the CR. */
	file->ending = "\n";

	reading->tree = choose_tree(file, beagle);
	reading->prefix = FOLDER;
	if (!*env_value(file, "uname_r"))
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

/*
 * Return whether any line sets uboot_overlay_addr<@slot>. A line that setup has turned into a
 * comment counts, as setup may turn it on again.
 */
static bool slot_is_taken(const struct text_file *file, int slot)
{
	const char *name = text_of(SLOT "%d", slot);

	for_each_line(line, file)
		if (!strcmp(line_if_on(line).key, name))
			return true;

	return false;
}

/*
 * Add a line that loads the overlay @name from the first free slot. Before it, add a line that
 * turns overlays on, unless the file does so with the value 1. End the program if no slot is free,
 * or if the file's last line would swallow the new one.
 */
static struct line *add(struct boot *boot, struct reading *reading, const char *name)
{
	struct text_file *file = boot->files.items[0];
	int slot = FIRST_SLOT;

	while (slot <= LAST_SLOT && slot_is_taken(file, slot))
		slot++;
	if (slot > LAST_SLOT)
		die(STATUS_FAILED, "uEnv.txt has no free " SLOT "%d to %d: remove one",
		    FIRST_SLOT, LAST_SLOT);

	env_require_room(file);
	if (!overlays_are_on(file) || strcmp(env_value(file, ENABLE), "1"))
		add_marked(file, ENABLE "=1");

	return text_file_add(file, text_of(SLOT "%d=%s%s.dtbo", slot, reading->prefix, name));
}

/*
 * Return whether @original, the backup from before setup first changed uEnv.txt, has the setting of
 * @line but has overlays off, so that U-Boot ignored the setting.
 */
static bool was_ignored(const struct text_file *original, const struct line *line)
{
	return !overlays_are_on(original) && !strcmp(env_value(original, line->key), line->value);
}

/*
 * Return whether a line of @file needs overlays on, which is so if it fills a slot or turns on
 * cape-universal. Lines that setup has turned into comments count. A line of the user's that had no
 * effect until setup turned overlays on does not.
 */
static bool needs_overlays(const struct text_file *file)
{
	const struct text_file *original;

	original = text_file_read(text_of("%s" ORIGINAL_SUFFIX, file->path), env_parse_line);
	for_each_line(line, file) {
		struct line on = line_if_on(line);

		if ((is_slot(&on) || line_has_key(&on, UNIVERSAL)) && *on.value &&
		    (starts_with(overlay_name_in(on.value), "ch45x-") ||
		     !was_ignored(original, &on)))
			return true;
	}

	return false;
}

/* Delete each enable_uboot_overlays=1 that add() has written, with its comment, unless needed. */
static void tidy(struct boot *boot)
{
	struct text_file *file = boot->files.items[0];

	for_each_line(mark, file) {
		struct line *enable = marked_line(mark, ENABLE "=1");
		const char *text;

		if (!enable)
			continue;

		/* Put the line back if overlays are off without it, and another line needs them. */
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
	.is_certain = is_certain,
	.parse = env_parse_line,
	.usual_prefix = usual_prefix,
	.why_foreign = why_foreign,
	.find_trees = find_trees,
	.read = read_lines,
	.overlay_of = overlay_of,
	.merge = u_boot_merge,
	.add = add,
	.tidy = tidy,
};
