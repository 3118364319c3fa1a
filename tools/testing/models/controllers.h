/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_CONTROLLERS_H
#define CHIPSIM_CONTROLLERS_H

#include "sim.h"

int sim_connect(struct sim_rig *rig);

#endif
