/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_KEYS_H
#define CHIPSIM_KEYS_H

#include "../sim.h"

bool sim_scans_keys(const struct sim_rig *rig, const struct sim_chip *chip);
void sim_scan_keys(struct sim_rig *rig, struct sim_chip *chip);
void sim_set_keys(struct sim_rig *rig, struct sim_chip *chip, u64 keys);
void sim_tap_key(struct sim_rig *rig, struct sim_chip *chip, u64 key);
void sim_miss_key(struct sim_rig *rig, struct sim_chip *chip, u64 key);
u8 sim_take_code(struct sim_rig *rig, struct sim_chip *chip);

#endif
