// SPDX-License-Identifier: GPL-2.0-only
/* The debugfs files that tell what a person, or a logic analyser, would see. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>

#include "chips/chip.h"
#include "chips/fourwire.h"
#include "chips/keys.h"
#include "chips/pins.h"
#include "world/lock.h"
#include "report.h"

static void sim_show_chip(struct seq_file *s, struct sim_rig *rig, const struct sim_chip *chip)
{
	bool rich = sim_rich(rig);
	unsigned int dig;

	for (dig = 0; dig < sim_digs(rig); dig++)
		seq_printf(s, "%s%u", dig ? "," : "{\"lit\":[", sim_lit(rig, chip, dig));

	seq_printf(s, "],\"seg17\":%u,\"on\":%d,\"limit\":%u,\"duty\":%u,\"flash\":%u,",
		   sim_seg17(rig, chip), sim_displays(rig, chip), sim_limit(rig, chip),
		   sim_duty(rig, chip), chip->flash);
	seq_printf(s, "\"fast\":%d,\"digits_high\":%d,\"current_limit\":%u,\"keys\":%d,",
		   rich && chip->system & 0x10, rich && chip->system & 0x08, chip->aux,
		   sim_scans_keys(rig, chip));
	seq_printf(s, "\"watchdog\":%d,\"fired\":%u,\"fired_at\":%llu,\"asleep\":%d,",
		   rig->model == CH451 && chip->system & 0x04, chip->fired, chip->fired_at,
		   chip->asleep);
	seq_printf(s, "\"pins\":%llu}", sim_pins(rig, chip));
}

static void sim_show_chips(struct seq_file *s, struct sim_rig *rig, const char *name,
			   const struct sim_chip *chips)
{
	unsigned int i;

	seq_printf(s, "\"%s\":[", name);
	for (i = 0; i < rig->nr_chips; i++) {
		sim_show_chip(s, rig, &chips[i]);
		seq_puts(s, i + 1 < rig->nr_chips ? "," : "],");
	}
}

static int sim_state_show(struct seq_file *s, void *unused)
{
	struct sim_rig *rig = s->private;
	unsigned long flags = sim_enter(rig);
	unsigned int i;

	for (i = 0; rig->model == CH451 && i < rig->nr_chips; i++)
		fourwire_check_watchdog(rig, &rig->chips[i]);

	seq_putc(s, '{');
	sim_show_chips(s, rig, "chips", rig->chips);
	sim_show_chips(s, rig, "suspended", rig->suspended);
	seq_printf(s, "\"commands\":%u,\"nops\":%u,\"reads\":%u,\"loads\":%u,\"clocks\":%u,",
		   rig->count.commands, rig->count.nops, rig->count.reads, rig->count.loads,
		   rig->count.clocks);
	seq_printf(s, "\"gpio_calls\":%u,\"irqs\":%u,\"transfers\":%u,\"violation\":\"%s\",",
		   rig->count.gpio_calls, rig->count.irqs, rig->count.transfers,
		   rig->violation ?: "");
	seq_printf(s, "\"resets\":%u,\"powered_in_suspend\":%d,\"shortest_ns\":%llu,\"key_ms\":%u,",
		   rig->resets, rig->powered_in_suspend, rig->shortest_ns, rig->key_ms);
	seq_printf(s, "\"model_ns\":%llu,\"model_ns_before\":%llu,", rig->model_ns,
		   rig->model_ns_before);
	seq_printf(s, "\"load_high_ns\":%llu,\"unlimited\":%u,\"dip_pending\":%d,",
		   rig->load_high_ns, rig->count.unlimited, rig->dip_after >= 0);
	seq_printf(s, "\"slept\":%d,\"moment\":\"%s\",", rig->slept, rig->moment_phase ?: "");
	seq_printf(s, "\"powered\":%d,\"spi_hz\":%u,\"now\":%llu}\n",
		   rig->alive, rig->spi_hz, rig->now);
	sim_leave(rig, flags);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_state);

static int sim_log_show(struct seq_file *s, void *unused)
{
	struct sim_rig *rig = s->private;
	unsigned long flags = sim_enter(rig);
	unsigned int i, nr_events = rig->nr_events;

	sim_leave(rig, flags);

	for (i = 0; i < nr_events; i++)
		seq_printf(s, "%llu %c %u %llu\n", rig->events[i].at, rig->events[i].kind,
			   rig->events[i].chip, rig->events[i].value);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_log);

void sim_report_files(struct sim_rig *rig)
{
	debugfs_create_file("state", 0400, rig->folder, rig, &sim_state_fops);
	debugfs_create_file("log", 0400, rig->folder, rig, &sim_log_fops);
}
