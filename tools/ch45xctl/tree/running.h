/* SPDX-License-Identifier: GPL-2.0-only */
/* Read the device tree of the running system from sysfs. */
#ifndef RUNNING_H
#define RUNNING_H

#include "node.h"

const struct tree *running_tree(void);
const char *running_path_of(const char *device);
struct node running_branch(const char *path);

#endif
