// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's "glyphs" file, where users define glyphs of their own. Each line
 * has a character, and in hex its segments on digits, or its columns on a matrix:
 * "x 76", or "x 11 0a 04 0a 11". The text is UTF-8, or UTF-16 with a byte-order mark.
 *
 * It is a binary file, as the list can be longer than a page. So the list may
 * come in several writes, and a line may be cut between two of them. Such a
 * line is kept for the display, so only one program at a time may write a long list.
 */

#include <linux/err.h>
#include <linux/fs.h>
#include <linux/kernel.h>
#include <linux/lockdep.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../compat.h"
#include "sysfs.h"

/* The longest line that is printed: a character, a blank and two figures a column, "\n", a NUL */
#define CH45X_GLYPH_LINE	(CH45X_MAX_UTF8 + CH45X_MAX_COLUMNS * 3 + 2)

/* sysfs and the buffers of programs cut a long text at a multiple of this many bytes. */
#define CH45X_BLOCK_BYTES	512

/* Print the line for one glyph, and return its length. */
static size_t ch45x_print_glyph(const struct ch45x_wiring *w, const struct ch45x_own_glyph *own,
				char line[CH45X_GLYPH_LINE])
{
	size_t len = ch45x_utf8_put(line, own->c);

	/* A pattern has a bit for each segment and one for the dot, four to a figure of hex. */
	if (w->nr_digits)
		return len + scnprintf(line + len, CH45X_GLYPH_LINE - len, " %0*x\n",
				       w->nr_segments / 4 + 1, own->pattern);

	return len + scnprintf(line + len, CH45X_GLYPH_LINE - len, " %*ph\n", own->width,
			       own->columns);
}

static ssize_t glyphs_read(struct file *file, struct kobject *kobj, CH45X_BIN_ATTRIBUTE *attr,
			   char *buf, loff_t offset, size_t count)
{
	struct ch45x_canvas *canvas = &to_display(kobj_to_dev(kobj))->canvas;
	size_t i, len = 0;
	ssize_t ret;
	char *list;

	list = kmalloc(CH45X_MAX_OWN * CH45X_GLYPH_LINE, GFP_KERNEL);
	if (!list)
		return -ENOMEM;

	scoped_guard(ch45x, canvas->ch)
		for (i = 0; i < canvas->glyphs.nr_own; i++)
			len += ch45x_print_glyph(&canvas->ch->wiring, &canvas->glyphs.own[i],
						 list + len);

	ret = memory_read_from_buffer(buf, count, &offset, list, len);
	kfree(list);

	return ret;
}

/*
 * If the write of @count bytes from @buf at @offset may have been cut in the middle
 * of a line, move that last line from @lines, the write as a string, to @cut. If not,
 * clear @cut.
 */
static void ch45x_take_cut_line(struct ch45x_cut_line *cut, char *lines, const char *buf,
				loff_t offset, size_t count)
{
	char *last = lines + strlen(lines);
	size_t len = 0;

	for (; last > lines && last[-1] != '\n'; last--)
		len++;

	memset(cut, 0, sizeof(*cut));

	if (count % CH45X_BLOCK_BYTES || buf[count - 1] == '\n')
		return;

	/*
	 * Text with NULs is UTF-16, whose next write could not be decoded, as it has no
	 * byte-order mark. And a very long line is no glyph. Treat both as whole lines.
	 */
	if (memchr(buf, 0, count) || len >= sizeof(cut->text))
		return;

	memcpy(cut->text, last, len);
	cut->offset = offset + count;
	*last = '\0';
}

/**
 * ch45x_add_glyphs() - add or replace glyphs; if one of @lines is bad, change none
 * @display: the display
 * @lines: whole lines; parsing overwrites them
 * @cut: a last line, which may be incomplete
 * @table: an unused array of CH45X_MAX_OWN glyphs. If the display takes it, this is set to
 *	the display's old array. The caller frees whichever it is.
 *
 * Return: 0, an error of ch45x_parse_glyphs(), or the bus's error, after which the glyphs
 * are in place all the same.
 */
static int ch45x_add_glyphs(struct ch45x_display *display, char *lines,
			    const struct ch45x_cut_line *cut, struct ch45x_own_glyph **table)
{
	struct ch45x_canvas *canvas = &display->canvas;
	struct ch45x_glyph_set glyphs = canvas->glyphs;
	struct ch45x_cut_line scratch = *cut;	/* parsing overwrites it */
	int ret;

	lockdep_assert_held(&canvas->ch->lock);

	if (glyphs.nr_own)
		memcpy(*table, glyphs.own, glyphs.nr_own * sizeof(*glyphs.own));
	glyphs.own = *table;

	ret = ch45x_parse_glyphs(&canvas->ch->wiring, lines, &glyphs);
	if (ret)
		return ret;

	/*
	 * The last line is applied now, in case no more comes, and again if more does.
	 * As it may be incomplete, its only error that counts is a full table: -EMSGSIZE.
	 */
	ret = ch45x_parse_glyphs(&canvas->ch->wiring, scratch.text, &glyphs);
	if (ret == -EMSGSIZE)
		return ret;

	display->cut_line = *cut;

	/* A display with no glyphs of its own keeps no table. */
	if (glyphs.nr_own) {
		*table = canvas->glyphs.own;
		canvas->glyphs = glyphs;
	}

	return ch45x_display_rearrange(display);
}

static int ch45x_remove_glyphs(struct ch45x_display *display)
{
	struct ch45x_glyph_set *glyphs = &display->canvas.glyphs;

	lockdep_assert_held(&display->canvas.ch->lock);

	kfree(glyphs->own);
	glyphs->own = NULL;
	glyphs->nr_own = 0;

	return ch45x_display_rearrange(display);
}

static ssize_t glyphs_write(struct file *file, struct kobject *kobj, CH45X_BIN_ATTRIBUTE *attr,
			    char *buf, loff_t offset, size_t count)
{
	struct ch45x_display *display = to_display(kobj_to_dev(kobj));
	struct ch45x_cut_line cut = { };
	struct ch45x_own_glyph *table;
	char *lines;
	int ret = 0;

	table = kcalloc(CH45X_MAX_OWN, sizeof(*table), GFP_KERNEL);
	if (!table)
		return -ENOMEM;

	/* If this write continues a line that the last one cut, begin with that line. */
	scoped_guard(ch45x, display->canvas.ch)
		if (offset && offset == display->cut_line.offset)
			cut = display->cut_line;

	lines = ch45x_written_string(cut.text, buf, count, PAGE_SIZE);
	if (IS_ERR(lines)) {
		kfree(table);
		return PTR_ERR(lines);
	}

	scoped_guard(ch45x, display->canvas.ch) {
		/*
		 * A blank write at the start of the file removes all glyphs. Further on it is
		 * only a gap in the list, as bash writes a line at a time.
		 */
		if (!offset && !lines[strspn(lines, " \t\r\n")]) {
			ret = ch45x_remove_glyphs(display);
		} else {
			ch45x_take_cut_line(&cut, lines, buf, offset, count);
			ret = ch45x_add_glyphs(display, lines, &cut, &table);
		}
	}
	kfree(lines);
	kfree(table);
	if (ret)
		return ret;

	return count;
}

static CH45X_BIN_ATTRIBUTE bin_attr_glyphs = __BIN_ATTR_RW(glyphs, 0);

static CH45X_BIN_ATTRIBUTE *ch45x_glyphs_attrs[] = {
	&bin_attr_glyphs,
	NULL
};

const struct attribute_group ch45x_glyphs_group = {
	.bin_attrs = ch45x_glyphs_attrs,
};
