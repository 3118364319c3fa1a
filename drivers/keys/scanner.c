// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decide when to read the keys of one chip.
 *
 * A chip interrupts when a key is pressed, but not when it is released. So the keys
 * are read on the interrupt, and then polled while one is down. They are polled all
 * the time if there is no interrupt, and for a while if the interrupt comes too often.
 *
 * The poll is a freezable work item, so in suspend it waits until resume. The interrupt's
 * handler is a thread. Both take the panel's lock, ch->lock, by guard(ch45x).
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>

#include "../compat.h"
#include "../size.h"
#include "scanner.h"

#define CH45X_HELD_MS		20U	/* between reads while a key is down */
#define CH45X_RETRY_MS		500U	/* between reads while they keep failing */
#define CH45X_SETTLE_MS		10	/* less than any chip takes to see a second press */

/* A storm is so many interrupts with less than CH45X_SETTLE_MS between them. */
#define CH45X_STORM_IRQS	32
#define CH45X_STORM_MS		1000	/* how long the interrupt is masked after one */

/* At suspend we wait so long, and take so many quick interrupts to mean that a storm goes on. */
#define CH45X_TRIAL_IRQS	4
#define CH45X_TRIAL_MS		50

static bool ch45x_settled(ktime_t since)
{
	return !ktime_before(ktime_get(), ktime_add_ms(since, CH45X_SETTLE_MS));
}

/*
 * Return how soon to read again, or 0 to wait for the interrupt. Only a press raises
 * that, so the chip is polled for as long as a key is down or anything is in doubt: a
 * read has failed, the chip may be absent, or its code may be left from an earlier scan.
 */
static unsigned int ch45x_scanner_wait_ms(const struct ch45x_scanner *sc)
{
	const struct ch45x_keyscan *scan = &sc->scan;
	unsigned int poll_ms = scan->ch->wiring.poll_ms;

	lockdep_assert_held(&scan->ch->lock);

	if (scan->errors >= CH45X_MAX_ERRORS)
		return max(poll_ms, CH45X_RETRY_MS);
	if (!sc->irq || sc->masked_until)
		return poll_ms;
	if (scan->down != CH45X_NO_KEY || scan->maybe_absent || scan->errors || scan->stale_until)
		return min(poll_ms, CH45X_HELD_MS);

	return 0;
}

/*
 * Read the keys, and schedule the next poll if one is needed. @late says that the interrupt
 * came long ago, so that a key which is up again by now should still be reported.
 */
static void ch45x_scanner_read(struct ch45x_scanner *sc, bool late)
{
	unsigned int wait_ms;

	lockdep_assert_held(&sc->scan.ch->lock);

	ch45x_keyscan_read(&sc->scan, late);
	sc->last_read = ktime_get();

	wait_ms = ch45x_scanner_wait_ms(sc);
	if (wait_ms)
		ch45x_schedule(&sc->poll, wait_ms);
}

/* Read the keys, and try again after an error. In suspend and resume a poll would be too late. */
static void ch45x_scanner_read_retry(struct ch45x_scanner *sc, bool late)
{
	unsigned int tries = CH45X_TRIES;

	do {
		ch45x_scanner_read(sc, late);
	} while (sc->scan.errors && --tries);
}

/* Mask the interrupt. The first poll that comes more than @ms from now unmasks it. */
static void ch45x_scanner_mask(struct ch45x_scanner *sc, unsigned int ms)
{
	lockdep_assert_held(&sc->scan.ch->lock);

	if (!sc->masked_until)
		disable_irq_nosync(sc->irq);

	sc->masked_until = ktime_add_ms(ktime_get(), ms);
}

/* Undo ch45x_scanner_mask() if it is in force, and begin to count a storm afresh. */
static noinline_for_size
void ch45x_scanner_unmask(struct ch45x_scanner *sc)
{
	lockdep_assert_held(&sc->scan.ch->lock);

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

/*
 * Return whether an interrupt was raised by our own last read. A 4-wire chip
 * sends its reply on the same line as its interrupt.
 */
static bool ch45x_scanner_irq_is_echo(struct ch45x_scanner *sc)
{
	struct ch45x *ch = sc->scan.ch;

	lockdep_assert_held(&ch->lock);

	if (!ch->port->irq_is_pending || ch45x_settled(sc->last_read))
		return false;

	return !ch->port->irq_is_pending(ch, sc->scan.chip);
}

static irqreturn_t ch45x_scanner_irq(int irq, void *data)
{
	struct ch45x_scanner *sc = data;
	struct ch45x *ch = sc->scan.ch;

	guard(ch45x)(ch);

	/*
	 * In suspend we cannot read the key, so we mask the interrupt until resume. No other
	 * key could then wake the system, so also abort a suspend that is under way.
	 */
	if (sc->wakeup != CH45X_WAKEUP_OFF) {
		pm_wakeup_hard_event(ch->dev);
		ch45x_scanner_mask(sc, 0);
		return IRQ_HANDLED;
	}

	sc->burst = ch45x_settled(sc->last_irq) ? 0 : sc->burst + 1;
	if (sc->burst >= CH45X_STORM_IRQS) {
		/* A held key or a failing bus can cause a storm too. Neither is a stuck line. */
		if (sc->scan.down == CH45X_NO_KEY && !sc->scan.errors && !sc->warned) {
			dev_warn(ch->dev, "the key interrupt is stuck: polling\n");
			sc->warned = true;
		}
		ch45x_scanner_mask(sc, CH45X_STORM_MS);
	}

	/* Once the interrupt is masked, always read: that is what starts the polling. */
	if (sc->masked_until || !ch45x_scanner_irq_is_echo(sc))
		ch45x_scanner_read(sc, false);

	sc->last_irq = ktime_get();

	return IRQ_HANDLED;
}

/* Begin to read keys. The chip has just been told to scan them. */
void ch45x_scanner_start(struct ch45x_scanner *sc)
{
	lockdep_assert_held(&sc->scan.ch->lock);

	ch45x_keyscan_start(&sc->scan);
	ch45x_scanner_read(sc, false);
	ch45x_scanner_unmask(sc);
	if (sc->irq)
		enable_irq(sc->irq);
}

/* Undo ch45x_scanner_start(), and release any key that is down. The lock must not be held. */
void ch45x_scanner_stop(struct ch45x_scanner *sc)
{
	/* This is disable_irq(), which can hang on Linux 6.1 if the line is on an expander. */
	if (sc->irq) {
		disable_irq_nosync(sc->irq);
		ch45x_synchronize_irq(sc->irq);
	}
	cancel_delayed_work_sync(&sc->poll);

	guard(ch45x)(sc->scan.ch);

	/* Disabling nests. Undo that of a storm, so that the next start needs one enable_irq(). */
	ch45x_scanner_unmask(sc);
	ch45x_keyscan_release(&sc->scan);
	sc->scan.maybe_absent = false;
}

/*
 * Get ready for a press to wake the system, or warn that none can. The scanner must be started,
 * and the caller has enabled its interrupt for wake-up. The panel's lock must not be held.
 */
void ch45x_scanner_suspend(struct ch45x_scanner *sc)
{
	struct ch45x *ch = sc->scan.ch;
	int was_down = CH45X_NO_KEY;
	bool was_masked = false;

	scoped_guard(ch45x, ch) {
		was_down = sc->scan.down;
		was_masked = sc->masked_until;

		/* Set the chip up again, in case it was reset. The read ends an old interrupt. */
		ch45x_invalidate(ch);
		ch45x_scanner_read_retry(sc, false);
		ch45x_scanner_unmask(sc);
	}

	/* There was a storm. Give it time to show whether it goes on. */
	if (was_masked)
		msleep(CH45X_TRIAL_MS);

	/* A 4-wire chip's reply has raised an interrupt. Let that pass, or it would wake us. */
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

	sc->wakeup = CH45X_WAKEUP_ARMED;

	/* If the read above found a new press, its interrupt is used up. Wake the system for it. */
	if (sc->scan.down != was_down && sc->scan.down != CH45X_NO_KEY) {
		sc->wakeup = CH45X_WAKEUP_ABORTED;
		pm_wakeup_hard_event(ch->dev);
	}
}

/* Report the key that woke the system, if one did. The panel's lock must not be held. */
void ch45x_scanner_resume(struct ch45x_scanner *sc)
{
	enum ch45x_wakeup wakeup;

	guard(ch45x)(sc->scan.ch);

	wakeup = sc->wakeup;
	sc->wakeup = CH45X_WAKEUP_OFF;

	/* The handler masks the interrupt when it comes in suspend. */
	if (wakeup == CH45X_WAKEUP_OFF || !sc->masked_until)
		return;

	/*
	 * A key that was down at suspend has been released unseen, and may be the one that
	 * woke the system. But after an abort, the interrupt was that key's own, coming late.
	 */
	if (wakeup == CH45X_WAKEUP_ARMED)
		ch45x_keyscan_release(&sc->scan);

	/* An edge may be noise, but a level proves a press, even of the key that was read last. */
	if (irq_get_trigger_type(sc->irq) & IRQ_TYPE_LEVEL_MASK)
		sc->scan.last = CH45X_NO_KEY;

	ch45x_scanner_read_retry(sc, true);
	ch45x_scanner_unmask(sc);
}

/* Set up a zeroed @sc for one @chip of the panel, and request its interrupt until unbinding. */
int ch45x_scanner_init(struct ch45x_scanner *sc, struct ch45x *ch, unsigned int chip,
		       struct input_dev *input)
{
	sc->scan.ch = ch;
	sc->scan.chip = chip;
	sc->scan.input = input;
	sc->scan.down = CH45X_NO_KEY;
	INIT_DELAYED_WORK(&sc->poll, ch45x_scanner_poll);

	/* A whole chain of chips has one interrupt. */
	sc->irq = max(ch->bus->irqs[chip / ch->bus->chain], 0);
	if (!sc->irq)
		return 0;

	return ch45x_request_irq(ch, sc->irq, ch45x_scanner_irq, sc);
}
