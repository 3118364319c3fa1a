// SPDX-License-Identifier: GPL-2.0-only
/* The display as an LED class device, and its link under the chip's device. */

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/idr.h>
#include <linux/leds.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "../compat.h"
#include "display.h"

#define CH45X_LINK		"linedisp.%d"
#define CH45X_LINK_SIZE		sizeof("linedisp.2147483647")

static DEFINE_IDA(ch45x_display_ida);

static const struct attribute_group *ch45x_display_groups[] = {
	&ch45x_text_group,
	&ch45x_shapes_group,
	&ch45x_glyphs_group,
	&ch45x_blink_group,
	NULL
};

static void ch45x_display_want_brightness(struct ch45x_display *display, unsigned int brightness)
{
	display->bright = brightness;
	display->visible = brightness || !ch45x_leds_outlast_display(display->ch);
	ch45x_want_brightness(display->ch, brightness);
}

/* The LED core would only log an error, and without a limit; the sync has logged it. */
static int ch45x_display_set_brightness(struct led_classdev *led, enum led_brightness brightness)
{
	struct ch45x_display *display = container_of(led, struct ch45x_display, led);

	guard(ch45x)(display->ch);

	ch45x_display_want_brightness(display, brightness);
	ch45x_display_redraw(display);

	return 0;
}

static void ch45x_display_unlink(void *data)
{
	struct ch45x_display *display = data;
	char name[CH45X_LINK_SIZE];

	snprintf(name, sizeof(name), CH45X_LINK, display->id);
	sysfs_remove_link(&display->ch->dev->kobj, name);
	ida_free(&ch45x_display_ida, display->id);
}

/* Scripts written for the kernel's line displays look under the chip's device. */
static int ch45x_display_link(struct ch45x_display *display)
{
	struct device *dev = display->ch->dev;
	char name[CH45X_LINK_SIZE];

	display->id = ida_alloc(&ch45x_display_ida, GFP_KERNEL);
	if (display->id < 0)
		return display->id;

	snprintf(name, sizeof(name), CH45X_LINK, display->id);

	return devm_add_action_or_reset(dev, ch45x_display_unlink, display) ?:
	       sysfs_create_link(&dev->kobj, &display->led.dev->kobj, name);
}

static int ch45x_display_boot(struct ch45x_display *display)
{
	const struct ch45x_wiring *w = &display->ch->wiring;

	scoped_guard(ch45x, display->ch)
		ch45x_display_want_brightness(display, w->brightness);

	return ch45x_display_set_message(display, w->boot_message, strlen(w->boot_message));
}

/* Work stops with user space when the system suspends. */
static enum hrtimer_restart ch45x_display_timer(struct hrtimer *timer)
{
	queue_work(system_freezable_wq, &container_of(timer, struct ch45x_display, timer)->tick);

	return HRTIMER_NORESTART;
}

static void ch45x_display_tick(struct work_struct *work)
{
	struct ch45x_display *display = container_of(work, struct ch45x_display, tick);

	guard(ch45x)(display->ch);

	/* A write that held the lock first may have stopped it. */
	if (ch45x_display_moves(display) || display->blink.by_driver)
		ch45x_display_redraw(display);
}

/* The text goes on from where it stood. */
void ch45x_display_resume(struct ch45x_display *display)
{
	guard(ch45x)(display->ch);

	ch45x_timing_restart(display);
	ch45x_timing_arm(display);
}

static void ch45x_display_free(void *data)
{
	struct ch45x_display *display = data;

	/* With nothing that moves, the tick does not start the timer again. */
	scoped_guard(ch45x, display->ch) {
		ch45x_message_drop(display);
		display->blink.by_driver = false;
	}

	hrtimer_cancel(&display->timer);
	cancel_work_sync(&display->tick);
	sysfs_put(display->passes_file);
	kfree(display->glyphs.own);
}

static int ch45x_display_add_framebuffer(struct ch45x_display *display)
{
	if (display->ch->wiring.nr_digits)
		return 0;
	if (IS_ENABLED(CONFIG_FB_DEFERRED_IO))
		return ch45x_framebuffer_probe(display);

	dev_warn(display->ch->dev,
		 "the framebuffer is left out, as the kernel lacks CONFIG_FB_DEFERRED_IO\n");

	return 0;
}

int ch45x_display_probe(struct ch45x *ch, struct ch45x_display **result)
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
	display->ch = ch;
	display->renderer = w->nr_digits ? &ch45x_digits : &ch45x_matrix;
	display->style = w->style;
	INIT_WORK(&display->tick, ch45x_display_tick);
	ch45x_hrtimer_setup(&display->timer, ch45x_display_timer, CLOCK_MONOTONIC,
			    HRTIMER_MODE_ABS);

	if (w->nr_digits) {
		ch45x_segment_font_init(&display->font, w->nr_segments, w->style.second_font);
		display->digits = devm_kcalloc(dev, w->nr_digits, sizeof(*display->digits),
					       GFP_KERNEL);
		if (!display->digits)
			return -ENOMEM;
	} else {
		display->glyphs.dots = ch45x_dot_font(w->matrix.height, w->style.second_font);
	}

	/* Before the files that start it, so that it is cancelled after they have gone */
	ret = devm_add_action(dev, ch45x_display_free, display);
	if (ret)
		return ret;

	ret = ch45x_display_boot(display);
	if (ret)
		return dev_err_probe(dev, ret, "wch,boot-message: cannot show it\n");

	/* Before the files, as a write to "message" uses it */
	ret = ch45x_display_add_framebuffer(display);
	if (ret)
		return ret;

	ch45x_describe_main_led(ch, &display->led);
	display->led.brightness_set_blocking = ch45x_display_set_brightness;
	display->led.groups = ch45x_display_groups;

	ret = ch45x_led_register(ch, &display->led, NULL);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register display %s\n", w->label);

	passes_file = sysfs_get_dirent(display->led.dev->kobj.sd, "scroll_passes");
	scoped_guard(ch45x, ch)
		display->passes_file = passes_file;

	return ch45x_display_link(display);
}
