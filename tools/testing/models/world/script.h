/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_SCRIPT_H
#define CHIPSIM_SCRIPT_H

#include "../sim.h"

int sim_run_locked(struct sim_rig *rig, char *script);

#endif
