// SPDX-License-Identifier: GPL-2.0-only
/*
 * The script interpreter: a finger on the keys, and every kind of fault.
 * Documentation/testing.md has a table of the words and their arguments.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../chips/chip.h"
#include "../chips/keys.h"
#include "script.h"
#include "wires.h"

static void sim_corrupt(struct sim_rig *rig, struct sim_chip *chip)
{
	static const u8 system_bits[] = {
		[CH422] = 0x15, [CH423] = 0x7f, [CH450] = 0x03, [CH450_V2] = 0x63, [CH451] = 0x1b,
		[CH452] = 0x1b, [CH453] = 0x6b, [CH454] = 0xdb, [CH455] = 0x79, [TM1650] = 0x79,
		[HT16K33] = 0,
	};
	unsigned int i;

	for (i = 0; i < 8; i++) {
		chip->low[i] = sim_random(rig);
		chip->high[i] = sim_random(rig);
	}

	chip->io = sim_random(rig);
	chip->oc = sim_random(rig) & (rig->model == CH423 ? 0xffff : 0xf);
	chip->system = sim_random(rig) & system_bits[rig->model];

	if (sim_rich(rig)) {
		chip->display = sim_random(rig);
		chip->flash = sim_random(rig);
	}

	/* Corrupt LMTC only where the host can repair it: on a CH454, or if the host has set it. */
	if (rig->model == CH454 || chip->aux)
		chip->aux = sim_random(rig) & 1;
}

/* Commands whose first number is a chip */
static int sim_act_on_chip(struct sim_rig *rig, const char *verb, struct sim_chip *chip, int a,
			   int b)
{
	u64 key = BIT_ULL((a & 7) << 3 | (b & 7));

	if (!strcmp(verb, "press")) {
		sim_set_keys(rig, chip, chip->keys | key);
	} else if (!strcmp(verb, "release")) {
		sim_set_keys(rig, chip, chip->keys & ~key);
	} else if (!strcmp(verb, "tap")) {
		sim_tap_key(rig, chip, key);
	} else if (!strcmp(verb, "miss")) {
		sim_miss_key(rig, chip, key);
	} else if (!strcmp(verb, "brownout")) {
		rig->reset_shift = a & 0xfff;
		sim_reset(rig, chip);
	} else if (!strcmp(verb, "corrupt")) {
		rig->seed = a;
		sim_corrupt(rig, chip);
	} else if (!strcmp(verb, "preset")) {
		/* Set SYSTEM and the latches of the GPIO pins, as an earlier boot left them. */
		chip->system = a;
		chip->io = b;
		chip->high[0] = b;
		chip->oc = b >> 8 & (rig->model == CH423 ? 0xffff : 0xf);
		chip->fed_at = rig->now;
		chip->deaf = false;
		rig->needs_opening = false;
	} else {
		return -EINVAL;
	}

	sim_scan_keys(rig, chip);

	return 0;
}

static int sim_act(struct sim_rig *rig, const char *verb, int a, int b, int c)
{
	if (!strcmp(verb, "zero")) {
		memset(&rig->count, 0, sizeof(rig->count));
		rig->nr_events = 0;
		rig->model_ns = 0;
		rig->shortest_ns = U32_MAX;
		rig->load_high_ns = U32_MAX;
	} else if (!strcmp(verb, "forgive")) {
		/* Forget a violation: a chip that is reset in mid-word runs a broken command. */
		rig->violation = NULL;
	} else if (!strcmp(verb, "unplug") || !strcmp(verb, "plug")) {
		rig->unplugged = *verb == 'u';
		rig->host_reset = false;
		sim_check_power(rig);
	} else if (!strcmp(verb, "dip")) {
		/* Every chip browns out once this many commands have passed; -1 cancels. */
		rig->dip_after = max(a, -1);
		rig->reset_shift = b & 0xfff;
	} else if (!strcmp(verb, "slow")) {
		rig->slow_ns = a;
	} else if (!strcmp(verb, "response")) {
		rig->key_ms = a;
	} else if (!strcmp(verb, "fail")) {
		rig->fail_after = a;
		rig->fail_count = b;
	} else if (!strcmp(verb, "lose")) {
		rig->lose_nth = a;
	} else if (!strcmp(verb, "flaky")) {
		rig->fail_permille = a;
	} else if (!strcmp(verb, "stuck")) {
		rig->stuck_low = a;
	} else if (!strcmp(verb, "code")) {
		rig->forced_code = a;
		rig->chips[rig->nr_chips - 1].interrupt = a >= 0;
	} else if (!strcmp(verb, "release-code")) {
		rig->release_code = a;
	} else if (!strcmp(verb, "bit7")) {
		rig->key_bit7 = a;
	} else if (!strcmp(verb, "period")) {
		rig->watchdog_ms = a;
	} else if (!strcmp(verb, "outside")) {
		rig->outside_mask = a;
		rig->outside_levels = b;
	} else if (!strcmp(verb, "chatter")) {
		rig->chatter = a;
	} else if (a >= 0 && a < rig->nr_chips) {
		return sim_act_on_chip(rig, verb, &rig->chips[a], b, c);
	} else {
		return -EINVAL;
	}

	return 0;
}

/*
 * Run a script, with the rig's lock held. Semicolons separate its commands, and each is a word
 * and up to three numbers. No time passes between them.
 */
int sim_run_locked(struct sim_rig *rig, char *script)
{
	char *line;
	int ret = 0;

	while (!ret && (line = strsep(&script, ";"))) {
		int a = 0, b = 0, c = 0;
		char verb[16];

		if (sscanf(line, " %15s %i %i %i", verb, &a, &b, &c) >= 1)
			ret = sim_act(rig, verb, a, b, c);
		sim_settle(rig);
	}

	return ret;
}
