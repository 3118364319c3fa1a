// SPDX-License-Identifier: GPL-2.0-only
/* The points that the user tries alone. A verdict is asked for only if the point can be tried. */

#include "selftest.h"

#define DEFAULT_DELAY_NS	500
#define DEFAULT_REFRESH_MS	3000
#define WATCH_MS		10000
/* The sleep command of a CH451 or CH452 must take at most 20 microseconds. */
#define SLEEP_MAX_DELAY_NS	1500
#define SLEEP_FIRST_HZ		800000
#define SLEEP_FURTHER_HZ	600000

/* Ask the point's own question only after a yes to @condition. */
static enum verdict ask_if(struct trial *trial, const char *condition)
{
	if (!trial_is_ready(trial, condition))
		return SKIPPED;

	return trial_ask(trial, trial->point->question);
}

static uint32_t clock_delay_ns(struct node node)
{
	return node_number(node, "wch,clock-delay-ns", DEFAULT_DELAY_NS);
}

enum verdict hand_clock_delay(struct trial *trial)
{
	uint32_t refresh = node_number(trial->panel.node, "wch,refresh-ms", DEFAULT_REFRESH_MS);

	if (clock_delay_ns(trial->panel.node) > DEFAULT_DELAY_NS)
		return trial_not_tried(trial, "wch,clock-delay-ns makes the clock slower");
	if (!refresh || refresh > WATCH_MS)
		return trial_not_tried(trial, "with this wch,refresh-ms nothing would be sent");

	return ask_if(trial, "Does the chip run on 3.3 V?");
}

enum verdict hand_cold_boot(struct trial *trial)
{
	return ask_if(trial, "Have you watched this display start, after the power was off?");
}

static bool too_slow_to_sleep(const struct trial *trial)
{
	uint32_t min_hz = SLEEP_FIRST_HZ + (trial->wiring.nr_chips - 1) * SLEEP_FURTHER_HZ;
	struct node node = trial->panel.node;

	if (node_has(node, "load-gpios"))
		return clock_delay_ns(node) > SLEEP_MAX_DELAY_NS;

	return node_number(node, "spi-max-frequency", min_hz) < min_hz;
}

static enum verdict ask_of_sleep(struct trial *trial, const char *condition)
{
	if (node_has(trial->panel.node, "wch,no-sleep"))
		return trial_not_tried(trial, "wch,no-sleep keeps the chip awake");
	if (node_has(trial->panel.node, "wakeup-source"))
		return trial_not_tried(trial, "a chip that wakes the system stays awake");
	if (too_slow_to_sleep(trial))
		return trial_not_tried(trial, "the bus is too slow for the sleep command");

	return ask_if(trial, condition);
}

enum verdict hand_sleep(struct trial *trial)
{
	return ask_of_sleep(trial, "Can the board suspend, and is a meter in the chip's supply?");
}

/* A CH422 or CH423 stays awake until one of these lines has been used. */
enum verdict hand_outputs_sleep(struct trial *trial)
{
	return ask_of_sleep(trial, "Can the board suspend, and is one of lines 0 to 7 an output?");
}

enum verdict hand_acknowledges(struct trial *trial)
{
	if (node_is_compatible(node_parent(trial->panel.node), "i2c-gpio"))
		return trial_not_tried(trial, "the chip is on i2c-gpio");
	if (node_has(trial->panel.node, "wch,no-ack"))
		return trial_not_tried(trial, "wch,no-ack hides a missing acknowledge");

	return trial_ask(trial, trial->point->question);
}

enum verdict hand_addresses(struct trial *trial)
{
	return ask_if(trial, "Have you done that already?");
}

enum verdict hand_seg_inputs(struct trial *trial)
{
	return ask_if(trial, "Is SEG0 wired to the chip's supply through 2 kilohms already?");
}

enum verdict hand_pin_interrupt(struct trial *trial)
{
	return ask_if(trial, "Is a button wired from one of lines 0 to 7 to ground already?");
}
