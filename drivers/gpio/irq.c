// SPDX-License-Identifier: GPL-2.0-only
/*
 * An interrupt for each of a CH423's eight two-way pins.
 *
 * The chip has one interrupt output, the parent. It does not remember an event: it is low
 * for as long as the pins differ from the latch, which is the last byte written to them.
 * So the handler reads the pins and writes their levels to the latch, until both agree.
 * If they never do, or the parent fires without a pause (a storm), the parent is disabled
 * for a while, and the pins are polled.
 *
 * The panel is the chip with all its functions, and its lock is ch->lock. guard(ch45x) takes
 * that. guard(ch45x_awake) does too, and lets the bus be used even if the panel is suspended.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/string.h>
#include <linux/suspend.h>

#include "../compat.h"
#include "pins.h"

#define CH45X_SETTLE_ROUNDS	4	/* tries to make the latch agree with the pins */

/* A storm is so many interrupts with less than CH45X_STORM_GAP_MS between them. */
#define CH45X_STORM_IRQS	32
#define CH45X_STORM_GAP_MS	5
#define CH45X_STORM_MS		1000	/* how long the pins are polled after one */
#define CH45X_POLL_MS		20

/* At suspend, a storm is taken to go on if so many interrupts come in this time. */
#define CH45X_TRIAL_IRQS	8
#define CH45X_TRIAL_MS		50

/**
 * struct ch45x_pin_irqs - the interrupt controller of a panel's GPIOs
 * @pins: the GPIOs
 * @parent: the chip's own interrupt
 * @type: the edges on which each line interrupts, as IRQ_TYPE_EDGE_* flags
 * @wake: whether each line is to wake the system
 * @parent_wakes: @parent is set to wake the system
 * @levels: the levels of the pins when they were last read
 * @enabled: @parent is enabled
 * @missed: the handler ran while the panel was suspended; @parent is disabled until resume
 * @burst: runs of the handler in a row with less than CH45X_STORM_GAP_MS between them
 * @last_irq: when the handler last ran
 * @poll_until: when to go back from polling to @parent
 * @poll: runs the handler, as @parent would
 * @refreshed: schedules @poll whenever the driver sends all registers again, in case an
 *	edge was lost
 *
 * The irq core changes a line's @type and @wake under that line's spinlock, and @parent_wakes
 * is exchanged atomically. The members from @levels on are changed under the panel's lock.
 */
struct ch45x_pin_irqs {
	struct ch45x_pins *pins;
	int parent;
	u8 type[CH45X_NR_IO];
	bool wake[CH45X_NR_IO];
	unsigned long parent_wakes;
	u8 levels;
	bool enabled;
	bool missed;
	unsigned int burst;
	ktime_t last_irq;
	ktime_t poll_until;
	struct delayed_work poll;
	struct ch45x_hook refreshed;
};

static struct ch45x_pin_irqs *ch45x_irqs_of(struct irq_data *d)
{
	return to_ch45x_pins(irq_data_get_irq_chip_data(d))->irqs;
}

static void ch45x_irqs_enable_parent(struct ch45x_pin_irqs *irqs, bool enable)
{
	lockdep_assert_held(&irqs->pins->ch->lock);

	if (enable && !irqs->enabled)
		enable_irq(irqs->parent);
	if (!enable && irqs->enabled)
		disable_irq_nosync(irqs->parent);

	irqs->enabled = enable;
}

/*
 * Read the pins into @irqs->levels, and write them to the latch. Return whether the two
 * were seen to agree, which ends the parent interrupt. After a bus error that is not known.
 */
static bool ch45x_irqs_settle(struct ch45x_pin_irqs *irqs)
{
	struct ch45x *ch = irqs->pins->ch;
	const struct ch45x_regs *cache = &ch->chips[0].cache;
	unsigned int round, latch = ch->chip->pins.latch;
	int levels;

	lockdep_assert_held(&ch->lock);

	for (round = 0; round < CH45X_SETTLE_ROUNDS; round++) {
		levels = ch45x_pins_copy_to_latch(ch);
		if (levels < 0)
			return false;

		/* That only edited the wanted state. The cache has what the chip's latch holds. */
		irqs->levels = levels;
		if ((cache->valid & BIT(latch)) && cache->val[latch] == levels)
			return true;
		if (ch45x_sync(ch))
			return false;
	}

	return false;
}

/*
 * Read the pins, and choose between polling and the parent for the next time. Return a mask
 * of the lines that have changed and have an interrupt. If there are any, @levels is set to the
 * levels of all pins. This takes the panel's lock.
 */
static u8 ch45x_irqs_read(struct ch45x_pin_irqs *irqs, u8 *levels)
{
	struct ch45x *ch = irqs->pins->ch;
	ktime_t now = ktime_get();
	u8 before;

	guard(ch45x)(ch);

	if (!irqs->pins->irq_lines)
		return 0;

	/*
	 * In suspend the pins are left to be read at resume. With the parent disabled until then
	 * no pin could wake the system, so abort a suspend that is under way.
	 */
	WRITE_ONCE(irqs->missed, ch->power != CH45X_POWER_ON);
	if (ch->power != CH45X_POWER_ON) {
		/*
		 * Pairs with the xchg() in ch45x_irq_bus_sync_unlock(): at least one of the two
		 * functions sees both @missed and @parent_wakes set.
		 */
		smp_mb();
		if (READ_ONCE(irqs->parent_wakes))
			pm_system_wakeup();
		ch45x_irqs_enable_parent(irqs, false);
		return 0;
	}

	/* Enable it before the read: some controllers forget an edge that comes while disabled. */
	if (!ktime_before(now, irqs->poll_until))
		ch45x_irqs_enable_parent(irqs, true);

	if (ktime_before(now, ktime_add_ms(irqs->last_irq, CH45X_STORM_GAP_MS)))
		irqs->burst++;
	else
		irqs->burst = 0;

	before = irqs->levels;
	if (!ch45x_irqs_settle(irqs) || irqs->burst >= CH45X_STORM_IRQS)
		irqs->poll_until = ktime_add_ms(now, CH45X_STORM_MS);

	irqs->last_irq = ktime_get();
	if (ktime_before(now, irqs->poll_until)) {
		ch45x_irqs_enable_parent(irqs, false);
		ch45x_schedule(&irqs->poll, CH45X_POLL_MS);
	}

	*levels = irqs->levels;

	return (before ^ irqs->levels) & irqs->pins->irq_lines;
}

/*
 * The parent's handler, which runs in a thread without the panel's lock.
 *
 * The lines' interrupts are raised as ordinary ones, not nested in this thread, because
 * gpiolib's debouncer can request no other kind. A handler that sleeps gets its own thread.
 */
static irqreturn_t ch45x_irqs_handle(int irq, void *data)
{
	struct ch45x_pin_irqs *irqs = data;
	unsigned long line, changed;
	u8 levels = 0;

	changed = ch45x_irqs_read(irqs, &levels);

	for_each_set_bit(line, &changed, CH45X_NR_IO) {
		u8 edge = levels & BIT(line) ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING;

		if (!(irqs->type[line] & edge))
			continue;

		/* Users ask for wake-ups as they suspend. The panel has not yet, so abort. */
		if (irqs->wake[line])
			pm_system_wakeup();

		generic_handle_domain_irq_safe(irqs->pins->gc.irq.domain, line);
	}

	return IRQ_HANDLED;
}

static void ch45x_irqs_poll(struct work_struct *work)
{
	struct ch45x_pin_irqs *irqs = container_of(work, struct ch45x_pin_irqs, poll.work);

	ch45x_irqs_handle(irqs->parent, irqs);
}

static void ch45x_irqs_refreshed(struct ch45x_hook *hook)
{
	struct ch45x_pin_irqs *irqs = container_of(hook, struct ch45x_pin_irqs, refreshed);

	lockdep_assert_held(&irqs->pins->ch->lock);

	if (irqs->pins->irq_lines)
		ch45x_schedule(&irqs->poll, 0);
}

/* Begin to watch @line for edges. All eight pins must be inputs. Takes the panel's lock. */
static int ch45x_irqs_add_line(struct ch45x_pin_irqs *irqs, unsigned int line)
{
	struct ch45x_pins *pins = irqs->pins;
	int levels, ret;

	guard(ch45x_awake)(pins->ch);

	if (ch45x_pins_driven(pins->ch))
		return -EBUSY;

	/* The chip's SYSTEM register also switches its interrupt output on. */
	ret = ch45x_pins_init_system(pins);
	if (ret)
		return ret;

	levels = ch45x_pins_read(pins->ch);
	if (levels < 0)
		return levels;

	/* Lines that are watched already keep their old levels, so that no edge is lost. */
	irqs->levels = (irqs->levels & pins->irq_lines) | (levels & ~pins->irq_lines);
	pins->irq_lines |= BIT(line);

	/* The poll writes the latch, and enables the parent. */
	ch45x_schedule(&irqs->poll, 0);

	return 0;
}

static int ch45x_irq_request(struct irq_data *d)
{
	int ret;

	ret = gpiochip_irq_reqres(d);
	if (ret)
		return ret;

	ret = ch45x_irqs_add_line(ch45x_irqs_of(d), irqd_to_hwirq(d));
	if (ret)
		gpiochip_irq_relres(d);

	return ret;
}

static void ch45x_irq_release(struct irq_data *d)
{
	struct ch45x_pin_irqs *irqs = ch45x_irqs_of(d);

	scoped_guard(ch45x, irqs->pins->ch) {
		irqs->pins->irq_lines &= ~BIT(irqd_to_hwirq(d));
		if (!irqs->pins->irq_lines)
			ch45x_irqs_enable_parent(irqs, false);
	}

	gpiochip_irq_relres(d);
}

/* The chip cannot mask one line. The irq core drops the interrupts of a line that is disabled. */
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
	if (type & IRQ_TYPE_LEVEL_MASK)
		return -EINVAL;

	ch45x_irqs_of(d)->type[irqd_to_hwirq(d)] = type & IRQ_TYPE_EDGE_BOTH;

	return 0;
}

static int ch45x_irq_set_wake(struct irq_data *d, unsigned int on)
{
	ch45x_irqs_of(d)->wake[irqd_to_hwirq(d)] = on;

	return 0;
}

/*
 * Make the parent wake the system if any line is to. That may sleep, as the parent can be on
 * a slow bus too. So it is done here, and not in irq_set_wake(), which runs under a spinlock.
 */
static void ch45x_irq_bus_sync_unlock(struct irq_data *d)
{
	struct ch45x_pin_irqs *irqs = ch45x_irqs_of(d);
	bool wakes = memchr_inv(irqs->wake, 0, sizeof(irqs->wake));

	if (xchg(&irqs->parent_wakes, wakes) != wakes && irq_set_irq_wake(irqs->parent, wakes))
		irqs->parent_wakes = false;

	/* A line's user may suspend after the panel. If the parent has fired since, abort that. */
	if (irqs->parent_wakes && READ_ONCE(irqs->missed))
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
	.irq_bus_sync_unlock = ch45x_irq_bus_sync_unlock,
	.flags = IRQCHIP_IMMUTABLE,
};

/* Only the two-way pins can interrupt. */
static void ch45x_irqs_init_valid_mask(struct gpio_chip *gc, unsigned long *valid,
				       unsigned int nr_lines)
{
	*valid &= CH45X_IO_PINS;
}

/*
 * Stop all interrupts at unbinding, even those that a user has not freed. @data is the
 * struct ch45x_pin_irqs. The panel's lock must not be held.
 */
void ch45x_pin_irqs_remove(void *data)
{
	struct ch45x_pin_irqs *irqs = data;

	scoped_guard(ch45x, irqs->pins->ch) {
		irqs->pins->irq_lines = 0;
		ch45x_irqs_enable_parent(irqs, false);
	}

	ch45x_synchronize_irq(irqs->parent);
	cancel_delayed_work_sync(&irqs->poll);
}

/* Stop polling, and read the pins. Return whether the parent is enabled after that. */
static bool ch45x_irqs_stop_polling(struct ch45x_pin_irqs *irqs)
{
	struct ch45x *ch = irqs->pins->ch;

	scoped_guard(ch45x, ch) {
		irqs->poll_until = 0;
		irqs->burst = 0;
		/* Send every register again: a chip that was reset would not interrupt. */
		ch45x_invalidate(ch);
	}

	ch45x_irqs_handle(irqs->parent, irqs);

	guard(ch45x)(ch);

	return irqs->enabled;
}

/*
 * Go back from polling to the parent, or warn if that fails: no poll runs in suspend, so only
 * the parent can wake the system. Call this before the panel suspends, without its lock.
 */
void ch45x_pin_irqs_suspend(struct ch45x_pin_irqs *irqs)
{
	bool was_polling = !READ_ONCE(irqs->enabled);
	struct ch45x *ch = irqs->pins->ch;
	unsigned int tries;

	/* A line's user may ask for wake-ups later than this, so any line in use counts. */
	if (!READ_ONCE(irqs->pins->irq_lines))
		return;

	/* A bus error would start the polling again. */
	for (tries = 0; tries < CH45X_TRIES; tries++)
		if (ch45x_irqs_stop_polling(irqs))
			break;

	/* There may have been a storm. Give it time to show whether it goes on. */
	if (was_polling)
		msleep(CH45X_TRIAL_MS);

	guard(ch45x)(ch);

	/* An interrupt that never ends would not let the system sleep at all. */
	if (!irqs->enabled ||
	    (irqs->burst >= CH45X_TRIAL_IRQS &&
	     ktime_before(ktime_get(), ktime_add_ms(irqs->last_irq, CH45X_STORM_GAP_MS)))) {
		dev_warn(ch->dev, "the pins' interrupt does not end: no pin can wake the system\n");
		ch45x_irqs_enable_parent(irqs, false);
	}
}

/*
 * Report what changed in suspend at once, while the button that woke the system may still be
 * down. Call this after the panel has resumed, without its lock.
 */
void ch45x_pin_irqs_resume(struct ch45x_pin_irqs *irqs)
{
	ch45x_irqs_handle(irqs->parent, irqs);
}

/* Give a gpiochip that is not yet registered its irqchip, and request the parent, disabled. */
int ch45x_pin_irqs_probe(struct ch45x_pins *pins)
{
	struct gpio_irq_chip *girq = &pins->gc.irq;
	struct ch45x *ch = pins->ch;
	struct ch45x_pin_irqs *irqs;

	irqs = devm_kzalloc(ch->dev, sizeof(*irqs), GFP_KERNEL);
	if (!irqs)
		return -ENOMEM;

	pins->irqs = irqs;
	irqs->pins = pins;
	irqs->parent = ch->bus->irqs[0];
	irqs->refreshed.call = ch45x_irqs_refreshed;
	ch->refresh.hook = &irqs->refreshed;
	INIT_DELAYED_WORK(&irqs->poll, ch45x_irqs_poll);

	gpio_irq_chip_set_chip(girq, &ch45x_irq_chip);
	girq->handler = handle_simple_irq;
	girq->init_valid_mask = ch45x_irqs_init_valid_mask;

	return ch45x_request_irq(ch, irqs->parent, ch45x_irqs_handle, irqs);
}
