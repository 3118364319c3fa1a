// SPDX-License-Identifier: GPL-2.0-only
/*
 * "ch45xctl poll-buttons" does the work of the kernel's driver gpio-keys-polled, which the kernels
 * of the Raspberry Pi and the BeagleBone are built without. It reads the buttons that "ch45xctl
 * setup --buttons" has put into the device tree, and reports them through a virtual input device.
 * The service ch45x-buttons@ runs it on a kernel that lacks that driver.
 */

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev-uinput.h>
#include <linux/gpio.h>
#include <linux/uinput.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "../base/input.h"
#include "../base/quote.h"
#include "../panel/attached.h"
#include "../panel/panel.h"
#include "commands.h"

#define MAX_FAILURES	5	/* reads in a row that may fail before the buttons are released */

/**
 * struct poller - the buttons of one panel. In a mask, bit N is the Nth button.
 * @gpiochip: the panel's /dev/gpiochipN
 * @lines: the request for the buttons' GPIO lines
 * @codes: the key code of each button
 * @input: the virtual input device
 * @down: a mask of the buttons that have been reported as down
 */
struct poller {
	char gpiochip[PATH_MAX];
	struct gpio_v2_line_request lines;
	int codes[CHIP_IO_PINS];
	struct libevdev_uinput *input;
	uint64_t down;
};

/*
 * Find the first panel that has polled buttons, or exit. @label and @device, either of which may be
 * NULL, are the names that the panel and the buttons' platform device must have.
 */
static void find_buttons(struct panel *panel, struct attached *buttons, const char *label,
			 const char *device)
{
	struct devices devices = { };
	struct attached found;
	struct panel each;

	*buttons->device = '\0';
	while (next_panel(&devices, &each, label)) {
		if (*buttons->device || !find_attached(&found, each.node, BUTTONS_NODE) ||
		    !node_is_compatible(found.node, "gpio-keys-polled") ||
		    (device && strcmp(device, base_name(found.device))))
			continue;

		*panel = each;
		*buttons = found;
	}

	if (!*buttons->device)
		die(STATUS_NO_PANEL, "no such panel has polled buttons; try 'ch45xctl doctor'");
	if (*panel->buttons)
		die(STATUS_USAGE, "the buttons are read already, as %s", panel->buttons);
}

/* Request the lines of @buttons as inputs that read 1 while a button is down, or exit. */
static void request_lines(struct poller *poller, const struct panel *panel, struct node buttons)
{
	struct gpio_v2_line_request *lines = &poller->lines;
	int chip;

	strcpy(lines->consumer, "ch45x-buttons");
	lines->config.flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_ACTIVE_LOW;
	for_each_child(button, buttons) {
		if (lines->num_lines == CHIP_IO_PINS)
			break;

		poller->codes[lines->num_lines] = node_number(button, "linux,code", 0);
		lines->offsets[lines->num_lines++] = node_cell(button, "gpios", 1, 0);
	}

	if (!panel_device_file(poller->gpiochip, panel, ".", "gpiochip"))
		die(STATUS_NO_PANEL, "panel %s has no GPIO lines", quote(panel->label));

	chip = open(poller->gpiochip, O_RDONLY | O_CLOEXEC);
	if (chip < 0 || ioctl(chip, GPIO_V2_GET_LINE_IOCTL, lines))
		exit(complain_of_file(errno, "use", ROOT "/dev", base_name(poller->gpiochip)));
	close(chip);
}

/*
 * Make the virtual input device, or exit. Its sysfs attribute "phys" gets the name of the buttons'
 * platform device, by which the udev rules and ch45xctl find it.
 */
static void make_input(struct poller *poller, const struct panel *panel,
		       const struct attached *buttons)
{
	struct libevdev *model = check_alloc(libevdev_new());
	int fd = open(ROOT "/dev/uinput", O_RDWR | O_CLOEXEC), ret;

	if (fd < 0)
		die(errno == EACCES ? STATUS_DENIED : STATUS_FAILED,
		    "cannot open /dev/uinput: %s; use sudo, and load the module uinput",
		    strerror(errno));

	libevdev_set_name(model, panel->label);
	libevdev_set_id_bustype(model, BUS_HOST);
	for (unsigned int i = 0; i < poller->lines.num_lines; i++)
		libevdev_enable_event_code(model, EV_KEY, poller->codes[i], NULL);
	if (node_has(buttons->node, "autorepeat"))
		libevdev_enable_event_type(model, EV_REP);

	ioctl(fd, UI_SET_PHYS, base_name(buttons->device));
	ret = libevdev_uinput_create_from_device(model, fd, &poller->input);
	if (ret)
		die(STATUS_FAILED, "cannot make an input device: %s", strerror(-ret));
	libevdev_free(model);
}

/* Store a mask of the buttons that are down in @down. Return 0 or a positive errno. */
static int read_buttons(const struct poller *poller, uint64_t *down)
{
	struct gpio_v2_line_values values = { .mask = (1 << poller->lines.num_lines) - 1 };

	if (ioctl(poller->lines.fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
		return errno;

	*down = values.bits;

	return 0;
}

/* Report a press or a release of each button in the mask @changed. */
static void report_changes(struct poller *poller, uint64_t changed)
{
	poller->down ^= changed;

	for (unsigned int i = 0; i < poller->lines.num_lines; i++) {
		if (!(changed >> i & 1))
			continue;

		libevdev_uinput_write_event(poller->input, EV_KEY, poller->codes[i],
					    poller->down >> i & 1);
		libevdev_uinput_write_event(poller->input, EV_SYN, SYN_REPORT, 0);
	}
}

/*
 * Report each button that has changed. A change counts only if it is still there a little later,
 * because a button bounces. Return 0 or a positive errno.
 */
static int poll_once(struct poller *poller)
{
	uint64_t first = 0, second = 0;
	int error = read_buttons(poller, &first);

	if (error || first == poller->down)
		return error;

	pause_for_ms(BUTTON_DEBOUNCE_MS);
	error = read_buttons(poller, &second);
	if (error)
		return error;

	report_changes(poller, (first ^ poller->down) & (second ^ poller->down));

	return 0;
}

enum status cmd_poll_buttons(const struct request *request)
{
	static struct poller poller;
	struct attached buttons;
	int interval_ms, last_error = 0, failures = 0;
	struct panel panel;

	find_buttons(&panel, &buttons, request->panel, request->nr_words ? *request->words : NULL);
	interval_ms = node_number(buttons.node, "poll-interval", BUTTON_POLL_MS);
	request_lines(&poller, &panel, buttons.node);
	make_input(&poller, &panel, &buttons);

	for (;;) {
		bool was_read = survive_error(poll_once(&poller), &last_error, "read", ROOT "/dev",
					      base_name(poller.gpiochip));

		/* A button must not stay down, and repeat, for as long as a wire is loose. */
		failures = was_read ? 0 : MIN(failures + 1, MAX_FAILURES);
		if (failures == MAX_FAILURES)
			report_changes(&poller, poller.down);

		pause_for_ms(MAX(1, interval_ms));
	}
}
