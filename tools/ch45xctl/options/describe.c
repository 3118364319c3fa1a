// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turn the options of "ch45xctl setup" into the description of a panel: a chip, or a chain of
 * chips, with its LEDs, keys and GPIO lines. This file reads the chip, the label, the GPIO lines
 * and the "settings", which are the options that only set one device-tree property. An option that
 * is wrong, or that the chip cannot have, is refused, which ends the program.
 */

#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "describe.h"

#define MIN_REFRESH_MS	10

/*
 * Return the package that --chip names, such as CH455G. Return NULL if --chip is not given, or is
 * not the name of a package.
 */
const struct package *package_option(const struct options *options)
{
	char *name = option(options, OPT_CHIP);

	return name ? package_by_marking(trim(name)) : NULL;
}

/* Return the chip that --chip names, or NULL if --chip is not given. Refuse an unknown name. */
const struct chip *chip_option(const struct options *options)
{
	const struct package *package = package_option(options);
	char *name = option(options, OPT_CHIP);

	if (!name)
		return NULL;

	for (const struct chip *chip = chips; chip->name; chip++)
		if (!strcasecmp(package ? package->model : trim(name), chip_model(chip)))
			return chip;

	refuse(OPT_CHIP, "%s is none of these: %s", quote(name), chip_models());
}

/*
 * Return the panel's label: the value of --label, or else the name of the chip. End the program if
 * neither option is given, or if the label is too long, empty or only dots.
 */
const char *label_option(const struct options *options)
{
	const struct chip *chip = chip_option(options);
	const char *label = option(options, OPT_LABEL);

	if (!label && !chip)
		refuse(OPT_CHIP, "say which chip it is, as in --chip ch451%s",
		       given(options, OPT_REMOVE) || given(options, OPT_CHANGE) ?
		       ", or give the panel's --label" : "");
	if (!label)
		return chip->name;
	if (strlen(label) > MAX_LABEL || !label[strspn(label, ".")])
		refuse(OPT_LABEL, "%s is not a name of 1 to %d bytes", quote(label), MAX_LABEL);

	return label;
}

/*
 * Return the number of the GPIO line that @text names, as in "IO3", "OC0" or "11". Lines 0 to 7 are
 * the IO pins, and the OC pins follow. On a CH454, the XSG and SEG pins have those numbers. Refuse
 * the option @id if @text is none of the chip's @nr_lines lines.
 */
static int line_number(enum option_id id, const char *text, int nr_lines)
{
	const struct {
		const char *prefix;
		int first;
		int count;
	} banks[] = {
		{ "IO", 0, CHIP_IO_PINS },
		{ "XSG", 0, CHIP_IO_PINS },
		{ "OC", CHIP_IO_PINS, nr_lines - CHIP_IO_PINS },
		{ "SEG", CHIP_IO_PINS, nr_lines - CHIP_IO_PINS },
		{ "", 0, nr_lines },
	};

	for (int i = 0; i < COUNT(banks); i++) {
		size_t len = strlen(banks[i].prefix);
		int last = banks[i].count - 1;

		if (!strncasecmp(text, banks[i].prefix, len) && parse_number(text + len, last) >= 0)
			return banks[i].first + parse_number(text + len, last);
	}

	refuse(id, "this chip has no line %s", quote(text));
}

/*
 * Name GPIO lines from the list of the option @id, which is --lines or --relays, and return a mask
 * of those lines. An item such as "OC0=door" chooses its line. A bare name takes the line after
 * that of the item before it, starting at line 0, and an empty item skips a line.
 */
static unsigned int name_lines(struct description *panel, const struct options *options,
			       enum option_id id, int nr_lines)
{
	char *list = option_list(options, id, ","), *item;
	unsigned int mask = 0;

	for (int line = 0; (item = strsep(&list, ",")); line++) {
		if (strchr(item, '='))
			line = line_number(id, trim(strsep(&item, "=")), nr_lines);

		item = trim(item);
		if (!*item)
			continue;
		if (line >= nr_lines)
			refuse(id, "%s would be line %d, and the last is %d", quote(item), line,
			       nr_lines - 1);
		if (strlen(item) > MAX_LABEL)
			refuse(id, "%s is longer than %d bytes", quote(item), MAX_LABEL);
		for (int other = 0; other < MAX_LINES; other++)
			if (panel->lines[other] &&
			    (other == line || !strcmp(panel->lines[other], item)))
				refuse(id, "%s, or its line, is there twice", quote(item));

		panel->lines[line] = item;
		mask |= 1 << line;
	}

	return mask;
}

/*
 * Read --buttons, whose items are as for name_lines(), with the name of a key for each line. The
 * other options for GPIO lines, and the keys, must have been read already.
 */
static void read_buttons(struct description *panel, const struct options *options, int nr_lines)
{
	char *list = option_list(options, OPT_BUTTONS, ","), *item;

	for (int line = 0; (item = strsep(&list, ",")); line++) {
		int code = 0;

		/* An "=" on its own is the name of a key. */
		item = trim(item);
		if (*item && strchr(item + 1, '='))
			line = line_number(OPT_BUTTONS, trim(strsep(&item, "=")), nr_lines);
		if (*trim(item))
			code = key_option(options, OPT_BUTTONS, trim(item));
		if (!code)
			continue;

		if (line >= CHIP_IO_PINS)
			refuse(OPT_BUTTONS, "%s would be line %d, and buttons need lines 0 to 7",
			       quote(trim(item)), line);
		if (panel->buttons[line] || (panel->lines[line] && !(panel->relays & 1 << line)))
			refuse(OPT_BUTTONS, "line %d is used twice; choose a pin, as in IO5=%s",
			       line, trim(item));
		panel->buttons[line] = code;
	}

	if (!has_buttons(panel))
		refuse(OPT_BUTTONS, "it names no key");
	if (panel->wiring.nr_keys)
		refuse(OPT_BUTTONS, "this panel has a keypad; wire the buttons as keys of that");
	if ((panel->relays & 0xff) || panel->io_outputs || given(options, OPT_RELEASE_ON_READ))
		refuse(OPT_BUTTONS,
		       "lines 0 to 7 have one direction, so with an output among them a button would short a driven pin%s",
		       panel->wiring.chip->nr_oc ? "; use OC pins, as in --relays OC0=pump" : "");
	options_need(options, !given(options, OPT_INT), "buttons that are polled, so no --int",
		     OPT_POLL);
}

/*
 * Read the options for the chip's GPIO lines. The LEDs and keys must have been read already,
 * because a CH454's SEG pins can be inputs only if it has none of those.
 */
static void read_lines(struct description *panel, const struct options *options)
{
	const struct wiring *wiring = &panel->wiring;
	int nr_outputs = CHIP_IO_PINS + wiring->chip->nr_oc;
	bool seg_inputs = chip_has(wiring->chip, XSG) && !wiring->nr_digits && !wiring->nr_leds &&
			  !wiring->nr_keys;
	bool io_inputs;

	if (wiring->irq_takes_line)
		nr_outputs--;

	name_lines(panel, options, OPT_LINES, seg_inputs ? CHIP_IO_PINS + CHIP_SEGS : nr_outputs);
	panel->relays = name_lines(panel, options, OPT_RELAYS, nr_outputs);
	panel->active_low = given(options, OPT_ACTIVE_LOW);
	panel->start_off = given(options, OPT_START_OFF);
	panel->io_outputs = option_number(options, OPT_IO_OUTPUTS, 0, 0xff, 0);
	io_inputs = !panel->io_outputs && !(panel->relays & 0xff) &&
		    !given(options, OPT_RELEASE_ON_READ);

	if (given(options, OPT_BUTTONS))
		read_buttons(panel, options, nr_outputs);

	options_need(options, wiring->pins, "--gpio, --lines or --relays", OPT_IO_OUTPUTS,
		     OPT_RELEASE_ON_READ, OPT_OPEN_DRAIN, OPT_OC_INITIAL);
	options_need(options, panel->relays,
		     "--relays; for a line of --lines, use gpioset --active-low", OPT_ACTIVE_LOW);
	options_need(options, panel->relays, "--relays", OPT_START_OFF);
	if (chip_has(wiring->chip, PIN_IRQS))
		options_need(options, wiring->pins && io_inputs,
			     "--gpio or --lines, with IO0 to IO7 as inputs", OPT_INT);
}

/*
 * Refuse the option @id if the chip lacks the feature that it needs. If the option is a setting,
 * check its value against the limits in the option table, and store it in @panel.
 */
static void read_option(struct description *panel, const struct options *options,
			enum option_id id)
{
	const struct option_kind *kind = &option_table[id];
	struct setting *setting = &panel->settings[kind->setting];

	if (kind->needs && !chip_has(panel->wiring.chip, kind->needs))
		refuse(id, "not possible on a %s", chip_model(panel->wiring.chip));
	if (!kind->is_setting)
		return;

	setting->given = true;
	setting->text = option(options, id);
	if (setting_properties[kind->setting].type == SETTING_NUMBER)
		setting->number = option_number(options, id, kind->min, kind->max, 0);
	else if ((int)strlen(setting->text) > kind->max)
		refuse(id, "it is longer than %d bytes", kind->max);
}

/* Check the words of --align and --font, and store them as the driver spells them. */
static void read_align_and_font(struct description *panel, const struct options *options)
{
	bool is_matrix = panel->wiring.matrix.across > 0;
	const char *first_font = is_matrix ? "normal" : "kernel";
	const char *second_font = is_matrix ? "narrow" : "legible";
	char *align = option(options, OPT_ALIGN), *font = option(options, OPT_FONT);

	if (align) {
		panel->settings[SET_ALIGN].text = parse_align(trim(align));
		if (!panel->settings[SET_ALIGN].text)
			refuse(OPT_ALIGN, "%s is not left, center or right", quote(align));
	}

	if (font) {
		if (!strcasecmp(trim(font), first_font))
			panel->settings[SET_FONT].text = first_font;
		else if (!strcasecmp(trim(font), second_font))
			panel->settings[SET_FONT].text = second_font;
		else
			refuse(OPT_FONT, "%s is not %s or %s", quote(font), first_font,
			       second_font);
	}
}

static void read_clock(struct clock_options *clock, const struct options *options)
{
	const char *pages = option_list(options, OPT_SHOW, ",");

	clock->on = given(options, OPT_CLOCK);
	clock->every = option_number(options, OPT_EVERY, 1, MAX_EVERY_S, 0);
	if (pages && !parse_pages(pages, &clock->pages))
		refuse(OPT_SHOW, "%s is not " PAGES_WANTED, quote(pages));

	options_need(options, clock->on, "--clock", OPT_SHOW, OPT_EVERY);
}

/*
 * Check the settings against the limits of this chip, and refuse those that need something which
 * the panel lacks. option_number() is called here only to check a range.
 */
static void check_settings(const struct description *panel, const struct options *options)
{
	const struct wiring *wiring = &panel->wiring;
	int refresh = panel->settings[SET_REFRESH].number;
	const char *in_name = overlay_name_of(panel->label) + strlen(NAME_PREFIX);

	option_number(options, OPT_BRIGHTNESS, 0, wiring->chip->max_brightness, 0);
	option_number(options, OPT_MAX_BRIGHTNESS, 1, wiring->chip->max_brightness, 0);
	option_number(options, OPT_OC_INITIAL, 0, (1 << wiring->chip->nr_oc) - 1, 0);
	if (refresh && refresh < MIN_REFRESH_MS)
		refuse(OPT_REFRESH, "%d is neither 0 nor at least %d", refresh, MIN_REFRESH_MS);

	options_need(options, wiring->nr_digits || wiring->matrix.across, "--digits or --matrix",
		     OPT_MESSAGE, OPT_ALIGN, OPT_FONT, OPT_SCROLL, OPT_GAP, OPT_CLOCK);
	options_need(options, wiring->nr_digits || wiring->matrix.across || wiring->nr_leds,
		     "--digits, --matrix or --led", OPT_KEEP_AT_SHUTDOWN);
	options_need(options, wiring->nr_keys || has_buttons(panel), "--keys or --buttons",
		     OPT_NO_TYPING, OPT_AUTOREPEAT, OPT_POLL, OPT_WAKEUP);
	options_need(options, given(options, OPT_WATCHDOG), "--watchdog", OPT_TIMEOUT);

	/* The clock's systemd unit has the label in its name, so the label must be a plain one. */
	options_need(options, !strcmp(in_name, panel->label),
		     "a --label of only small letters, figures, - and _", OPT_CLOCK);
}

/*
 * Handle --int for a package that has no INT# pin. The chip then has to signal on one of its SEG or
 * DIG lines, so set --int-takes-line. If the chip cannot do that, refuse --int.
 */
static void read_package(struct description *panel, const struct options *options)
{
	const struct package *package = package_option(options);

	if (!package || !package->lacks_int || !given(options, OPT_INT))
		return;

	if (!chip_has(panel->wiring.chip, IRQ_ON_SEG7 | IRQ_ON_DIG15))
		refuse(OPT_INT, "a %s has no INT# pin; without --int, the keys are polled",
		       package->marking);

	panel->settings[SET_INT_TAKES_LINE].given = true;
}

/*
 * Fill in @panel from @options. End the program if an option is wrong, or is not possible with the
 * chip or with @board.
 */
void describe(struct description *panel, const struct options *options, const struct board *board)
{
	struct wiring *wiring = &panel->wiring;

	*panel = (struct description){
		.label = label_option(options),
		.wiring.chip = chip_option(options),
	};
	if (!wiring->chip)
		refuse(OPT_CHIP, "say which chip it is, as in --chip ch451");

	for (enum option_id id = 0; id < NR_OPTIONS; id++)
		if (given(options, id))
			read_option(panel, options, id);

	options_need(options, given(options, OPT_INT), "--int", OPT_INT_TAKES_LINE);
	read_package(panel, options);
	wiring->irq_takes_line = panel->settings[SET_INT_TAKES_LINE].given ||
				 (given(options, OPT_INT) && chip_has(wiring->chip, NO_INT_PIN));
	wiring->pins = given(options, OPT_GPIO) || given(options, OPT_LINES) ||
		       given(options, OPT_RELAYS) || given(options, OPT_BUTTONS);

	describe_lights(panel, options);
	describe_keys(panel, options);
	read_lines(panel, options);
	read_align_and_font(panel, options);
	read_clock(&panel->clock, options);
	check_settings(panel, options);
	describe_wires(panel, options, board);
}
