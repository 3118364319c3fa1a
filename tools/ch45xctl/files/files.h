/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Paths, folder listings, and small files such as sysfs attributes. Every buffer that these
 * functions write a path into must hold PATH_MAX bytes.
 */
#ifndef FILES_H
#define FILES_H

#include <dirent.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/*
 * The prefix of system paths, as in ROOT "/sys". It is empty except in tests, which build with a
 * folder of their own in place of "/".
 */
#ifndef ROOT
#define ROOT	""
#endif

/**
 * struct listing - a position in the listing of a folder
 * @entries: all entries of the folder, from scandir()
 * @count: the number of @entries
 * @next: the index of the next entry to look at
 * @path: the path of the current entry
 * @name: the name of the current entry, which points into @path
 * @is_folder: the current entry is a folder, and not a link to one
 *
 * Start with all members zero. Call next_entry() until it returns false, which frees @entries.
 */
struct listing {
	struct dirent **entries;
	int count;
	int next;
	char path[PATH_MAX];
	const char *name;
	bool is_folder;
};

char *join(char *path, const char *dir, const char *name);
const char *base_name(const char *path);
bool exists(const char *dir, const char *name);
bool is_writable(const char *dir, const char *name);
bool resolve(char *path, const char *dir, const char *name);
bool next_entry(struct listing *listing, const char *dir, const char *prefix);
bool first_entry(char *path, const char *dir, const char *prefix);
int read_file(const char *dir, const char *name, void *data, size_t size);
int read_text(const char *dir, const char *name, char *text, size_t size);
int write_file(const char *dir, const char *name, const void *data, size_t len);

#endif
