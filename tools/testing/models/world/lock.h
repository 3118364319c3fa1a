/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_LOCK_H
#define CHIPSIM_LOCK_H

#include "../sim.h"

unsigned long sim_enter(struct sim_rig *rig) __acquires(&rig->lock);
void sim_leave(struct sim_rig *rig, unsigned long flags) __releases(&rig->lock);

#endif
