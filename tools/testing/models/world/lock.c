// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rig's lock. Every access to a rig is between sim_enter() and sim_leave(),
 * so these two also advance the rig's time and run a script that is due.
 */

#include <linux/ktime.h>

#include "lock.h"
#include "script.h"
#include "wires.h"

/* Run the script of "at" if its moment has come. moments.c says what a moment is. */
static void sim_check_moment(struct sim_rig *rig)
{
	if (!rig->moment_script[0] || rig->moments_left > 0)
		return;

	sim_run_locked(rig, rig->moment_script);
	rig->moment_script[0] = '\0';
	rig->moment_phase = rig->phase ?: "running";
}

unsigned long sim_enter(struct sim_rig *rig) __acquires(&rig->lock)
{
	unsigned long flags;
	u64 now;

	raw_spin_lock_irqsave(&rig->lock, flags);
	now = ktime_get_ns();
	if (rig->levels != rig->arrived)
		sim_catch_up(rig, now);
	rig->now = now;

	return flags;
}

void sim_leave(struct sim_rig *rig, unsigned long flags) __releases(&rig->lock)
{
	rig->timed = false;
	sim_check_moment(rig);
	raw_spin_unlock_irqrestore(&rig->lock, flags);
}
