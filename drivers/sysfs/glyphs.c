// SPDX-License-Identifier: GPL-2.0-only
/*
 * The file for glyphs of the user's own. It is a binary file, as the list can
 * be longer than a page, and so may come in several writes.
 */

#include <linux/cleanup.h>
#include <linux/fs.h>
#include <linux/slab.h>

#include "../compat.h"
#include "sysfs.h"

#define CH45X_GLYPH_LINE	(CH45X_MAX_UTF8 + CH45X_MAX_COLUMNS * 3 + 2)

/* sysfs and the buffers of programs cut a long text at a multiple of this many bytes. */
#define CH45X_BLOCK_BYTES	512

static size_t ch45x_print_glyph(const struct ch45x_wiring *w, const struct ch45x_own_glyph *own,
				char line[CH45X_GLYPH_LINE])
{
	size_t len = ch45x_utf8_put(line, own->c);

	if (w->nr_digits)
		return len + scnprintf(line + len, CH45X_GLYPH_LINE - len, " %0*x\n",
				       w->nr_segments / 4 + 1, own->pattern);

	return len + scnprintf(line + len, CH45X_GLYPH_LINE - len, " %*ph\n", own->width,
			       own->columns);
}

static ssize_t glyphs_read(struct file *file, struct kobject *kobj, CH45X_BIN_ATTRIBUTE *attr,
			   char *buf, loff_t offset, size_t count)
{
	char *list __free(kfree) = kmalloc(CH45X_MAX_OWN * CH45X_GLYPH_LINE, GFP_KERNEL);
	struct ch45x_display *display = to_display(kobj_to_dev(kobj));
	size_t i, len = 0;

	if (!list)
		return -ENOMEM;

	guard(ch45x)(display->ch);

	for (i = 0; i < display->glyphs.nr_own; i++)
		len += ch45x_print_glyph(&display->ch->wiring, &display->glyphs.own[i], list + len);

	return memory_read_from_buffer(buf, count, &offset, list, len);
}

/* If the next write may carry on the last line of this one, move that line out of @lines. */
static void ch45x_take_cut_line(struct ch45x_cut_line *cut, char *lines, const char *buf,
				loff_t offset, size_t count)
{
	char *newline = strrchr(lines, '\n');
	char *last = newline ? newline + 1 : lines;

	/* Text with NULs is UTF-16, whose next write would have no byte-order mark to tell so. */
	if (count % CH45X_BLOCK_BYTES || buf[count - 1] == '\n' || memchr(buf, 0, count) ||
	    strlen(last) >= sizeof(cut->text))
		return;

	strscpy(cut->text, last, sizeof(cut->text));
	cut->offset = offset + count;
	*last = '\0';
}

/**
 * ch45x_add_glyphs() - add or replace glyphs; after a bad line, change none
 * @display: the display, whose lock must be held
 * @lines: whole lines; parsing overwrites them
 * @cut: a last line, which may be incomplete
 * @room: an array of CH45X_MAX_OWN glyphs; set to NULL if it has become the display's table
 *
 * Return: 0, an error of ch45x_parse_glyphs(), or the bus's error.
 */
static int ch45x_add_glyphs(struct ch45x_display *display, char *lines,
			    const struct ch45x_cut_line *cut, struct ch45x_own_glyph **room)
{
	const struct ch45x_wiring *w = &display->ch->wiring;
	struct ch45x_glyph_set glyphs = display->glyphs;
	struct ch45x_cut_line scratch;
	int ret;

	if (glyphs.nr_own)
		memcpy(*room, glyphs.own, glyphs.nr_own * sizeof(*glyphs.own));
	glyphs.own = *room;

	ret = ch45x_parse_glyphs(w, lines, &glyphs);
	if (ret)
		return ret;

	/*
	 * The last line is applied now, in case no more comes, and again if more does.
	 * As it may be incomplete, its only error that counts is that the table is full.
	 */
	scratch = *cut;
	if (ch45x_parse_glyphs(w, scratch.text, &glyphs) == -EMSGSIZE)
		return -EMSGSIZE;

	display->cut_line = *cut;
	kfree(display->glyphs.own);
	display->glyphs.own = glyphs.nr_own ? no_free_ptr(*room) : NULL;
	display->glyphs.nr_own = glyphs.nr_own;

	return ch45x_display_restyle(display);
}

static int ch45x_remove_glyphs(struct ch45x_display *display)
{
	guard(ch45x)(display->ch);

	kfree(display->glyphs.own);
	display->glyphs.own = NULL;
	display->glyphs.nr_own = 0;

	return ch45x_display_restyle(display);
}

/* Return the write as a string to be freed. A line left unfinished before it is put first. */
static char *ch45x_join_cut_line(struct ch45x_display *display, const char *buf, loff_t offset,
				 size_t count)
{
	char *written = ch45x_written_string(buf, count, PAGE_SIZE);
	struct ch45x_cut_line cut = { };
	char *joined;

	if (IS_ERR(written))
		return written;

	scoped_guard(ch45x, display->ch)
		if (offset && offset == display->cut_line.offset)
			cut = display->cut_line;

	joined = kasprintf(GFP_KERNEL, "%s%s", cut.text, written);
	kfree(written);

	return joined ?: ERR_PTR(-ENOMEM);
}

static ssize_t glyphs_write(struct file *file, struct kobject *kobj, CH45X_BIN_ATTRIBUTE *attr,
			    char *buf, loff_t offset, size_t count)
{
	struct ch45x_own_glyph *room __free(kfree) = kcalloc(CH45X_MAX_OWN, sizeof(*room), GFP_KERNEL);
	struct ch45x_display *display = to_display(kobj_to_dev(kobj));
	struct ch45x_cut_line cut = { };
	char *lines;
	int ret = 0;

	if (!room)
		return -ENOMEM;

	lines = ch45x_join_cut_line(display, buf, offset, count);
	if (IS_ERR(lines))
		return PTR_ERR(lines);

	/*
	 * A blank write at the start of the file removes all glyphs. Further on it is
	 * only a gap in the list, as bash writes a line at a time.
	 */
	if (!offset && !lines[strspn(lines, " \t\r\n")]) {
		ret = ch45x_remove_glyphs(display);
	} else {
		ch45x_take_cut_line(&cut, lines, buf, offset, count);
		scoped_guard(ch45x, display->ch)
			ret = ch45x_add_glyphs(display, lines, &cut, &room);
	}
	kfree(lines);

	return ret ?: count;
}

static CH45X_BIN_ATTRIBUTE bin_attr_glyphs = __BIN_ATTR_RW(glyphs, 0);

static CH45X_BIN_ATTRIBUTE *ch45x_glyphs_attrs[] = {
	&bin_attr_glyphs,
	NULL
};

const struct attribute_group ch45x_glyphs_group = {
	.bin_attrs = ch45x_glyphs_attrs,
};
