// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find and lock a board's boot files, such as config.txt or uEnv.txt, and keep them in memory with
 * the device trees and overlays that they name, so that each file is read once.
 *
 * A path is as the board sees it; root_path() gives its place on this machine, which differs under
 * --root. A "family" is "raspberrypi", "beaglebone" or ANY_U_BOOT, and says which boot loaders a
 * board can have. Whatever is returned here lasts until the program ends.
 */

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>

#include "../base/ask.h"
#include "../base/quote.h"
#include "../files/files.h"
#include "../files/root.h"
#include "boot.h"

/* The properties of a tree's root node are within this many bytes of the start of its file. */
#define ROOT_NODE_SIZE	2048

/* U-Boot looks for extlinux.conf before it runs a script, such as Armbian's. */
static const struct loader * const loaders[] = {
	&config_txt_loader, &uenv_txt_loader, &extlinux_loader, &armbian_env_loader,
};

/* Return whether @loader is the boot loader of @family. A NULL @family matches every loader. */
static bool is_for_family(const struct loader *loader, const char *family)
{
	return !family || !strcmp(family, loader->family);
}

static const char *folder_of(const char *path)
{
	return text_of("%.*s", (int)(base_name(path) - path) - 1, path);
}

/* Return the loader of @family whose main file is on the card, or NULL. */
static const struct loader *find_loader(const char *family)
{
	const struct loader *uncertain = NULL;

	for (int i = 0; i < COUNT(loaders); i++) {
		if (!is_for_family(loaders[i], family) || !loaders[i]->find())
			continue;
		if (!loaders[i]->is_certain || loaders[i]->is_certain())
			return loaders[i];

		uncertain = loaders[i];
	}

	return uncertain;
}

/*
 * Find and read the boot files of @family, or of any family if that is NULL. Return NULL if there
 * are none. A file that cannot be read is no error yet: see boot_require_readable().
 */
struct boot *boot_open(const char *family)
{
	const struct loader *loader = find_loader(family);
	struct boot *boot;
	const char *path;

	if (!loader)
		return NULL;

	path = loader->find();
	boot = keep(calloc(1, sizeof(*boot)));
	boot->loader = loader;
	boot->folder = folder_of(path);
	boot_file(boot, path);

	/* Going through the main file adds the files that it includes to boot->files. */
	boot_read(boot, NULL);

	return boot;
}

/* Return the message for the user when boot_open() has found no boot files for @family. */
const char *boot_why_missing(const char *family)
{
	struct texts names = { };

	for (int i = 0; i < COUNT(loaders); i++)
		if (is_for_family(loaders[i], family))
			texts_add(&names, loaders[i]->file_name);

	if (!*root_folder())
		return text_of("there is no %s in /boot: is the boot partition mounted?",
			       texts_join(&names, " or "));

	return text_of("there is no %s in %s or its boot folder: is the boot partition mounted?%s",
		       texts_join(&names, " or "), quote(root_folder()),
		       is_for_family(&config_txt_loader, family) ?
		       " On a Raspberry Pi's card, give --root that partition" : "");
}

/* Return whether the file whose path is @path plus @suffix can be read, and is not empty. */
static bool has_contents(const char *path, const char *suffix)
{
	char byte;

	return read_file(root_folder(), text_of("%s%s", path, suffix), &byte, 1) > 0;
}

/*
 * End the program if a boot file could not be read, or has been emptied by a power cut. The sign of
 * a power cut is an empty file that has both setup's backup and its recovery copy beside it.
 */
void boot_require_readable(struct boot *boot)
{
	for_each_item(each, &boot->files) {
		const struct text_file *file = *each;

		if (file->problem)
			die(file->status, "%s", file->problem);
		if (!file->before.size && has_contents(file->path, COPY_SUFFIX) &&
		    has_contents(file->path, ORIGINAL_SUFFIX))
			die(STATUS_FAILED,
			    "%s is empty, since a run of setup was cut off. Copy the file beside it that ends in %s over it",
			    quote(root_path(file->path)), COPY_SUFFIX);
	}
}

static noreturn void die_cannot_lock(const char *path)
{
	die(errno == EACCES ? STATUS_DENIED : STATUS_FAILED, "cannot lock %s: %s", quote(path),
	    strerror(errno));
}

/*
 * Wait until no other run of setup is changing the boot files, and lock them. The lock is on their
 * folder, so it needs no file of its own. Return a descriptor, which the caller closes to unlock;
 * or -1 if there is no boot file. End the program if the folder cannot be locked.
 */
int boot_lock(void)
{
	const struct loader *loader = find_loader(NULL);
	const char *path;
	int fd;

	if (!loader)
		return -1;

	path = root_path(folder_of(loader->find()));
	fd = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		die_cannot_lock(path);
	if (!flock(fd, LOCK_EX | LOCK_NB))
		return fd;

	if (errno == EWOULDBLOCK)
		say("Waiting for another run of setup to end.\n");
	if (flock(fd, LOCK_EX))
		die_cannot_lock(path);

	return fd;
}

/*
 * Return the boot file at @path, with any edits. The first call reads it, and adds it to the boot
 * files. Two paths that lead to one file, as through a symbolic link, give the same object.
 */
struct text_file *boot_file(struct boot *boot, const char *path)
{
	const char *real = root_path(path) + strlen(root_folder());
	struct text_file *file;

	for_each_item(each, &boot->files)
		if (!strcmp((*each)->path, real))
			return *each;

	file = text_file_read(real, boot->loader->parse);
	LIST_ADD(&boot->files, file);

	return file;
}

/*
 * Return the device tree or overlay at @path, which is read only at the first call. If it cannot be
 * read, return NULL and set *@why_not to words that can follow its name, such as "is missing".
 */
const struct tree *boot_tree(struct boot *boot, const char *path, const char **why_not)
{
	struct known_tree known = { .path = path };
	struct tree *tree;

	for_each_item(each, &boot->trees) {
		if (!strcmp(each->path, path)) {
			*why_not = each->why_not;
			return each->tree;
		}
	}

	tree = tree_from_file(root_path(path), &known.why_not);
	if (tree)
		known.tree = keep(tree);
	LIST_ADD(&boot->trees, known);
	*why_not = known.why_not;

	return known.tree;
}

/*
 * Make boot_tree() return @tree for @path from now on, or report the file as missing if @tree is
 * NULL. Setup uses this to check an overlay before it writes the file.
 */
void boot_assume_tree(struct boot *boot, const char *path, const struct tree *tree)
{
	const struct known_tree assumed = { path, tree, tree ? NULL : "is missing" };

	for_each_item(each, &boot->trees)
		if (!strcmp(each->path, path))
			*each = assumed;

	LIST_ADD(&boot->trees, assumed);
}

/*
 * Add to @paths each .dtb file in @folder, or up to @depth folders below it, whose path does not
 * contain "overlay".
 */
void find_dtb_files(const char *folder, int depth, struct texts *paths)
{
	struct listing listing = { };

	while (next_entry(&listing, root_path(folder), "")) {
		const char *path = text_of("%s/%s", folder, listing.name);

		if (!fnmatch("*.dtb", listing.name, FNM_CASEFOLD) && !strstr(path, "overlay"))
			texts_add(paths, path);
		else if (listing.is_folder && depth)
			find_dtb_files(path, depth - 1, paths);
	}
}

/* Return whether two trees are for the same board: the first "compatible" string is the same. */
bool is_same_board(const struct tree *a, const struct tree *b)
{
	return !strcmp(node_text(tree_root(a), "compatible", "a"),
		       node_text(tree_root(b), "compatible", "b"));
}

/*
 * Return the one of @paths that is the tree of the board @identity, or NULL. Some variants of a
 * board differ only in their "model". A kernel has a thousand trees, so a file is read in full only
 * if its start has the board's "compatible" string.
 */
static const char *choose_tree(struct boot *boot, const struct texts *paths,
			       const struct tree *identity)
{
	const char *compatible = node_text(tree_root(identity), "compatible", "");
	const char *model = node_text(tree_root(identity), "model", ""), *found = NULL, *why_not;
	char start[ROOT_NODE_SIZE];

	for_each_item(path, paths) {
		int size = read_file(root_folder(), root_path(*path) + strlen(root_folder()), start,
				     sizeof(start));
		const struct tree *tree;

		if (size < 0 || !memmem(start, size, compatible, strlen(compatible) + 1))
			continue;

		tree = boot_tree(boot, *path, &why_not);
		if (!is_same_board(tree, identity))
			continue;
		if (!strcmp(node_text(tree_root(tree), "model", ""), model))
			return *path;
		if (!found)
			found = *path;
	}

	return found;
}

/*
 * Return the path of the tree that U-Boot picks from @folder, or NULL. U-Boot knows the file's name
 * by itself, so the card does not tell it. Take the tree that is for the same board as @identity;
 * or, if that is NULL, the folder's only tree.
 */
const char *boot_find_tree(struct boot *boot, const char *folder, const struct tree *identity)
{
	struct tree_search search = { .folder = folder, .identity = identity };
	struct texts paths = { };

	for_each_item(each, &boot->searches)
		if (each->identity == identity && !strcmp(each->folder, folder))
			return each->found;

	find_dtb_files(folder, 1, &paths);
	if (identity)
		search.found = choose_tree(boot, &paths, identity);
	else if (paths.count == 1)
		search.found = paths.items[0];
	LIST_ADD(&boot->searches, search);

	return search.found;
}

/*
 * Return what the boot loader would do with the boot files as they have been edited so far.
 * @identity is a device tree whose root node tells the model of board, or NULL if the model is not
 * known. Each call also sets the meaning of every line afresh.
 */
struct reading boot_read(struct boot *boot, const struct tree *identity)
{
	struct reading reading = { .identity = identity, .home = boot->files.items[0] };

	for_each_item(file, &boot->files)
		for_each_line(line, *file)
			line->meaning = NULL;

	boot->loader->read(boot, identity, &reading);

	return reading;
}
