// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO and interrupt controller on a rig's wires. */

#include <linux/delay.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/property.h>
#include <linux/version.h>

#include "world/lock.h"
#include "world/wires.h"
#include "gpio.h"

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define SET_RESULT	void
#else
#define SET_RESULT	int
#endif

static unsigned long sim_gpio_enter(struct sim_rig *rig) __acquires(&rig->lock)
{
	unsigned long flags;

	if (rig->gc.can_sleep)
		usleep_range(20, 30);

	flags = sim_enter(rig);
	rig->count.gpio_calls++;
	rig->timed = true;

	return flags;
}

static int sim_gpio_output(struct gpio_chip *gc, unsigned int pin, int level)
{
	struct sim_rig *rig = gpiochip_get_data(gc);
	unsigned long flags = sim_gpio_enter(rig);

	sim_output(rig, pin, level);
	sim_leave(rig, flags);

	return 0;
}

static SET_RESULT sim_gpio_set(struct gpio_chip *gc, unsigned int pin, int level)
{
	struct sim_rig *rig = gpiochip_get_data(gc);
	unsigned long flags = sim_gpio_enter(rig);
	bool fails = __same_type(SET_RESULT, int) && sim_four_wire(rig) && sim_fails(rig);

	if (!fails && rig->outputs & BIT_ULL(pin))
		sim_output(rig, pin, level);
	sim_leave(rig, flags);

	return (SET_RESULT)(fails ? -EIO : 0);
}

static int sim_gpio_input(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_rig *rig = gpiochip_get_data(gc);
	unsigned long flags = sim_gpio_enter(rig);

	rig->outputs &= ~BIT_ULL(pin);
	sim_drive(rig, pin, !(PULLED_DOWN & BIT_ULL(pin)));
	sim_leave(rig, flags);

	return 0;
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_rig *rig = gpiochip_get_data(gc);
	unsigned long flags = sim_gpio_enter(rig);
	bool level = sim_sense(rig, pin);

	sim_leave(rig, flags);

	return level;
}

static int sim_gpio_direction(struct gpio_chip *gc, unsigned int pin)
{
	struct sim_rig *rig = gpiochip_get_data(gc);

	return rig->outputs & BIT_ULL(pin) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static u64 sim_irqs_take(struct sim_rig *rig)
{
	unsigned long flags = sim_enter(rig);
	u64 due = sim_irqs_due(rig);

	rig->irq_edges &= ~due;
	rig->count.irqs += hweight64(due);
	sim_leave(rig, flags);

	return due;
}

/* Call the interrupt handlers from a thread, as a GPIO expander on I2C does. */
static void sim_irq_deliver_nested(struct work_struct *work)
{
	struct sim_rig *rig = container_of(work, struct sim_rig, nested_work);
	u64 due;

	for (due = sim_irqs_take(rig); due; due &= due - 1)
		handle_nested_irq(irq_find_mapping(rig->gc.irq.domain, __ffs64(due)));
}

static void sim_irq_deliver(struct irq_work *work)
{
	struct sim_rig *rig = container_of(work, struct sim_rig, irq_work);
	u64 due;

	if (rig->gc.irq.threaded) {
		queue_work(system_highpri_wq, &rig->nested_work);
		return;
	}

	for (due = sim_irqs_take(rig); due; due &= due - 1)
		generic_handle_domain_irq(rig->gc.irq.domain, __ffs64(due));
}

static void sim_irq_update(struct irq_data *d, bool unmasked)
{
	struct sim_rig *rig = gpiochip_get_data(irq_data_get_irq_chip_data(d));
	unsigned long flags = sim_enter(rig);

	rig->irq_unmasked &= ~BIT_ULL(d->hwirq);
	rig->irq_unmasked |= (u64)unmasked << d->hwirq;
	sim_settle(rig);
	sim_leave(rig, flags);
}

static void sim_irq_mask(struct irq_data *d)
{
	sim_irq_update(d, false);
	gpiochip_disable_irq(irq_data_get_irq_chip_data(d), d->hwirq);
}

static void sim_irq_unmask(struct irq_data *d)
{
	gpiochip_enable_irq(irq_data_get_irq_chip_data(d), d->hwirq);
	sim_irq_update(d, true);
}

static void sim_irq_ack(struct irq_data *d)
{
}

static int sim_irq_set_type(struct irq_data *d, unsigned int type)
{
	struct sim_rig *rig = gpiochip_get_data(irq_data_get_irq_chip_data(d));
	bool on_level = type == IRQ_TYPE_LEVEL_LOW;

	if (!on_level && type != IRQ_TYPE_EDGE_FALLING)
		return -EINVAL;

	rig->irq_on_level |= (u64)on_level << d->hwirq;
	irq_set_handler_locked(d, on_level ? handle_level_irq : handle_edge_irq);

	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "chipsim",
	.irq_ack = sim_irq_ack,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

int sim_add_gpios(struct sim_rig *rig)
{
	struct gpio_chip *gc = &rig->gc;

	gc->label = dev_name(rig->dev);
	gc->parent = rig->dev;
	gc->base = -1;
	gc->ngpio = NR_PINS;
	gc->can_sleep = device_property_read_bool(rig->dev, "sleeping");
	gc->get_direction = sim_gpio_direction;
	gc->direction_input = sim_gpio_input;
	gc->direction_output = sim_gpio_output;
	gc->get = sim_gpio_get;
	gc->set = sim_gpio_set;

	rig->irq_work = IRQ_WORK_INIT_HARD(sim_irq_deliver);
	INIT_WORK(&rig->nested_work, sim_irq_deliver_nested);
	if (device_property_read_bool(rig->dev, "interrupt-controller")) {
		gpio_irq_chip_set_chip(&gc->irq, &sim_irq_chip);
		gc->irq.handler = handle_bad_irq;
		gc->irq.threaded = device_property_read_bool(rig->dev, "nested");
	}

	return devm_gpiochip_add_data(rig->dev, gc, rig);
}
