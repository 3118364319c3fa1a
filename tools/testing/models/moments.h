/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_MOMENTS_H
#define CHIPSIM_MOMENTS_H

#include <linux/pm.h>

#include "sim.h"

extern const struct dev_pm_ops sim_pm_ops;
void sim_set_moment(struct sim_rig *rig, unsigned int moments, const char *script);
void sim_run_suspend_script(struct work_struct *work);

#endif
