// SPDX-License-Identifier: GPL-2.0-only
/* The debugfs files that a test writes: scripts, the rigs that exist, and an overlay. */

#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "world/lock.h"
#include "world/script.h"
#include "control.h"
#include "controllers.h"
#include "moments.h"

static int sim_run(struct sim_rig *rig, char *script)
{
	unsigned long flags = sim_enter(rig);
	int ret = sim_run_locked(rig, script);

	sim_leave(rig, flags);

	return ret;
}

/* A script runs at once, unless it begins with "in-suspend" or with "at" and a count of moments. */
static ssize_t sim_ctl_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	struct sim_rig *rig = file->private_data;
	char *text = memdup_user_nul(buf, count);
	unsigned int moments;
	int skip, ret = 0;

	if (IS_ERR(text))
		return PTR_ERR(text);

	skip = str_has_prefix(text, "in-suspend ");
	if (skip)
		strscpy(rig->suspend_script, text + skip, sizeof(rig->suspend_script));
	else if (sscanf(text, "at %u %n", &moments, &skip) == 1)
		sim_set_moment(rig, moments, text + skip);
	else if (sysfs_streq(text, "connect"))
		ret = sim_connect(rig);
	else
		ret = sim_run(rig, text);
	kfree(text);
	if (ret)
		return ret;

	return count;
}

const struct file_operations sim_ctl_fops = { .open = simple_open, .write = sim_ctl_write };

/* Writing a rig's device-tree path creates the rig's device, or removes it if it exists. */
static ssize_t sim_toggle_write(struct file *file, const char __user *buf, size_t count,
				loff_t *pos)
{
	char *path = memdup_user_nul(buf, count);
	struct platform_device *pdev;
	struct device_node *node;

	if (IS_ERR(path))
		return PTR_ERR(path);

	node = of_find_node_by_path(strim(path));
	kfree(path);
	if (!node)
		return -ENOENT;

	pdev = of_find_device_by_node(node);
	if (pdev) {
		platform_device_unregister(pdev);
		of_node_clear_flag(node, OF_POPULATED);
		platform_device_put(pdev);
	} else {
		pdev = of_platform_device_create(node, node->full_name, NULL);
	}
	of_node_put(node);

	return pdev ? count : -ENODEV;
}

static const struct file_operations sim_toggle_fops = { .write = sim_toggle_write };

/* Writing a compiled overlay applies it. A write of under 16 bytes removes the last overlay. */
static ssize_t sim_overlay_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
	int ret = -EOPNOTSUPP;
#ifdef CONFIG_OF_OVERLAY
	void *blob = memdup_user(buf, count);
	static int id;

	if (IS_ERR(blob))
		return PTR_ERR(blob);

	ret = count < 16 ? of_overlay_remove(&id) : of_overlay_fdt_apply(blob, count, &id, NULL);
	kfree(blob);
#endif
	if (ret)
		return ret;

	return count;
}

static const struct file_operations sim_overlay_fops = { .write = sim_overlay_write };

void sim_control_top(struct dentry *folder)
{
	debugfs_create_file("toggle", 0200, folder, NULL, &sim_toggle_fops);
	debugfs_create_file("overlay", 0200, folder, NULL, &sim_overlay_fops);
}
