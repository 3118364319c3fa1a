// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the device tree of the running system from sysfs, where each node is a folder and each
 * property a file, and build a blob from it. The blob in /sys/firmware/fdt would be quicker to
 * read, but only the superuser may do so, and it lacks the overlays loaded since boot.
 */

#include <libfdt.h>

#include "../base/report.h"
#include "../files/files.h"
#include "../files/root.h"
#include "../files/store.h"
#include "running.h"

#define TREE		"/firmware/devicetree/base"
#define FIRST_SIZE	4096

/* A blob that libfdt is writing from front to back. @used is an upper bound on its bytes in use. */
struct writer {
	void *fdt;
	size_t used;
};

/* Make room for a node or a property, whose name and value take @size bytes. */
static void make_room(struct writer *writer, size_t size)
{
	void *larger;

	writer->used += size + 2 * sizeof(struct fdt_property);
	if (writer->used <= fdt_totalsize(writer->fdt))
		return;

	larger = check_alloc(malloc(2 * writer->used));
	fdt_resize(writer->fdt, larger, 2 * writer->used);
	free(writer->fdt);
	writer->fdt = larger;
}

/*
 * Add each readable file in @folder as a property. The file "name" is left out: the kernel adds
 * that property to every node, and a blob does not have it.
 */
static void add_properties(struct writer *writer, const char *folder)
{
	struct listing files = { };
	struct contents value;

	while (next_entry(&files, folder, "")) {
		if (files.is_folder || !strcmp(files.name, "name"))
			continue;
		if (try_load(files.path, MAX_TREE_SIZE, &value))
			continue;

		make_room(writer, strlen(files.name) + value.size);
		fdt_property(writer->fdt, files.name, value.data, value.size);
		free(value.data);
	}
}

/*
 * Add the node in @folder under @name, and recurse into its children. @path is relative to the
 * node: only the child that it leads through is added, or every child once @path is used up.
 */
static void add_node(struct writer *writer, const char *folder, const char *name, const char *path)
{
	struct listing children = { };
	size_t len;

	make_room(writer, strlen(name));
	fdt_begin_node(writer->fdt, name);
	add_properties(writer, folder);

	path += strspn(path, "/");
	len = strcspn(path, "/");
	while (next_entry(&children, folder, "")) {
		if (!children.is_folder)
			continue;
		if (len && (strlen(children.name) != len || strncmp(children.name, path, len)))
			continue;

		add_node(writer, children.path, children.name, path + len);
	}

	fdt_end_node(writer->fdt);
}

/*
 * Return a tree of the node at @path with its ancestors and descendants, which lasts until the
 * program ends. Return NULL if the system has no device tree. An invalid tree ends the program.
 */
static const struct tree *read_tree(const char *path)
{
	struct writer writer = { .used = FIRST_SIZE / 2 };
	const char *folder = root_path("/sys" TREE), *why_not;
	struct tree *tree;

	if (!exists(folder, "."))
		return NULL;

	writer.fdt = check_alloc(malloc(FIRST_SIZE));
	fdt_create(writer.fdt, FIRST_SIZE);
	fdt_finish_reservemap(writer.fdt);
	add_node(&writer, folder, "", path);
	fdt_finish(writer.fdt);

	tree = tree_from_blob(writer.fdt, fdt_totalsize(writer.fdt), &why_not);
	free(writer.fdt);
	if (!tree)
		die(STATUS_FAILED, "the running system's device tree %s", why_not);

	return keep(tree);
}

/* Return the whole tree, which is read only once; or NULL if the system has no device tree. */
const struct tree *running_tree(void)
{
	static const struct tree *tree;

	if (!tree)
		tree = read_tree("/");

	return tree;
}

/*
 * Return the device-tree path of the device whose sysfs folder is @device, or NULL if the device
 * has no node. The result lasts until the program ends.
 */
const char *running_path_of(const char *device)
{
	char folder[PATH_MAX];
	const char *tree;

	if (!resolve(folder, device, "of_node"))
		return NULL;

	tree = strstr(folder, TREE);
	if (!tree)
		return NULL;

	return text_of("%s", tree + strlen(TREE));
}

/*
 * Return the node at @path, in a tree that holds only the node, its ancestors and its
 * descendants. That avoids reading the thousands of files of the whole tree, but phandles of
 * other nodes cannot be followed. The result is a node that does not exist if the system has none
 * at @path.
 */
struct node running_branch(const char *path)
{
	return tree_at(read_tree(path), path);
}
