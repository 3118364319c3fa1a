// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set up the scan, by which a chip lights its LEDs: it drives one DIG line after
 * another, with that line's register on the SEG lines. Digits, a matrix and
 * single LEDs all share the scan, and so its brightness. These functions only
 * edit the wanted state; the caller syncs.
 *
 * The eight SEG registers are followed by eight XSG registers, and then by CH45X_OC.
 * On a CH454 the XSG registers drive eight more segment lines. On a CH423 or CH453
 * they are for DIG8 to DIG15. The wiring's @uses_xsg says that some of them are in use.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/lockdep.h>

#include "leds.h"

/*
 * Want @brightness, from 0 to the chip's maximum, for everything that the panel lights.
 * At 0 the scan stops. But if single LEDs are to stay lit, it goes on at its last
 * brightness, and it is the caller that must paint the display blank.
 */
void ch45x_want_brightness(struct ch45x *ch, unsigned int brightness)
{
	const struct ch45x_chip *chip = ch->chip;
	u8 scan = chip->system.display | (ch->wiring.uses_xsg ? chip->system.display_upper : 0);

	lockdep_assert_held(&ch->lock);

	/* The chips take 0 for their highest brightness. */
	if (brightness)
		ch45x_update_field(ch, chip->leds.brightness,
				   brightness % chip->leds.max_brightness);

	ch45x_set_system_all(ch, scan, brightness || ch45x_leds_outlast_display(&ch->wiring));
}

/* Return a mask of the SEG and XSG registers that reach a pin while the scan runs. */
static unsigned long ch45x_scanned_regs(const struct ch45x *ch)
{
	const struct ch45x_chip_leds *leds = &ch->chip->leds;
	const struct ch45x_wiring *w = &ch->wiring;
	/* Some chips can be told how many DIG lines to scan. The others scan all of theirs. */
	unsigned long regs = leds->scan_limit.mask ? BIT(w->scan_limit) - 1 : leds->digs;

	/* With XSG lines, a CH454 always uses DIG7's register, if only for 17th segments. */
	if (leds->has_xsg && w->uses_xsg)
		return regs | regs << CH45X_DIGS | BIT(CH45X_DIGS - 1);

	/* A CH423 scans DIG8 to DIG15 only if it is told to. */
	if (ch->chip->system.display_upper && !w->uses_xsg)
		return regs & GENMASK(CH45X_DIGS - 1, 0);

	return regs;
}

/* At probe, want every LED that is scanned to be dark, and the scan set up as the node says. */
void ch45x_scan_prepare(struct ch45x *ch)
{
	const struct ch45x_chip_leds *leds = &ch->chip->leds;
	const struct ch45x_wiring *w = &ch->wiring;
	unsigned long regs = ch45x_scanned_regs(ch);
	unsigned int reg;

	lockdep_assert_held(&ch->lock);

	for_each_set_bit(reg, &regs, CH45X_OC)
		ch45x_update_all(ch, reg, 0xff, w->invert ? 0xff : 0);

	/* Make a CH454's XSG pins outputs. */
	if (leds->has_xsg && w->uses_xsg)
		ch45x_set_system_all(ch, ch->chip->system.drive, true);

	/* While a CH422 or CH423 does not scan, its DIG lines are plain outputs. High is dark. */
	if (leds->digs_are_oc)
		ch45x_update_oc(ch, leds->digs, 0xffff);

	/*
	 * A field is set in every chip of a cascade, unless the chips lack it. All scan the
	 * same number of lines, or they would differ in brightness.
	 */
	ch45x_update_field(ch, leds->scan_limit, w->scan_limit);
	ch45x_update_field(ch, leds->blink, 0);

	/* Some revisions lack this command, so they get it only if the node asks for it. */
	if (w->current_limit || !leds->may_lack_limit)
		ch45x_update_field(ch, leds->current_limit, w->current_limit);

	ch45x_set_system_all(ch, ch->chip->system.digits_high, w->digits_high);

	/* Set the maximum first, so that single LEDs are bright if the display starts dark. */
	ch45x_want_brightness(ch, w->max_brightness);
	ch45x_want_brightness(ch, w->brightness);
}
