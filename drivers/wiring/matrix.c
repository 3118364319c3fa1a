// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the properties of a panel's node that describe a dot matrix.
 *
 * Each chip drives one module of the matrix. The picture is cut into tiles of 8 by
 * 8 pixels, and each tile is shown by a block of up to eight registers. Unless the module
 * is turned, a register is a row and its bits are the columns. Most modules are one
 * block, but a chip with sixteen DIG lines, or a CH454 with its XSG lines, has two.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "parts.h"

/* Read how the modules are mirrored and then turned clockwise, and give each block a tile. */
static int ch45x_read_blocks(struct ch45x_reader *r)
{
	static const char property[] = "wch,matrix-rotation";
	bool mirror = ch45x_has(r, "wch,matrix-mirror");
	struct ch45x_wiring *w = r->wiring;
	struct ch45x_matrix_wiring *m = &w->matrix;
	int i, count;

	count = ch45x_read_cells(r, property, 1, w->nr_chips);
	if (count < 0)
		return count;
	if (count > 1 && count != w->nr_chips)
		return ch45x_refuse(r, property, "%d angles for %u chips", count, w->nr_chips);

	/* The angles may differ: a cascade has only square modules, which keep their size. */
	for (i = 0; i < m->nr_blocks; i++) {
		u32 degrees = count ? r->cells[i % count] : 0;
		struct ch45x_block *block = &m->blocks[i];

		if (degrees % 90 || degrees >= 360)
			return ch45x_refuse(r, property, "%u is not 0, 90, 180 or 270", degrees);

		block->transposed = degrees % 180;
		block->flip_regs = degrees == 90 || degrees == 180;
		block->flip_bits = mirror != (degrees >= 180);
		block->tile = i;

		/* A lone chip's two blocks change places if its module is flipped end to end. */
		if (m->nr_blocks > w->nr_chips &&
		    (r->chip->leds.has_xsg ? block->flip_bits : block->flip_regs))
			block->tile = 1 - i;
	}

	return 0;
}

/* Read which chip drives each module, row by row, if they are not in the cascade's order. */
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
		if (seen & BIT(chip))
			return ch45x_refuse(r, property, "chip %u is listed twice", chip);

		seen |= BIT(chip);

		/* One chip alone may have two blocks, whose tiles are right already. */
		if (count > 1)
			w->matrix.blocks[chip].tile = i;
	}

	return 0;
}

/*
 * Fill in @r->wiring->matrix, if the node has wch,matrix. This runs only at probe, and needs
 * no lock. Return 0, or -EINVAL after a line in the log.
 */
int ch45x_read_matrix(struct ch45x_reader *r)
{
	const struct ch45x_chip_leds *leds = &r->chip->leds;
	/* The size of one module, before it is turned */
	u32 columns = leds->has_xsg ? 2 * CH45X_SEGS : CH45X_SEGS;
	u32 rows = hweight32(leds->digs);
	u32 across, down, dig, seg;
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

	/* A matrix takes every LED of its chips. DIG lines are counted along the cascade. */
	for (dig = 0; dig < CH45X_MAX_DIGITS; dig++) {
		for (seg = 0; seg < columns && ch45x_has_dig(r, leds->digs, dig); seg++) {
			ret = ch45x_claim(r, "wch,matrix", dig, seg);
			if (ret < 0)
				return ret;
		}
	}

	m->across = across;
	m->first_dig = __ffs(leds->digs);
	/* @rows counts a module's DIG lines, which have no gaps. @m->rows counts a block's. */
	m->rows = min_t(u32, rows, CH45X_DIGS);
	m->nr_blocks = w->nr_chips * (rows / m->rows) * (columns / CH45X_SEGS);

	ret = ch45x_read_blocks(r);
	if (ret)
		return ret;

	m->width = across * (m->blocks[0].transposed ? rows : columns);
	m->height = down * (m->blocks[0].transposed ? columns : rows);

	return ch45x_read_order(r);
}
