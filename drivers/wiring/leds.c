// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read the parts of a panel's node that say what it lights, and how brightly.
 * Digits, the matrix and the style of text have files of their own.
 *
 * An LED is between a DIG line and a segment line. To claim it is to check those, and to
 * raise the wiring's @scan_limit to cover its DIG line; so that is 0 if nothing lights.
 * All this runs only at probe, and needs no lock.
 */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "parts.h"

#define CH45X_LMTC_MA		30	/* the chip's current limit, for each segment */
#define CH45X_DIG_MAX_MA	180	/* the most mean current for a DIG pin */
#define CH45X_SEGS_MAX_MA	200	/* the rating of all SEG pins together */

/* Check one child of the "leds" node, and claim its LED. */
static int ch45x_read_led(void *reader, struct fwnode_handle *led)
{
	struct ch45x_reader *r = reader;
	int address;

	if (!ch45x_read_reg(r, led, 2))
		return ch45x_refuse(r, "leds", "reg of %pfwP is not <DIG SEG>", led);

	r->wiring->nr_leds++;

	address = ch45x_claim(r, "leds", r->cells[0], r->cells[1]);
	if (address < 0)
		return address;

	return 0;
}

/*
 * Read how many DIG lines to scan. Call this when all LEDs have been claimed: the
 * default is the fewest lines that cover them. The more lines are scanned, the less
 * of the time each is on, and the lower is the mean current in its pin.
 */
static int ch45x_read_scan_limit(struct ch45x_reader *r)
{
	static const char property[] = "wch,scan-limit";
	struct ch45x_wiring *w = r->wiring;
	/* A CH454's XSG pins are eight more segment lines. */
	u32 segments = w->uses_xsg ? 2 * CH45X_SEGS : CH45X_SEGS;
	u32 needed = DIV_ROUND_UP(segments * CH45X_LMTC_MA, CH45X_DIG_MAX_MA);
	u32 limit = 0;
	int ret;

	ret = ch45x_read_number(r, property, 1, CH45X_DIGS, &limit);
	if (ret || !w->scan_limit)
		return ret;

	/* Warn only of our default. A node that gives a limit has made its own choice. */
	if (!limit && w->current_limit && w->scan_limit < needed)
		dev_warn(r->dev, "a DIG pin may carry more than it is rated for: set wch,scan-limit to %u or more\n",
			 needed);
	if (!limit)
		return 0;

	if (limit < w->scan_limit)
		return ch45x_refuse(r, property, "%u leaves out DIG%u, which is in use", limit,
				    w->scan_limit - 1);
	if (limit == CH45X_DIGS && w->uses_17th)
		return ch45x_refuse(r, property, "%u scans DIG7, which is the 17th segment", limit);

	w->scan_limit = limit;

	return 0;
}

static int ch45x_read_brightness(struct ch45x_reader *r)
{
	u32 most = r->chip->leds.max_brightness;
	/* A TM1650's node may be for tm16xx, a driver that lowers a value that is too high. */
	u32 limit = r->chip->tm16xx_node ? UINT_MAX : most;
	struct ch45x_wiring *w = r->wiring;
	int ret;

	w->max_brightness = most;
	w->brightness = most;

	ret = ch45x_read_number(r, "max-brightness", 0, limit, &w->max_brightness);
	if (ret)
		return ret;

	ret = ch45x_read_number(r, "default-brightness", 0, limit, &w->brightness);
	if (ret)
		return ret;

	most = min(most, w->max_brightness);
	w->brightness = min(most, w->brightness);

	/* The LED core would take a maximum of 0 to mean 255. */
	w->max_brightness = most ?: 1;

	return 0;
}

/* Warn of wirings that may break a datasheet's rules. The board may well be safe. */
static void ch45x_warn_of_ratings(struct ch45x_reader *r)
{
	const struct ch45x_wiring *w = r->wiring;

	if (w->current_limit && w->scan_limit)
		dev_notice(r->dev, "wch,current-limit alone lets %u lit segments pass the %u mA that all SEG pins are rated for: add series resistors\n",
			   CH45X_SEGS_MAX_MA / CH45X_LMTC_MA + 1, CH45X_SEGS_MAX_MA);

	/* Either of these means a common-anode display. */
	if (!w->invert && !w->digits_high)
		return;

	if (w->key_chips)
		dev_warn(r->dev, "no datasheet allows keys beside a common-anode display: they may not work\n");
	else if (r->chip->keys.need_display)
		dev_warn(r->dev, "a %s cannot stop scanning keys, which a common-anode display may upset\n",
			 r->chip->name);
}

/* Read all that lights: digits, colons, the matrix and single LEDs. Read the keys first. */
int ch45x_read_leds(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	int ret;

	w->invert = ch45x_has(r, "wch,invert-segments");
	w->digits_high = ch45x_has(r, "wch,digits-active-high");
	w->current_limit = ch45x_has(r, "wch,current-limit");
	w->boot_message = "";

	ret = ch45x_read_brightness(r);
	if (ret)
		return ret;

	ret = ch45x_read_string(r, "wch,boot-message", CH45X_MAX_TEXT, &w->boot_message);
	if (ret)
		return ret;

	ret = ch45x_read_digits(r);
	if (ret)
		return ret;

	ret = ch45x_read_matrix(r);
	if (ret)
		return ret;

	ret = ch45x_read_style(r);
	if (ret)
		return ret;

	ret = ch45x_for_each_child(r->dev, "leds", ch45x_read_led, r);
	if (ret)
		return ret;

	ret = ch45x_read_scan_limit(r);
	if (ret)
		return ret;

	ch45x_warn_of_ratings(r);

	return 0;
}
