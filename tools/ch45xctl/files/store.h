/* SPDX-License-Identifier: GPL-2.0-only */
/* Read whole files, and replace them so that a power cut leaves either the old file or the new. */
#ifndef STORE_H
#define STORE_H

#include <stdbool.h>
#include <stddef.h>

/* The bytes of a file, followed by a NUL that @size does not count. NULL @data means no file. */
struct contents {
	char *data;
	size_t size;
};

int try_load(const char *path, size_t limit, struct contents *contents);
struct contents load_file(const char *path, size_t limit);
struct contents contents_of(const char *text);
bool same_contents(struct contents a, struct contents b);
void check_folder_writable(const char *path);
void store_file(const char *path, struct contents new, const struct contents *expected);
bool is_on_fat(const char *path);
void make_folder(const char *path, const char *other);
void remove_file(const char *path);
void remove_temporary_of(const char *path);
void sync_file_system_of(const char *path);

#endif
