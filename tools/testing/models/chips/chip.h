/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_CHIP_H
#define CHIPSIM_CHIP_H

#include "../sim.h"

const struct sim_times *sim_times(const struct sim_rig *rig);
u32 sim_random(struct sim_rig *rig);
void sim_log(struct sim_rig *rig, char kind, const struct sim_chip *chip, u64 value);
void sim_violation(struct sim_rig *rig, const char *what);
void sim_reset(struct sim_rig *rig, struct sim_chip *chip);
void sim_before_command(struct sim_rig *rig);
void sim_after_command(struct sim_rig *rig);
void sim_check_current(struct sim_rig *rig, const struct sim_chip *chip);
void sim_check_power(struct sim_rig *rig);
bool sim_ready(const struct sim_rig *rig, const struct sim_chip *chip);
void sim_check_waited(struct sim_rig *rig, const struct sim_chip *chip);
void sim_needs(struct sim_rig *rig, u64 since, u64 ns, const char *what);
bool sim_displays(const struct sim_rig *rig, const struct sim_chip *chip);
unsigned int sim_limit(const struct sim_rig *rig, const struct sim_chip *chip);
u16 sim_lit(const struct sim_rig *rig, const struct sim_chip *chip, unsigned int dig);
u8 sim_seg17(const struct sim_rig *rig, const struct sim_chip *chip);
unsigned int sim_duty(const struct sim_rig *rig, const struct sim_chip *chip);

#endif
