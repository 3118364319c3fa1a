/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_GPIO_H
#define CHIPSIM_GPIO_H

#include "sim.h"

int sim_add_gpios(struct sim_rig *rig);

#endif
