// SPDX-License-Identifier: GPL-2.0-only
/* Count a panel's bus errors, and report them in the kernel's log and in sysfs. */

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "panel.h"

#define CH45X_RECENT_MS		10000	/* "bus_failing" reads 1 for so long after an error */
#define CH45X_MIN_RECOVERY_MS	1000
#define CH45X_MAX_RECOVERY_MS	600000

static bool ch45x_error_within(const struct ch45x_health *health, unsigned int ms)
{
	return ktime_before(ktime_get(), ktime_add_ms(health->last_error, ms));
}

/*
 * Record the @result of a transfer, which is negative if it failed.
 *
 * The log gets one line when the bus fails, and one when it works again. Each
 * time the bus has to work for twice as long to count as recovered, so that a
 * loose wire cannot fill the log. A long time with no error starts that afresh.
 */
void ch45x_health_record(struct ch45x *ch, int result)
{
	struct ch45x_health *health = &ch->health;

	lockdep_assert_held(&ch->lock);

	if (result >= 0) {
		if (!health->reported || ch45x_error_within(health, health->recovery_ms))
			return;

		dev_info(ch->dev, "the bus works again\n");
		health->reported = false;
		health->recovery_ms = clamp_val(2 * health->recovery_ms, CH45X_MIN_RECOVERY_MS,
						CH45X_MAX_RECOVERY_MS);
		return;
	}

	if (!health->reported) {
		dev_err(ch->dev, "bus error %pe: check the wires and the power\n", ERR_PTR(result));
		health->reported = true;
		if (!ch45x_error_within(health, 2 * CH45X_MAX_RECOVERY_MS))
			health->recovery_ms = 0;
	}

	health->errors++;
	health->last_error = ktime_get();
}

static ssize_t bus_errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x *ch = dev_get_drvdata(dev);

	guard(ch45x)(ch);

	return sysfs_emit(buf, "%lu\n", ch->health.errors);
}
static DEVICE_ATTR_RO(bus_errors);

static ssize_t bus_failing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ch45x *ch = dev_get_drvdata(dev);
	bool recent;

	guard(ch45x)(ch);

	recent = ch->health.errors && ch45x_error_within(&ch->health, CH45X_RECENT_MS);

	return sysfs_emit(buf, "%d\n", recent || ch->sync_state == CH45X_SYNC_FAILED);
}
static DEVICE_ATTR_RO(bus_failing);

static struct attribute *ch45x_health_attrs[] = {
	&dev_attr_bus_errors.attr,
	&dev_attr_bus_failing.attr,
	NULL
};

static const struct attribute_group ch45x_health_group = {
	.attrs = ch45x_health_attrs,
};

const struct attribute_group *ch45x_health_groups[] = {
	&ch45x_health_group,
	NULL
};
