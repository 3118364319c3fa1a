// SPDX-License-Identifier: GPL-2.0-only
/*
 * The items of "ch45xctl selftest" that the user tries by hand, such as with a meter. The
 * functions here do not touch the chip. Each finds out whether its item can be tried, from the
 * panel's device-tree node or by asking, and returns SKIPPED if not. Otherwise it asks the item's
 * question, from the table in checklist.c, and returns the user's verdict.
 */

#include "selftest.h"

/* The driver's defaults for wch,clock-delay-ns and wch,refresh-ms */
#define DEFAULT_DELAY_NS	500
#define DEFAULT_REFRESH_MS	3000
/* How long the user is asked to watch the display */
#define WATCH_MS		10000
/*
 * The sleep command of a CH451 or CH452 must take at most 20 microseconds. On GPIOs that limits
 * the clock delay. On SPI it sets a minimum clock rate, which rises with each further chip.
 */
#define SLEEP_MAX_DELAY_NS	1500
#define SLEEP_FIRST_HZ		800000
#define SLEEP_FURTHER_HZ	600000

/* Ask the yes-or-no question @condition, and only after a yes ask the item's own question. */
static enum verdict ask_if(struct trial *trial, const char *condition)
{
	if (!trial_is_ready(trial, condition))
		return SKIPPED;

	return trial_ask(trial, trial->item->question);
}

static uint32_t clock_delay_ns(struct node node)
{
	return node_number(node, "wch,clock-delay-ns", DEFAULT_DELAY_NS);
}

/*
 * Ask whether the default clock is slow enough for a chip on 3.3 V. The user can tell only if the
 * clock is no slower than that, and if the driver sends its periodic refresh while the user
 * watches.
 */
enum verdict hand_clock_delay(struct trial *trial)
{
	uint32_t refresh = node_number(trial->panel.node, "wch,refresh-ms", DEFAULT_REFRESH_MS);

	if (clock_delay_ns(trial->panel.node) > DEFAULT_DELAY_NS)
		return trial_not_tried(trial, "wch,clock-delay-ns makes the clock slower");
	if (!refresh || refresh > WATCH_MS)
		return trial_not_tried(trial, "with this wch,refresh-ms nothing would be sent");

	return ask_if(trial, "Does the chip run on 3.3 V?");
}

/* Ask whether the chips took their first commands after the power came on. */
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

/* Ask as ask_if() does, but skip the item if the driver keeps this chip awake in suspend. */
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

/* Ask whether the chip's current falls in suspend. */
enum verdict hand_sleep(struct trial *trial)
{
	return ask_of_sleep(trial, "Can the board suspend, and is a meter in the chip's supply?");
}

/*
 * Ask whether a GPIO output keeps its level while the chip sleeps. The output must be one of lines
 * 0 to 7, because the driver keeps a CH422 or CH423 awake until one of those lines has been used.
 */
enum verdict hand_outputs_sleep(struct trial *trial)
{
	return ask_of_sleep(trial, "Can the board suspend, and is one of lines 0 to 7 an output?");
}

/*
 * Ask whether the chip acknowledges on I2C. That shows only on a hardware controller and without
 * wch,no-ack, as the chip otherwise works whether it acknowledges or not.
 */
enum verdict hand_acknowledges(struct trial *trial)
{
	if (node_is_compatible(node_parent(trial->panel.node), "i2c-gpio"))
		return trial_not_tried(trial, "the chip is on i2c-gpio");
	if (node_has(trial->panel.node, "wch,no-ack"))
		return trial_not_tried(trial, "wch,no-ack hides a missing acknowledge");

	return trial_ask(trial, trial->item->question);
}

/* Ask which I2C addresses a CH422 answered, if the user has run i2cdetect. */
enum verdict hand_addresses(struct trial *trial)
{
	return ask_if(trial, "Have you run i2cdetect in that way already?");
}

/* Ask whether the SEG pins of a CH454 can be read as GPIO inputs. */
enum verdict hand_seg_inputs(struct trial *trial)
{
	return ask_if(trial, "Is SEG0 wired to the chip's supply through 2 kilohms already?");
}

/* Ask whether one of the chip's GPIOs interrupts on both edges. */
enum verdict hand_pin_interrupt(struct trial *trial)
{
	return ask_if(trial, "Is a button wired from one of lines 0 to 7 to ground already?");
}
