// SPDX-License-Identifier: GPL-2.0-only
/*
 * Armbian's armbianEnv.txt, as a struct loader: work out which device tree and overlays it loads,
 * and add or remove the overlay that "ch45xctl setup" installs. A "step" is U-Boot's loading of one
 * overlay, and reading->home is armbianEnv.txt.
 *
 * The rules are those of the U-Boot scripts in config/bootscripts of Armbian's build system. Each
 * line sets a variable, and the last line for a name wins. "overlays" lists overlays that come with
 * the kernel, and "user_overlays" lists those in /boot/overlay-user, which a kernel update leaves
 * alone. Paths are as the board sees them, and root_has() tells whether its SD card has one.
 */

#include <libgen.h>
#include <string.h>

#include "../base/parse.h"
#include "../files/files.h"
#include "../files/root.h"
#include "boot.h"

#define FILE_NAME	"armbianEnv.txt"
#define USER_LIST	"user_overlays"

/* Under --root the file may be at the top, as --root can name a boot partition of its own. */
static const char *find(void)
{
	if (root_has("/boot/" FILE_NAME))
		return "/boot/" FILE_NAME;

	return *root_folder() && root_has("/" FILE_NAME) ? "/" FILE_NAME : NULL;
}

static const char *usual_prefix(const struct boot *boot)
{
	return text_of("%s/overlay-user/", boot->folder);
}

/*
 * Return the path of the tree that the board starts from, or NULL if that is not known. The scripts
 * for Allwinner find the tree with or without its folder "allwinner" in the name.
 */
static const char *choose_tree(struct boot *boot, const struct tree *identity)
{
	const char *name = env_value(boot->files.items[0], "fdtfile");
	const char *folder = text_of("%s/dtb", boot->folder);
	const char *named = text_of("%s/%s", folder, name);
	const char *nested = text_of("%s/allwinner/%s", folder, name);
	const char *flat = text_of("%s/%s", folder, base_name(name));

	if (!*name)
		return boot_find_tree(boot, folder, identity);
	if (root_has(named))
		return named;
	if (root_has(nested))
		return nested;

	return starts_with(name, "allwinner/") && root_has(flat) ? flat : named;
}

static void find_trees(struct boot *boot, struct texts *paths)
{
	const char *path = choose_tree(boot, NULL);

	if (path)
		texts_add(paths, path);
}

/* Return the list of overlays in @line: all that follows its "=". */
static const char *list_in(const struct line *line)
{
	const char *equals = strchrnul(line->text, '=');

	return *equals ? equals + 1 : equals;
}

/*
 * Return the last line for the variable @name. Return NULL if there is none, if it has no "=" and
 * so unsets the variable, or if a byte-order mark before it spoils the name.
 */
static struct line *line_in_force(const struct text_file *file, const char *name)
{
	struct line *line = line_for(file, name);

	return line && !line_follows_bom(line) && strchr(line->text, '=') ? line : NULL;
}

/* Return the path of the overlay @name that comes with the kernel. It is beside the trees. */
static const char *path_of_kernels_overlay(const struct reading *reading, const char *name)
{
	const char *folder = reading->tree ? dirname(text_of("%s", reading->tree)) :
					     text_of("%s../dtb", reading->prefix);
	const char *prefix = env_value(reading->home, "overlay_prefix");
	const char *usual = text_of("%s/overlay/%s-%s.dtbo", folder, prefix, name);
	const char *plain = text_of("%s/overlay/%s.dtbo", folder, name);

	/* The script for the newer Rockchips also tries the name with no prefix. */
	return !root_has(usual) && root_has(plain) ? plain : usual;
}

/* Add a step for each overlay that the variable @variable lists. */
static void read_list(struct reading *reading, const char *variable)
{
	struct line *line = line_in_force(reading->home, variable);
	bool in_comment = false;
	struct texts names;

	if (!line)
		return;

	names = list_items(line, list_in(line));
	for_each_item(each, &names) {
		struct step step = { .line = line, .overlay = unquoted(*each) };

		if (strchr(*each, '\r')) {
			step.overlay = trim(text_of("%s", *each));
			step.skipped = "its line ends in a CR, as on Windows";
		}

		if (!strcmp(variable, USER_LIST))
			step.path = text_of("%s%s.dtbo", reading->prefix, step.overlay);
		else
			step.path = path_of_kernels_overlay(reading, step.overlay);

		/* U-Boot tries "#" and the words after it too. Keep only those that are files. */
		if (**each == '#')
			in_comment = true;
		if (!in_comment || root_has(step.path))
			LIST_ADD(reading, step);
	}
}

/*
 * Go through armbianEnv.txt as Armbian's script does, and fill in @reading. @identity is a device
 * tree whose root node tells the model, or NULL.
 */
static void read_lines(struct boot *boot, const struct tree *identity, struct reading *reading)
{
	struct text_file *file = reading->home;

	/* New lines end in a bare LF even in a CRLF file, as U-Boot would keep the CR. */
	file->ending = "\n";

	reading->tree = choose_tree(boot, identity);
	reading->prefix = usual_prefix(boot);
	read_list(reading, "overlays");
	read_list(reading, USER_LIST);

	for_each_line(line, file) {
		if (starts_with(line->key, "param_"))
			texts_add_once(&reading->notes,
				       "Setup cannot tell which pins the param_ lines of armbianEnv.txt take.");
		if (*line->key && line_ends_in_cr(line))
			texts_add_once(&reading->notes,
				       "armbianEnv.txt has Windows line endings, which U-Boot misreads. Save it with LF.");
	}
}

/* Add @name to the user's overlays. If no line lists those, add one at the end of the file. */
static struct line *add(struct boot *boot, struct reading *reading, const char *name)
{
	struct text_file *file = boot->files.items[0];
	struct line *line = line_in_force(file, USER_LIST);

	for_each_item(step, reading)
		if (step->line == line && !strcmp(step->overlay, name) && !step->skipped)
			return line;

	if (!line) {
		env_require_room(file);
		add_marked(file, text_of(USER_LIST "=%s", name));
		return line_for(file, USER_LIST);
	}

	if (strchr(line->text, '\\'))
		die(STATUS_FAILED,
		    "the line user_overlays of armbianEnv.txt has a backslash: remove that");
	list_add(line, list_in(line), name);

	return line;
}

/*
 * Take @name out of each line "user_overlays". If setup's comment is above the line, and no overlay
 * from setup is left in it, delete the comment. If the list is then empty, delete the line too.
 */
static void drop(struct boot *boot, const char *name)
{
	struct line *above = NULL;

	for_each_line(line, boot->files.items[0]) {
		struct line *mark = above;

		above = line;
		if (!line_has_key(line, USER_LIST) || !strstr(line->text, name))
			continue;

		while (list_remove(line, list_in(line), name))
			;
		if (!mark || !starts_with(mark->text ?: "", ADDED_MARK) ||
		    strstr(line->text, "ch45x-"))
			continue;

		line_drop(mark);
		if (!*list_in(line))
			line_drop(line);
	}
}

const struct loader armbian_env_loader = {
	.family = ANY_U_BOOT,
	.file_name = FILE_NAME,
	.all_or_none = true,
	.makes_folder = true,
	.hidden_cause = "see that /boot/boot.scr is Armbian's own, which reads " USER_LIST,
	.find = find,
	.parse = env_parse_line,
	.usual_prefix = usual_prefix,
	.find_trees = find_trees,
	.read = read_lines,
	.merge = u_boot_merge,
	.add = add,
	.drop = drop,
};
