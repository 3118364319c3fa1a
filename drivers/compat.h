/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that differs between the kernels that the driver builds on. The oldest
 * is 6.1.79, which brought <linux/cleanup.h> to that series.
 */
#ifndef CH45X_COMPAT_H
#define CH45X_COMPAT_H

#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define CH45X_I2C_PROBE		probe_new
#else
#define CH45X_I2C_PROBE		probe
#endif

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

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 15, 0)
static inline int ch45x_gpiod_set(struct gpio_desc *desc, int value)
{
	gpiod_set_value_cansleep(desc, value);
	return 0;
}
#else
#define ch45x_gpiod_set		gpiod_set_value_cansleep
#endif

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
