// SPDX-License-Identifier: GPL-2.0-only
/*
 * Work out where a Raspberry Pi's firmware looks for the kernel, the device tree and the overlays,
 * from the lines of config.txt and the files on the SD card. The rules are those of "os_prefix" and
 * "overlay_prefix" in Raspberry Pi's documentation.
 *
 * Paths are as the board sees them, and root_has() tells whether the card has one. An "identity" is
 * a device tree whose root node tells the model of Pi, or NULL.
 */

#include <string.h>

#include "../base/quote.h"
#include "../files/root.h"
#include "pi-lines.h"

/* Return the value of the last line that sets @key and is sure to apply, or else @otherwise. */
const char *pi_setting(const struct pi_lines *lines, const char *key, const char *otherwise)
{
	for_each_item(each, lines)
		if (each->applies == ALWAYS && line_has_key(each->line, key))
			otherwise = each->line->value;

	return otherwise;
}

/*
 * Return the path of the file @name in the boot folder. As in the firmware, @os_prefix goes before
 * the name unless that begins with a slash.
 */
static const char *path_of(const struct boot *boot, const char *os_prefix, const char *name)
{
	if (*name == '/')
		return text_of("%s%s", boot->folder, name);

	return text_of("%s/%s%s", boot->folder, os_prefix, name);
}

/*
 * Return whether @os_prefix has the kernel that a line names or, with no such line, any usual one.
 */
static bool has_kernel(const struct boot *boot, const struct pi_lines *lines, const char *os_prefix)
{
	static const char * const usual[] = {
		"kernel.img", "kernel7.img", "kernel7l.img", "kernel8.img", "kernel_2712.img",
	};

	for (int i = 0; i < COUNT(usual); i++)
		if (root_has(path_of(boot, os_prefix, pi_setting(lines, "kernel", usual[i]))))
			return true;

	return false;
}

/*
 * Return the os_prefix that the firmware uses, which may be empty. The firmware ignores the prefix
 * if the kernel, or the device tree named @tree, can only be found without it.
 */
static const char *os_prefix_of(const struct boot *boot, const struct pi_lines *lines,
				const char *tree)
{
	bool upstream = !strcmp(pi_setting(lines, "upstream_kernel", "0"), "1");
	const char *prefix = pi_setting(lines, "os_prefix", upstream ? "upstream/" : "");

	if (!*prefix || (!has_kernel(boot, lines, prefix) && has_kernel(boot, lines, "")))
		return "";
	if (*tree && !root_has(path_of(boot, prefix, tree)) && root_has(path_of(boot, "", tree)))
		return "";

	return prefix;
}

/*
 * Return why an overlay that is stored under @os_prefix may not be found, or may be lost at a
 * kernel update; or NULL if it is safe there.
 */
static const char *objection_to(const struct pi_lines *lines, const char *os_prefix)
{
	/*
	 * Ubuntu tries each new kernel from a fresh folder, which then replaces "current/". Another
	 * prefix under [tryboot] is the sign of the same scheme.
	 */
	bool is_replaced = !strcmp(os_prefix, "current/");

	for_each_item(each, lines) {
		if (!line_has_key(each->line, "os_prefix") &&
		    !line_has_key(each->line, "overlay_prefix"))
			continue;

		if (each->applies == PERHAPS)
			return text_of("the overlays' folder depends on %s, which is under %s",
				       quote(each->line->text), each->section);
		if (*os_prefix && strstr(each->section, "[tryboot]"))
			is_replaced = true;
	}

	if (!is_replaced)
		return NULL;

	return text_of("our overlay would be lost at each kernel update, which replaces %s",
		       quote(os_prefix));
}

/*
 * Return the file name of the 32-bit kernel for a 64-bit Pi, or NULL for any other model and for a
 * Pi 5, which cannot start a 32-bit kernel at all. The file may be missing: Raspberry Pi OS 13 has
 * no kernel7l.img.
 */
static const char *kernel_32_bit_of(const struct tree *identity)
{
	if (node_is_compatible(tree_root(identity), "brcm,bcm2711"))
		return "kernel7l.img";
	if (node_is_compatible(tree_root(identity), "brcm,bcm2837"))
		return "kernel7.img";

	return NULL;
}

/*
 * Fill in the members tree, prefix, kernel_32_bit and objection of @reading. @model is NULL if the
 * model of Pi is not known.
 */
void pi_find_paths(const struct boot *boot, const struct pi_lines *lines,
		   const struct pi_model *model, const struct tree *identity,
		   struct reading *reading)
{
	const char *tree = pi_setting(lines, "device_tree", model ? model->tree : "");
	const char *overlay_prefix = pi_setting(lines, "overlay_prefix", "overlays/");
	const char *os_prefix = os_prefix_of(boot, lines, tree);
	const char *kernel = kernel_32_bit_of(identity);

	/* A card need not have the tree of every model, but it must have one that a line names. */
	if (*tree && (pi_setting(lines, "device_tree", NULL) ||
		      root_has(path_of(boot, os_prefix, tree))))
		reading->tree = path_of(boot, os_prefix, tree);

	reading->kernel_32_bit = kernel && !pi_setting(lines, "kernel", NULL) &&
				 root_has(path_of(boot, os_prefix, kernel));

	/* The overlays are under os_prefix only if a README is there with them. */
	if (*overlay_prefix == '/' ||
	    !root_has(text_of("%sREADME", path_of(boot, os_prefix, overlay_prefix))))
		os_prefix = "";

	reading->prefix = path_of(boot, os_prefix, overlay_prefix);
	reading->objection = objection_to(lines, os_prefix);
}
