// SPDX-License-Identifier: GPL-2.0-only
/* A rig: some chips, their wires and the controllers on them, as one platform device. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/version.h>

#include "chips/chip.h"
#include "chips/keys.h"
#include "chips/pins.h"
#include "world/lock.h"
#include "world/wires.h"
#include "control.h"
#include "gpio.h"
#include "moments.h"
#include "report.h"

static struct dentry *sim_folder;

/* The key timer. sim_scan_keys() starts it each millisecond, until the chip has seen a change. */
static enum hrtimer_restart sim_key_tick(struct hrtimer *timer)
{
	struct sim_rig *rig = container_of(timer, struct sim_rig, key_timer);
	unsigned long flags = sim_enter(rig);
	unsigned int i;

	rig->keys_busy = false;
	for (i = 0; i < rig->nr_chips; i++)
		sim_scan_keys(rig, &rig->chips[i]);
	sim_settle(rig);
	sim_leave(rig, flags);

	return HRTIMER_NORESTART;
}

static void sim_remove(void *data)
{
	struct sim_rig *rig = data;

	debugfs_remove(rig->folder);
	cancel_delayed_work_sync(&rig->in_suspend);
	hrtimer_cancel(&rig->key_timer);
	irq_work_sync(&rig->irq_work);
	cancel_work_sync(&rig->nested_work);
}

static int sim_probe(struct platform_device *pdev)
{
	static const char * const models[] = {
		"ch422", "ch423", "ch450", "ch450-v2", "ch451", "ch452", "ch453", "ch454", "ch455",
		"tm1650", "max6959", "ht16k33"
	};
	struct device *dev = &pdev->dev;
	const char *model = "";
	struct sim_rig *rig;
	unsigned int i;
	int ret;

	rig = devm_kzalloc(dev, sizeof(*rig), GFP_KERNEL);
	if (!rig)
		return -ENOMEM;

	rig->events = devm_kcalloc(dev, SIM_EVENTS, sizeof(*rig->events), GFP_KERNEL);
	if (!rig->events)
		return -ENOMEM;

	device_property_read_string(dev, "model", &model);
	device_property_read_u32(dev, "chips", &rig->nr_chips);
	ret = match_string(models, ARRAY_SIZE(models), model);
	if (ret < 0 || !rig->nr_chips || rig->nr_chips > SIM_CHIPS)
		return -EINVAL;

	rig->dev = dev;
	rig->model = ret;
	rig->parallel = device_property_read_bool(dev, "parallel");
	rig->no_ack = device_property_read_bool(dev, "no-ack");
	rig->switched = device_property_read_bool(dev, "switched");
	rig->on_spi = device_property_read_bool(dev, "on-spi");
	rig->rev_3c = device_property_read_bool(dev, "revision-3c");
	rig->first_version = ret == CH452 && device_property_read_bool(dev, "first-version");
	rig->aip650 = ret == TM1650 && device_property_read_bool(dev, "aip650");
	rig->slow_spi = device_property_read_bool(dev, "slow-spi");
	rig->int_on_line = device_property_read_bool(dev, "int-on-line") || ret == CH453 ||
			   ret == TM1650;
	rig->times = sim_times(rig);
	rig->key_ms = rig->times->key_ms;
	rig->alive = !rig->switched;
	rig->levels = ~PULLED_DOWN;
	rig->arrived = rig->levels;
	rig->shortest_ns = U32_MAX;
	rig->load_high_ns = U32_MAX;
	rig->needs_opening = true;
	rig->dip_after = -1;
	rig->forced_code = -1;
	rig->release_code = -1;
	rig->watchdog_ms = 550;
	raw_spin_lock_init(&rig->lock);
	INIT_DELAYED_WORK(&rig->in_suspend, sim_run_suspend_script);
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
	hrtimer_init(&rig->key_timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	rig->key_timer.function = sim_key_tick;
#else
	hrtimer_setup(&rig->key_timer, sim_key_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
#endif
	platform_set_drvdata(pdev, rig);

	for (i = 0; i < rig->nr_chips; i++)
		sim_reset(rig, &rig->chips[i]);
	rig->pins = sim_pins(rig, rig->chips);

	ret = sim_add_gpios(rig);
	if (ret)
		return ret;

	rig->folder = debugfs_create_dir(dev->of_node->full_name, sim_folder);
	debugfs_create_file("ctl", 0200, rig->folder, rig, &sim_ctl_fops);
	sim_report_files(rig);

	return devm_add_action_or_reset(dev, sim_remove, rig);
}

/* Log the state in which the panel's shutdown left the chip. The rig shuts down after it. */
static void sim_shutdown(struct platform_device *pdev)
{
	struct sim_rig *rig = platform_get_drvdata(pdev);
	unsigned int dig;

	dev_crit(rig->dev, "at shutdown: displays=%d watchdog=%d\n", sim_displays(rig, rig->chips),
		 rig->model == CH451 && rig->chips[0].system & 0x04);
	for (dig = 0; dig < sim_digs(rig); dig++)
		if (sim_lit(rig, rig->chips, dig))
			dev_crit(rig->dev, "still lit: %02x\n", sim_lit(rig, rig->chips, dig));
	dev_crit(rig->dev, "after shutdown: pins=%#llx\n", rig->pins);
	rig->going_down = true;
}

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "chipsim" },
	{ }
};

static struct platform_driver sim_driver = {
	.driver = { .name = "chipsim", .of_match_table = sim_of_match, .pm = &sim_pm_ops },
	.probe = sim_probe,
	.shutdown = sim_shutdown,
};

static int __init sim_init(void)
{
	sim_folder = debugfs_create_dir("chipsim", NULL);
	sim_control_top(sim_folder);

	return platform_driver_register(&sim_driver);
}
module_init(sim_init);

MODULE_DESCRIPTION("Models of WCH's LED and keypad chips, for tests");
MODULE_LICENSE("GPL");
