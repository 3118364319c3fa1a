// SPDX-License-Identifier: GPL-2.0-only
/*
 * The checklist of "ch45xctl selftest". Each item checks on a real chip something that the driver
 * assumes, and ends in a verdict: HOLDS, FAILS or SKIPPED. Documentation/checklist.md explains
 * them.
 *
 * The table of all items is at the end of this file. Before it come the helpers that all items
 * share, and the items that use the display, the chip's GPIOs or its watchdog. No item drives a
 * GPIO or arms the watchdog until the user has said yes.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/watchdog.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "../base/ask.h"
#include "../base/parse.h"
#include "../base/quote.h"
#include "../panel/display.h"
#include "../show/preview.h"
#include "selftest.h"

#define FRAME_BYTES		(MAX_CHIPS * CHIP_DIGS)
/* The GPIO line of the output pin OC0 of a CH422 or CH423 */
#define FIRST_OC_LINE		8
#define WATCHDOG_TIMEOUT_S	2

/*
 * Ask a yes-or-no @question. Return HOLDS for yes, FAILS for no, and SKIPPED for an empty line. If
 * the user quits or the input ends, set trial->stopped; the result is then SKIPPED, now and in
 * later calls.
 */
enum verdict trial_ask(struct trial *trial, const char *question)
{
	while (!trial->stopped) {
		const char *reply;

		say("%s (y/n) ", question);
		reply = try_answer();
		trial->stopped = !reply;
		if (!reply || !*reply)
			break;
		if (parse_yes(reply) >= 0)
			return parse_yes(reply) ? HOLDS : FAILS;

		say("%s is not y or n.\n", quote(reply));
	}

	return SKIPPED;
}

/* Print @why the item cannot be tried, keep that for the report, and return SKIPPED. */
enum verdict trial_not_tried(struct trial *trial, const char *why)
{
	snprintf(trial->seen, sizeof(trial->seen), "not tried, as %s", why);
	say("Not tried, as %s.\n", why);

	return SKIPPED;
}

/* Print "cannot @verb" with the text of errno, keep that for the report, and return SKIPPED. */
enum verdict trial_could_not(struct trial *trial, const char *verb)
{
	snprintf(trial->seen, sizeof(trial->seen), "cannot %s: %s", verb, strerror(errno));
	say("Skipped: %s.\n", trial->seen);

	return SKIPPED;
}

/*
 * Ask @condition, a question on whether the item can be tried, and return true only for a yes. A
 * no is kept for the report.
 */
bool trial_is_ready(struct trial *trial, const char *condition)
{
	enum verdict reply = trial_ask(trial, condition);

	if (reply == FAILS)
		snprintf(trial->seen, sizeof(trial->seen), "not tried; no to \"%s\"", condition);

	return reply == HOLDS;
}

long long trial_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

/* Light every LED of a dot matrix through its framebuffer, ask, and restore the picture. */
static enum verdict light_matrix(struct trial *trial)
{
	unsigned char before[FRAME_BYTES], lit[FRAME_BYTES];
	enum verdict verdict;
	char path[PATH_MAX];
	int fd = -1, len;

	errno = ENOENT;
	if (panel_device_file(path, &trial->panel, "graphics", "fb"))
		fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return trial_could_not(trial, "open the framebuffer");

	memset(lit, 0xff, sizeof(lit));
	len = read(fd, before, sizeof(before));
	if (len <= 0 || pwrite(fd, lit, len, 0) < 0) {
		verdict = trial_could_not(trial, "draw");
	} else {
		verdict = trial_ask(trial, trial->item->question);
		if (pwrite(fd, before, len, 0) < 0)
			trial_could_not(trial, "put the picture back");
	}
	close(fd);

	return verdict;
}

/* Light every segment and dot of the digits, or a whole matrix, and ask the item's question. */
static enum verdict light_all(struct trial *trial)
{
	const struct wiring *wiring = &trial->wiring;
	unsigned int segments_and_dot = (1 << (wiring->nr_segments + 1)) - 1;
	char words[VALUE_SIZE], *end = words;

	if (!wiring->nr_digits)
		return light_matrix(trial);

	for (int position = 0; position < wiring->nr_digits; position++)
		end += sprintf(end, "%x ", segments_and_dot);
	preview_show_patterns(words);

	return trial_ask(trial, trial->item->question);
}

/* Show 1, 2, 3 and so on from the left, with every colon, and ask whether the display reads so. */
static enum verdict show_figures(struct trial *trial)
{
	int count = display_number(&trial->panel, "num_chars");
	char text[2 * MAX_DIGITS + 1], *end = text;

	*end = '\0';
	for (int position = 0; position < count && position < MAX_DIGITS; position++)
		end += sprintf(end, "%d%s", (position + 1) % 10,
			       wiring_has_colon(&trial->wiring, position) ? ":" : "");

	preview_show_text(text);
	say("The display should read %s. ", text);

	return trial_ask(trial, trial->item->question);
}

/* Run @try with the brightness at @level, restore the brightness, and return the verdict. */
static enum verdict at_brightness(struct trial *trial, int level,
				  enum verdict (*try)(struct trial *trial))
{
	int before = display_number(&trial->panel, "brightness");
	enum verdict verdict;

	display_set(&trial->panel, "brightness", level);
	verdict = try(trial);
	display_set(&trial->panel, "brightness", before);

	return verdict;
}

/* Check that keys work at brightness 0, on chips with one switch for the display and the keys. */
static enum verdict press_in_dark(struct trial *trial)
{
	return at_brightness(trial, 0, keys_any);
}

static enum verdict just_ask(struct trial *trial)
{
	return trial_ask(trial, trial->item->question);
}

static enum verdict dim(struct trial *trial)
{
	return at_brightness(trial, 1, just_ask);
}

/*
 * Make GPIO @line of the panel's chip an output at @level. Return a descriptor that holds the
 * line, which the caller closes, or -1 with errno set.
 */
static int request_output(const struct panel *panel, int line, bool level)
{
	struct gpio_v2_line_request request = {
		.offsets = { line },
		.consumer = "ch45xctl",
		.config = {
			.flags = GPIO_V2_LINE_FLAG_OUTPUT,
			.num_attrs = 1,
			.attrs[0] = {
				.attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
				.attr.values = level,
				.mask = 1,
			},
		},
		.num_lines = 1,
	};
	char path[PATH_MAX];
	int chip, ret;

	errno = ENOENT;
	if (!panel_device_file(path, panel, ".", "gpiochip"))
		return -1;

	chip = open(path, O_RDWR | O_CLOEXEC);
	if (chip < 0)
		return -1;

	ret = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request);
	close(chip);
	if (ret)
		return -1;

	return request.fd;
}

/*
 * Check that GPIO line 0 reads back low and then high while it is an output. The chip has one
 * direction for lines 0 to 7, so all eight become outputs, and the user must agree to that first.
 */
static enum verdict read_outputs(struct trial *trial)
{
	int read_back[2];

	if (node_has(trial->panel.node, "interrupt-controller"))
		return trial_not_tried(trial, "lines 0 to 7 are set up as inputs that interrupt");
	if (!trial_is_ready(trial, "Is it safe to drive lines 0 to 7, and to switch line 0?"))
		return SKIPPED;

	for (int level = 0; level < COUNT(read_back); level++) {
		struct gpio_v2_line_values values = { .mask = 1 };
		int fd = request_output(&trial->panel, 0, level);

		if (fd < 0)
			return trial_could_not(trial, "set line 0");

		if (ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
			read_back[level] = -1;
		else
			read_back[level] = values.bits;
		close(fd);
	}

	snprintf(trial->seen, sizeof(trial->seen), "low reads %d, high reads %d", read_back[0],
		 read_back[1]);

	return read_back[0] == 0 && read_back[1] == 1 ? HOLDS : FAILS;
}

/* Set the open-drain pin OC0 high, which should let it float, and ask what the meter shows. */
static enum verdict release_oc(struct trial *trial)
{
	int fd;

	if (!trial_is_ready(trial, "Is a meter on OC0 already, and may the OC pins switch?"))
		return SKIPPED;

	fd = request_output(&trial->panel, FIRST_OC_LINE, true);
	if (fd < 0)
		return trial_could_not(trial, "set line 8");
	close(fd);

	return trial_ask(trial, trial->item->question);
}

/*
 * Ask whether the watchdog, which was just armed, has pulsed RST. The pulse comes within a second
 * after the timeout. So a yes before the timeout, or a no before that second has passed, skips the
 * item.
 */
static enum verdict ask_of_pulse(struct trial *trial)
{
	long long armed_at = trial_now_ms();
	enum verdict verdict = trial_ask(trial, trial->item->question);
	int min_s = verdict == HOLDS ? WATCHDOG_TIMEOUT_S : WATCHDOG_TIMEOUT_S + 1;

	if (verdict != SKIPPED && trial_now_ms() - armed_at < min_s * 1000)
		return trial_not_tried(trial, "the answer came before the watchdog could fire");

	return verdict;
}

/*
 * Arm the chip's watchdog with a short timeout, let it fire, and ask whether the user saw the
 * pulse. Then restore the timeout and stop the watchdog. Skip the item if nowayout forbids
 * stopping it.
 */
static enum verdict fire_watchdog(struct trial *trial)
{
	int fd = -1, before, timeout = WATCHDOG_TIMEOUT_S;
	char path[PATH_MAX], nowayout[4];
	enum verdict verdict;

	read_text(ROOT "/sys/module/ch45x/parameters", "nowayout", nowayout, sizeof(nowayout));
	if (*nowayout == 'Y') {
		strcpy(trial->seen, "with nowayout it could not be stopped again");
		return SKIPPED;
	}
	if (!trial_is_ready(trial, "Is RST wired only to an LED or a meter, not to a reset?"))
		return SKIPPED;

	errno = ENOENT;
	if (panel_device_file(path, &trial->panel, "watchdog", "watchdog"))
		fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return trial_could_not(trial, "open the watchdog");

	if (ioctl(fd, WDIOC_GETTIMEOUT, &before) || ioctl(fd, WDIOC_SETTIMEOUT, &timeout)) {
		verdict = trial_could_not(trial, "set its timeout");
	} else {
		verdict = ask_of_pulse(trial);
		ioctl(fd, WDIOC_SETTIMEOUT, &before);
	}

	/* "V" is the magic character that lets close() stop a watchdog. */
	if (write(fd, "V", 1) < 0)
		complain("cannot stop the watchdog: %s", strerror(errno));
	close(fd);

	return verdict;
}

/*
 * Each row has the name, the chips, the traits needed, the function, the instructions and the
 * question. A test checks that Documentation/checklist.md lists the same names in the same order.
 */
const struct item checklist[] = {
	{ "segments", NULL, HAS_DISPLAY, light_all, NULL,
	  "Are all segments and dots lit? Ignore colons and single LEDs." },
	{ "figures", NULL, HAS_DISPLAY, show_figures, NULL, "Do you see that?" },
	{ "clock-delay", "ch451 ch452", HAS_DISPLAY | ON_GPIOS, hand_clock_delay, NULL,
	  "Watch the display for ten seconds. Does it stay right, with no flicker?" },
	{ "spi-wakes", "ch451 ch452", HAS_DISPLAY | ON_SPI, hand_cold_boot, NULL,
	  "Did the first text show at once?" },
	{ "chain-wakes", "ch451 ch452", HAS_DISPLAY | IN_CHAIN, hand_cold_boot, NULL,
	  "Did every chip light at once?" },
	{ "key-held", NULL, HAS_KEYS, keys_held, "Hold one key for a second, and let go.", NULL },
	{ "key-far", "ch451 ch452 ch454", HAS_KEYS, keys_far, NULL, NULL },
	{ "key-last", "ch450 ch453", HAS_KEYS, keys_last,
	  "Press the key at SEG7 and DIG7, if you have it.", NULL },
	{ "key-tap", NULL, HAS_KEYS, keys_tap, "Tap one key as briefly as you can.", NULL },
	{ "key-dark", "ch455 tm1650", HAS_DISPLAY | HAS_KEYS, press_in_dark,
	  "The display goes dark. Then press one key.", NULL },
	{ "dimming", "ch423 ch450 ch453 ch455 tm1650", HAS_DISPLAY | CAN_DIM, dim, NULL,
	  "Is the display dimmer now?" },
	{ "sleep", NULL, HAS_DISPLAY | CAN_SLEEP, hand_sleep,
	  "This needs a current meter. Fit one only while the power is off.",
	  "Run 'rtcwake -m freeze -s 5'. Does the current fall, and the text come back?" },
	{ "acknowledges", "ch422 ch423 ch450 ch453 ch455", 0, hand_acknowledges, NULL,
	  "Does the chip work on the board's own I2C controller, without i2c-gpio?" },
	{ "addresses", "ch422", 0, hand_addresses,
	  "This needs the chip alone on its bus, with no overlay and nothing on its IO or OC\n"
	  "pins, and then 'i2cdetect -r'. Change wires only while the power is off.",
	  "Did it answer 0x20 to 0x27 and 0x30 to 0x3f, and no others?" },
	{ "outputs-read", NULL, HAS_GPIOS, read_outputs,
	  "This makes lines 0 to 7 outputs, which they stay, and sets line 0 low and then high.\n"
	  "That would short a button, a sensor or another output on any of them.", NULL },
	{ "open-drain", NULL, HAS_GPIOS | HAS_OPEN_DRAIN, release_oc,
	  "This lets OC0 float. The other OC pins may change their levels too.",
	  "Does OC0 float, and does no pin keep switching?" },
	{ "outputs-sleep", NULL, HAS_GPIOS, hand_outputs_sleep, NULL,
	  "Run 'rtcwake -m freeze -s 5'. Does that output keep its level all the time?" },
	{ "seg-inputs", "ch454", HAS_SEG_INPUTS, hand_seg_inputs, NULL,
	  "Read line 8 with gpioget. Is it 1?" },
	{ "pin-interrupt", NULL, HAS_PIN_IRQS, hand_pin_interrupt, NULL,
	  "Run gpiomon on that line, and tap the button. Do press and release show at once?" },
	{ "watchdog", "ch451", HAS_WATCHDOG, fire_watchdog,
	  "This lets the watchdog fire. Say no if RST or RST# is wired to a reset: a sudden\n"
	  "reset can damage the board's files.",
	  "Does RST pulse after 2 to 3 seconds?" },
	{ }
};
