// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scripts that run at a chosen moment, so that a test can try every moment of
 * a probe or a suspend in turn. A moment is the end of a command on the bus, or
 * one of the phases that the rig goes through while the system suspends and resumes.
 */

#include <linux/gpio/consumer.h>
#include <linux/pm.h>
#include <linux/string.h>

#include "world/lock.h"
#include "world/script.h"
#include "moments.h"

/* How long the system sleeps before the script of "in-suspend" runs */
#define SIM_ASLEEP_MS	200

/* Run @script when so many @moments have passed. */
void sim_set_moment(struct sim_rig *rig, unsigned int moments, const char *script)
{
	unsigned long flags = sim_enter(rig);

	strscpy(rig->moment_script, script, sizeof(rig->moment_script));
	rig->moments_left = moments;
	rig->moment_phase = NULL;
	sim_leave(rig, flags);
}

static void sim_begin_phase(struct device *dev, const char *phase)
{
	struct sim_rig *rig = dev_get_drvdata(dev);
	unsigned long flags = sim_enter(rig);

	rig->phase = phase;
	rig->moments_left--;
	sim_leave(rig, flags);
}

/* The system has been asleep for a while. Note the chips' state, and run the script. */
void sim_run_suspend_script(struct work_struct *work)
{
	struct sim_rig *rig = container_of(to_delayed_work(work), struct sim_rig, in_suspend);
	unsigned long flags = sim_enter(rig);

	memcpy(rig->suspended, rig->chips, sizeof(rig->suspended));
	rig->powered_in_suspend = rig->alive;
	rig->slept = true;
	sim_run_locked(rig, rig->suspend_script);
	rig->suspend_script[0] = '\0';
	sim_leave(rig, flags);
}

/*
 * Set the line of the rig's "suspend-gpios", if it has one. The rig suspends after its panel and
 * resumes before it, so it stands for a driver that uses the GPIOs of a suspended panel.
 */
static void sim_use_gpio(struct device *dev, enum gpiod_flags level)
{
	struct gpio_desc *line = gpiod_get_optional(dev, "suspend", level);

	if (!IS_ERR_OR_NULL(line))
		gpiod_put(line);
}

static int sim_prepare(struct device *dev)
{
	struct sim_rig *rig = dev_get_drvdata(dev);

	rig->slept = false;
	sim_begin_phase(dev, "prepare");

	return 0;
}

static int sim_suspend(struct device *dev)
{
	sim_begin_phase(dev, "suspend");
	sim_use_gpio(dev, GPIOD_OUT_LOW);

	return 0;
}

static int sim_suspend_late(struct device *dev)
{
	sim_begin_phase(dev, "suspend_late");

	return 0;
}

static int sim_suspend_noirq(struct device *dev)
{
	struct sim_rig *rig = dev_get_drvdata(dev);

	sim_begin_phase(dev, "suspend_noirq");
	queue_delayed_work(system_highpri_wq, &rig->in_suspend, msecs_to_jiffies(SIM_ASLEEP_MS));

	return 0;
}

static int sim_resume_noirq(struct device *dev)
{
	struct sim_rig *rig = dev_get_drvdata(dev);

	cancel_delayed_work_sync(&rig->in_suspend);
	sim_begin_phase(dev, "resume_noirq");

	return 0;
}

static int sim_resume_early(struct device *dev)
{
	sim_begin_phase(dev, "resume_early");

	return 0;
}

static int sim_resume(struct device *dev)
{
	sim_begin_phase(dev, "resume");
	sim_use_gpio(dev, GPIOD_OUT_HIGH);

	return 0;
}

static void sim_complete(struct device *dev)
{
	sim_begin_phase(dev, "running");
}

const struct dev_pm_ops sim_pm_ops = {
	.prepare = sim_prepare,
	.suspend = sim_suspend,
	.suspend_late = sim_suspend_late,
	.suspend_noirq = sim_suspend_noirq,
	.resume_noirq = sim_resume_noirq,
	.resume_early = sim_resume_early,
	.resume = sim_resume,
	.complete = sim_complete,
};
