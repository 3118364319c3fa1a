/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Error messages for a panel's files in /sys and /dev, with advice on what to do. A panel is one
 * device of the ch45x driver.
 */
#ifndef ACCESS_H
#define ACCESS_H

#include <stdbool.h>

#include "../base/report.h"

const char *loaded_module_version(void);
const char *how_to_gain_access(const char *dir, const char *name);
enum status complain_of_file(int error, const char *verb, const char *dir, const char *name);
bool survive_error(int error, int *last_error, const char *verb, const char *dir, const char *name);

#endif
