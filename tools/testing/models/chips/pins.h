/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_PINS_H
#define CHIPSIM_PINS_H

#include "../sim.h"

u64 sim_pins(const struct sim_rig *rig, const struct sim_chip *chip);
bool sim_pins_differ(const struct sim_rig *rig, const struct sim_chip *chip);
bool sim_int_level(const struct sim_rig *rig, const struct sim_chip *chip);

#endif
