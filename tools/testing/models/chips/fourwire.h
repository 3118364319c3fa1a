/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_FOURWIRE_H
#define CHIPSIM_FOURWIRE_H

#include "../sim.h"

void fourwire_edge(struct sim_rig *rig, unsigned int pin, bool level);
bool fourwire_dout(const struct sim_rig *rig, unsigned int index);
void fourwire_check_watchdog(struct sim_rig *rig, struct sim_chip *chip);
void fourwire_feed_watchdog(struct sim_rig *rig, struct sim_chip *chip);

#endif
