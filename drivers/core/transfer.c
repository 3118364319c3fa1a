// SPDX-License-Identifier: GPL-2.0-only
/* Every use of the bus is locked and traced here, and a bus that fails is told of once. */

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "panel.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define CH45X_RECENT_MS		10000
#define CH45X_FIRST_CALM_MS	1000
#define CH45X_MAX_CALM_MS	600000

static void ch45x_trace_frame(struct ch45x *ch, const u16 *commands, int result)
{
	unsigned int chip;

	if (!trace_ch45x_command_enabled())
		return;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		trace_ch45x_command(ch->dev, chip, commands[chip], result);
}

/* Send one frame, or two if the bus has write_two() and @second is not NULL. */
int ch45x_bus_write_locked(struct ch45x *ch, const u16 *first, const u16 *second)
{
	struct ch45x_bus *bus = ch->bus;
	int ret;

	lockdep_assert_held(&ch->bus_lock);

	ret = second ? bus->ops->write_two(bus, first, second) : bus->ops->write(bus, first);
	if (!ret)
		WRITE_ONCE(ch->nr_writes, ch->nr_writes + 1);

	ch45x_trace_frame(ch, first, ret);
	if (second)
		ch45x_trace_frame(ch, second, ret);

	return ret;
}

int ch45x_bus_write(struct ch45x *ch, const u16 *first, const u16 *second)
{
	guard(ch45x_bus)(ch);

	return ch45x_bus_write_locked(ch, first, second);
}

/* The chips' last words, moved on by the top @bits of @command, must make that command. */
int ch45x_bus_nudge(struct ch45x *ch, u16 command, unsigned int bits)
{
	unsigned int chip;
	int ret;

	guard(ch45x_bus)(ch);

	ret = ch->bus->ops->nudge(ch->bus, command, bits);
	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		trace_ch45x_command(ch->dev, chip, command, ret);

	return ret;
}

int ch45x_bus_read(struct ch45x *ch, unsigned int chip, u16 command)
{
	int ret;

	guard(ch45x_bus)(ch);

	ret = ch->bus->ops->read(ch->bus, chip, command);
	trace_ch45x_command(ch->dev, chip, command, min(ret, 0));
	if (ret >= 0)
		trace_ch45x_reply(ch->dev, chip, command, ret);

	return ret;
}

/* This does nothing on a bus that cannot move DIN without a clock. */
int ch45x_bus_pulse_din(struct ch45x *ch)
{
	if (!ch->bus->ops->pulse_din)
		return 0;

	guard(ch45x_bus)(ch);

	return ch->bus->ops->pulse_din(ch->bus);
}

int ch45x_bus_dout_low(struct ch45x *ch, unsigned int chip)
{
	guard(ch45x_bus)(ch);

	return ch->bus->ops->dout_low(ch->bus, chip);
}

static s64 ch45x_ms_since_error(const struct ch45x_health *health)
{
	return ktime_ms_delta(ktime_get(), health->last_error);
}

/*
 * One line when the bus fails, and one when it is back. Each time, it has to
 * work for twice as long to count as back, so a loose wire cannot fill the log.
 */
void ch45x_note_result(struct ch45x *ch, int result)
{
	struct ch45x_health *health = &ch->health;

	if (result >= 0) {
		if (!health->reported || ch45x_ms_since_error(health) < health->calm_ms)
			return;

		dev_info(ch->dev, "the bus works again\n");
		health->reported = false;
		health->calm_ms = clamp_val(2 * health->calm_ms, CH45X_FIRST_CALM_MS,
					    CH45X_MAX_CALM_MS);
		return;
	}

	if (!health->reported) {
		dev_err(ch->dev, "bus error %pe: check the wires and the power\n", ERR_PTR(result));
		health->reported = true;
		if (ch45x_ms_since_error(health) > 2 * CH45X_MAX_CALM_MS)
			health->calm_ms = 0;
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

	guard(ch45x)(ch);

	return sysfs_emit(buf, "%d\n", ch->failing || (ch->health.errors &&
			  ch45x_ms_since_error(&ch->health) < CH45X_RECENT_MS));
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
