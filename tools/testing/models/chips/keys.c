// SPDX-License-Identifier: GPL-2.0-only
/* Key scanning: a chip sees a press or a release once it has lasted for its response time. */

#include <linux/bitops.h>

#include "keys.h"

bool sim_scans_keys(const struct sim_rig *rig, const struct sim_chip *chip)
{
	return rig->times->key_ms && chip->system & (sim_like_ch455(rig) ? 0x01 : 0x02);
}

/*
 * The code of the keys that are down, or 0. The key with the lowest code wins, except that
 * a CH455 or TM1650 has a code for the keys on SEG0 and SEG1 of one DIG line together.
 */
static u8 sim_code(const struct sim_rig *rig, const struct sim_chip *chip)
{
	u64 keys = chip->keys, pairs = (keys >> 8) & keys & 0x0f;

	if (!sim_like_ch455(rig))
		return keys ? 0x40 | __ffs64(keys) : 0;

	keys &= 0x000f0f0f0f0f0f0fULL;
	if (pairs)
		return 0x7c | __ffs64(pairs);

	return keys ? 0x44 | __ffs64(keys) : 0;
}

/* Whether the keys have changed since the chip last stored a code */
static bool sim_has_news(const struct sim_rig *rig, const struct sim_chip *chip)
{
	return sim_code(rig, chip) ? chip->code != sim_code(rig, chip) : chip->code & 0x40;
}

/* Store the keys' new code. After a release, the datasheets only promise a code below 0x40. */
static void sim_see_keys(struct sim_rig *rig, struct sim_chip *chip)
{
	if (!sim_has_news(rig, chip))
		return;

	if (sim_code(rig, chip)) {
		chip->code = sim_code(rig, chip);
		chip->interrupt = true;
	} else {
		chip->code = rig->release_code < 0 ? chip->code & 0x3f : rig->release_code;
	}
}

void sim_scan_keys(struct sim_rig *rig, struct sim_chip *chip)
{
	bool scanning = sim_scans_keys(rig, chip);

	if (chip->tapped && rig->now >= chip->tap_ends_at) {
		chip->keys &= ~chip->tapped;
		chip->tapped = 0;
		chip->steady_since = rig->now;
	}

	/* Only keys on SEG0 to SEG3 wake a chip. A CH454 must also have key scanning on. */
	if (chip->keys & 0xffffffff && rig->times->key_ms &&
	    (scanning || rig->model != CH454))
		chip->asleep = false;

	scanning &= !chip->asleep;
	if (!chip->scanning)
		chip->steady_since = rig->now;
	chip->scanning = scanning;

	if (scanning && rig->now - chip->steady_since >= (u64)rig->key_ms * NSEC_PER_MSEC)
		sim_see_keys(rig, chip);

	if (!rig->keys_busy && (chip->tapped || (scanning && sim_has_news(rig, chip)))) {
		rig->keys_busy = true;
		hrtimer_start(&rig->key_timer, NSEC_PER_MSEC, HRTIMER_MODE_REL);
	}
}

void sim_set_keys(struct sim_rig *rig, struct sim_chip *chip, u64 keys)
{
	chip->keys = keys;
	chip->steady_since = rig->now;
}

/* Press a key, and release it just after the chip's response time. */
void sim_tap_key(struct sim_rig *rig, struct sim_chip *chip, u64 key)
{
	sim_set_keys(rig, chip, chip->keys | key);
	chip->tapped |= key;
	chip->tap_ends_at = rig->now + (rig->key_ms + 2ULL) * NSEC_PER_MSEC;
}

/* Press and release a key at one instant, as if the host had been too busy to read between. */
void sim_miss_key(struct sim_rig *rig, struct sim_chip *chip, u64 key)
{
	if (!chip->scanning)
		return;

	chip->keys |= key;
	sim_see_keys(rig, chip);
	chip->keys &= ~key;
	sim_see_keys(rig, chip);
}

u8 sim_take_code(struct sim_rig *rig, struct sim_chip *chip)
{
	chip->interrupt = false;

	return rig->forced_code >= 0 ? rig->forced_code : chip->code | rig->key_bit7 << 7;
}
