// SPDX-License-Identifier: GPL-2.0-only
/*
 * Interrupts from the two-way pins. The chip's own is no latch: it is low for
 * as long as the pins differ from the last byte written to them. So the levels
 * are read and written back until they stand still, and are polled if they do not.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/ktime.h>
#include <linux/suspend.h>

#include "../compat.h"
#include "pins.h"

#define CH45X_SETTLE_ROUNDS	4
#define CH45X_STORM_IRQS	32
#define CH45X_STORM_GAP_MS	5
#define CH45X_STORM_MS		1000
#define CH45X_POLL_MS		20
#define CH45X_TRIAL_MS		50	/* long enough to see that a storm goes on */
#define CH45X_TRIAL_IRQS	8

/**
 * struct ch45x_pin_irqs - the panel's lock protects what changes, but for the four bitmaps
 * @pins: the GPIOs
 * @parent: the chip's interrupt
 * @rising: the lines that interrupt as they rise
 * @falling: and as they fall
 * @waking: those that wake the system
 * @wakes: @parent is set to do that
 * @levels: as they were last told of
 * @listening: @parent is enabled
 * @missed: it came while the panel was suspended, and is disabled until resume
 * @burst: interrupts in a row with less than CH45X_STORM_GAP_MS between them
 * @last_irq: when the last came
 * @poll_until: when to go back from polling to @parent
 * @poll: runs the handler, as @parent would
 * @refreshed: does so after each refresh, in case an edge was lost
 */
struct ch45x_pin_irqs {
	struct ch45x_pins *pins;
	int parent;
	unsigned long rising;
	unsigned long falling;
	unsigned long waking;
	unsigned long wakes;
	u8 levels;
	bool listening;
	bool missed;
	unsigned int burst;
	ktime_t last_irq;
	ktime_t poll_until;
	struct delayed_work poll;
	struct ch45x_hook refreshed;
};

static struct ch45x_pin_irqs *ch45x_irqs_of(struct irq_data *d)
{
	struct ch45x_pins *pins = gpiochip_get_data(irq_data_get_irq_chip_data(d));

	return pins->irqs;
}

static void ch45x_irqs_listen(struct ch45x_pin_irqs *irqs, bool listen)
{
	if (listen && !irqs->listening)
		enable_irq(irqs->parent);
	if (!listen && irqs->listening)
		disable_irq_nosync(irqs->parent);

	irqs->listening = listen;
}

/* Bring @irqs->levels up to date, and return whether the chip's interrupt has ended. */
static bool ch45x_irqs_settle(struct ch45x_pin_irqs *irqs)
{
	struct ch45x *ch = irqs->pins->ch;
	const struct ch45x_regs *held = &ch->chips[0].cache;
	unsigned int round, latch = ch->chip->pins.latch;
	int levels;

	for (round = 0; round < CH45X_SETTLE_ROUNDS; round++) {
		levels = ch45x_pins_copy_to_latch(ch);
		if (levels < 0)
			return false;

		irqs->levels = levels;
		if (held->valid & BIT(latch) && held->val[latch] == levels)
			return true;
		if (ch45x_sync(ch))
			return false;
	}

	return false;
}

/* Return a mask of the lines whose interrupts are due. */
static unsigned long ch45x_irqs_collect(struct ch45x_pin_irqs *irqs)
{
	struct ch45x *ch = irqs->pins->ch;
	ktime_t now = ktime_get();
	u8 changed;

	guard(ch45x)(ch);

	if (!irqs->pins->watched)
		return 0;

	/*
	 * The pins are read at resume. With the interrupt disabled until then no
	 * pin could wake the system, so a suspend that is under way must be aborted.
	 */
	WRITE_ONCE(irqs->missed, ch->power != CH45X_POWER_ON);
	if (ch->power != CH45X_POWER_ON) {
		/* Pairs with the xchg() in ch45x_irq_sync(): one of the two sees both flags. */
		smp_mb();
		if (READ_ONCE(irqs->wakes))
			pm_system_wakeup();
		ch45x_irqs_listen(irqs, false);
		return 0;
	}

	/* Before the pins are read: some parents forget an edge that comes while it is disabled. */
	if (!ktime_before(now, irqs->poll_until))
		ch45x_irqs_listen(irqs, true);

	changed = irqs->levels;
	irqs->burst++;
	if (ktime_ms_delta(now, irqs->last_irq) >= CH45X_STORM_GAP_MS)
		irqs->burst = 0;
	if (!ch45x_irqs_settle(irqs) || irqs->burst >= CH45X_STORM_IRQS)
		irqs->poll_until = ktime_add_ms(now, CH45X_STORM_MS);
	changed ^= irqs->levels;

	irqs->last_irq = ktime_get();
	if (ktime_before(now, irqs->poll_until)) {
		ch45x_irqs_listen(irqs, false);
		ch45x_schedule(&irqs->poll, CH45X_POLL_MS);
	}

	return changed & irqs->pins->watched &
	       ((irqs->levels & irqs->rising) | (~irqs->levels & irqs->falling));
}

/*
 * The lines' interrupts are ordinary ones, not nested in this thread, as the
 * kernel's debouncer can request no other kind. Handlers that sleep get their own threads.
 */
static irqreturn_t ch45x_irqs_handle(int irq, void *data)
{
	struct ch45x_pin_irqs *irqs = data;
	unsigned long line, due = ch45x_irqs_collect(irqs);

	/* A user that has asked for that has suspended already, though the panel has not. */
	if (due & irqs->waking)
		pm_system_wakeup();

	for_each_set_bit(line, &due, CH45X_NR_IO)
		generic_handle_domain_irq_safe(irqs->pins->gc.irq.domain, line);

	return IRQ_HANDLED;
}

static void ch45x_irqs_poll(struct work_struct *work)
{
	struct ch45x_pin_irqs *irqs = container_of(work, struct ch45x_pin_irqs, poll.work);

	ch45x_irqs_handle(irqs->parent, irqs);
}

static void ch45x_irqs_check(struct ch45x_hook *hook)
{
	struct ch45x_pin_irqs *irqs = container_of(hook, struct ch45x_pin_irqs, refreshed);

	if (irqs->pins->watched)
		ch45x_schedule(&irqs->poll, 0);
}

static int ch45x_irqs_watch(struct ch45x_pin_irqs *irqs, unsigned int line)
{
	struct ch45x_pins *pins = irqs->pins;
	int levels;

	guard(ch45x_awake)(pins->ch);

	if (ch45x_pins_driven(pins->ch))
		return -EBUSY;

	levels = ch45x_pins_init_system(pins) ?: ch45x_read(pins->ch, 0, pins->ch->chip->pins.read);
	if (levels < 0)
		return levels;

	irqs->levels = (irqs->levels & pins->watched) | (levels & ~pins->watched);
	pins->watched |= BIT(line);
	ch45x_schedule(&irqs->poll, 0);

	return 0;
}

static int ch45x_irq_request(struct irq_data *d)
{
	int ret = gpiochip_irq_reqres(d);

	if (ret)
		return ret;

	ret = ch45x_irqs_watch(ch45x_irqs_of(d), irqd_to_hwirq(d));
	if (ret)
		gpiochip_irq_relres(d);

	return ret;
}

static void ch45x_irq_release(struct irq_data *d)
{
	struct ch45x_pin_irqs *irqs = ch45x_irqs_of(d);

	scoped_guard(ch45x, irqs->pins->ch) {
		irqs->pins->watched &= ~BIT(irqd_to_hwirq(d));
		if (!irqs->pins->watched)
			ch45x_irqs_listen(irqs, false);
	}

	gpiochip_irq_relres(d);
}

/* The chip has no mask, and the core drops what comes for a line that is disabled. */
static void ch45x_irq_mask(struct irq_data *d)
{
	gpiochip_disable_irq(irq_data_get_irq_chip_data(d), irqd_to_hwirq(d));
}

static void ch45x_irq_unmask(struct irq_data *d)
{
	gpiochip_enable_irq(irq_data_get_irq_chip_data(d), irqd_to_hwirq(d));
}

static int ch45x_irq_set_type(struct irq_data *d, unsigned int type)
{
	struct ch45x_pin_irqs *irqs = ch45x_irqs_of(d);

	if (type & IRQ_TYPE_LEVEL_MASK)
		return -EINVAL;

	assign_bit(irqd_to_hwirq(d), &irqs->rising, type & IRQ_TYPE_EDGE_RISING);
	assign_bit(irqd_to_hwirq(d), &irqs->falling, type & IRQ_TYPE_EDGE_FALLING);

	return 0;
}

static int ch45x_irq_set_wake(struct irq_data *d, unsigned int on)
{
	assign_bit(irqd_to_hwirq(d), &ch45x_irqs_of(d)->waking, on);

	return 0;
}

/* The parent may be on a slow bus too, so it is not told from under a spinlock. */
static void ch45x_irq_sync(struct irq_data *d)
{
	struct ch45x_pin_irqs *irqs = ch45x_irqs_of(d);
	bool wakes = irqs->waking;

	if (xchg(&irqs->wakes, wakes) != wakes && irq_set_irq_wake(irqs->parent, wakes))
		irqs->wakes = false;

	/* The line's user may suspend after the panel, and so after the interrupt has come. */
	if (irqs->wakes && READ_ONCE(irqs->missed))
		pm_system_wakeup();
}

static const struct irq_chip ch45x_irq_chip = {
	.name = "ch45x",
	.irq_request_resources = ch45x_irq_request,
	.irq_release_resources = ch45x_irq_release,
	.irq_mask = ch45x_irq_mask,
	.irq_unmask = ch45x_irq_unmask,
	.irq_set_type = ch45x_irq_set_type,
	.irq_set_wake = ch45x_irq_set_wake,
	.irq_bus_sync_unlock = ch45x_irq_sync,
	.flags = IRQCHIP_IMMUTABLE,
};

static void ch45x_irqs_only_io(struct gpio_chip *gc, unsigned long *valid, unsigned int nr_lines)
{
	*valid &= CH45X_IO_PINS;
}

/* A user may keep its line past an unbinding. Nothing is told to it from here on. */
static void ch45x_irqs_stop(void *data)
{
	struct ch45x_pin_irqs *irqs = data;

	scoped_guard(ch45x, irqs->pins->ch) {
		irqs->pins->watched = 0;
		ch45x_irqs_listen(irqs, false);
	}

	ch45x_synchronize_irq(irqs->parent);
	cancel_delayed_work_sync(&irqs->poll);
}

/* Stop polling, and read the pins. Return whether that worked, and the interrupt is enabled. */
static bool ch45x_irqs_try_listening(struct ch45x_pin_irqs *irqs)
{
	struct ch45x *ch = irqs->pins->ch;

	scoped_guard(ch45x, ch) {
		irqs->poll_until = 0;
		irqs->burst = 0;
		/* The chip may have been reset, and no longer compare or signal. */
		ch45x_invalidate(ch);
	}

	ch45x_irqs_handle(irqs->parent, irqs);

	guard(ch45x)(ch);

	return irqs->listening;
}

/* No poll runs in suspend, so only the chip's interrupt can wake the system. */
void ch45x_pin_irqs_suspend(struct ch45x_pin_irqs *irqs)
{
	bool was_polling = !READ_ONCE(irqs->listening);
	unsigned int tries = CH45X_TRIES;
	struct ch45x *ch = irqs->pins->ch;

	/* A line's user may ask for wake-ups later than this, so any watched line counts. */
	if (!READ_ONCE(irqs->pins->watched))
		return;

	while (!ch45x_irqs_try_listening(irqs) && --tries)
		;

	if (was_polling)
		msleep(CH45X_TRIAL_MS);

	guard(ch45x)(ch);

	/* An interrupt that never ends would not let the system sleep at all. */
	if (!irqs->listening ||
	    (irqs->burst >= CH45X_TRIAL_IRQS &&
	     ktime_ms_delta(ktime_get(), irqs->last_irq) < CH45X_STORM_GAP_MS)) {
		dev_warn(ch->dev, "the pins' interrupt does not end: no pin can wake the system\n");
		ch45x_irqs_listen(irqs, false);
	}
}

/* Report what changed in suspend at once, while the waking button may still be down. */
void ch45x_pin_irqs_resume(struct ch45x_pin_irqs *irqs)
{
	ch45x_irqs_handle(irqs->parent, irqs);
}

/* Before the gpiochip is registered */
int ch45x_pin_irqs_probe(struct ch45x_pins *pins)
{
	struct gpio_irq_chip *girq = &pins->gc.irq;
	struct ch45x *ch = pins->ch;
	struct ch45x_pin_irqs *irqs;
	int ret;

	irqs = devm_kzalloc(ch->dev, sizeof(*irqs), GFP_KERNEL);
	if (!irqs)
		return -ENOMEM;

	pins->irqs = irqs;
	irqs->pins = pins;
	irqs->parent = ch->bus->irqs[0];
	irqs->refreshed.call = ch45x_irqs_check;
	ch->refresh.hook = &irqs->refreshed;
	INIT_DELAYED_WORK(&irqs->poll, ch45x_irqs_poll);

	gpio_irq_chip_set_chip(girq, &ch45x_irq_chip);
	girq->handler = handle_simple_irq;
	girq->init_valid_mask = ch45x_irqs_only_io;

	ret = devm_request_threaded_irq(ch->dev, irqs->parent, NULL, ch45x_irqs_handle,
					IRQF_ONESHOT | IRQF_NO_AUTOEN, dev_name(ch->dev), irqs);
	if (ret)
		return dev_err_probe(ch->dev, ret, "cannot request interrupt %d\n", irqs->parent);

	return 0;
}

/* After it, so that this is undone while the lines still exist */
int ch45x_pin_irqs_start(struct ch45x_pins *pins)
{
	return devm_add_action_or_reset(pins->ch->dev, ch45x_irqs_stop, pins->irqs);
}
