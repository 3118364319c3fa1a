/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ calls to give each panel its raw-access file in debugfs. */
#ifndef CH45X_DEBUGFS_API_H
#define CH45X_DEBUGFS_API_H

#include "../core/panel.h"

void ch45x_debugfs_init(void);
void ch45x_debugfs_exit(void);
int ch45x_debugfs_probe(struct ch45x *ch);

#endif
