/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ calls to give each panel its raw-access file in debugfs. */
#ifndef CH45X_DEBUGFS_API_H
#define CH45X_DEBUGFS_API_H

#include "../core/panel.h"

/* The folder for those files, which the module makes as it loads */
extern struct dentry *ch45x_debugfs_dir;

int ch45x_debugfs_probe(struct ch45x *ch);

#endif
