/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_TWOWIRE_H
#define CHIPSIM_TWOWIRE_H

#include "../sim.h"

void twowire_edge(struct sim_rig *rig, unsigned int pin, bool level);

/* The level of SDA, which either the host or the chip can pull low */
static inline bool twowire_sda(const struct sim_rig *rig)
{
	return sim_arrived(rig, PIN_DATA) && !rig->wire.pulls_low;
}

#endif
