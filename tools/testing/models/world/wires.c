// SPDX-License-Identifier: GPL-2.0-only
/* The wires between a host's controllers and the chips. */

#include <linux/bitops.h>

#include "../chips/chip.h"
#include "../chips/fourwire.h"
#include "../chips/pins.h"
#include "../chips/twowire.h"
#include "wires.h"

bool sim_sense(const struct sim_rig *rig, unsigned int pin)
{
	if (pin == PIN_DATA)
		return twowire_sda(rig);
	if (pin >= PIN_DOUT)
		return rig->stuck_low < 2 && fourwire_dout(rig, pin - PIN_DOUT);
	if (pin == PIN_INT)
		return !rig->stuck_low &&
		       (sim_four_wire(rig) ? fourwire_dout(rig, rig->nr_chips - 1) :
					     sim_int_level(rig, rig->chips));

	return sim_level(rig, pin);
}

u64 sim_irqs_due(const struct sim_rig *rig)
{
	return rig->irq_unmasked &
	       ((rig->irq_low & rig->irq_on_level) | (rig->irq_edges & ~rig->irq_on_level));
}

/* Call this after any change. It logs changes of the chip's GPIO pins, and raises interrupts. */
void sim_settle(struct sim_rig *rig)
{
	u64 low = sim_sense(rig, PIN_INT) ? 0 : BIT_ULL(PIN_INT);
	unsigned int pin;

	if (rig->chips[0].asleep && sim_pins_differ(rig, rig->chips))
		rig->chips[0].asleep = false;

	if (sim_four_wire(rig)) {
		for (pin = PIN_DOUT; pin < PIN_DOUT + rig->nr_chips; pin++)
			low |= (u64)!sim_sense(rig, pin) << pin;
	} else if (rig->pins != sim_pins(rig, rig->chips)) {
		rig->pins = sim_pins(rig, rig->chips);
		sim_log(rig, 'P', rig->chips, rig->pins);
		if (rig->going_down)
			dev_crit(rig->dev, "after shutdown: pins=%#llx\n", rig->pins);
	}

	rig->irq_edges |= low & ~rig->irq_low;
	rig->irq_low = low;

	if (sim_irqs_due(rig))
		irq_work_queue(&rig->irq_work);
}

static void sim_arrive(struct sim_rig *rig, unsigned int pin, bool level)
{
	rig->arrived ^= BIT_ULL(pin);
	rig->count.clocks += pin == PIN_CLOCK && level;

	if (pin == PIN_RESET || pin == PIN_POWER) {
		if (pin == PIN_POWER && rig->switched && rig->outputs & rig->levels & PORT_PINS)
			sim_violation(rig, "a pin is driven high while the supply is off");
		rig->was_powered |= pin == PIN_POWER;
		rig->host_reset = true;
		sim_check_power(rig);
	} else if (!sim_four_wire(rig)) {
		twowire_edge(rig, pin, level);
	} else if (pin != PIN_SPARE) {
		fourwire_edge(rig, pin, level);
	}

	rig->arrived_at[pin] = rig->now;
	sim_settle(rig);
}

/* Deliver, oldest first, each level that has lasted for slow_ns. A shorter pulse is lost. */
void sim_catch_up(struct sim_rig *rig, u64 now)
{
	while (rig->levels != rig->arrived) {
		unsigned int first = __ffs64(rig->levels ^ rig->arrived);
		u64 others;

		for (others = rig->levels ^ rig->arrived; others; others &= others - 1)
			if (rig->changed_at[__ffs64(others)] < rig->changed_at[first])
				first = __ffs64(others);

		if (rig->changed_at[first] + rig->slow_ns > now)
			return;

		rig->now = rig->changed_at[first] + rig->slow_ns;
		sim_arrive(rig, first, sim_level(rig, first));
	}
}

void sim_drive(struct sim_rig *rig, unsigned int pin, bool level)
{
	if (sim_level(rig, pin) == level)
		return;

	rig->levels ^= BIT_ULL(pin);
	rig->changed_at[pin] = rig->now;

	if (!rig->slow_ns || !(PORT_PINS & BIT_ULL(pin)))
		sim_arrive(rig, pin, level);
}

/*
 * Drive a pin as a push-pull output. A high level while the supply is off is a violation,
 * except on SPI before the first power-on: no driver can stop the controller from raising LOAD.
 */
void sim_output(struct sim_rig *rig, unsigned int pin, bool level)
{
	if (rig->switched && level && PORT_PINS & BIT_ULL(pin) && !sim_level(rig, PIN_POWER) &&
	    (rig->was_powered || !rig->on_spi))
		sim_violation(rig, "a pin is driven high while the supply is off");

	rig->outputs |= BIT_ULL(pin);
	sim_drive(rig, pin, level);
}

/* Whether the next transfer, or the next call on a GPIO of the 4-wire port, is to fail */
bool sim_fails(struct sim_rig *rig)
{
	rig->count.transfers++;

	if (rig->fail_permille)
		return sim_random(rig) % 1000 < rig->fail_permille;
	if (!rig->fail_count || rig->fail_after-- > 0)
		return false;

	rig->fail_after = 0;
	rig->fail_count -= rig->fail_count > 0;

	return true;
}
