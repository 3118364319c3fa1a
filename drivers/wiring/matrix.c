// SPDX-License-Identifier: GPL-2.0-only
/* The part of a panel's node that describes a dot matrix. */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "reader.h"

static int ch45x_read_blocks(struct ch45x_reader *r)
{
	static const char property[] = "wch,matrix-rotation";
	bool mirror = device_property_read_bool(r->dev, "wch,matrix-mirror");
	struct ch45x_wiring *w = r->wiring;
	struct ch45x_matrix_wiring *m = &w->matrix;
	int i, count;

	count = ch45x_read_cells(r, property, 1, w->nr_chips);
	if (count < 0)
		return count;
	if (count > 1 && count != w->nr_chips)
		return ch45x_refuse(r, property, "%d angles for %u chips", count, w->nr_chips);

	/* Only 4-wire chips cascade, and their modules are square, so any angles fit. */
	for (i = 0; i < m->nr_blocks; i++) {
		u32 degrees = count ? r->cells[i % count] : 0;
		struct ch45x_block *block = &m->blocks[i];

		if (degrees % 90 || degrees >= 360)
			return ch45x_refuse(r, property, "%u is not 0, 90, 180 or 270", degrees);

		block->transposed = degrees % 180;
		block->flip_regs = degrees == 90 || degrees == 180;
		block->flip_bits = mirror != (degrees >= 180);
		block->tile = i;
		if (r->chip->leds.has_xsg)
			block->tile ^= block->flip_bits;
		else if (m->nr_blocks > w->nr_chips)
			block->tile ^= block->flip_regs;
	}

	return 0;
}

static int ch45x_read_order(struct ch45x_reader *r)
{
	static const char property[] = "wch,matrix-order";
	struct ch45x_wiring *w = r->wiring;
	unsigned long seen = 0;
	int i, count;

	count = ch45x_read_cells(r, property, 1, w->nr_chips);
	if (count <= 0)
		return count;
	if (count != w->nr_chips)
		return ch45x_refuse(r, property, "%d modules for %u chips", count, w->nr_chips);

	for (i = 0; i < count; i++) {
		u32 chip = r->cells[i];

		if (chip >= w->nr_chips)
			return ch45x_refuse(r, property, "no chip %u among %u", chip, w->nr_chips);
		if (__test_and_set_bit(chip, &seen))
			return ch45x_refuse(r, property, "chip %u is listed twice", chip);

		/* A lone chip's tiles are in place already. */
		if (count > 1)
			w->matrix.blocks[chip].tile = i;
	}

	return 0;
}

int ch45x_read_matrix(struct ch45x_reader *r)
{
	const struct ch45x_chip_leds *leds = &r->chip->leds;
	u32 across, down, dig, seg, columns = leds->has_xsg ? 2 * CH45X_SEGS : CH45X_SEGS;
	u32 rows = hweight32(leds->digs);
	struct ch45x_wiring *w = r->wiring;
	struct ch45x_matrix_wiring *m = &w->matrix;
	int ret;

	ret = ch45x_read_cells(r, "wch,matrix", 2, 1);
	if (ret <= 0)
		return ret;

	across = r->cells[0];
	down = r->cells[1];
	if ((u64)across * down != w->nr_chips)
		return ch45x_refuse(r, "wch,matrix", "%u by %u modules on %u chips", across, down,
				    w->nr_chips);

	for (dig = 0; dig < CH45X_MAX_DIGITS; dig++) {
		for (seg = 0; seg < columns && ch45x_has_dig(r, leds->digs, dig); seg++) {
			ret = ch45x_claim(r, "wch,matrix", dig, seg);
			if (ret < 0)
				return ret;
		}
	}

	m->across = across;
	m->first_dig = __ffs(leds->digs);
	m->rows = min_t(u32, rows, CH45X_DIGS);
	m->nr_blocks = w->nr_chips * (rows / m->rows) * (columns / CH45X_SEGS);

	ret = ch45x_read_blocks(r) ?: ch45x_read_order(r);
	m->width = across * (m->blocks[0].transposed ? rows : columns);
	m->height = down * (m->blocks[0].transposed ? columns : rows);

	return ret;
}
