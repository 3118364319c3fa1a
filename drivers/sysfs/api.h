/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ needs to give a display its files in sysfs. */
#ifndef CH45X_SYSFS_API_H
#define CH45X_SYSFS_API_H

struct attribute_group;

extern const struct attribute_group *ch45x_display_groups[];

#endif
