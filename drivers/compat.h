/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that differs between the kernels that the driver builds on. The oldest
 * is 6.1.79, which brought <linux/cleanup.h> to that series.
 */
#ifndef CH45X_COMPAT_H
#define CH45X_COMPAT_H

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/version.h>

/* <linux/i2c.h> declares these only in a kernel that has I2C. Without it they are never called. */
#if !IS_ENABLED(CONFIG_I2C)
struct i2c_driver;

static inline int i2c_add_driver(struct i2c_driver *driver)
{
	return -ENODEV;
}

static inline void i2c_del_driver(struct i2c_driver *driver)
{
}
#endif

/* The member of struct i2c_driver for a probe() that has one argument */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define CH45X_I2C_PROBE		probe_new
#else
#define CH45X_I2C_PROBE		probe
#endif

/*
 * If an interrupt comes from a GPIO expander, its handler runs in the expander's
 * thread. In Linux 6.1 synchronize_irq() spins until that handler ends. With one
 * CPU and no preemption the handler then never runs again. So first sleep until
 * it has ended. This is harmless on the kernels up to 6.12, the first that we
 * have seen to work without it. @irq must be one that the caller has requested.
 */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
static inline void ch45x_synchronize_irq(unsigned int irq)
{
	while (irqd_irq_inprogress(irq_get_irq_data(irq)))
		fsleep(100);

	synchronize_irq(irq);
}
#else
#define ch45x_synchronize_irq	synchronize_irq
#endif

/* hrtimer_setup() came with Linux 6.13. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
static inline void ch45x_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *),
				       clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#else
#define ch45x_hrtimer_setup	hrtimer_setup
#endif

/* Set a GPIO output; this may sleep. Before 6.15 the kernel reports no error for that. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 15, 0)
static inline int ch45x_gpiod_set(struct gpio_desc *desc, int value)
{
	gpiod_set_value_cansleep(desc, value);
	return 0;
}
#else
#define ch45x_gpiod_set		gpiod_set_value_cansleep
#endif

/* The type of a binary sysfs file, which later kernels make const */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define CH45X_BIN_ATTRIBUTE	typeof(**((struct attribute_group *)NULL)->bin_attrs)
#else
#define CH45X_BIN_ATTRIBUTE	const struct bin_attribute
#endif

/* What a gpio_chip's set() and set_multiple() return */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define CH45X_SET_RESULT	void
#else
#define CH45X_SET_RESULT	int
#endif

#endif
