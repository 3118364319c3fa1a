// SPDX-License-Identifier: GPL-2.0-only
/*
 * Offer a dot matrix as a framebuffer device, with one bit for each pixel and the
 * leftmost pixel in the lowest bit. A write to it replaces the display's message.
 * The kernel's text console is kept off it.
 */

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
#include "framebuffer.h"

#define CH45X_FB_HZ	50	/* how often changes made through mmap are sent */

/**
 * struct ch45x_fb - a framebuffer's private data, which lasts while it is open, even past unbinding
 * @defio: notices stores into the mapped memory
 * @lock: protects @display; taken before the panel's lock
 * @display: the display, or NULL once the panel has been unbound
 * @info: the framebuffer
 * @evict: the work that takes the kernel's console off the framebuffer
 * @has_console: the console has the framebuffer open; protected by the console's lock
 * @warned: the log has said that the console is kept off; protected by the console's lock
 * @pixmap: scratch memory, in which the console prepares what it would draw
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

/* Put the framebuffer's pixels on the matrix. This takes the panel's lock. */
static int ch45x_fb_show(struct fb_info *info)
{
	struct ch45x_fb *fb = info->par;
	struct ch45x_canvas *canvas;

	guard(mutex)(&fb->lock);

	if (!fb->display)
		return -ENODEV;

	canvas = &fb->display->canvas;

	guard(ch45x)(canvas->ch);

	ch45x_message_drop(canvas);
	memcpy(canvas->pixels, info->screen_buffer, info->screen_size);

	return ch45x_display_redraw(fb->display);
}

static void ch45x_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	/* An fsync() or a close calls this even if no page has changed. Keep the message then. */
	if (!list_empty(pages))
		ch45x_fb_show(info);
}

/*
 * Move all terminals from this framebuffer to the dummy console.
 *
 * On a matrix the kernel's console would have no room for one line, and would keep
 * the module from being unloaded. But it takes fb0, whatever that is, and can crash
 * if its first framebuffer refuses it. So it is let in, draws nothing, and is moved here.
 */
static void ch45x_fb_evict(struct work_struct *work)
{
	struct ch45x_fb *fb = container_of(work, struct ch45x_fb, evict);

	if (!IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE) || !IS_ENABLED(CONFIG_DUMMY_CONSOLE))
		return;

	console_lock();
	if (fb->has_console) {
		/*
		 * The console closes the framebuffer only if the last terminal that leaves
		 * is one that is in use. Terminal 0 always is, so move that one last.
		 */
		do_take_over_console(&dummy_con, 1, MAX_NR_CONSOLES - 1, 1);
		do_take_over_console(&dummy_con, 0, 0, 1);
	}
	console_unlock();
}

/*
 * Return whether it is safe to refuse the kernel's console, which is opening this
 * framebuffer. It is safe if the console runs on another framebuffer, and is only moving
 * terminals here because con2fbmap asked. It is not safe while a terminal is being set up.
 * The caller holds the console's lock.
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

/* @user is 0 if it is the kernel's console that opens the framebuffer. */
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

/* Only the console calls these three, and it must not draw on the matrix. */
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
	int ret;

	if (count && *ppos >= info->screen_size)
		return -ENOSPC;

	written = simple_write_to_buffer(info->screen_buffer, info->screen_size, ppos, buf, count);
	if (written <= 0)
		return written;

	ret = ch45x_fb_show(info);
	if (ret)
		return ret;

	return written;
}

static void ch45x_fb_free(struct fb_info *info)
{
	vfree(info->screen_buffer);
	framebuffer_release(info);
}

/* The framebuffer core calls this after unregistering, when the last user has closed it. */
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

/* Register a framebuffer for @display until unbinding. The panel's lock must not be held. */
int ch45x_framebuffer_probe(struct ch45x_display *display)
{
	struct ch45x *ch = display->canvas.ch;
	struct device *dev = ch->dev;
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

	ch45x_fb_describe(info, &ch->wiring.matrix);

	/* The framebuffer core would allocate a pixmap, and the console crash if that failed. */
	info->pixmap.addr = fb->pixmap;
	info->pixmap.size = sizeof(fb->pixmap);
	info->pixmap.buf_align = 1;
	info->pixmap.scan_align = 1;
	info->fbdefio = &fb->defio;

	info->screen_buffer = vzalloc(PAGE_SIZE);
	if (info->screen_buffer)
		ret = fb_deferred_io_init(info);
	else
		ret = -ENOMEM;
	if (ret) {
		ch45x_fb_free(info);
		return ret;
	}

	/* This also fails if only the console could not start; the count then shows success. */
	ret = register_framebuffer(info);
	if (ret && !refcount_read(&info->count)) {
		ch45x_fb_destroy(info);
		return dev_err_probe(dev, ret, "cannot register the framebuffer\n");
	}

	flush_work(&fb->evict);
	display->mmap_work = &info->deferred_work;

	return ch45x_on_unbind(ch, ch45x_fb_unregister, info);
}
