// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel's raw-access file in debugfs. A program that has it open can light any
 * LED and read any key, whatever the device tree lists, and so find out how a board is
 * wired; "ch45xctl identify" does that. A pin that may be a GPIO is never driven.
 *
 * The display, LEDs and keypad go on editing the wanted state meanwhile. We only
 * override that on its way to the chips, so it is back when the file is closed.
 *
 * debugfs lets no read or write begin or go on once the file is removed, which is
 * before the panel goes. Only release() can come later.
 *
 * Documentation/ABI/testing/debugfs-driver-ch45x has the file's format.
 */

#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/kernel.h>
#include <linux/lockdep.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "api.h"

/* The registers before CH45X_OC are those that light LEDs. */
#define CH45X_LED_REGS		CH45X_OC

/* The longest write: a word for each DIG line */
#define CH45X_RAW_BYTES		(CH45X_MAX_DIGITS * sizeof("0x1ffff"))

/**
 * struct ch45x_raw - an open file; it is changed under the panel's lock
 * @override: edits each chip's registers before they are sent
 * @ch: the panel, or NULL once that has been unbound; ch45x_raw_lock is held for that too
 * @leds: the file has been written, and so controls the LEDs
 * @keys: the file has been read, and so keeps the key scan on
 * @scan_limit: how many DIG lines to scan, on chips where that can be set
 * @lit: a bit for each LED that is lit, by its address
 * @codes: the last key code of each chip. A 4-wire chip is read twice if the code is new.
 */
struct ch45x_raw {
	struct ch45x_override override;
	struct ch45x *ch;
	bool leds;
	bool keys;
	unsigned int scan_limit;
	u8 lit[CH45X_MAX_CHIPS * CH45X_LED_REGS];
	u8 codes[CH45X_MAX_CHIPS];
};

/* An open file can outlast its panel. This keeps closing the file apart from unbinding. */
static DEFINE_MUTEX(ch45x_raw_lock);

struct dentry *ch45x_debugfs_dir;

/* Return whether the chip has eight more segment lines (XSG), and they are not GPIOs. */
static bool ch45x_raw_has_xsg(const struct ch45x *ch)
{
	return ch->chip->leds.has_xsg && !ch->wiring.pins;
}

/* Keys can be read from a chip whose DOUT reaches us. In a chain, that is only the last. */
static bool ch45x_can_read_keys(const struct ch45x *ch, unsigned int chip)
{
	const struct ch45x_bus *bus = ch->bus;

	return ch->chip->keys.read && chip % bus->chain == bus->chain - 1 &&
	       chip / bus->chain < bus->nr_douts;
}

/* Edit the registers of @chip so that it scans its lines, and shows what the file was given. */
static void ch45x_raw_apply_leds(struct ch45x_raw *raw, unsigned int chip, struct ch45x_regs *regs)
{
	const struct ch45x_system_bits *bits = &raw->ch->chip->system;
	const struct ch45x_chip_leds *leds = &raw->ch->chip->leds;
	const struct ch45x_wiring *w = &raw->ch->wiring;
	bool xsg = ch45x_raw_has_xsg(raw->ch);
	unsigned long scanned = xsg ? GENMASK(CH45X_LED_REGS - 1, 0) : leds->digs;
	u8 system = bits->display | bits->display_upper;
	u8 invert = w->invert ? 0xff : 0;
	unsigned int reg;

	for_each_set_bit(reg, &scanned, CH45X_LED_REGS)
		ch45x_regs_update(regs, reg, 0xff, raw->lit[chip * CH45X_LED_REGS + reg] ^ invert);

	ch45x_regs_set_field(regs, leds->scan_limit, raw->scan_limit);
	ch45x_regs_set_field(regs, leds->blink, 0);

	/* If the node lights nothing, nobody has set a brightness. Full is sent as 0. */
	if (!w->scan_limit)
		ch45x_regs_set_field(regs, leds->brightness,
				     w->max_brightness % leds->max_brightness);
	if (w->current_limit)
		ch45x_regs_set_field(regs, leds->current_limit, 1);

	/* This makes the XSG pins outputs. */
	if (xsg)
		system |= bits->drive;
	if (w->digits_high)
		system |= bits->digits_high;
	ch45x_regs_update(regs, CH45X_SYSTEM, system, 0xff);
}

static void ch45x_raw_apply(struct ch45x_override *override, unsigned int chip,
			    struct ch45x_regs *regs)
{
	struct ch45x_raw *raw = container_of(override, struct ch45x_raw, override);

	lockdep_assert_held(&raw->ch->lock);

	if (raw->leds)
		ch45x_raw_apply_leds(raw, chip, regs);
	if (raw->keys && ch45x_can_read_keys(raw->ch, chip))
		ch45x_regs_update(regs, CH45X_SYSTEM, raw->ch->chip->system.keys, 0xff);
}

/* Send the chips what has changed in the override. */
static int ch45x_raw_sync(struct ch45x *ch)
{
	lockdep_assert_held(&ch->lock);

	ch45x_mark_dirty(ch);

	return ch45x_sync(ch);
}

/*
 * Parse a word of hex for each DIG line, with a bit for each segment line, and set those
 * LEDs' bits in @lit. Return the number of words, or -EINVAL.
 */
static int ch45x_raw_parse(const struct ch45x *ch, char *text, u8 *lit)
{
	unsigned int dig = 0, nr_digs = ch->wiring.nr_chips * fls(ch->chip->leds.digs);
	unsigned int nr_segs = ch45x_raw_has_xsg(ch) ? CH45X_MAX_SEGMENTS : CH45X_SEGS;
	unsigned int seg;
	char *word;

	while ((word = strsep(&text, " \t\r\n"))) {
		unsigned long segs;
		u32 value;

		if (!*word)
			continue;
		if (dig == nr_digs || kstrtou32(word, 16, &value) || value >> nr_segs)
			return -EINVAL;

		segs = value;
		for_each_set_bit(seg, &segs, CH45X_MAX_SEGMENTS) {
			u16 address = ch45x_led_address(&ch->wiring, dig, seg);

			lit[address / CH45X_REG_LEDS] |= BIT(address % CH45X_REG_LEDS);
		}
		dig++;
	}

	return dig;
}

/* Light the LEDs that @text names, and no others. */
static int ch45x_raw_light(struct ch45x_raw *raw, char *text)
{
	struct ch45x *ch = raw->ch;
	u8 lit[sizeof(raw->lit)] = { };
	int count = ch45x_raw_parse(ch, text, lit);

	if (count < 0)
		return count;

	guard(ch45x)(ch);

	memcpy(raw->lit, lit, sizeof(lit));
	raw->leds = true;
	raw->scan_limit = CH45X_DIGS;

	/* A CH454 never cascades. With no word for its DIG7, that pin drives the 17th segment. */
	if (ch45x_raw_has_xsg(ch) && count < CH45X_DIGS)
		raw->scan_limit = CH45X_DIGS - 1;

	return ch45x_raw_sync(ch);
}

static ssize_t ch45x_raw_write(struct file *file, const char __user *buf, size_t count,
			       loff_t *pos)
{
	char *text;
	int ret;

	if (count > CH45X_RAW_BYTES)
		return -EMSGSIZE;

	text = memdup_user_nul(buf, count);
	if (IS_ERR(text))
		return PTR_ERR(text);

	if (memchr(text, 0, count))
		ret = -EINVAL;
	else
		ret = ch45x_raw_light(file->private_data, text);
	kfree(text);
	if (ret)
		return ret;

	return count;
}

/* Print a line of SEG and DIG for each chip that has a key down. Return the length or an error. */
static int ch45x_raw_list_keys(struct ch45x_raw *raw, char *text, size_t size)
{
	struct ch45x *ch = raw->ch;
	int reply, len = 0;
	unsigned int chip;

	guard(ch45x)(ch);

	raw->keys = true;
	reply = ch45x_raw_sync(ch);
	if (reply)
		return reply;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++) {
		if (!ch45x_can_read_keys(ch, chip))
			continue;

		reply = ch->port->read_key(ch, chip, raw->codes[chip]);
		if (reply < 0)
			return reply;

		raw->codes[chip] = reply & CH45X_KEY_CODE;
		if ((reply & CH45X_KEY_DOWN) &&
		    FIELD_GET(CH45X_KEY_SEG, reply) < ch->chip->keys.nr_segs)
			len += scnprintf(text + len, size - len, "%lu %lu\n",
					 FIELD_GET(CH45X_KEY_SEG, reply),
					 chip * CH45X_DIGS + FIELD_GET(CH45X_KEY_DIG, reply));
	}

	return len;
}

/* Each read asks the chips afresh, so a program reads from offset 0 each time. */
static ssize_t ch45x_raw_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	char text[CH45X_MAX_CHIPS * sizeof("7 127\n")];
	int len = ch45x_raw_list_keys(file->private_data, text, sizeof(text));

	if (len < 0)
		return len;

	return simple_read_from_buffer(buf, count, pos, text, len);
}

/* Only one program at a time can have the file open. */
static int ch45x_raw_open(struct inode *inode, struct file *file)
{
	struct ch45x_raw *raw __free(kfree) = kzalloc(sizeof(*raw), GFP_KERNEL);
	struct ch45x *ch = inode->i_private;

	if (!raw)
		return -ENOMEM;

	guard(ch45x)(ch);

	if (ch->override)
		return -EBUSY;

	raw->ch = ch;
	raw->override.apply = ch45x_raw_apply;
	ch->override = &raw->override;
	file->private_data = no_free_ptr(raw);

	return 0;
}

/* Remove the override, if there is one. This takes the panel's lock. A refresh mends any error. */
static void ch45x_raw_end(struct ch45x *ch)
{
	struct ch45x_raw *raw;

	lockdep_assert_held(&ch45x_raw_lock);

	guard(ch45x)(ch);

	if (!ch->override)
		return;

	/* Go dark first, or LEDs that the panel does not use would stay lit for good. */
	raw = container_of(ch->override, struct ch45x_raw, override);
	memset(raw->lit, 0, sizeof(raw->lit));
	ch45x_raw_sync(ch);

	raw->ch = NULL;
	ch->override = NULL;
	ch45x_raw_sync(ch);
}

static int ch45x_raw_release(struct inode *inode, struct file *file)
{
	struct ch45x_raw *raw = file->private_data;

	scoped_guard(mutex, &ch45x_raw_lock)
		if (raw->ch)
			ch45x_raw_end(raw->ch);

	kfree(raw);

	return 0;
}

static const struct file_operations ch45x_raw_fops = {
	.owner = THIS_MODULE,
	.open = ch45x_raw_open,
	.read = ch45x_raw_read,
	.write = ch45x_raw_write,
	.release = ch45x_raw_release,
};

static void ch45x_raw_remove(void *data)
{
	struct ch45x *ch = data;

	debugfs_lookup_and_remove(dev_name(ch->dev), ch45x_debugfs_dir);

	guard(mutex)(&ch45x_raw_lock);

	ch45x_raw_end(ch);
}

/* Give the panel its file until it is unbound, unless every pin of its chip may be a GPIO. */
int ch45x_debugfs_probe(struct ch45x *ch)
{
	/* A CH454's SEG pins may be inputs. A CH422 or CH423 with no LEDs may drive relays. */
	if (ch->wiring.seg_inputs || (ch->chip->leds.digs_are_oc && !ch->wiring.scan_limit))
		return 0;

	debugfs_create_file(dev_name(ch->dev), 0600, ch45x_debugfs_dir, ch, &ch45x_raw_fops);

	return ch45x_on_unbind(ch, ch45x_raw_remove, ch);
}
