// SPDX-License-Identifier: GPL-2.0-only
/* The 2-wire port. */

#include "chip.h"
#include "commands.h"
#include "twowire.h"

static void twowire_clock_fell(struct sim_rig *rig)
{
	typeof(rig->wire) *wire = &rig->wire;

	wire->pulls_low = false;

	if (wire->bit == 8 && !wire->sending) {
		if (!wire->index) {
			wire->address = wire->byte;
			wire->reading = wire->byte & 1;
			wire->active = twowire_answers(rig, wire->byte >> 1);
		} else {
			twowire_data(rig, wire->byte);
		}
		wire->pulls_low = wire->active && !rig->no_ack;
		return;
	}

	if (wire->bit == 9) {
		wire->bit = 0;
		wire->index++;
		wire->sending = wire->reading;
		if (wire->sending)
			wire->byte = twowire_data(rig, 0);
	}

	if (wire->sending && wire->bit < 8)
		wire->pulls_low = !(wire->byte << wire->bit & 0x80);
}

static void twowire_check_timing(struct sim_rig *rig, unsigned int pin, bool level)
{
	u64 clock_at = rig->arrived_at[PIN_CLOCK], data_at = rig->arrived_at[PIN_DATA];
	const struct sim_times *times = rig->times;

	if (pin == PIN_DATA) {
		if (sim_arrived(rig, PIN_CLOCK))
			sim_needs(rig, max(clock_at, data_at), times->level_ns,
				  "start or stop not set up");
		return;
	}

	sim_needs(rig, clock_at, times->level_ns, "SCL pulse too short");
	if (!level) {
		sim_needs(rig, data_at, times->level_ns, "start not held");
		return;
	}

	sim_needs(rig, data_at, 30, "SDA not set up");
	sim_needs(rig, rig->clock_rose_at, NSEC_PER_SEC / times->max_hz, "SCL too fast");
	rig->clock_rose_at = rig->now;
}

void twowire_edge(struct sim_rig *rig, unsigned int pin, bool level)
{
	typeof(rig->wire) *wire = &rig->wire;
	struct sim_chip *chip = rig->chips;
	bool sda = twowire_sda(rig);

	if (pin > PIN_CLOCK)
		return;

	if (rig->timed)
		twowire_check_timing(rig, pin, level);

	if (pin == PIN_DATA) {
		/* A start or a stop */
		if (sim_arrived(rig, PIN_CLOCK) && !level) {
			sim_check_waited(rig, chip);
			if (sim_ready(rig, chip))
				sim_before_command(rig);
		}
		if (sim_arrived(rig, PIN_CLOCK) && !wire->pulls_low)
			*wire = (typeof(*wire)){ .active = !level && sim_ready(rig, chip),
						 .pointer = wire->pointer };
		return;
	}

	/* A CH454 falls asleep some time after the command. Only then may SCL wake it. */
	if (rig->model == CH454 && chip->asleep && !wire->index) {
		if (rig->now < chip->asleep_at)
			sim_violation(rig, "clocked while falling asleep");
		chip->asleep = false;
		rig->host_reset = false;
		chip->ready_at = rig->now + 200 * NSEC_PER_USEC;
		wire->active = false;
	}

	if (!wire->active)
		return;

	if (!level)
		twowire_clock_fell(rig);
	else if (wire->bit++ == 8)
		wire->active = !(wire->sending && sda);
	else if (!wire->sending)
		wire->byte = wire->byte << 1 | sda;
}
