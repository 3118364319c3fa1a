// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read and edit the settings of Debian's package u-boot-menu. At each kernel update, its program
 * u-boot-update writes /boot/extlinux/extlinux.conf from nothing. An overlay from the setup command
 * survives that only if u-boot-update adds it too.
 *
 * The program adds each .dtbo file of the folder U_BOOT_FDT_OVERLAYS_DIR. If the "list"
 * U_BOOT_FDT_OVERLAYS is not empty, it adds only the files that are named there. The settings are
 * shell scripts, of which only plain assignments are understood here.
 */

#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "boot.h"

#define SETTINGS	"/etc/default/u-boot"
#define VENDOR_SETTINGS	"/usr/share/u-boot-menu/conf.d"
#define USER_SETTINGS	"/etc/u-boot-menu/conf.d"
#define LIST_VAR	"U_BOOT_FDT_OVERLAYS"
#define FOLDER_VAR	"U_BOOT_FDT_OVERLAYS_DIR"
#define DEFAULT_FOLDER	"/boot/dtbo"
#define WOULD_DROP	"the next kernel update would drop the overlay from extlinux.conf, as "

/* Visit each line of the settings. They are the boot files after the first, extlinux.conf. */
#define for_each_setting(line, boot)			\
	for (int i_ = 1; i_ < (boot)->files.count; i_++)	\
		for_each_line(line, (boot)->files.items[i_])

/* Return the text after the "=" if @line assigns to the variable @name, and otherwise NULL. */
static const char *assigned_text(const struct line *line, const char *name)
{
	const char *text = line->text + strspn(line->text, " \t");

	if (starts_with(text, "export "))
		text += strlen("export ");

	return starts_with(text, text_of("%s=", name)) ? text + strlen(name) + 1 : NULL;
}

/* Return the end of the shell word that starts at @text, or NULL if a quote in it is not closed. */
static const char *end_of_word(const char *text)
{
	while (text && *text && !strchr(" \t;", *text)) {
		if (*text == '"' || *text == '\'')
			text = strchr(text + 1, *text);
		if (text)
			text++;
	}

	return text;
}

/* Return the value that @line gives to @name, without its quotes. */
static char *value_in(const struct line *line, const char *name)
{
	const char *start = assigned_text(line, name);
	const char *end = end_of_word(start) ?: start + strlen(start);
	char *value = text_of("%s", start), *to = value;

	for (; start < end; start++)
		if (*start != '"' && *start != '\'')
			*to++ = *start;
	*to = '\0';

	return value;
}

/* Return the last line of the settings that assigns to @name, or NULL. */
static struct line *last_assignment(struct boot *boot, const char *name)
{
	struct line *last = NULL;

	for_each_setting(line, boot)
		if (assigned_text(line, name))
			last = line;

	return last;
}

/* Return the value of the setting @name, or @otherwise if it is not set or is empty. */
static const char *setting(struct boot *boot, const char *name, const char *otherwise)
{
	const struct line *line = last_assignment(boot, name);

	return line && *value_in(line, name) ? value_in(line, name) : otherwise;
}

/* Add the settings to the boot files, in the order in which u-boot-update reads them. */
static void open_settings(struct boot *boot)
{
	static const char * const folders[] = { VENDOR_SETTINGS, USER_SETTINGS };

	if (root_has(SETTINGS))
		boot_file(boot, SETTINGS);

	for (int i = 0; i < COUNT(folders); i++) {
		struct listing files = { };

		while (next_entry(&files, root_path(folders[i]), ""))
			if (matches(files.name, "*.conf"))
				boot_file(boot, text_of("%s/%s", folders[i], files.name));
	}
}

/* Return why setup cannot edit the line @list, or NULL. */
static const char *why_not_editable(const struct line *list)
{
	const char *file = quote(root_path(list->file->path));
	const char *text = assigned_text(list, LIST_VAR);

	if (starts_with(list->file->path, VENDOR_SETTINGS))
		return text_of(WOULD_DROP "%s sets " LIST_VAR ": copy that file to %s", file,
			       quote(root_path(USER_SETTINGS)));
	if (!end_of_word(text) || strstr(text, "\"\"") || strpbrk(value_in(list, LIST_VAR), "$`\\"))
		return text_of(WOULD_DROP LIST_VAR " in %s is not a plain list on one line", file);

	return NULL;
}

/* Return a message if a line sets the list or the folder in a way that is not understood here. */
static const char *find_other_form(struct boot *boot)
{
	for_each_setting(line, boot) {
		const char *code = text_of("%.*s", (int)strcspn(line->text, "#"), line->text);

		if (matches(code, "*" LIST_VAR "=*|*" FOLDER_VAR "=*") &&
		    !assigned_text(line, LIST_VAR) && !assigned_text(line, FOLDER_VAR))
			return text_of(WOULD_DROP "setup does not understand the line %s",
				       quote(line->text));
	}

	return NULL;
}

/*
 * Return why overlays cannot stay in @folder, or NULL. If the folder's name with a kernel's version
 * joined to it is a folder too, as for "/usr/lib/linux-image-", Debian 13 uses that one instead.
 */
static const char *why_not_fixed(const char *partition, const char *folder, const char *kernel)
{
	const char *dash = strchr(base_name(kernel), '-');

	if (*folder != '/' || strpbrk(folder, "$` \t\r"))
		return WOULD_DROP FOLDER_VAR " is not a plain, absolute path";
	if (dash && root_has(text_of("%s%s%s", partition, folder, dash + 1)))
		return WOULD_DROP FOLDER_VAR " stands for another folder for each kernel";

	return NULL;
}

/*
 * Return the settings of u-boot-menu; see struct menu. @partition is where the partition with
 * extlinux.conf is mounted, and @kernel is the path of any kernel that extlinux.conf starts.
 */
struct menu menu_read(struct boot *boot, const char *partition, const char *kernel)
{
	bool is_generated = strstr(boot->files.items[0]->before.data ?: "", "u-boot-update");
	bool has_package = root_has(SETTINGS) || root_has("/usr/sbin/u-boot-update");
	/* Elsewhere than in /boot, the file is on a boot partition that --root names. */
	bool has_root = !strcmp(boot->folder, "/boot/extlinux");
	struct menu menu = { };
	struct line *list;

	if (!is_generated && !(has_package && has_root))
		return menu;

	open_settings(boot);
	menu.is_on = !strcmp(setting(boot, "U_BOOT_UPDATE", "true"), "true");
	if (!menu.is_on)
		return menu;

	list = last_assignment(boot, LIST_VAR);
	if (list && (*value_in(list, LIST_VAR) || !end_of_word(assigned_text(list, LIST_VAR))))
		menu.list = list;

	menu.folder = setting(boot, FOLDER_VAR, DEFAULT_FOLDER);
	menu.objection = why_not_fixed(partition, menu.folder, kernel);
	if (menu.objection)
		menu.folder = DEFAULT_FOLDER;
	else if (!has_root)
		menu.objection = "give --root the root partition, which has u-boot-menu's settings";
	else if (menu.list && why_not_editable(menu.list))
		menu.objection = why_not_editable(menu.list);
	else
		menu.objection = find_other_form(boot);

	return menu;
}

/* Return where the line @list has a space and then the file of the overlay @name; or NULL. */
static const char *find_item(const struct line *list, const char *name)
{
	const char *item = text_of(" %s.dtbo", name), *at = assigned_text(list, LIST_VAR);
	const char *end = end_of_word(at);

	for (; (at = strstr(at, item)) && at < end; at++)
		if (strchr(" \"'", at[strlen(item)]))
			return at;

	return NULL;
}

/*
 * Add the overlay @name to the list, if there is one that lacks it. A list in quotes gets the name
 * inside them. A bare word gets it in quotes of its own, which the shell joins to the word.
 */
void menu_add(const struct menu *menu, const char *name)
{
	const char *item = text_of(" %s.dtbo", name), *at;
	struct line *line = menu->list;

	if (!line || why_not_editable(line) ||
	    strstr(text_of(" %s ", value_in(line, LIST_VAR)), text_of("%s ", item)))
		return;

	at = end_of_word(assigned_text(line, LIST_VAR));
	if (at[-1] == '"' || at[-1] == '\'')
		at--;
	else
		item = text_of("\"%s\"", item);

	line_set(line, text_of("%.*s%s%s", (int)(at - line->text), line->text, item, at));
}

/*
 * Undo menu_add(): take the overlay @name out of each list, with any quotes that held only that.
 * Keep the name if the list would become empty, because an empty list loads every file of the
 * folder. u-boot-update skips a name whose file is gone.
 */
void menu_drop(struct boot *boot, const char *name)
{
	for_each_setting(line, boot) {
		const char *text = line->text, *start, *end;

		if (!assigned_text(line, LIST_VAR) || why_not_editable(line))
			continue;

		start = find_item(line, name);
		if (!start)
			continue;

		end = start + strlen(name) + strlen(" .dtbo");
		if (start[-1] == '"' && *end == '"' && !strchr("\"'", start[-2])) {
			start--;
			end++;
		}

		line_set(line, text_of("%.*s%s", (int)(start - text), text, end));
		if (!*value_in(line, LIST_VAR))
			line_set(line, text);
	}
}
