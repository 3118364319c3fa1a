/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CHIPSIM_REPORT_H
#define CHIPSIM_REPORT_H

#include "sim.h"

void sim_report_files(struct sim_rig *rig);

#endif
