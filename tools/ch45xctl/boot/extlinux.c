// SPDX-License-Identifier: GPL-2.0-only
/*
 * U-Boot's extlinux.conf, as a struct loader: work out which device tree and overlays it loads, and
 * add or remove the overlay that "ch45xctl setup" installs. The rules are those of U-Boot's
 * boot/pxe_utils.c.
 *
 * The file is a menu. Each of its entries, a "label", has its own kernel, tree and list of
 * overlays, and does not boot if one of these overlays fails to merge. A struct reading describes
 * only the default label, but an overlay is added to every label that can take it.
 *
 * In the file, an absolute path starts at the top of the file's partition, and a relative path at
 * the file's folder. All other paths here are as the running board sees them, and root_has() tells
 * whether one exists. A reading's "objection" stops setup, unless the user gives --force.
 */

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "../tree/overlay.h"
#include "boot.h"

#define OVERLAYS	"fdtoverlays"
#define OTHER_KEYWORDS	"menu|append|kaslrseed|ipappend|localboot"	/* of a label */
#define MAX_FILE_SIZE	0x10000	/* U-Boot reads no larger extlinux.conf */
#define MAX_GROWTH	8192	/* U-Boot makes this much room in the tree for each overlay */

#define NO_TREE_LINE	\
	"the label %s of extlinux.conf has no line fdt or fdtdir, so U-Boot loads no overlay"
#define NO_TREE		"the fdtdir %s has no tree for this board, so U-Boot would load no overlay"
#define WOULD_BREAK	\
	"u-boot-menu will add the overlay to the label %s too, which then would not boot, as %s"

/* The name of a label, and its lines. A line that the label lacks is NULL. */
struct label {
	const char *name;
	struct line *kernel;
	struct line *initrd;
	struct line *fdt;
	struct line *fdtdir;
	struct line *overlays;
};

/**
 * struct conf - the contents of extlinux.conf
 * @boot: the boot files, of which extlinux.conf is the first
 * @items: the labels
 * @count: the number of labels
 * @chosen: the label that boots if nobody presses a key; all zeros if there is no label
 * @has_include: the file includes another, which is not read here
 * @partition: where the file's partition is mounted; empty for "/"
 * @menu: the settings of Debian's u-boot-menu, which may write the file again
 */
struct conf {
	struct boot *boot;
	struct label *items;
	int count;
	struct label chosen;
	bool has_include;
	const char *partition;
	struct menu menu;
};

static const char *find(void)
{
	static const char * const paths[] = {
		"/extlinux/extlinux.conf", "/boot/extlinux/extlinux.conf",
		"/boot/firmware/extlinux/extlinux.conf",
	};

	for (int i = 0; i < COUNT(paths); i++)
		if (root_has(paths[i]))
			return paths[i];

	return NULL;
}

/*
 * A line is a keyword in any letter case, and a value that runs to the end of the line. A comment
 * keeps the empty key that each line starts with.
 */
static void parse(struct line *line)
{
	static const char * const synonyms[][2] = {
		{ "linux", "kernel" }, { "devicetree", "fdt" }, { "devicetreedir", "fdtdir" },
		{ "devicetree-overlay", OVERLAYS }, { "ontimeout", "default" },
	};
	const char *start = line->text + strspn(line->text, " \t");
	char *key = text_of("%.*s", (int)strcspn(start, " \t"), start);

	if (*start == '#')
		return;

	for (char *c = key; *c; c++)
		*c = tolower((unsigned char)*c);

	line->key = key;
	line->value = start + strlen(key) + strspn(start + strlen(key), " \t");
	for (int i = 0; i < COUNT(synonyms); i++)
		if (!strcmp(key, synonyms[i][0]))
			line->key = synonyms[i][1];
}

/*
 * Take @line as a part of @label. Return false if it ends the label instead, as an unknown keyword
 * does, and so does a second line for the initrd, the tree or the overlays.
 */
static bool add_to_label(struct label *label, struct line *line)
{
	struct line **member = NULL;

	if (line_has_key(line, "kernel"))
		label->kernel = line;
	else if (line_has_key(line, "initrd"))
		member = &label->initrd;
	else if (line_has_key(line, "fdt"))
		member = &label->fdt;
	else if (line_has_key(line, "fdtdir"))
		member = &label->fdtdir;
	else if (line_has_key(line, OVERLAYS))
		member = &label->overlays;
	else
		return !*line->key || matches(line->key, OTHER_KEYWORDS);

	if (member && *member)
		return false;
	if (member)
		*member = line;

	return true;
}

/* Fill in the labels of @conf. A line "default" outranks "menu default" inside a label. */
static void read_labels(struct conf *conf)
{
	const char *wanted = NULL;
	struct label *open = NULL;

	for_each_line(line, conf->boot->files.items[0]) {
		bool is_menu = line_has_key(line, "menu");

		if (line_follows_bom(line))
			continue;

		if (open && add_to_label(open, line)) {
			if (is_menu && !wanted && !strncasecmp(line->value, "default", 7))
				wanted = open->name;
			continue;
		}

		open = NULL;
		if (line_has_key(line, "label")) {
			LIST_ADD(conf, ((struct label){ .name = line->value }));
			open = &conf->items[conf->count - 1];
		}
		if (line_has_key(line, "default"))
			wanted = line->value;
		if (line_has_key(line, "include") ||
		    (is_menu && !strncasecmp(line->value, "include", 7)))
			conf->has_include = true;
	}

	for_each_item(label, conf)
		if (label == conf->items || (wanted && !strcmp(label->name, wanted)))
			conf->chosen = *label;
}

/* Return the board's path for a path of the file, with no double slashes. */
static const char *board_path(const struct conf *conf, const char *path)
{
	const char *result = *path == '/' ? conf->partition : conf->boot->folder;
	char *rest = text_of("%s", path);
	const char *part;

	while ((part = next_item(&rest, "/")))
		result = text_of("%s/%s", result, part);

	return result;
}

static bool has_file(const struct conf *conf, const struct line *line)
{
	return line && root_has(board_path(conf, line->value));
}

/*
 * Set where the file's partition is mounted. Only /boot/extlinux leaves a doubt, as /boot may or
 * may not be a partition of its own. The place of the kernel settles it, or else that of the tree,
 * or else the device that holds /boot.
 */
static void find_partition(struct conf *conf)
{
	const struct line *lines[] = { conf->chosen.kernel, conf->chosen.fdt, conf->chosen.fdtdir };
	struct conf apart = *conf;
	struct stat top, boot;

	conf->partition = starts_with(conf->boot->folder, "/boot/firmware") ? "/boot/firmware" : "";
	if (strcmp(conf->boot->folder, "/boot/extlinux"))
		return;

	apart.partition = "/boot";
	for (int i = 0; i < COUNT(lines); i++) {
		if (has_file(conf, lines[i]) == has_file(&apart, lines[i]))
			continue;
		if (has_file(&apart, lines[i]))
			conf->partition = apart.partition;
		return;
	}

	if (!stat(root_path("/"), &top) && !stat(root_path("/boot"), &boot) &&
	    top.st_dev != boot.st_dev)
		conf->partition = apart.partition;
}

static struct conf read_conf(struct boot *boot)
{
	struct conf conf = { .boot = boot };

	read_labels(&conf);
	find_partition(&conf);
	conf.menu = menu_read(boot, conf.partition,
			      conf.chosen.kernel ? conf.chosen.kernel->value : "");

	return conf;
}

/* Return the fallback folder for overlays: that of extlinux.conf, which always exists. */
static const char *usual_prefix(const struct boot *boot)
{
	return text_of("%s/", boot->folder);
}

/*
 * Return the folder for overlays: the one that u-boot-menu reads, or else "dtbo" beside the folder
 * "extlinux". On FAT, a missing "dtbo" is not made, as a power cut could leave it damaged.
 */
static const char *choose_prefix(const struct conf *conf)
{
	const char *folder = conf->boot->folder;
	const char *dtbo = text_of("%.*sdtbo/", (int)(base_name(folder) - folder), folder);

	if (conf->menu.is_on)
		return text_of("%s/", board_path(conf, conf->menu.folder));

	return root_has(dtbo) || !is_on_fat(root_path(folder)) ? dtbo : usual_prefix(conf->boot);
}

/* Return the path of the tree that @label starts from on the board @identity, or NULL. */
static const char *tree_of(const struct conf *conf, const struct label *label,
			   const struct tree *identity)
{
	if (label->fdt)
		return board_path(conf, label->fdt->value);
	if (label->fdtdir)
		return boot_find_tree(conf->boot, board_path(conf, label->fdtdir->value), identity);

	return NULL;
}

static void find_trees(struct boot *boot, struct texts *paths)
{
	struct conf conf = read_conf(boot);
	const char *path = tree_of(&conf, &conf.chosen, NULL);

	if (path)
		texts_add(paths, path);
}

/* Add a step to @reading for each overlay of @label. */
static void read_overlays(const struct conf *conf, const struct label *label,
			  struct reading *reading)
{
	struct texts paths;

	if (!label->overlays)
		return;

	paths = list_items(label->overlays, label->overlays->value);
	for_each_item(path, &paths) {
		struct step step = {
			.line = label->overlays,
			.overlay = overlay_name_in(*path),
			.path = board_path(conf, *path),
		};

		if (!label->fdt && !label->fdtdir)
			step.skipped = "its label has no line fdt or fdtdir";
		if (strchr(*path, '\r'))
			step.skipped = "its line ends in a CR, as on Windows";
		LIST_ADD(reading, step);
	}
}

/* Return why the default label cannot load any overlay, or NULL. */
static const char *why_takes_none(const struct conf *conf)
{
	if (!conf->count)
		return "extlinux.conf has no label, or its lines do not end in LF";
	if (!conf->chosen.fdt && !conf->chosen.fdtdir)
		return text_of(NO_TREE_LINE, quote(conf->chosen.name));

	return NULL;
}

/*
 * Go through the default label as U-Boot does, and fill in @reading. @identity is a device tree
 * whose root node tells the model, or NULL.
 */
static void read_lines(struct boot *boot, const struct tree *identity, struct reading *reading)
{
	struct conf conf = read_conf(boot);

	/* New lines end in a bare LF even in a CRLF file, as U-Boot would keep the CR. */
	reading->home->ending = "\n";

	reading->tree = tree_of(&conf, &conf.chosen, identity);
	reading->prefix = choose_prefix(&conf);
	read_overlays(&conf, &conf.chosen, reading);

	reading->objection = conf.menu.objection;
	if (conf.has_include)
		reading->objection = "extlinux.conf includes another file, which setup cannot edit";
	if (conf.chosen.fdtdir && identity && !reading->tree)
		reading->objection = text_of(NO_TREE, quote(conf.chosen.fdtdir->value));
	if (why_takes_none(&conf))
		reading->objection = why_takes_none(&conf);

	if (conf.chosen.kernel && line_ends_in_cr(conf.chosen.kernel))
		texts_add(&reading->notes,
			  "extlinux.conf has Windows line endings, which U-Boot misreads. Save it with LF.");
}

/*
 * Merge the overlay at @path into @tree. Return NULL, or why U-Boot's merge would fail. A file that
 * is missing or is no overlay is skipped, as U-Boot does.
 */
static const char *merge_file(struct boot *boot, struct tree *tree, const char *path)
{
	const char *why_not;
	const struct tree *file = boot_tree(boot, path, &why_not);
	size_t size = tree_size(tree);
	struct tree *overlay;

	if (!file)
		return NULL;

	overlay = tree_copy(file);
	why_not = merge_as_libfdt(tree, overlay);
	tree_free(overlay);
	if (!why_not && tree_size(tree) > size + MAX_GROWTH)
		return "U-Boot has room for only 8 KiB from one overlay";

	return why_not;
}

/*
 * Return why @label must not get the overlay at @path on the board @identity, or NULL. The overlay
 * is not on disk yet, but setup has given it to boot_tree().
 */
static const char *why_unfit(const struct conf *conf, const struct label *label,
			     const struct tree *identity, const char *path)
{
	const char *file = tree_of(conf, label, identity), *why_not;
	const struct tree *base = file ? boot_tree(conf->boot, file, &why_not) : NULL;
	struct reading others = { };
	struct tree *tree;

	if (!base)
		return "its tree was not found";
	if (identity && !is_same_board(base, identity) && label->name != conf->chosen.name)
		return "its tree is for another board";

	tree = tree_copy(base);
	why_not = NULL;
	read_overlays(conf, label, &others);
	for_each_item(step, &others)
		if (!why_not && !step->skipped && strcmp(step->overlay, overlay_name_in(path)) &&
		    merge_file(conf->boot, tree, step->path))
			why_not = text_of("its overlay %s does not merge", quote(step->overlay));
	if (!why_not)
		why_not = merge_file(conf->boot, tree, path);
	tree_free(tree);

	return why_not;
}

/* Take the overlay @name out of @line. Delete an empty line, for which U-Boot refuses the file. */
static void drop_from(struct line *line, const char *name)
{
	bool was_listed = false;

	while (list_remove(line, line->value, name))
		was_listed = true;
	if (was_listed && (!*line->value || *line->value == '#'))
		line_drop(line);
}

/*
 * Make @label load the overlay at @path, and return the line that does so. A new line goes below
 * that of the tree, with the same indent.
 */
static struct line *add_to(const struct conf *conf, const struct label *label, const char *path)
{
	const char *item = path + strlen(conf->partition);
	struct line *tree = label->fdt ?: label->fdtdir;
	const char *indent = text_of("%.*s", (int)strspn(tree->text, " \t"), tree->text);
	struct reading reading = { };

	if (!label->overlays)
		return line_insert_after(tree, text_of("%s" OVERLAYS " %s", indent, item));

	read_overlays(conf, label, &reading);
	for_each_item(step, &reading)
		if (!step->skipped && !strcmp(step->path, path))
			return label->overlays;

	/* The label may have the overlay from another folder. */
	while (list_remove(label->overlays, label->overlays->value, overlay_name_in(path)))
		;
	list_add(label->overlays, label->overlays->value, item);

	return label->overlays;
}

/*
 * Leave the overlay @name out of @label, for the reason @why. u-boot-menu would put it back, into
 * each label but the rescue ones, whose names end in "r".
 */
static void leave_out(const struct conf *conf, const struct label *label, struct reading *reading,
		      const char *name, const char *why)
{
	if (label->overlays)
		drop_from(label->overlays, name);

	texts_add(&reading->notes, text_of("The label %s does not get the overlay, as %s.",
					   quote(label->name), why));
	if (conf->menu.is_on && !matches(label->name, "*r") &&
	    tree_of(conf, label, reading->identity))
		reading->objection = text_of(WOULD_BREAK, quote(label->name), why);
}

static struct line *add(struct boot *boot, struct reading *reading, const char *name)
{
	const char *path = text_of("%s%s.dtbo", reading->prefix, name);
	struct conf conf = read_conf(boot);
	struct line *line = NULL;

	if (why_takes_none(&conf))
		die(STATUS_USAGE, "%s; nothing was changed", why_takes_none(&conf));

	for_each_item(label, &conf) {
		const char *why = why_unfit(&conf, label, reading->identity, path);

		/* If the default label's tree was not found, read_lines() has objected. */
		if (label->name == conf.chosen.name && why && reading->tree)
			die(STATUS_USAGE,
			    "the label %s of extlinux.conf would not boot, as %s; nothing was changed",
			    quote(label->name), why);
		else if (label->name == conf.chosen.name)
			line = add_to(&conf, label, path);
		else if (why)
			leave_out(&conf, label, reading, name, why);
		else
			add_to(&conf, label, path);
	}

	if (text_file_contents(reading->home).size > MAX_FILE_SIZE)
		die(STATUS_FAILED, "extlinux.conf would be larger than U-Boot's limit of 64 KiB");
	menu_add(&conf.menu, name);
	texts_add(&reading->notes,
		  "Some builds of U-Boot load no overlays. If there is no panel after the reboot, run ch45xctl doctor.");

	return line;
}

static void drop(struct boot *boot, const char *name)
{
	for_each_line(line, boot->files.items[0])
		if (line_has_key(line, OVERLAYS))
			drop_from(line, name);

	menu_drop(boot, name);
}

const struct loader extlinux_loader = {
	.family = ANY_U_BOOT,
	.file_name = "extlinux.conf",
	.stops_at_failure = true,
	.all_or_none = true,
	.makes_folder = true,
	.hidden_cause = "see that U-Boot has CONFIG_OF_LIBFDT_OVERLAY, and sets fdtoverlay_addr_r",
	.find = find,
	.parse = parse,
	.usual_prefix = usual_prefix,
	.find_trees = find_trees,
	.read = read_lines,
	.merge = u_boot_merge,
	.add = add,
	.drop = drop,
};
