// SPDX-License-Identifier: GPL-2.0-only
/*
 * A debugfs file that lends every LED and key to a program, whatever the node
 * lists, so that it can find out the wiring. A pin that may be a GPIO is never
 * lent. The functions go on unseen, and are shown again when the file is closed.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/kernel.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "api.h"

#define CH45X_LOAN_BYTES	(CH45X_MAX_DIGITS * sizeof("0x1ffff"))

/**
 * struct ch45x_loan - an open file; the panel's lock protects it
 * @override: edits the registers
 * @ch: the panel, or NULL once the loan has ended
 * @leds: the lights have been borrowed
 * @keys: the keys have
 * @scan_limit: the DIG lines to scan, where that can be set
 * @lit: the points of each chip that are lit
 * @codes: the last key code of each chip
 */
struct ch45x_loan {
	struct ch45x_override override;
	struct ch45x *ch;
	bool leds;
	bool keys;
	unsigned int scan_limit;
	u8 lit[CH45X_MAX_CHIPS * CH45X_OC];
	u8 codes[CH45X_MAX_CHIPS];
};

/* An open file can outlast its panel. This orders the end of the one and of the other. */
static DEFINE_MUTEX(ch45x_loans_lock);
static struct dentry *ch45x_loans;

static bool ch45x_lends_xsg(const struct ch45x *ch)
{
	return ch->chip->leds.has_xsg && !ch->wiring.pins;
}

static bool ch45x_can_read_keys(const struct ch45x *ch, unsigned int chip)
{
	const struct ch45x_bus *bus = ch->bus;

	return ch->chip->keys.read && chip % bus->chain == bus->chain - 1 &&
	       chip / bus->chain < bus->nr_douts;
}

static void ch45x_lend_lights(struct ch45x_loan *loan, unsigned int chip, struct ch45x_regs *regs)
{
	const struct ch45x_system_bits *bits = &loan->ch->chip->system;
	const struct ch45x_chip_leds *leds = &loan->ch->chip->leds;
	const struct ch45x_wiring *w = &loan->ch->wiring;
	bool xsg = ch45x_lends_xsg(loan->ch);
	unsigned long scanned = xsg ? GENMASK(CH45X_OC - 1, 0) : leds->digs;
	unsigned int reg;

	for_each_set_bit(reg, &scanned, CH45X_OC)
		ch45x_regs_update(regs, reg, 0xff, loan->lit[chip * CH45X_OC + reg] ^ -w->invert);

	ch45x_regs_set_field(regs, leds->scan_limit, loan->scan_limit);
	ch45x_regs_set_field(regs, leds->blink, 0);
	if (!w->scan_limit)
		ch45x_regs_set_field(regs, leds->brightness,
			       w->max_brightness % leds->max_brightness);
	if (w->current_limit)
		ch45x_regs_set_field(regs, leds->current_limit, 1);

	ch45x_regs_update(regs, CH45X_SYSTEM, bits->display | bits->display_upper |
			  (xsg ? bits->drive : 0) | (w->digits_high ? bits->digits_high : 0), 0xff);
}

static void ch45x_loan_edit(struct ch45x_override *override, unsigned int chip,
			    struct ch45x_regs *regs)
{
	struct ch45x_loan *loan = container_of(override, struct ch45x_loan, override);

	if (loan->leds)
		ch45x_lend_lights(loan, chip, regs);
	if (loan->keys && ch45x_can_read_keys(loan->ch, chip))
		ch45x_regs_update(regs, CH45X_SYSTEM, loan->ch->chip->system.keys, 0xff);
}

static int ch45x_loan_sync(struct ch45x *ch)
{
	ch45x_mark_dirty(ch);

	return ch45x_sync(ch);
}

/* Return how many words there are: one for each DIG line, with a bit for each segment line. */
static int ch45x_loan_parse(const struct ch45x *ch, char *text, u8 *lit)
{
	unsigned int dig = 0, nr_digs = ch->wiring.nr_chips * fls(ch->chip->leds.digs);
	unsigned long segs, seg;
	char *word;

	while ((word = strsep(&text, " \t\r\n"))) {
		if (!*word)
			continue;
		if (dig == nr_digs || kstrtoul(word, 16, &segs) ||
		    segs >> (ch45x_lends_xsg(ch) ? CH45X_MAX_SEGMENTS : CH45X_SEGS))
			return -EINVAL;

		for_each_set_bit(seg, &segs, CH45X_MAX_SEGMENTS) {
			u16 point = ch45x_led_address(&ch->wiring, dig, seg);

			lit[point / CH45X_REG_LEDS] |= BIT(point % CH45X_REG_LEDS);
		}
		dig++;
	}

	return dig;
}

static int ch45x_loan_light(struct ch45x_loan *loan, char *text)
{
	struct ch45x *ch = loan->ch;
	u8 lit[sizeof(loan->lit)] = { };
	int count = ch45x_loan_parse(ch, text, lit);

	if (count < 0)
		return count;

	guard(ch45x)(ch);

	memcpy(loan->lit, lit, sizeof(lit));
	loan->leds = true;
	/* With no word for it, DIG7 is the 17th segment. */
	loan->scan_limit = CH45X_DIGS - (ch45x_lends_xsg(ch) && count < CH45X_DIGS);

	return ch45x_loan_sync(ch);
}

static ssize_t ch45x_loan_write(struct file *file, const char __user *buf, size_t count,
				loff_t *pos)
{
	char *text;
	int ret;

	if (count > CH45X_LOAN_BYTES)
		return -EMSGSIZE;

	text = memdup_user_nul(buf, count);
	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = strlen(text) < count ? -EINVAL : ch45x_loan_light(file->private_data, text);
	kfree(text);

	return ret ?: count;
}

/* Print a line of SEG and DIG for each key that is down. */
static int ch45x_loan_list_keys(struct ch45x_loan *loan, char *text, size_t size)
{
	struct ch45x *ch = loan->ch;
	int reply, len = 0;
	unsigned int chip;

	guard(ch45x)(ch);

	loan->keys = true;
	reply = ch45x_loan_sync(ch);

	for (chip = 0; reply >= 0 && chip < ch->wiring.nr_chips; chip++) {
		if (!ch45x_can_read_keys(ch, chip))
			continue;

		reply = ch->port->read_key(ch, chip, loan->codes[chip]);
		loan->codes[chip] = reply & CH45X_KEY_CODE;
		if (reply >= 0 && reply & CH45X_KEY_DOWN &&
		    FIELD_GET(CH45X_KEY_SEG, reply) < ch->chip->keys.nr_segs)
			len += scnprintf(text + len, size - len, "%lu %lu\n",
					 FIELD_GET(CH45X_KEY_SEG, reply),
					 chip * CH45X_DIGS + FIELD_GET(CH45X_KEY_DIG, reply));
	}

	return reply < 0 ? reply : len;
}

static ssize_t ch45x_loan_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	char text[CH45X_MAX_CHIPS * sizeof("7 127\n")];
	int len = ch45x_loan_list_keys(file->private_data, text, sizeof(text));

	return len < 0 ? len : simple_read_from_buffer(buf, count, pos, text, len);
}

static int ch45x_loan_open(struct inode *inode, struct file *file)
{
	struct ch45x_loan *loan __free(kfree) = kzalloc(sizeof(*loan), GFP_KERNEL);
	struct ch45x *ch = inode->i_private;

	if (!loan)
		return -ENOMEM;

	guard(ch45x)(ch);

	if (ch->override)
		return -EBUSY;

	loan->ch = ch;
	loan->override.apply = ch45x_loan_edit;
	ch->override = &loan->override;
	file->private_data = no_free_ptr(loan);

	return 0;
}

/* Registers that no function wants keep what they were lent, so they are blanked first. */
static void ch45x_loan_end(struct ch45x *ch)
{
	struct ch45x_loan *loan;

	guard(ch45x)(ch);

	if (!ch->override)
		return;

	loan = container_of(ch->override, struct ch45x_loan, override);
	memset(loan->lit, 0, sizeof(loan->lit));
	ch45x_loan_sync(ch);

	loan->ch = NULL;
	ch->override = NULL;
	ch45x_loan_sync(ch);
}

static int ch45x_loan_release(struct inode *inode, struct file *file)
{
	struct ch45x_loan *loan = file->private_data;

	scoped_guard(mutex, &ch45x_loans_lock)
		if (loan->ch)
			ch45x_loan_end(loan->ch);

	kfree(loan);

	return 0;
}

static const struct file_operations ch45x_loan_fops = {
	.owner = THIS_MODULE,
	.open = ch45x_loan_open,
	.read = ch45x_loan_read,
	.write = ch45x_loan_write,
	.release = ch45x_loan_release,
};

static void ch45x_loan_remove(void *data)
{
	struct ch45x *ch = data;

	debugfs_lookup_and_remove(dev_name(ch->dev), ch45x_loans);

	guard(mutex)(&ch45x_loans_lock);

	ch45x_loan_end(ch);
}

int ch45x_debugfs_probe(struct ch45x *ch)
{
	/* The pins of an expander that lights nothing may have relays on them. */
	if (ch->wiring.seg_inputs || (ch->chip->leds.digs_are_oc && !ch->wiring.scan_limit))
		return 0;

	debugfs_create_file(dev_name(ch->dev), 0600, ch45x_loans, ch, &ch45x_loan_fops);

	return devm_add_action_or_reset(ch->dev, ch45x_loan_remove, ch);
}

void ch45x_debugfs_init(void)
{
	ch45x_loans = debugfs_create_dir(KBUILD_MODNAME, NULL);
}

void ch45x_debugfs_exit(void)
{
	debugfs_remove(ch45x_loans);
}
