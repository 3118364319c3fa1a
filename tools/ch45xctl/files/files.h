/* SPDX-License-Identifier: GPL-2.0-only */
/* Small files and folders, as sysfs has them. Every path buffer holds PATH_MAX bytes. */
#ifndef FILES_H
#define FILES_H

#include <dirent.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* Tests build with a folder of their own in place of the root. */
#ifndef ROOT
#define ROOT	""
#endif

/* Set it to zeros, and call next_entry() until that fails. */
struct listing {
	struct dirent **entries;
	int count;
	int next;
	char path[PATH_MAX];
	const char *name;
	bool is_folder;	/* and not a link to one */
};

char *join(char *path, const char *dir, const char *name);
const char *last_part(const char *path);
bool exists(const char *dir, const char *name);
bool is_writable(const char *dir, const char *name);
bool resolve(char *path, const char *dir, const char *name);
bool next_entry(struct listing *listing, const char *dir, const char *prefix);
bool first_entry(char *path, const char *dir, const char *prefix);
int read_file(const char *dir, const char *name, void *data, size_t size);
int read_text(const char *dir, const char *name, char *text, size_t size);
int write_file(const char *dir, const char *name, const void *data, size_t len);

#endif
