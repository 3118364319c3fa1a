/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Map a path as the board sees it to a path on this machine. The two differ when the board's
 * files are in a folder here, the "root", such as an SD card that is mounted on a PC.
 */
#ifndef ROOT_H
#define ROOT_H

#include <stdbool.h>

void root_set(const char *folder);
const char *root_folder(void);
const char *root_path(const char *path);
bool root_has(const char *path);

#endif
