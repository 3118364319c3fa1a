// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turn the description of a panel (a chip, or a chain of chips, with its LEDs and keys) back into
 * the options of "ch45xctl setup" that make it: the reverse of describe(). An option that would
 * have its default value is left out. An LED or a key is named by the chip's DIG and SEG lines that
 * it is wired to, and a struct point holds that pair.
 */

#include <string.h>

#include "../base/parse.h"
#include "../panel/keypad.h"
#include "describe.h"

/* Add the option @id with the value @number, unless that is the default, @usual. */
static void add_number(struct options *options, enum option_id id, int number, int usual)
{
	if (number != usual)
		option_add(options, id, text_of("%d", number));
}

static void add_switch(struct options *options, enum option_id id, bool on)
{
	if (on)
		option_add(options, id, NULL);
}

/* Add an option for each wire whose pin can be chosen, and is not the default. */
static void add_pins(struct options *options, const struct description *panel,
		     const struct board *board)
{
	const struct connection *connection = &panel->connection;

	for (enum wire wire = 0; wire < NR_WIRES; wire++) {
		struct pin pin = connection->pins[wire];
		bool is_usual = same_pin(pin, usual_pin(board, connection->bus, wire));

		/* DOUT has its usual pin only if there are keys. */
		if (wire == WIRE_DOUT && !panel->wiring.nr_keys)
			is_usual = false;
		if (pin.controller && !is_usual &&
		    (wire_can_move(connection, wire) || board->model->family->by_tree))
			option_add(options, option_of_wire(wire), board_pin_name(board, pin));
	}
}

/*
 * Add the options for the bus and its pins. --bus comes last, because it is needed only if the
 * others do not imply the right bus.
 */
static void add_connection(struct options *options, const struct description *panel,
			   const struct board *board)
{
	const struct connection *connection = &panel->connection;
	enum bus bus = connection->bus;

	add_pins(options, panel, board);
	if (bus_has_controller(bus) && connection->controller &&
	    !is_usual_controller(board, connection))
		option_add(options, bus == BUS_SPI ? OPT_SPI : OPT_I2C, connection->controller);

	if (bus == BUS_SPI) {
		add_number(options, OPT_CS, connection->select, 0);
		add_number(options, OPT_SPEED, connection->speed, DEFAULT_SPI_HZ);
	}
	if (bus == BUS_I2C_GPIO)
		add_number(options, OPT_SPEED, connection->speed, DEFAULT_I2C_HZ);

	if (bus_option(options, panel->wiring.chip) != bus)
		option_add(options, OPT_BUS, bus_names[bus]);
}

/* Add the options that only set one device-tree property. */
static void add_settings(struct options *options, const struct description *panel)
{
	for (enum option_id id = 0; id < NR_OPTIONS; id++) {
		enum setting_id which = option_table[id].setting;
		const struct setting *setting = &panel->settings[which];

		if (!option_table[id].is_setting || !setting->given)
			continue;

		if (setting_properties[which].type == SETTING_NUMBER)
			option_add(options, id, text_of("%u", setting->number));
		else
			option_add(options, id, option_table[id].value ? setting->text : NULL);
	}
}

/* Return @numbers as a list such as "DIG3,DIG0", with "none" for UNWIRED. */
static const char *list_of(const char *prefix, const int *numbers, int count)
{
	struct texts items = { };

	for (int i = 0; i < count; i++)
		texts_add(&items, numbers[i] == UNWIRED ? "none" :
							  text_of("%s%d", prefix, numbers[i]));

	return texts_join(&items, ",");
}

static const char *dig_seg_name(struct point point)
{
	return point.seg == UNWIRED ? "none" : text_of("DIG%d/SEG%d", point.dig, point.seg);
}

static bool counts_up_from(int first, const int *numbers, int count)
{
	for (int i = 0; i < count; i++)
		if (numbers[i] != first + i)
			return false;

	return true;
}

/*
 * Copy @order, the order of the digits or modules, into @to as the user would write it. Return true
 * if the copy is reversed, and so needs --reverse. That is so if @order counts down to @first, or
 * if @reversed says that the user gave --reverse.
 */
static bool unreverse(int *to, const int *order, int count, int first, bool reversed)
{
	for (int i = 0; i < count; i++)
		to[i] = order[count - 1 - i];

	if (count > 1 && (reversed || counts_up_from(first, to, count)))
		return true;

	memcpy(to, order, count * sizeof(*to));

	return false;
}

/*
 * Return whether a wiring that lists each LED by itself can be written with --transposed: each
 * digit is on one SEG line, and each segment on one DIG line. If so, the wiring's @digits and
 * @segments then hold those lines. They are overwritten even if the result is false.
 */
static bool untranspose(struct wiring *wiring)
{
	for (int i = 0; i <= wiring->nr_segments; i++) {
		struct point point = wiring->points[0][i];

		wiring->segments[i] = point.seg == UNWIRED ? UNWIRED : point.dig;
		for (int position = 0; point.seg != UNWIRED && position < wiring->nr_digits;
		     position++)
			wiring->digits[position] = wiring->points[position][i].seg;
	}

	for (int position = 0; position < wiring->nr_digits; position++) {
		for (int i = 0; i <= wiring->nr_segments; i++) {
			struct point point = wiring->points[position][i];
			int dig = point.seg == UNWIRED ? UNWIRED : point.dig;

			if (dig != wiring->segments[i] ||
			    (dig != UNWIRED && point.seg != wiring->digits[position]))
				return false;
		}
	}

	return true;
}

/* Add one --digit for each digit, with the DIG and SEG lines of all its segments. */
static void add_each_digit(struct options *options, const struct wiring *wiring)
{
	for (int position = 0; position < wiring->nr_digits; position++) {
		struct texts points = { };

		for (int i = 0; i <= wiring->nr_segments; i++)
			texts_add(&points, dig_seg_name(wiring->points[position][i]));
		option_add(options, OPT_DIGIT, texts_join(&points, ","));
	}
}

/* Add the options for the digits: --digits where the wiring allows it, and otherwise --digit. */
static void add_digits(struct options *options, const struct description *panel)
{
	static struct wiring wiring;
	int order[MAX_DIGITS], segments[NR_SEG_LINES], count, first;
	bool transposed = false, reversed;

	wiring = panel->wiring;
	if (wiring.irregular)
		transposed = untranspose(&wiring);
	add_number(options, OPT_TYPE, wiring.nr_segments, 7);
	if (wiring.irregular && !transposed) {
		add_each_digit(options, &wiring);
		return;
	}

	count = wiring.nr_digits;
	first = transposed ? 0 : wiring.chip->first_dig;
	add_switch(options, OPT_TRANSPOSED, transposed);
	reversed = unreverse(order, wiring.digits, count, first, panel->reversed);
	add_switch(options, OPT_REVERSE, reversed);
	if (counts_up_from(first, order, count))
		option_add(options, OPT_DIGITS, text_of("%d", count));
	else
		option_add(options, OPT_DIGITS, list_of(transposed ? "SEG" : "DIG", order, count));

	usual_segments(&wiring, transposed, segments);
	if (segments[wiring.nr_segments - 1] == UNWIRED ||
	    memcmp(segments, wiring.segments, (wiring.nr_segments + 1) * sizeof(*segments)))
		option_add(options, OPT_SEGMENTS,
			   list_of("", wiring.segments, wiring.nr_segments + 1));
}

static void add_matrix(struct options *options, const struct description *panel)
{
	const struct matrix *matrix = &panel->wiring.matrix;
	int count = panel->wiring.nr_chips, nr_angles = 1, order[MAX_CHIPS];
	bool reversed;

	for (int i = 1; i < count; i++)
		if (matrix->angles[i] != matrix->angles[0])
			nr_angles = count;

	option_add(options, OPT_MATRIX, text_of("%dx%d", matrix->across, matrix->down));
	if (nr_angles > 1 || matrix->angles[0])
		option_add(options, OPT_ROTATE, list_of("", matrix->angles, nr_angles));

	add_switch(options, OPT_MIRROR, matrix->mirror);
	reversed = unreverse(order, matrix->order, count, 0, panel->reversed);
	add_switch(options, OPT_REVERSE, reversed);
	if (!counts_up_from(0, order, count))
		option_add(options, OPT_ORDER, list_of("", order, count));
}

static void add_lights(struct options *options, const struct description *panel)
{
	const struct wiring *wiring = &panel->wiring;

	if (wiring->matrix.across)
		add_matrix(options, panel);
	else
		add_number(options, OPT_CHAIN, wiring->nr_chips, 1);

	if (wiring->nr_digits)
		add_digits(options, panel);
	if (panel->upside_down)
		option_add(options, OPT_ROTATE, "180");
	add_switch(options, OPT_INVERT, wiring->invert);

	for (int i = 0; i < wiring->nr_colons; i++)
		option_add(options, OPT_COLON, text_of("%d=%s", wiring->colons[i].position,
						       dig_seg_name(wiring->colons[i].point)));
	for (int i = 0; i < wiring->nr_leds; i++)
		option_add(options, OPT_LED, text_of("%s=%s", wiring->leds[i].name,
						     dig_seg_name(wiring->leds[i].point)));
}

/* Return the name of the key @code, without "KEY_". */
static const char *short_key_name(int code)
{
	const char *name = key_name(code);

	return text_of("%s", starts_with(name, "KEY_") ? name + strlen("KEY_") : name);
}

/*
 * Add the keys as the rows of --keys, for as long as the keymap has them in that order. From the
 * first key that is out of order, add each with --key, which preserves the keymap's order. A lone
 * key also gets --key. Entries with the code 0 are left out.
 */
static void add_keys(struct options *options, const struct wiring *wiring)
{
	int first = (wiring->nr_chips - 1) * CHIP_DIGS + wiring->chip->first_dig;
	struct point next = { first, 0 };
	struct texts words = { };

	for (const uint32_t *key = wiring->keys; key < wiring->keys + wiring->nr_keys; key++) {
		const char *name = short_key_name(keymap_code(*key));
		struct point point = keymap_point(*key);

		if (!keymap_code(*key))
			continue;

		if (given(options, OPT_KEY) || wiring->nr_keys == 1 || point.seg < next.seg ||
		    point.dig < (point.seg == next.seg ? next.dig : first)) {
			option_add(options, OPT_KEY, text_of("%s=%s", dig_seg_name(point), name));
			continue;
		}

		/* Skip to the key: "/" starts the next row, and "_" is a place with no key. */
		for (; next.seg < point.seg; next = (struct point){ first, next.seg + 1 })
			texts_add(&words, "/");
		for (; next.dig < point.dig; next.dig++)
			texts_add(&words, "_");
		texts_add(&words, name);
		next.dig++;
	}

	if (words.count)
		option_add(options, OPT_KEYS, texts_join(&words, " "));
}

/*
 * Add the option @id, which is --lines, --relays or --buttons, with those of @all_names whose GPIO
 * lines are in @mask. A bare name means the line after the one before it, so any other line is
 * written with its pin, as in "OC0=door". So is a name that has "=" in it.
 */
static void add_line_names(struct options *options, enum option_id id, const struct chip *chip,
			   const char * const *all_names, unsigned int mask)
{
	bool has_xsg = chip_has(chip, XSG);
	struct texts names = { };
	int next = 0;

	for (int line = 0; line < MAX_LINES; line++) {
		const char *name = all_names[line];

		if (!name || !(mask & (1 << line)))
			continue;

		if (line == next && !strchr(name, '='))
			texts_add(&names, name);
		else if (line < CHIP_IO_PINS)
			texts_add(&names, text_of("%s%d=%s", has_xsg ? "XSG" : "IO", line, name));
		else
			texts_add(&names, text_of("%s%d=%s", has_xsg ? "SEG" : "OC",
						  line - CHIP_IO_PINS, name));
		next = line + 1;
	}

	if (names.count)
		option_add(options, id, texts_join(&names, ","));
}

/* Add the options for the chip's GPIO lines. */
static void add_lines(struct options *options, const struct description *panel)
{
	const struct chip *chip = panel->wiring.chip;
	const char *keys[MAX_LINES] = { };

	for (int line = 0; line < CHIP_IO_PINS; line++)
		if (panel->buttons[line])
			keys[line] = short_key_name(panel->buttons[line]);

	add_line_names(options, OPT_LINES, chip, panel->lines, ~panel->relays);
	add_line_names(options, OPT_RELAYS, chip, panel->lines, panel->relays);
	add_line_names(options, OPT_BUTTONS, chip, keys, ~0U);
	add_switch(options, OPT_GPIO, !given(options, OPT_LINES) && !given(options, OPT_RELAYS) &&
		   !given(options, OPT_BUTTONS));
	add_switch(options, OPT_ACTIVE_LOW, panel->active_low);
	add_switch(options, OPT_START_OFF, panel->start_off);
	if (panel->io_outputs)
		option_add(options, OPT_IO_OUTPUTS, text_of("%#x", panel->io_outputs));
}

/*
 * Fill in @options, which must be empty, with the options that make @panel on @board. If @board has
 * no model, the options for the bus and its pins are left out.
 */
void options_for(struct options *options, const struct description *panel,
		 const struct board *board)
{
	const struct chip *chip = panel->wiring.chip;

	option_add(options, OPT_CHIP, chip_model(chip));
	if (strcmp(panel->label, chip->name))
		option_add(options, OPT_LABEL, panel->label);

	add_settings(options, panel);
	if (board->model)
		add_connection(options, panel, board);
	add_lights(options, panel);
	add_keys(options, &panel->wiring);
	add_switch(options, OPT_NO_TYPING, keys_are_no_typing(panel));
	if (panel->wiring.pins)
		add_lines(options, panel);

	add_switch(options, OPT_CLOCK, panel->clock.on);
	if (panel->clock.pages.count)
		option_add(options, OPT_SHOW, pages_as_text(&panel->clock.pages));
	add_number(options, OPT_EVERY, panel->clock.every, 0);
}
