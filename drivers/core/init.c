// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set up a panel's locks and its copies of the chips' registers at probe, and help its
 * functions to get what lasts until unbinding. Nothing here takes a lock.
 */

#include <linux/device.h>
#include <linux/errno.h>
#include <linux/lockdep.h>
#include <linux/rtmutex.h>

#include "panel.h"

/*
 * Have @action called when the panel is unbound, or at once if that cannot be
 * arranged. Actions are called in the reverse order of their registration.
 */
int ch45x_on_unbind(struct ch45x *ch, void (*action)(void *), void *data)
{
	return devm_add_action_or_reset(ch->dev, action, data);
}

/*
 * Request @irq until the panel is unbound. It starts disabled. @handler runs in a thread,
 * so it may use the bus, and the interrupt stays masked until it returns.
 */
int ch45x_request_irq(struct ch45x *ch, int irq, irq_handler_t handler, void *data)
{
	int ret;

	ret = devm_request_threaded_irq(ch->dev, irq, NULL, handler,
					IRQF_ONESHOT | IRQF_NO_AUTOEN | ch->bus->irq_flags,
					dev_name(ch->dev), data);
	if (ret)
		return dev_err_probe(ch->dev, ret, "cannot request interrupt %d\n", irq);

	return 0;
}

static void ch45x_unregister_lock_classes(void *panel)
{
	struct ch45x *ch = panel;

	lockdep_unregister_key(&ch->gate.lock_class);
	lockdep_unregister_key(&ch->lock_class);
}

/* Call this once @ch->wiring has been read, and before anything takes a lock or uses the bus. */
int ch45x_core_init(struct ch45x *ch)
{
	unsigned int nr_chips = ch->wiring.nr_chips;

	ch->bus->chain = ch->wiring.chain;
	ch->bus->delay_ns = ch->wiring.clock_delay_ns;

	ch->chips = devm_kcalloc(ch->dev, nr_chips, sizeof(*ch->chips), GFP_KERNEL);
	ch->frames = devm_kcalloc(ch->dev, nr_chips * CH45X_MAX_FRAMES, sizeof(u16), GFP_KERNEL);
	if (!ch->chips || !ch->frames)
		return -ENOMEM;

	rt_mutex_init(&ch->lock);
	lockdep_register_key(&ch->lock_class);
	lockdep_set_class_and_name(&ch->lock, &ch->lock_class, "ch45x panel");

	rt_mutex_init(&ch->gate.lock);
	lockdep_register_key(&ch->gate.lock_class);
	lockdep_set_class_and_name(&ch->gate.lock, &ch->gate.lock_class, "ch45x bus");

	return ch45x_on_unbind(ch, ch45x_unregister_lock_classes, ch);
}
