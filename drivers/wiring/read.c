// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a panel's firmware node at probe, and refuse whatever its chip cannot do.
 * This file has the cascade, the keys, the GPIOs, the interrupt and the watchdog;
 * leds.c has all that lights. Documentation/device-tree.md describes the properties.
 *
 * Several chips form a cascade. In a chain they share one LOAD line, and only the last can
 * be read. In parallel, each has its own LOAD, and may have its own DOUT. A property that is
 * absent leaves its default. Nothing else uses the wiring yet, so no lock is needed.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/input.h>
#include <linux/input/matrix_keypad.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../bus/bus.h"
#include "parts.h"
#include "read.h"

#define CH45X_REFRESH_MS	3000
#define CH45X_MIN_REFRESH_MS	10
#define CH45X_DELAY_NS		500
#define CH45X_MAX_DELAY_NS	100000
#define CH45X_POLL_MS		20
#define CH45X_MAX_POLL_MS	10000
#define CH45X_MAX_TIMEOUT_S	(UINT_MAX / 1000)

/*
 * The slowest SPI clock for a watchdog, for each chip of a chain. A transfer feeds the
 * watchdog until it ends, and so makes it fire late. This keeps 12 bits to 40 ms,
 * which is also the most that the longest clock delay allows on GPIOs.
 */
#define CH45X_WATCHDOG_HZ	300

/* Refuse a property that asks for something that this kind of chip lacks. */
static int ch45x_check_features(struct ch45x_reader *r)
{
	const struct ch45x_chip *chip = r->chip;
	const struct {
		const char *property;
		u16 possible;	/* 0 if the chip lacks what the property needs */
	} features[] = {
		{ "#daisy-chained-devices", chip->four_wire },
		{ "gpio-controller", chip->pins.nr_io },
		{ "interrupt-controller", chip->pins.interrupts },
		{ "linux,keymap", chip->keys.digs },
		{ "wch,clock-delay-ns", chip->four_wire },
		{ "wch,current-limit", chip->leds.current_limit.mask },
		{ "wch,digits-active-high", chip->system.digits_high },
		{ "wch,interrupt-takes-line", chip->system.interrupt },
		{ "wch,io-outputs", chip->pins.nr_io },
		{ "wch,no-ack", !chip->four_wire },
		{ "wch,no-sleep", chip->sleep || chip->system.sleep },
		{ "wch,oc-initial", chip->pins.nr_oc },
		{ "wch,oc-open-drain", chip->pins.nr_oc },
		{ "wch,release-on-read", chip->pins.nr_io },
		{ "wch,scan-limit", chip->leds.scan_limit.mask },
		{ "wch,watchdog", chip->system.watchdog },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(features); i++)
		if (!features[i].possible && ch45x_has(r, features[i].property))
			return ch45x_refuse(r, features[i].property, "not possible on a %s",
					    chip->name);

	return 0;
}

/* Refuse a node for the tm16xx driver of before July 2025, which listed digits in a property. */
static int ch45x_check_old_form(struct ch45x_reader *r)
{
	static const char * const old[] = { "titan,digits", "titanmec,digits", "tm16xx,digits" };
	unsigned int i;

	/* This runs last. A node in which we have also found LEDs or keys is fine. */
	if (r->wiring->scan_limit || r->wiring->key_chips)
		return 0;

	for (i = 0; i < ARRAY_SIZE(old); i++)
		if (ch45x_has(r, old[i]))
			return ch45x_refuse(r, old[i],
					    "this is tm16xx's earlier form: write digits and leds nodes, as in tm16xx.md");

	return 0;
}

/* Return the chip's name. For a TM1650 return the node's name up to its "@", as tm16xx does. */
static const char *ch45x_default_label(struct ch45x_reader *r)
{
	char *name = r->wiring->node_name;

	if (!r->chip->tm16xx_node)
		return r->chip->name;

	scnprintf(name, sizeof(r->wiring->node_name), "%s", fwnode_get_name(r->node));
	strreplace(name, '@', '\0');

	return name;
}

/* Return whether the node has a property that only this driver knows. */
static bool ch45x_has_own_property(struct device *dev)
{
	struct property *property;

	for_each_property_of_node(dev_of_node(dev), property)
		if (strstarts(property->name, "wch,"))
			return true;

	return false;
}

/* Read what concerns the panel as a whole: its label, its cascade, and how its bus is used. */
static int ch45x_read_panel(struct ch45x_reader *r, const struct ch45x_bus *bus)
{
	struct ch45x_wiring *w = r->wiring;
	int ret;

	/* A node that was written for the tm16xx driver gets that driver's names and habits. */
	w->for_tm16xx = r->chip->tm16xx_node && dev_of_node(r->dev) &&
			!ch45x_has_own_property(r->dev);
	w->label = ch45x_default_label(r);

	ret = ch45x_read_string(r, "label", CH45X_MAX_LABEL, &w->label);
	if (ret)
		return ret;

	/* The label names a folder in sysfs, so it must not be empty or only dots. */
	if (!w->label[strspn(w->label, ".")])
		return ch45x_refuse(r, "label", "\"%s\" cannot name a folder", w->label);

	w->chain = 1;
	ret = ch45x_read_number(r, "#daisy-chained-devices", 1, CH45X_MAX_CHIPS, &w->chain);
	if (ret)
		return ret;
	if (w->chain > 1 && bus->nr_loads > 1)
		return ch45x_refuse(r, "#daisy-chained-devices",
				    "%u chips in a chain share one line of load-gpios, not %u",
				    w->chain, bus->nr_loads);

	w->nr_chips = w->chain * bus->nr_loads;
	w->no_ack = ch45x_has(r, "wch,no-ack");
	w->no_sleep = ch45x_has(r, "wch,no-sleep");
	w->retain_at_shutdown = ch45x_has(r, "retain-state-shutdown");

	if (!bus->bit_banged && ch45x_has(r, "wch,clock-delay-ns"))
		return ch45x_refuse(r, "wch,clock-delay-ns", "on SPI, use spi-max-frequency");

	w->clock_delay_ns = CH45X_DELAY_NS;
	ret = ch45x_read_number(r, "wch,clock-delay-ns", 0, CH45X_MAX_DELAY_NS, &w->clock_delay_ns);
	if (ret)
		return ret;

	w->clock_delay_ns = max_t(u32, w->clock_delay_ns, r->chip->min_level_ns);

	w->refresh_ms = CH45X_REFRESH_MS;
	ret = ch45x_read_number(r, "wch,refresh-ms", 0, INT_MAX, &w->refresh_ms);
	if (ret)
		return ret;
	if (w->refresh_ms && w->refresh_ms < CH45X_MIN_REFRESH_MS)
		return ch45x_refuse(r, "wch,refresh-ms", "%u is neither 0 nor at least %u",
				    w->refresh_ms, CH45X_MIN_REFRESH_MS);

	return 0;
}

/* Record an entry of linux,keymap. Its row is the SEG line; on a TM1650, the DIG line. */
static int ch45x_add_key(struct ch45x_reader *r, const struct ch45x_bus *bus, u32 key)
{
	unsigned int seg = r->chip->tm16xx_node ? KEY_COL(key) : KEY_ROW(key);
	unsigned int dig = r->chip->tm16xx_node ? KEY_ROW(key) : KEY_COL(key);
	unsigned int chip = dig / CH45X_DIGS;
	struct ch45x_wiring *w = r->wiring;
	const char *fault = NULL;

	if (seg >= r->chip->keys.nr_segs || !ch45x_has_dig(r, r->chip->keys.digs, dig))
		fault = "is on a line that the chip lacks";
	else if (KEY_VAL(key) > KEY_MAX)
		fault = "has a code past KEY_MAX";
	else if (__test_and_set_bit(dig * CH45X_SEGS + seg, r->keys))
		fault = "is listed twice";
	else if (w->chain > 1 && chip != w->chain - 1)
		fault = "is not on the last chip of the chain";
	else if (chip / w->chain >= bus->nr_douts)
		fault = "cannot be read without DOUT (dout-gpios, or MISO)";

	if (fault)
		return ch45x_refuse(r, "linux,keymap", "key %u at SEG %u, DIG %u %s",
				    KEY_VAL(key), seg, dig, fault);

	__set_bit(chip, &w->key_chips);

	return 0;
}

static int ch45x_read_keys(struct ch45x_reader *r, const struct ch45x_bus *bus)
{
	struct ch45x_wiring *w = r->wiring;
	int i, count, ret;

	count = ch45x_read_cells(r, "linux,keymap", 1, CH45X_MAX_KEYS);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		ret = ch45x_add_key(r, bus, r->cells[i]);
		if (ret)
			return ret;
	}

	w->autorepeat = ch45x_has(r, "autorepeat");
	w->wakeup = ch45x_has(r, "wakeup-source");
	w->poll_ms = CH45X_POLL_MS;

	return ch45x_read_number(r, "poll-interval", 1, CH45X_MAX_POLL_MS, &w->poll_ms);
}

static int ch45x_read_pins(struct ch45x_reader *r)
{
	struct ch45x_wiring *w = r->wiring;
	int ret;

	w->pins = ch45x_has(r, "gpio-controller");
	w->release_on_read = ch45x_has(r, "wch,release-on-read");
	w->oc_open_drain = ch45x_has(r, "wch,oc-open-drain");

	/* The output-only OC pins are all high after a reset. */
	w->oc_initial = BIT(r->chip->pins.nr_oc) - 1;

	/* Without gpio-controller, a display could drive the pins that this mask is to keep. */
	if (!w->pins && ch45x_has(r, "wch,io-outputs"))
		return ch45x_refuse(r, "wch,io-outputs", "needs gpio-controller");

	ret = ch45x_read_number(r, "wch,io-outputs", 0, CH45X_IO_PINS, &w->io_outputs);
	if (ret)
		return ret;

	return ch45x_read_number(r, "wch,oc-initial", 0, w->oc_initial, &w->oc_initial);
}

/*
 * A chip with no INT# pin signals on one of its display lines, which no LED may then use. So
 * call this before any LED is claimed, and after ch45x_read_pins().
 */
static int ch45x_read_interrupt(struct ch45x_reader *r, const struct ch45x_bus *bus)
{
	static const char controller[] = "interrupt-controller";
	static const char takes_line[] = "wch,interrupt-takes-line";
	struct ch45x_wiring *w = r->wiring;
	bool has_irq = bus->irqs[0] > 0;

	w->pin_irqs = ch45x_has(r, controller);
	w->irq_takes_line = ch45x_has(r, takes_line) ||
			    (has_irq && r->chip->irq_line.always);

	if (w->pin_irqs && !(w->pins && has_irq))
		return ch45x_refuse(r, controller, "needs gpio-controller, and an interrupt");
	if (w->pin_irqs && (w->io_outputs || w->release_on_read))
		return ch45x_refuse(r, controller,
				    "needs lines 0 to 7 as inputs, so not wch,io-outputs or wch,release-on-read");
	if (w->irq_takes_line && r->chip->pins.interrupts && !w->pin_irqs)
		return ch45x_refuse(r, takes_line, "needs %s", controller);

	return 0;
}

static int ch45x_read_watchdog(struct ch45x_reader *r, const struct ch45x_bus *bus)
{
	struct ch45x_wiring *w = r->wiring;
	u32 timeout_s, least_hz = w->chain * CH45X_WATCHDOG_HZ;

	w->watchdog = ch45x_has(r, "wch,watchdog");
	if (w->watchdog && bus->hz && bus->hz < least_hz)
		return ch45x_refuse(r, "spi-max-frequency",
				    "%u is too slow for wch,watchdog, which needs %u on this chain",
				    bus->hz, least_hz);

	/* Only check the timeout. The watchdog core reads it, but would ignore a bad value. */
	return ch45x_read_number(r, "timeout-sec", 1, CH45X_MAX_TIMEOUT_S, &timeout_s);
}

static int ch45x_read_node(struct ch45x_reader *r, const struct ch45x_bus *bus)
{
	struct ch45x_wiring *w = r->wiring;
	int ret;

	ret = ch45x_check_features(r);
	if (ret)
		return ret;

	ret = ch45x_read_panel(r, bus);
	if (ret)
		return ret;

	ret = ch45x_read_keys(r, bus);
	if (ret)
		return ret;

	ret = ch45x_read_pins(r);
	if (ret)
		return ret;

	ret = ch45x_read_interrupt(r, bus);
	if (ret)
		return ret;

	ret = ch45x_read_watchdog(r, bus);
	if (ret)
		return ret;

	ret = ch45x_read_leds(r);
	if (ret)
		return ret;

	/* If nothing scans a CH454's SEG pins, they are more GPIO inputs. */
	w->seg_inputs = w->pins && r->chip->pins.read_segs && !w->scan_limit && !w->key_chips;

	return ch45x_check_old_form(r);
}

/**
 * ch45x_wiring_read() - read and check a panel's node
 * @dev: the panel's device
 * @chip: its kind of chip
 * @bus: its bus, which tells how many LOAD and DOUT lines and interrupts there are
 * @wiring: zeroed by the caller, and filled in; what it points to lasts until unbinding
 *
 * Return: 0, -ENOMEM, or -EINVAL after a line in the log.
 */
int ch45x_wiring_read(struct device *dev, const struct ch45x_chip *chip,
		      const struct ch45x_bus *bus, struct ch45x_wiring *wiring)
{
	struct ch45x_reader *r __free(kfree) = kzalloc(sizeof(*r), GFP_KERNEL);

	if (!r)
		return -ENOMEM;

	r->dev = dev;
	r->node = dev_fwnode(dev);
	r->chip = chip;
	r->wiring = wiring;

	return ch45x_read_node(r, bus);
}
