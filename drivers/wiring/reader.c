// SPDX-License-Identifier: GPL-2.0-only
/*
 * Helpers for reading a panel's node at probe: read one property, or claim one
 * LED for a digit, colon, matrix or single LED. A bad value is refused with one
 * line in the log that names its property, and the error -EINVAL. Probe then fails,
 * so a refusal need not undo anything. No lock is needed.
 *
 * An LED is between a DIG line and a segment line. In a cascade of chips, the DIG lines
 * are numbered on from one chip to the next. Segment lines 0 to 7 are the SEG pins. On a
 * CH454, 8 to 15 are its XSG pins, and 16 is its DIG7 pin, used as a 17th segment.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/stdarg.h>
#include <linux/string.h>

#include "reader.h"

/* Log what is wrong with @property, and return -EINVAL. */
int ch45x_refuse(struct ch45x_reader *r, const char *property, const char *format, ...)
{
	struct va_format reason = { .fmt = format };
	va_list args;

	va_start(args, format);
	reason.va = &args;
	dev_err_probe(r->dev, -EINVAL, "%s: %pV\n", property, &reason);
	va_end(args);

	return -EINVAL;
}

/* Return whether the node has @property. */
bool ch45x_has(struct ch45x_reader *r, const char *property)
{
	return fwnode_property_present(r->node, property);
}

/*
 * Read a property into @r->cells. It must have at most @max_groups groups of @group
 * cells each, and no more than CH45X_MAX_KEYS cells fit. Return the number of groups,
 * which is 0 if it is absent; or an error.
 */
int ch45x_read_cells(struct ch45x_reader *r, const char *property, unsigned int group,
		     unsigned int max_groups)
{
	int count, ret;

	if (!ch45x_has(r, property))
		return 0;

	count = fwnode_property_count_u32(r->node, property);
	if (count <= 0)
		return ch45x_refuse(r, property, "not a list of 32-bit cells");
	if (count % group)
		return ch45x_refuse(r, property, "%d cells do not make groups of %u", count, group);
	if (count / group > max_groups)
		return ch45x_refuse(r, property, "%d cells, and the limit is %u", count,
				    max_groups * group);

	ret = fwnode_property_read_u32_array(r->node, property, r->cells, count);
	if (ret)
		return ret;

	return count / group;
}

/* Read a number from @min to @max. If the property is absent, leave @val alone and return 0. */
int ch45x_read_number(struct ch45x_reader *r, const char *property, u32 min, u32 max, u32 *val)
{
	int count = ch45x_read_cells(r, property, 1, 1);

	if (count <= 0)
		return count;
	if (r->cells[0] < min || r->cells[0] > max)
		return ch45x_refuse(r, property, "%u is not from %u to %u", r->cells[0], min, max);

	*val = r->cells[0];

	return 0;
}

/* Point @val at a string, which the node owns. If it is absent, leave @val alone and return 0. */
int ch45x_read_string(struct ch45x_reader *r, const char *property, size_t max_len,
		      const char **val)
{
	size_t len;

	if (!ch45x_has(r, property))
		return 0;
	if (device_property_read_string(r->dev, property, val))
		return ch45x_refuse(r, property, "not a string");

	len = strlen(*val);
	if (len > max_len)
		return ch45x_refuse(r, property, "%zu bytes, and the limit is %zu", len, max_len);

	return 0;
}

/* Read the reg of a @child node into @r->cells, and return whether it has just @count cells. */
bool ch45x_read_reg(struct ch45x_reader *r, struct fwnode_handle *child, int count)
{
	return fwnode_property_count_u32(child, "reg") == count &&
	       !fwnode_property_read_u32_array(child, "reg", r->cells, count);
}

/* Return whether the line @dig, counted along the cascade, is in the mask @digs of its chip. */
bool ch45x_has_dig(struct ch45x_reader *r, u16 digs, u32 dig)
{
	/* A chip has eight DIG lines, or sixteen like the CH423. */
	unsigned int per_chip = digs >> CH45X_DIGS ? 2 * CH45X_DIGS : CH45X_DIGS;

	return dig < r->wiring->nr_chips * per_chip && (digs & BIT(dig % per_chip));
}

/*
 * A TM1650's datasheet counts its DIG lines, or grids, from 1, and so do many nodes.
 * We cannot tell whether a node does, so we advise and do not renumber. Only that
 * chip has @tm16xx_node set.
 */
static const char ch45x_no_such_grid[] =
	"is past the last grid, 3: the datasheet's DIG1 to DIG4 are grids 0 to 3, so renumber them";

/*
 * Claim the LED between the lines @dig and @seg, and widen the scan to cover it.
 * Return NULL, or why that is not possible, as the end of a sentence about the LED.
 * The wiring's GPIOs and interrupt must have been read already.
 */
const char *ch45x_try_claim(struct ch45x_reader *r, u32 dig, u32 seg)
{
	const struct ch45x_chip_irq_line *irq = &r->chip->irq_line;
	bool has_xsg = r->chip->leds.has_xsg;
	struct ch45x_wiring *w = r->wiring;
	/* On a CH454, DIG 8 to 15 are other names for the XSG halves of DIG0 to DIG7. */
	bool upper_half = has_xsg && dig / CH45X_DIGS == 1;

	if (!upper_half && !ch45x_has_dig(r, r->chip->leds.digs, dig))
		return r->chip->tm16xx_node ? ch45x_no_such_grid :
					      "is on a DIG line that the chip lacks";
	if (seg >= CH45X_SEGS && (!has_xsg || upper_half || seg > CH45X_SEG_17TH))
		return "is on a segment line that it cannot have";
	/* No chip whose interrupt takes a line can cascade. */
	if (w->irq_takes_line && ((irq->digs & BIT(dig)) || (irq->segs & BIT(seg))))
		return "is on the line that signals the interrupt";

	w->uses_xsg |= dig >= w->nr_chips * CH45X_DIGS || seg >= CH45X_SEGS;
	w->uses_17th |= seg == CH45X_SEG_17TH;
	w->scan_limit = max(w->scan_limit, dig % CH45X_DIGS + 1);

	if (w->uses_17th && w->scan_limit == CH45X_DIGS)
		return "makes DIG7 both a digit and the 17th segment";
	/* A CH454's GPIOs are its XSG pins. The other chips with GPIOs use all pins for them. */
	if (w->pins && (w->uses_xsg || !has_xsg))
		return "needs a pin that gpio-controller takes";
	if (__test_and_set_bit(ch45x_led_address(w, dig, seg), r->addresses))
		return "is used twice";

	return NULL;
}

/* Claim an LED for @property, and return its bit's address in the registers; or refuse it. */
int ch45x_claim(struct ch45x_reader *r, const char *property, u32 dig, u32 seg)
{
	const char *fault = ch45x_try_claim(r, dig, seg);

	if (fault)
		return ch45x_refuse(r, property, "DIG %u, SEG %u %s", dig, seg, fault);

	return ch45x_led_address(r->wiring, dig, seg);
}
