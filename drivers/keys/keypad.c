// SPDX-License-Identifier: GPL-2.0-only
/* The keypad's input device, and when to read its keys: by interrupt, or by polling. */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/ktime.h>
#include <linux/overflow.h>

#include "../compat.h"
#include "api.h"
#include "keyscan.h"

#define CH45X_SETTLE_MS		10	/* less than any chip takes to see a second press */
#define CH45X_STORM_IRQS	32
#define CH45X_STORM_MS		1000
#define CH45X_TRIAL_MS		50	/* long enough to see that a storm goes on */
#define CH45X_TRIAL_IRQS	4

/**
 * struct ch45x_scanner - one chip with keys; the panel's lock protects what changes
 * @scan: its keys
 * @poll: reads them
 * @irq: its interrupt, or 0
 * @burst: interrupts in a row with less than CH45X_SETTLE_MS between them
 * @last_irq: when the last came, or when they were enabled
 * @last_read: when the keys were last read
 * @masked_until: when to try a masked interrupt again; 0 if it is not masked
 * @wakes: the system is suspending or asleep, and the interrupt is to wake it
 * @aborted: a key that was first read during suspend has aborted it
 * @warned: the log has said that the interrupt is stuck
 */
struct ch45x_scanner {
	struct ch45x_keyscan scan;
	struct delayed_work poll;
	int irq;
	unsigned int burst;
	ktime_t last_irq;
	ktime_t last_read;
	ktime_t masked_until;
	bool wakes;
	bool aborted;
	bool warned;
};

/**
 * struct ch45x_keypad - the keys of a panel
 * @ch: the panel
 * @input: its input device, whose mutex orders the starts and stops
 * @refreshed: hears of each refresh
 * @running: keys are being scanned; written under the panel's lock too
 * @waking: its interrupts are set to wake the system
 * @warned: the log has said that they cannot
 * @nr_scanners: chips with keys
 * @scanners: those chips
 */
struct ch45x_keypad {
	struct ch45x *ch;
	struct input_dev *input;
	struct ch45x_hook refreshed;
	bool running;
	bool waking;
	bool warned;
	unsigned int nr_scanners;
	struct ch45x_scanner scanners[];
};

static struct ch45x_scanner *ch45x_scanners_end(struct ch45x_keypad *keypad)
{
	return keypad->scanners + keypad->nr_scanners;
}

static bool ch45x_settled(ktime_t since)
{
	return ktime_ms_delta(ktime_get(), since) >= CH45X_SETTLE_MS;
}

static void ch45x_scanner_read(struct ch45x_scanner *sc, bool late)
{
	unsigned int wait_ms;

	ch45x_keyscan_read(&sc->scan, late);
	sc->last_read = ktime_get();

	wait_ms = ch45x_keyscan_wait_ms(&sc->scan, sc->irq && !sc->masked_until);
	if (wait_ms)
		ch45x_schedule(&sc->poll, wait_ms);
}

static void ch45x_scanner_mask(struct ch45x_scanner *sc, unsigned int ms)
{
	if (!sc->masked_until)
		disable_irq_nosync(sc->irq);

	sc->masked_until = ktime_add_ms(ktime_get(), ms);
}

static void ch45x_scanner_unmask(struct ch45x_scanner *sc)
{
	sc->burst = 0;
	sc->last_irq = ktime_get();

	if (sc->masked_until)
		enable_irq(sc->irq);

	sc->masked_until = 0;
}

static void ch45x_scanner_poll(struct work_struct *work)
{
	struct ch45x_scanner *sc = container_of(to_delayed_work(work), struct ch45x_scanner, poll);

	guard(ch45x)(sc->scan.ch);

	if (sc->masked_until && ktime_after(ktime_get(), sc->masked_until))
		ch45x_scanner_unmask(sc);

	ch45x_scanner_read(sc, false);
}

static irqreturn_t ch45x_scanner_irq(int irq, void *data)
{
	struct ch45x_scanner *sc = data;
	struct ch45x *ch = sc->scan.ch;

	guard(ch45x)(ch);

	/*
	 * The key is read at resume. With the interrupt masked until then no other
	 * key could wake the system, so a suspend that is under way must be aborted.
	 */
	if (sc->wakes) {
		pm_wakeup_hard_event(ch->dev);
		ch45x_scanner_mask(sc, 0);
		return IRQ_HANDLED;
	}

	sc->burst = ch45x_settled(sc->last_irq) ? 0 : sc->burst + 1;
	if (sc->burst >= CH45X_STORM_IRQS) {
		if (sc->scan.down == CH45X_NO_KEY && !sc->scan.errors && !sc->warned) {
			dev_warn(ch->dev, "the key interrupt is stuck: polling\n");
			sc->warned = true;
		}
		ch45x_scanner_mask(sc, CH45X_STORM_MS);
	}

	if (sc->masked_until || !ch->port->irq_is_pending || ch45x_settled(sc->last_read) ||
	    ch->port->irq_is_pending(ch, sc->scan.chip))
		ch45x_scanner_read(sc, false);

	sc->last_irq = ktime_get();

	return IRQ_HANDLED;
}

static void ch45x_keypad_want(struct ch45x_keypad *keypad, bool running)
{
	struct ch45x *ch = keypad->ch;
	unsigned int chip;

	keypad->running = running;

	for_each_set_bit(chip, &ch->wiring.key_chips, ch->wiring.nr_chips)
		ch45x_set_system(ch, chip, ch->chip->system.keys, running);

	/* After an error the next read tries again. */
	ch45x_sync(ch);
}

static void ch45x_keypad_start(struct ch45x_keypad *keypad)
{
	struct ch45x_scanner *sc;

	if (keypad->running)
		return;

	guard(ch45x)(keypad->ch);

	ch45x_keypad_want(keypad, true);

	for (sc = keypad->scanners; sc < ch45x_scanners_end(keypad); sc++) {
		ch45x_keyscan_start(&sc->scan);
		ch45x_scanner_read(sc, false);
		ch45x_scanner_unmask(sc);
		if (sc->irq)
			enable_irq(sc->irq);
	}
}

static void ch45x_keypad_stop(struct ch45x_keypad *keypad)
{
	struct ch45x_scanner *sc;

	if (!keypad->running)
		return;

	scoped_guard(ch45x, keypad->ch)
		keypad->running = false;

	for (sc = keypad->scanners; sc < ch45x_scanners_end(keypad); sc++) {
		if (sc->irq) {
			disable_irq_nosync(sc->irq);
			ch45x_synchronize_irq(sc->irq);
		}
		cancel_delayed_work_sync(&sc->poll);
	}

	guard(ch45x)(keypad->ch);

	for (sc = keypad->scanners; sc < ch45x_scanners_end(keypad); sc++) {
		ch45x_scanner_unmask(sc);
		ch45x_keyscan_release(&sc->scan);
		sc->scan.unproven = false;
	}

	ch45x_keypad_want(keypad, false);
}

static int ch45x_keypad_open(struct input_dev *input)
{
	ch45x_keypad_start(input_get_drvdata(input));

	return 0;
}

static void ch45x_keypad_close(struct input_dev *input)
{
	ch45x_keypad_stop(input_get_drvdata(input));
}

/* Read keys that wait for an interrupt, in case its edge was lost. */
static void ch45x_keypad_check(struct ch45x_hook *hook)
{
	struct ch45x_keypad *keypad = container_of(hook, struct ch45x_keypad, refreshed);
	struct ch45x_scanner *sc;

	for (sc = keypad->scanners; keypad->running && sc < ch45x_scanners_end(keypad); sc++)
		if (!delayed_work_pending(&sc->poll))
			ch45x_schedule(&sc->poll, 0);
}

static bool ch45x_keypad_enable_wake(struct ch45x_keypad *keypad)
{
	struct ch45x_scanner *sc;

	for (sc = keypad->scanners; sc < ch45x_scanners_end(keypad); sc++) {
		if (!sc->irq || enable_irq_wake(sc->irq)) {
			if (!keypad->warned)
				dev_warn(keypad->ch->dev, "wakeup-source: no interrupt can wake\n");
			keypad->warned = true;
			while (sc-- > keypad->scanners)
				disable_irq_wake(sc->irq);
			return false;
		}
	}

	return true;
}

/* No poll follows a read in suspend or resume in time, so a failed one is repeated at once. */
static void ch45x_scanner_read_persistently(struct ch45x_scanner *sc, bool late)
{
	unsigned int tries = CH45X_TRIES;

	do {
		ch45x_scanner_read(sc, late);
	} while (sc->scan.errors && --tries);
}

/* Make sure that the next press interrupts, whatever has happened since the last refresh. */
static void ch45x_scanner_suspend(struct ch45x_scanner *sc)
{
	struct ch45x *ch = sc->scan.ch;
	int was_down = CH45X_NO_KEY;
	bool was_masked = false;

	scoped_guard(ch45x, ch) {
		was_down = sc->scan.down;
		was_masked = sc->masked_until;

		/* The chip may have been reset, or its interrupt be low for an unread key. */
		ch45x_invalidate(ch);
		ch45x_scanner_read_persistently(sc, false);
		ch45x_scanner_unmask(sc);
	}

	if (was_masked)
		msleep(CH45X_TRIAL_MS);

	/* A 4-wire chip's reply looks like an interrupt, which must not wake the system. */
	if (ch->chip->four_wire)
		ch45x_synchronize_irq(sc->irq);

	guard(ch45x)(ch);

	/* A line that is still stuck would not let the system sleep at all. */
	if (sc->masked_until || sc->burst >= CH45X_TRIAL_IRQS) {
		dev_warn(ch->dev, "the key interrupt is stuck: no key can wake the system\n");
		ch45x_scanner_mask(sc, 0);
		ch45x_schedule(&sc->poll, 0);
		return;
	}

	sc->wakes = true;
	sc->aborted = sc->scan.down != was_down && sc->scan.down != CH45X_NO_KEY;
	if (sc->aborted)
		pm_wakeup_hard_event(ch->dev);
}

/* Report the key that woke the system, if one did. */
static void ch45x_scanner_resume(struct ch45x_scanner *sc)
{
	bool woke;

	guard(ch45x)(sc->scan.ch);

	woke = sc->wakes && sc->masked_until;
	sc->wakes = false;
	if (!woke)
		return;

	/*
	 * A key that was down at suspend has been released unseen, and may be the one that
	 * woke the system. But after an abort, this was that key's own interrupt, coming late.
	 */
	if (!sc->aborted)
		ch45x_keyscan_release(&sc->scan);

	/* A level that is still low is no false edge, even for the same key. */
	if (irq_get_trigger_type(sc->irq) & IRQ_TYPE_LEVEL_MASK)
		sc->scan.last = CH45X_NO_KEY;

	ch45x_scanner_read_persistently(sc, true);
	ch45x_scanner_unmask(sc);
}

/* Return whether the keys will wake the system, and so have to be scanned. */
bool ch45x_keypad_suspend(struct ch45x_keypad *keypad, bool may_wake)
{
	struct ch45x_scanner *sc;

	guard(mutex)(&keypad->input->mutex);

	keypad->waking = may_wake && ch45x_keypad_enable_wake(keypad);
	if (!keypad->waking) {
		ch45x_keypad_stop(keypad);
		return false;
	}

	ch45x_keypad_start(keypad);
	for (sc = keypad->scanners; sc < ch45x_scanners_end(keypad); sc++)
		ch45x_scanner_suspend(sc);

	return true;
}

void ch45x_keypad_resume(struct ch45x_keypad *keypad)
{
	struct ch45x_scanner *sc;

	guard(mutex)(&keypad->input->mutex);

	for (sc = keypad->scanners; keypad->waking && sc < ch45x_scanners_end(keypad); sc++) {
		disable_irq_wake(sc->irq);
		ch45x_scanner_resume(sc);
	}

	if (input_device_enabled(keypad->input))
		ch45x_keypad_start(keypad);
	else
		ch45x_keypad_stop(keypad);
}

static int ch45x_scanner_init(struct ch45x_keypad *keypad, unsigned int chip)
{
	struct ch45x_scanner *sc = &keypad->scanners[keypad->nr_scanners++];
	struct ch45x *ch = keypad->ch;
	int ret;

	sc->scan.ch = ch;
	sc->scan.chip = chip;
	sc->scan.input = keypad->input;
	sc->scan.down = CH45X_NO_KEY;
	INIT_DELAYED_WORK(&sc->poll, ch45x_scanner_poll);

	sc->irq = max(ch->bus->irqs[chip / ch->bus->chain], 0);
	if (!sc->irq)
		return 0;

	ret = devm_request_threaded_irq(ch->dev, sc->irq, NULL, ch45x_scanner_irq,
					IRQF_ONESHOT | IRQF_NO_AUTOEN | ch->bus->irq_flags,
					dev_name(ch->dev), sc);
	if (ret)
		return dev_err_probe(ch->dev, ret, "cannot request interrupt %d\n", sc->irq);

	return 0;
}

static void ch45x_keypad_drop_wakeup(void *dev)
{
	device_init_wakeup(dev, false);
}

/* The I2C core has done this for its clients. */
static int ch45x_keypad_init_wakeup(struct ch45x *ch)
{
	if (!ch->wiring.wakeup || device_can_wakeup(ch->dev))
		return 0;

	return devm_add_action(ch->dev, ch45x_keypad_drop_wakeup, ch->dev) ?:
	       device_init_wakeup(ch->dev, true);
}

int ch45x_keypad_probe(struct ch45x *ch, struct ch45x_keypad **result)
{
	const struct ch45x_wiring *w = &ch->wiring;
	struct ch45x_keypad *keypad;
	struct device *dev = ch->dev;
	struct input_dev *input;
	unsigned int chip;
	int ret;

	keypad = devm_kzalloc(dev, struct_size(keypad, scanners, hweight_long(w->key_chips)),
			      GFP_KERNEL);
	input = devm_input_allocate_device(dev);
	if (!keypad || !input)
		return -ENOMEM;

	keypad->ch = ch;
	keypad->input = input;

	input->name = w->label;
	input->phys = dev_name(dev);
	input->id.bustype = ch->chip->four_wire ? BUS_HOST : BUS_I2C;
	input->open = ch45x_keypad_open;
	input->close = ch45x_keypad_close;
	input_set_drvdata(input, keypad);
	input_set_capability(input, EV_MSC, MSC_SCAN);
	__assign_bit(EV_REP, input->evbit, w->autorepeat);

	ret = matrix_keypad_build_keymap(NULL, NULL, CH45X_SEGS, w->nr_chips * CH45X_DIGS, NULL,
					 input);
	if (ret)
		return dev_err_probe(dev, ret, "linux,keymap: cannot build it\n");

	for_each_set_bit(chip, &w->key_chips, w->nr_chips) {
		ret = ch45x_scanner_init(keypad, chip);
		if (ret)
			return ret;
	}

	ret = ch45x_keypad_init_wakeup(ch);
	if (ret)
		return ret;

	ret = input_register_device(input);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the keypad\n");

	keypad->refreshed.call = ch45x_keypad_check;
	ch->refresh.hook = &keypad->refreshed;
	*result = keypad;

	return 0;
}
