/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_WIRES_H
#define CHIPSIM_WIRES_H

#include "../sim.h"

void sim_catch_up(struct sim_rig *rig, u64 now);
void sim_settle(struct sim_rig *rig);
void sim_drive(struct sim_rig *rig, unsigned int pin, bool level);
bool sim_sense(const struct sim_rig *rig, unsigned int pin);
void sim_output(struct sim_rig *rig, unsigned int pin, bool level);
bool sim_fails(struct sim_rig *rig);
u64 sim_irqs_due(const struct sim_rig *rig);

#endif
