/* SPDX-License-Identifier: GPL-2.0-only */
/* Paths as a board sees them, when its files are in a folder of this machine. */
#ifndef ROOT_H
#define ROOT_H

#include <stdbool.h>

void root_set(const char *folder);
const char *root_folder(void);
const char *root_path(const char *path);
bool root_has(const char *path);

#endif
