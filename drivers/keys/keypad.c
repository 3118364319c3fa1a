// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel's keys as one input device. Each chip with keys has a scanner, which
 * reads them. The chips scan keys only while the device is open, or while a key
 * is to wake the system. A refresh is when the driver sends the chips all their
 * registers again, every few seconds.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/interrupt.h>
#include <linux/lockdep.h>
#include <linux/overflow.h>

#include "api.h"
#include "scanner.h"

/**
 * struct ch45x_keypad - the keys of a panel
 * @ch: the panel
 * @input: the input device, whose mutex protects the next three members
 * @running: keys are being read; changed with the panel's lock held too
 * @wake_enabled: the interrupts were set to wake the system at the last suspend
 * @warned: the log has said that they cannot wake it
 * @refreshed: called after each refresh of the panel
 * @end: points past the last of @scanners
 * @scanners: one for each chip with keys
 */
struct ch45x_keypad {
	struct ch45x *ch;
	struct input_dev *input;
	bool running;
	bool wake_enabled;
	bool warned;
	struct ch45x_hook refreshed;
	struct ch45x_scanner *end;
	struct ch45x_scanner scanners[];
};

#define for_each_scanner(sc, keypad) \
	for ((sc) = (keypad)->scanners; (sc) < (keypad)->end; (sc)++)

/* Switch the chips' key scan on or off. After an error, the next sync sends it again. */
static void ch45x_keypad_set_scan(struct ch45x_keypad *keypad, bool on)
{
	struct ch45x *ch = keypad->ch;
	struct ch45x_scanner *sc;

	lockdep_assert_held(&ch->lock);

	for_each_scanner(sc, keypad)
		ch45x_set_system(ch, sc->scan.chip, ch->chip->system.keys, on);

	ch45x_sync(ch);
}

/* Start to read keys, unless that is being done. The panel's lock must not be held. */
static int ch45x_keypad_open(struct input_dev *input)
{
	struct ch45x_keypad *keypad = input_get_drvdata(input);
	struct ch45x_scanner *sc;

	lockdep_assert_held(&input->mutex);

	guard(ch45x)(keypad->ch);

	if (keypad->running)
		return 0;

	keypad->running = true;
	ch45x_keypad_set_scan(keypad, true);

	for_each_scanner(sc, keypad)
		ch45x_scanner_start(sc);

	return 0;
}

/* Stop reading keys, if that is being done. The panel's lock must not be held. */
static void ch45x_keypad_close(struct input_dev *input)
{
	struct ch45x_keypad *keypad = input_get_drvdata(input);
	struct ch45x_scanner *sc;

	lockdep_assert_held(&input->mutex);

	if (!keypad->running)
		return;

	/* Clear this first, so that a refresh schedules no more polls. */
	scoped_guard(ch45x, keypad->ch)
		keypad->running = false;

	/* This waits for handlers that take the panel's lock, so that must not be held. */
	for_each_scanner(sc, keypad)
		ch45x_scanner_stop(sc);

	scoped_guard(ch45x, keypad->ch)
		ch45x_keypad_set_scan(keypad, false);
}

/* After a refresh, read each chip that has no poll coming, in case an interrupt was lost. */
static void ch45x_keypad_refreshed(struct ch45x_hook *hook)
{
	struct ch45x_keypad *keypad = container_of(hook, struct ch45x_keypad, refreshed);
	struct ch45x_scanner *sc;

	lockdep_assert_held(&keypad->ch->lock);

	if (!keypad->running)
		return;

	for_each_scanner(sc, keypad)
		if (!delayed_work_pending(&sc->poll))
			ch45x_schedule(&sc->poll, 0);
}

/* Let the interrupts of all chips wake the system, or of none. Return whether they will. */
static bool ch45x_keypad_enable_wake(struct ch45x_keypad *keypad)
{
	struct ch45x_scanner *sc;

	lockdep_assert_held(&keypad->input->mutex);

	for_each_scanner(sc, keypad)
		if (!sc->irq || enable_irq_wake(sc->irq))
			goto undo;

	return true;

undo:
	while (sc-- > keypad->scanners)
		disable_irq_wake(sc->irq);

	if (!keypad->warned)
		dev_warn(keypad->ch->dev, "wakeup-source: no interrupt can wake\n");
	keypad->warned = true;

	return false;
}

/*
 * Prepare the keys to wake the system if @may_wake, or else stop them. Return whether they
 * will wake it, and so must go on being scanned. The panel's lock must not be held.
 */
bool ch45x_keypad_suspend(struct ch45x_keypad *keypad, bool may_wake)
{
	struct ch45x_scanner *sc;

	guard(mutex)(&keypad->input->mutex);

	keypad->wake_enabled = may_wake && ch45x_keypad_enable_wake(keypad);
	if (!keypad->wake_enabled) {
		ch45x_keypad_close(keypad->input);
		return false;
	}

	/* Keys wake the system even if no program has the device open. */
	ch45x_keypad_open(keypad->input);
	for_each_scanner(sc, keypad)
		ch45x_scanner_suspend(sc);

	return true;
}

/*
 * Undo ch45x_keypad_suspend() once the bus works again, and report the key that woke the system.
 * The panel's lock must not be held.
 */
void ch45x_keypad_resume(struct ch45x_keypad *keypad)
{
	struct ch45x_scanner *sc;

	guard(mutex)(&keypad->input->mutex);

	if (keypad->wake_enabled) {
		for_each_scanner(sc, keypad) {
			disable_irq_wake(sc->irq);
			ch45x_scanner_resume(sc);
		}
	}

	if (input_device_enabled(keypad->input))
		ch45x_keypad_open(keypad->input);
	else
		ch45x_keypad_close(keypad->input);
}

static void ch45x_keypad_drop_wakeup(void *dev)
{
	device_init_wakeup(dev, false);
}

/* Act on the node's wakeup-source, unless the I2C core has done so already. */
static int ch45x_keypad_init_wakeup(struct ch45x *ch)
{
	int ret;

	if (!ch->wiring.wakeup || device_can_wakeup(ch->dev))
		return 0;

	ret = ch45x_on_unbind(ch, ch45x_keypad_drop_wakeup, ch->dev);
	if (ret)
		return ret;

	return device_init_wakeup(ch->dev, true);
}

/* Register the input device until unbinding, and set @result. The panel's lock must not be held. */
int ch45x_keypad_probe(struct ch45x *ch, struct ch45x_keypad **result)
{
	const struct ch45x_wiring *w = &ch->wiring;
	struct ch45x_keypad *keypad;
	struct device *dev = ch->dev;
	struct input_dev *input;
	unsigned int chip;
	int ret;

	keypad = devm_kzalloc(dev, struct_size(keypad, scanners, hweight32(w->key_chips)),
			      GFP_KERNEL);
	input = devm_input_allocate_device(dev);
	if (!keypad || !input)
		return -ENOMEM;

	keypad->ch = ch;
	keypad->input = input;
	keypad->end = keypad->scanners;

	input->name = w->label;
	input->phys = dev_name(dev);
	input->id.bustype = ch->chip->four_wire ? BUS_HOST : BUS_I2C;
	input->open = ch45x_keypad_open;
	input->close = ch45x_keypad_close;
	input_set_drvdata(input, keypad);
	input_set_capability(input, EV_MSC, MSC_SCAN);
	if (w->autorepeat)
		__set_bit(EV_REP, input->evbit);

	/* There is a row for each SEG line, and a column for each DIG line of the cascade. */
	ret = matrix_keypad_build_keymap(NULL, NULL, CH45X_SEGS, w->nr_chips * CH45X_DIGS, NULL,
					 input);
	if (ret)
		return dev_err_probe(dev, ret, "linux,keymap: cannot build it\n");

	for_each_set_bit(chip, &w->key_chips, CH45X_MAX_CHIPS) {
		ret = ch45x_scanner_init(keypad->end++, ch, chip, input);
		if (ret)
			return ret;
	}

	ret = ch45x_keypad_init_wakeup(ch);
	if (ret)
		return ret;

	ret = input_register_device(input);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the keypad\n");

	/* Refreshes begin after this probe, and end before the keypad is freed. */
	keypad->refreshed.call = ch45x_keypad_refreshed;
	ch->refresh.hook = &keypad->refreshed;
	*result = keypad;

	return 0;
}
