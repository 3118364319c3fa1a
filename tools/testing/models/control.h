/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_CONTROL_H
#define CHIPSIM_CONTROL_H

#include <linux/fs.h>

#include "sim.h"

extern const struct file_operations sim_ctl_fops;
void sim_control_top(struct dentry *folder);

#endif
