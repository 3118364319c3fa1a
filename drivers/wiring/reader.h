/* SPDX-License-Identifier: GPL-2.0-only */
/* Helpers for reading a panel's node at probe. Only the files of this folder use them. */
#ifndef CH45X_WIRING_READER_H
#define CH45X_WIRING_READER_H

#include <linux/compiler.h>
#include <linux/types.h>

#include "wiring.h"

/* In the node, the segment line of a segment that is not wired */
#define CH45X_SEG_UNWIRED	0xff
#define CH45X_MAX_KEYS		(CH45X_MAX_DIGITS * CH45X_SEGS)

struct device;
struct fwnode_handle;

/**
 * struct ch45x_reader - a wiring that is being read
 * @dev: the device whose node it is
 * @node: that node
 * @chip: the kind of chip
 * @wiring: the result so far
 * @cells: the value of the property that was last read
 * @segments: the line of each segment in font order, then of the dot; or CH45X_SEG_UNWIRED
 * @positions: the digits that children of the "digits" node have described so far
 * @addresses: the LEDs that are in use so far
 * @keys: the keys that the keymap has listed so far
 */
struct ch45x_reader {
	struct device *dev;
	struct fwnode_handle *node;
	const struct ch45x_chip *chip;
	struct ch45x_wiring *wiring;
	u32 cells[CH45X_MAX_KEYS];
	u8 segments[CH45X_MAX_SEGMENTS];
	DECLARE_BITMAP(positions, CH45X_MAX_DIGITS);
	DECLARE_BITMAP(addresses, CH45X_MAX_CHIPS * CH45X_CHIP_LEDS);
	DECLARE_BITMAP(keys, CH45X_MAX_KEYS);
};

__printf(3, 4) __cold
int ch45x_refuse(struct ch45x_reader *r, const char *property, const char *format, ...);
bool ch45x_has(struct ch45x_reader *r, const char *property);
int ch45x_read_cells(struct ch45x_reader *r, const char *property, unsigned int group,
		     unsigned int max_groups);
int ch45x_read_number(struct ch45x_reader *r, const char *property, u32 min, u32 max, u32 *val);
int ch45x_read_string(struct ch45x_reader *r, const char *property, size_t max_len,
		      const char **val);
bool ch45x_read_reg(struct ch45x_reader *r, struct fwnode_handle *child, int count);
bool ch45x_has_dig(struct ch45x_reader *r, u16 digs, u32 dig);
const char *ch45x_try_claim(struct ch45x_reader *r, u32 dig, u32 seg);
int ch45x_claim(struct ch45x_reader *r, const char *property, u32 dig, u32 seg);

/*
 * Return the DIG pin on which the line @dig is scanned. On a CH454, lines 8 to 15
 * stand for the XSG segments of DIG0 to DIG7, and so use those pins.
 */
static inline u8 ch45x_scanned_dig(struct ch45x_reader *r, u32 dig)
{
	return r->chip->leds.has_xsg ? dig % CH45X_DIGS : dig;
}

#endif
