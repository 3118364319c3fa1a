// SPDX-License-Identifier: GPL-2.0-only
/* A dot matrix as a framebuffer: one bit a pixel, the lowest bit leftmost. */

#include <linux/cleanup.h>
#include <linux/console.h>
#include <linux/device.h>
#include <linux/fb.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/sizes.h>
#include <linux/string.h>
#include <linux/vmalloc.h>
#include <linux/vt_kern.h>
#include <linux/workqueue.h>

#include "display.h"

#define CH45X_FB_HZ	50	/* how often changes made through mmap are sent */

/**
 * struct ch45x_fb - lives for as long as the framebuffer is open, which may be past unbinding
 * @defio: watches the mapping
 * @lock: taken before the panel's
 * @display: NULL once it has gone
 * @info: the framebuffer
 * @evict: takes the kernel's console off it
 * @has_console: the console has it open; the console's lock protects this and the next
 * @warned: the log has said so
 * @pixmap: where the console prepares what it would draw
 */
struct ch45x_fb {
	struct fb_deferred_io defio;
	struct mutex lock; /* protects @display */
	struct ch45x_display *display;
	struct fb_info *info;
	struct work_struct evict;
	bool has_console;
	bool warned;
	u8 pixmap[SZ_8K];
};

static int ch45x_fb_show(struct fb_info *info)
{
	struct ch45x_fb *fb = info->par;

	guard(mutex)(&fb->lock);

	if (!fb->display)
		return -ENODEV;

	guard(ch45x)(fb->display->ch);

	ch45x_display_set_raw(fb->display);
	ch45x_matrix_load(fb->display, (const u8 *)info->screen_buffer);

	return ch45x_display_redraw(fb->display);
}

static void ch45x_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	/* There are none when an fsync() or a close follows no change. */
	if (!list_empty(pages))
		ch45x_fb_show(info);
}

/* Show what has been stored through mmap and is still waiting, so that it cannot come later. */
void ch45x_framebuffer_flush(struct fb_info *info)
{
	flush_delayed_work(&info->deferred_work);
}

/*
 * The kernel's console takes fb0, whatever that is, and can crash if it is
 * refused its first framebuffer. So it is let in, draws nothing, and is then
 * handed back to the dummy console: on a matrix it would pin the module, and
 * have no room for one line.
 */
static void ch45x_fb_evict(struct work_struct *work)
{
	struct ch45x_fb *fb = container_of(work, struct ch45x_fb, evict);

	if (!IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) || !IS_ENABLED(CONFIG_DUMMY_CONSOLE))
		return;

	console_lock();
	if (fb->has_console) {
		/* It closes us only if the last terminal to leave it is in use, as the first is. */
		do_take_over_console(&dummy_con, 1, MAX_NR_CONSOLES - 1, 1);
		do_take_over_console(&dummy_con, 0, 0, 1);
	}
	console_unlock();
}

/*
 * Whether the kernel's console, which is opening this framebuffer, can bear a refusal.
 * It can if it is on another one, and is only moving terminals here, as con2fbmap asks.
 * It cannot while it sets a terminal up. This needs the console's lock.
 */
static bool ch45x_fb_may_refuse_console(void)
{
	bool is_elsewhere = false;
	unsigned int i;

	for (i = 0; IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) && i < MAX_NR_CONSOLES; i++) {
		const struct vc_data *vc = vc_cons[i].d;

		if (!vc || vc->vc_sw == &dummy_con ||
		    (IS_ENABLED(CONFIG_VGA_CONSOLE) && vc->vc_sw == &vga_con))
			continue;

		/* The terminal layer clears this mask for as long as it sets a terminal up. */
		if (!vc->vc_complement_mask)
			return false;

		is_elsewhere = true;
	}

	return is_elsewhere;
}

static int ch45x_fb_open(struct fb_info *info, int user)
{
	struct ch45x_fb *fb = info->par;

	if (user)
		return 0;

	if (ch45x_fb_may_refuse_console())
		return -ENODEV;

	if (!fb->warned)
		dev_notice(info->device,
			   "the console is kept off fb%d, the matrix; for one on a monitor, add fbcon=map:%d to the kernel's command line\n",
			   info->node, !info->node);

	fb->warned = true;
	fb->has_console = true;
	queue_work(system_long_wq, &fb->evict);

	return 0;
}

static int ch45x_fb_release(struct fb_info *info, int user)
{
	struct ch45x_fb *fb = info->par;

	if (!user)
		fb->has_console = false;

	return 0;
}

static void ch45x_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
}

static void ch45x_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
}

static void ch45x_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
}

static ssize_t ch45x_fb_read(struct fb_info *info, char __user *buf, size_t count, loff_t *ppos)
{
	return simple_read_from_buffer(buf, count, ppos, info->screen_buffer, info->screen_size);
}

static ssize_t ch45x_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			      loff_t *ppos)
{
	ssize_t written;

	if (count && *ppos >= info->screen_size)
		return -ENOSPC;

	written = simple_write_to_buffer(info->screen_buffer, info->screen_size, ppos, buf, count);
	if (written <= 0)
		return written;

	return ch45x_fb_show(info) ?: written;
}

static void ch45x_fb_free(struct fb_info *info)
{
	vfree(info->screen_buffer);
	framebuffer_release(info);
}

static void ch45x_fb_destroy(struct fb_info *info)
{
	struct ch45x_fb *fb = info->par;

	cancel_work_sync(&fb->evict);
	fb_deferred_io_cleanup(info);
	ch45x_fb_free(info);
}

static const struct fb_ops ch45x_fb_ops = {
	.owner = THIS_MODULE,
	.fb_open = ch45x_fb_open,
	.fb_release = ch45x_fb_release,
	.fb_read = ch45x_fb_read,
	.fb_write = ch45x_fb_write,
	.fb_fillrect = ch45x_fb_fillrect,
	.fb_copyarea = ch45x_fb_copyarea,
	.fb_imageblit = ch45x_fb_imageblit,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_destroy = ch45x_fb_destroy,
};

static void ch45x_fb_describe(struct fb_info *info, const struct ch45x_matrix_wiring *matrix)
{
	const struct fb_bitfield one_bit = { .length = 1 };

	strscpy(info->fix.id, "ch45x", sizeof(info->fix.id));
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.visual = FB_VISUAL_MONO10;
	info->fix.line_length = ch45x_matrix_pitch(matrix);
	info->fix.smem_len = PAGE_SIZE;

	info->var.xres = matrix->width;
	info->var.yres = matrix->height;
	info->var.xres_virtual = matrix->width;
	info->var.yres_virtual = matrix->height;
	info->var.bits_per_pixel = 1;
	info->var.red = one_bit;
	info->var.green = one_bit;
	info->var.blue = one_bit;

	info->screen_size = info->fix.line_length * matrix->height;
	info->flags = FBINFO_VIRTFB;
	info->skip_vt_switch = true;
	info->fbops = &ch45x_fb_ops;
}

static void ch45x_fb_unregister(void *data)
{
	struct fb_info *info = data;
	struct ch45x_fb *fb = info->par;

	scoped_guard(mutex, &fb->lock)
		fb->display = NULL;

	unregister_framebuffer(info);
}

int ch45x_framebuffer_probe(struct ch45x_display *display)
{
	struct device *dev = display->ch->dev;
	struct fb_info *info;
	struct ch45x_fb *fb;
	int ret;

	info = framebuffer_alloc(sizeof(*fb), dev);
	if (!info)
		return -ENOMEM;

	fb = info->par;
	fb->display = display;
	fb->info = info;
	fb->defio.delay = HZ / CH45X_FB_HZ;
	fb->defio.deferred_io = ch45x_fb_deferred_io;
	mutex_init(&fb->lock);
	INIT_WORK(&fb->evict, ch45x_fb_evict);

	ch45x_fb_describe(info, &display->ch->wiring.matrix);

	/* The core would allocate this, and let the console crash if that failed. */
	info->pixmap.addr = fb->pixmap;
	info->pixmap.size = sizeof(fb->pixmap);
	info->pixmap.buf_align = 1;
	info->pixmap.scan_align = 1;
	info->fbdefio = &fb->defio;
	info->screen_buffer = vzalloc(PAGE_SIZE);

	ret = info->screen_buffer ? fb_deferred_io_init(info) : -ENOMEM;
	if (ret) {
		ch45x_fb_free(info);
		return ret;
	}

	/* If only the console has failed to take it, it is registered all the same. */
	ret = register_framebuffer(info);
	if (ret && !refcount_read(&info->count)) {
		ch45x_fb_destroy(info);
		return dev_err_probe(dev, ret, "cannot register the framebuffer\n");
	}

	flush_work(&fb->evict);
	display->framebuffer = info;

	return devm_add_action_or_reset(dev, ch45x_fb_unregister, info);
}
