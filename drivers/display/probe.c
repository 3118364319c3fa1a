// SPDX-License-Identifier: GPL-2.0-only
/*
 * Set up a panel's display of digits or dots. To users it is an LED class device
 * with some more files in sysfs. The chip's device has a link to it, linedisp.N.
 */

#include <linux/device.h>
#include <linux/idr.h>
#include <linux/leds.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "../leds/leds.h"
#include "api.h"
#include "display.h"
#include "framebuffer.h"

static DEFINE_IDA(ch45x_display_ida);

/* Return no bus error: the redraw has logged it, and the LED core would flood the log with it. */
static int ch45x_display_set_brightness(struct led_classdev *led, enum led_brightness brightness)
{
	struct ch45x_display *display = container_of(led, struct ch45x_display, led);
	struct ch45x *ch = display->canvas.ch;

	guard(ch45x)(ch);

	display->canvas.dark = !brightness;
	ch45x_want_brightness(ch, brightness);
	ch45x_display_redraw(display);

	return 0;
}

static void ch45x_display_unlink(void *data)
{
	struct ch45x_display *display = data;

	sysfs_remove_link(&display->canvas.ch->dev->kobj, display->link);
	ida_free(&ch45x_display_ida, display->id);
}

/* Add the link where scripts for auxdisplay's line displays look. It is removed at unbinding. */
static int ch45x_display_link(struct ch45x_display *display)
{
	struct ch45x *ch = display->canvas.ch;
	int ret;

	display->id = ida_alloc(&ch45x_display_ida, GFP_KERNEL);
	if (display->id < 0)
		return display->id;

	scnprintf(display->link, sizeof(display->link), "linedisp.%d", display->id);

	ret = ch45x_on_unbind(ch, ch45x_display_unlink, display);
	if (ret)
		return ret;

	return sysfs_create_link(&ch->dev->kobj, &display->led.dev->kobj, display->link);
}

/* Draw the next step of scrolling or blinking. */
static void ch45x_display_tick(struct work_struct *work)
{
	struct ch45x_display *display = container_of(work, struct ch45x_display, timing.tick);
	struct ch45x_canvas *canvas = &display->canvas;

	guard(ch45x)(canvas->ch);

	/* A write that got the lock before us may have stopped the scrolling or the blinking. */
	if (ch45x_canvas_moves(canvas) || canvas->blink.phase != CH45X_BLINK_IDLE)
		ch45x_display_redraw(display);
}

/* After a suspend, scroll on from where the text stood. This takes the panel's lock. */
void ch45x_display_resume(struct ch45x_display *display)
{
	guard(ch45x)(display->canvas.ch);

	ch45x_timing_restart(&display->timing, &display->canvas);
	ch45x_timing_arm(&display->timing, &display->canvas);
}

/*
 * Stop any blinking that the driver's timer does, with the text shown. Otherwise a display that
 * stays lit at shutdown could be left in the dark half of a blink. This takes the panel's lock.
 */
void ch45x_display_end_blink(struct ch45x_display *display)
{
	guard(ch45x)(display->canvas.ch);

	display->canvas.blink.phase = CH45X_BLINK_IDLE;
	ch45x_display_redraw(display);
}

static void ch45x_display_free(void *data)
{
	struct ch45x_display *display = data;
	struct ch45x_canvas *canvas = &display->canvas;

	/* End scrolling and blinking first, so that a tick does not start the timer again. */
	scoped_guard(ch45x, canvas->ch) {
		ch45x_message_drop(canvas);
		canvas->blink.phase = CH45X_BLINK_IDLE;
	}

	ch45x_timing_stop(&display->timing);
	sysfs_put(display->passes_file);
	kfree(canvas->glyphs.own);
}

/* Give a zeroed @canvas the renderer, style and font that the wiring asks for. */
static int ch45x_canvas_init(struct ch45x_canvas *canvas, struct ch45x *ch)
{
	const struct ch45x_wiring *w = &ch->wiring;

	canvas->ch = ch;
	canvas->style = w->style;
	canvas->dark = !w->brightness;

	if (!w->nr_digits) {
		canvas->renderer = &ch45x_matrix;
		canvas->glyphs.dots = ch45x_dot_font(w->matrix.height, w->style.second_font);
		return 0;
	}

	canvas->renderer = &ch45x_digits;
	ch45x_segment_font_init(&canvas->font, w->nr_segments, w->style.second_font);
	canvas->digits = devm_kcalloc(ch->dev, w->nr_digits, sizeof(*canvas->digits), GFP_KERNEL);

	return canvas->digits ? 0 : -ENOMEM;
}

static int ch45x_display_add_framebuffer(struct ch45x_display *display)
{
	if (IS_ENABLED(CONFIG_FB_DEFERRED_IO))
		return ch45x_framebuffer_probe(display);

	dev_warn(display->canvas.ch->dev,
		 "the framebuffer is left out, as the kernel lacks CONFIG_FB_DEFERRED_IO\n");

	return 0;
}

/**
 * ch45x_display_probe() - show the boot message, and register the display until unbinding
 * @ch: a panel with digits or a matrix, whose lock is not held. Its chips are set up, and dark.
 * @groups: the files that the display is to have in sysfs
 * @result: set to the display; of no use after an error
 *
 * Return: 0, or an error.
 */
int ch45x_display_probe(struct ch45x *ch, const struct attribute_group **groups,
			struct ch45x_display **result)
{
	const struct ch45x_wiring *w = &ch->wiring;
	struct kernfs_node *passes_file;
	struct ch45x_display *display;
	struct device *dev = ch->dev;
	int ret;

	display = devm_kzalloc(dev, sizeof(*display), GFP_KERNEL);
	if (!display)
		return -ENOMEM;

	*result = display;
	ch45x_timing_init(&display->timing, ch45x_display_tick);

	ret = ch45x_canvas_init(&display->canvas, ch);
	if (ret)
		return ret;

	/* Unbinding goes backwards. Free the display only after its files, which start timers. */
	ret = ch45x_on_unbind(ch, ch45x_display_free, display);
	if (ret)
		return ret;

	ret = ch45x_display_set_message(display, w->boot_message, strlen(w->boot_message));
	if (ret)
		return dev_err_probe(dev, ret, "wch,boot-message: cannot show it\n");

	/* The framebuffer must outlast the files, as a write to "message" flushes it. */
	if (!w->nr_digits) {
		ret = ch45x_display_add_framebuffer(display);
		if (ret)
			return ret;
	}

	ch45x_describe_main_led(ch, &display->led);
	display->led.brightness_set_blocking = ch45x_display_set_brightness;
	display->led.groups = groups;

	ret = ch45x_led_register(ch, &display->led, NULL);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register display %s\n", w->label);

	/* The timer may be running already. It wakes those who poll this file, if that is set. */
	passes_file = sysfs_get_dirent(display->led.dev->kobj.sd, "scroll_passes");
	scoped_guard(ch45x, ch)
		display->passes_file = passes_file;

	return ch45x_display_link(display);
}
