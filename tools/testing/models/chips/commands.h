/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_COMMANDS_H
#define CHIPSIM_COMMANDS_H

#include "../sim.h"

bool twowire_answers(const struct sim_rig *rig, u8 address);
u8 twowire_data(struct sim_rig *rig, u8 data);

#endif
