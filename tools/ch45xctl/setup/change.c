// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deal with a panel (a chip with its LEDs and keys) that "ch45xctl setup" has installed before,
 * called a stored panel: find it, keep its options for --change, and tell the user what a new setup
 * would lose. No command is stored, so the options are worked out from the panel's overlay.
 */

#include <stdlib.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "../files/root.h"
#include "setup.h"

/* Sources on users' SD cards end with these comments, so they must never change. */
#define TURNED		"\n// The digits are turned, with --rotate 180."
#define UNUSED_DOT	" The dot at DIG%d/SEG%d is not used."

/*
 * Return the stored panel that @options mean, or NULL. That is the one with the label from --label
 * or, by default, from the chip's name. Failing that, and without --label, it is the only panel
 * with that chip. End the program if several have the chip.
 */
const struct stored *find_stored(const struct stored_list *all, const struct options *options)
{
	const struct stored *found = stored_named(all, overlay_name_of(label_option(options)));
	struct texts labels = { };

	if (found || given(options, OPT_LABEL))
		return found;

	for_each_item(each, all) {
		if (each->chip && !strcmp(each->chip->name, chip_option(options)->name)) {
			texts_add(&labels, quote_for_shell(stored_label(each)));
			found = each;
		}
	}

	if (labels.count > 1)
		refuse(OPT_LABEL, "several panels have that chip, so say which: %s",
		       texts_join(&labels, " "));

	return found;
}

/*
 * Return a comment for the end of the stored source, which records that the user gave a list with
 * --reverse. Return "" if @panel needs none. An overlay holds only the order that --reverse has
 * produced. Unless that is a plain count backwards, a second "--change --reverse" would turn it
 * round again, if this comment did not record the user's own list.
 */
static const char *reversal_line(const struct description *panel)
{
	struct options options = { };
	const char *order;

	options_for(&options, panel, &(struct board){ });
	order = option(&options, panel->wiring.matrix.across ? OPT_ORDER : OPT_DIGITS);
	if (!given(&options, OPT_REVERSE) || !order || !strchr(order, ','))
		return "";

	return text_of("\n// The order is %s, with --reverse.\n", order);
}

/*
 * Return a comment for the end of the stored source, which records --rotate 180 on digits; or "".
 * An overlay holds only the turned wiring, and that lacks the dot of one digit.
 */
static const char *turn_line(const struct description *panel)
{
	const struct wiring *wiring = &panel->wiring;
	struct point dot;

	if (!panel->upside_down)
		return "";

	dot = wiring_point(wiring, wiring->nr_digits - 1, wiring->nr_segments);
	if (dot.seg == UNWIRED)
		return TURNED "\n";

	return text_of(TURNED UNUSED_DOT "\n", dot.dig, dot.seg);
}

/* Return the source to store for @panel: its overlay, and comments on what that cannot hold. */
const char *stored_source(const struct description *panel, const struct board *board)
{
	return text_of("%s%s%s", overlay_source(panel, board), reversal_line(panel),
		       turn_line(panel));
}

/* If @source has the comment from turn_line(), turn the digits of @panel upright again, once. */
static void undo_turn(struct description *panel, const char *source)
{
	const char *comment = strstr(source, TURNED);
	struct wiring *wiring = &panel->wiring;
	struct point dot;
	bool has_dot;

	if (!comment || panel->upside_down || !wiring->nr_digits ||
	    wiring_has_colon(wiring, wiring->nr_digits - 1))
		return;

	has_dot = sscanf(comment, TURNED UNUSED_DOT, &dot.dig, &dot.seg) == 2 &&
		  dot.dig >= 0 && dot.seg >= 0 && wiring_can_light(wiring, dot);
	turn_digits(wiring, has_dot ? &dot : NULL);
	panel->upside_down = true;
}

/*
 * Read the pins that the user has chosen for an SPI or I2C controller, from the comment at the top
 * of @source, which is like "// Wires: SDA=PH5 SCL=PH4".
 */
static void read_chosen_pins(struct connection *connection, const char *source,
			     const struct board *board)
{
	const char *comment = strstr(source, "// Wires:") ?: "", *word;
	char *rest = text_of("%.*s", (int)strcspn(comment, "\n"), comment);

	while ((word = next_item(&rest, " "))) {
		for (enum wire wire = 0; wire < WIRE_INT; wire++) {
			const char *start = text_of("%s=", wire_names[wire]);

			if (!strncasecmp(word, start, strlen(start)))
				connection->pins[wire] = board_pin(board, word + strlen(start));
		}
	}
}

/*
 * Return the description of a stored panel, completed with what its compiled overlay does not hold:
 * the clock, --rotate on digits, --reverse, and the pins chosen for a controller. The description
 * is @stored's own, and is changed in place. Return NULL if @stored is NULL, or its overlay could
 * not be read.
 */
struct description *read_stored(const struct stored *stored, const struct board *board)
{
	struct description *panel = stored ? stored->description : NULL;
	const char *comment;

	if (!panel)
		return NULL;

	panel->clock = stored_clock(panel->label);
	undo_turn(panel, stored->source ?: "");
	if (board->model->family->by_tree && bus_has_controller(panel->connection.bus))
		read_chosen_pins(&panel->connection, stored->source ?: "", board);

	/* Assume --reverse, and see whether the source has the comment that it would produce. */
	panel->reversed = true;
	comment = reversal_line(panel);
	panel->reversed = *comment && strstr(stored->source ?: "", comment);

	return panel;
}

/* Return whether any of @ids is given. The list ends with NR_OPTIONS. */
static bool any_given(const struct options *options, const enum option_id *ids)
{
	for (; *ids != NR_OPTIONS; ids++)
		if (given(options, *ids))
			return true;

	return false;
}

/*
 * If the new @options move the panel to another kind of bus, reset the connection in @kept to that
 * bus's defaults, because the pins and settings of one bus mean nothing on another. Only the
 * interrupt's pin stays, except on --bus gpio, where DOUT does its job. Nor do the pins of one
 * controller mean anything on another.
 */
static void keep_wires(struct description *kept, const struct options *options,
		       const struct board *board)
{
	static const enum option_id choose_bus[] = {
		OPT_BUS, OPT_I2C, OPT_SPI, OPT_CS, OPT_SDA, OPT_SCL, OPT_NO_ACK, NR_OPTIONS
	};
	struct connection *connection = &kept->connection;
	bool had_four = connection->bus == BUS_GPIO || connection->bus == BUS_SPI;
	enum bus bus = bus_option(options, kept->wiring.chip);
	struct pin interrupt = connection->pins[WIRE_INT];

	if (bus_has_controller(connection->bus) &&
	    (given(options, OPT_I2C) || given(options, OPT_SPI)))
		memset(connection->pins, 0, WIRE_INT * sizeof(*connection->pins));

	if (bus == connection->bus || (had_four == chip_has(kept->wiring.chip, FOUR_WIRE) &&
				       !any_given(options, choose_bus)))
		return;

	*connection = (struct connection){
		.bus = bus,
		.controller = board_wires(board, bus, NULL)->controller,
		.speed = bus == BUS_SPI ? DEFAULT_SPI_HZ : DEFAULT_I2C_HZ,
	};
	if (bus != BUS_GPIO)
		connection->pins[WIRE_INT] = interrupt;
	kept->settings[SET_DELAY_NS].given = false;
	kept->settings[SET_NO_ACK].given = false;
}

/* Remove each key of @wiring whose DIG and SEG lines a new --key uses. The other keys stay. */
static void keep_other_keys(struct wiring *wiring, const struct options *options)
{
	for_each_item(value, &options->values[OPT_KEY]) {
		const char *text = text_of("%.*s", (int)strcspn(*value, "="), *value);
		struct point place = option_dig_seg(OPT_KEY, text, wiring->chip);

		/* Setting the code to 0 is enough, as options_for() leaves such keys out. */
		for (uint32_t *key = wiring->keys; key < wiring->keys + wiring->nr_keys; key++)
			if (keymap_point(*key).dig == place.dig &&
			    keymap_point(*key).seg == place.seg)
				*key = keymap_cell(place.seg, place.dig, 0);
	}
}

/* Remove each single LED of @wiring whose name, or DIG and SEG lines, a new --led uses. */
static void keep_other_leds(struct wiring *wiring, const struct options *options)
{
	for_each_item(value, &options->values[OPT_LED]) {
		const char *sign = strrchr(*value, '=');
		int count = 0;

		for (int i = 0; sign && i < wiring->nr_leds; i++) {
			const struct led *led = &wiring->leds[i];

			if (!wiring_same_led(wiring, led->point,
					     option_dig_seg(OPT_LED, sign + 1, wiring->chip)) &&
			    (!*led->name || strcmp(*value, text_of("%s%s", led->name, sign))))
				wiring->leds[count++] = *led;
		}
		wiring->nr_leds = count;
	}
}

/* If the user gives the first option of a row, the stored values of the rest are dropped. */
static const enum option_id displaces[][12] = {
	{ OPT_DIGITS, OPT_DIGIT, OPT_MATRIX, OPT_MIRROR, OPT_ORDER, NR_OPTIONS },
	{ OPT_DIGIT, OPT_DIGITS, OPT_SEGMENTS, OPT_TRANSPOSED, OPT_REVERSE, OPT_MATRIX, OPT_MIRROR,
	  OPT_ORDER, NR_OPTIONS },
	{ OPT_MATRIX, OPT_DIGITS, OPT_DIGIT, OPT_SEGMENTS, OPT_TRANSPOSED, OPT_TYPE, OPT_COLON,
	  OPT_LED, OPT_CHAIN, NR_OPTIONS },
	{ OPT_TYPE, OPT_SEGMENTS, NR_OPTIONS },
	{ OPT_KEYS, OPT_KEY, NR_OPTIONS },
};

/* Drop the options of @kept that cannot be combined with the new @options. */
static void drop_displaced(struct options *kept, const struct options *options)
{
	bool to_digits = given(options, OPT_DIGITS) || given(options, OPT_DIGIT);

	/* The angle of a matrix means nothing for digits, nor that of digits for a matrix. */
	if (given(kept, OPT_MATRIX) ? to_digits : given(options, OPT_MATRIX))
		kept->values[OPT_ROTATE].count = 0;

	for (int i = 0; i < COUNT(displaces); i++)
		for (const enum option_id *id = displaces[i] + 1; *id != NR_OPTIONS; id++)
			if (given(options, displaces[i][0]))
				kept->values[*id].count = 0;

	/* A new list is the order that the user wants, so an old --reverse must not turn it. */
	if (given(options, OPT_ORDER) || strchr(option(options, OPT_DIGITS) ?: "", ','))
		kept->values[OPT_REVERSE].count = 0;
}

/*
 * Add to @options, which the user has typed, all the options of @panel that they do not replace. A
 * typed option replaces the panel's, except that --key and --led add to the panel's keys and LEDs.
 */
void keep_options(struct options *options, const struct description *panel,
		  const struct board *board)
{
	struct description *copy = memcpy(keep(malloc(sizeof(*copy))), panel, sizeof(*copy));
	struct options kept = { };

	/* options_for() leaves defaults out, and those must be the defaults of the new chip. */
	copy->wiring.chip = chip_option(options) ?: panel->wiring.chip;
	keep_wires(copy, options, board);
	keep_other_keys(&copy->wiring, options);
	keep_other_leds(&copy->wiring, options);

	options_for(&kept, copy, board);
	drop_displaced(&kept, options);

	for (enum option_id id = 0; id < NR_OPTIONS; id++) {
		if (given(options, id) && id != OPT_KEY && id != OPT_LED)
			continue;

		for_each_item(value, &options->values[id])
			option_add(&kept, id, *value);
		options->values[id] = kept.values[id];
	}
}

/*
 * Add a note to the plan if the stored source differs from what setup would write for that panel.
 * The user may have edited it, and the plan overwrites it. @stored must have a description.
 */
void note_hand_edits(struct plan *plan, const struct stored *stored)
{
	struct description *old = read_stored(stored, &plan->board);
	const char *body = strstr(stored->source ?: "", "/dts-v1/;"), *expected;

	if (!body || (bus_has_controller(old->connection.bus) &&
		      !find_controllers_pins(&old->connection, &plan->board)))
		return;

	expected = stored_source(old, &plan->board);
	if (strcmp(body, strstr(expected, "/dts-v1/;")))
		plan_note(plan, "If you have edited %s, copy it first: this writes it again.",
			  quote(root_path(text_of("%s.dts", stored->stem))));
}

/*
 * Add a note that lists the options which the panel @old had and the plan's panel lacks. An option
 * that the user has replaced by typing a new value, in @typed, is not listed.
 */
void note_dropped(struct plan *plan, const struct description *old, const struct options *typed)
{
	struct options before = { }, after = { }, dropped = { };
	const char *text;

	options_for(&before, old, &plan->board);
	options_for(&after, plan->panel, &plan->board);

	for (enum option_id id = 0; id < NR_OPTIONS; id++)
		for_each_item(value, &before.values[id])
			if ((!given(typed, id) || option_table[id].adds_up) &&
			    !texts_have(&after.values[id], *value))
				option_add(&dropped, id, *value);

	/* If the bus is the same, --bus is not lost: other options now imply it. */
	if (old->connection.bus == plan->panel->connection.bus)
		dropped.values[OPT_BUS].count = 0;

	text = options_as_text(&dropped);
	if (!*text)
		return;

	plan_note(plan, "This replaces the panel %s, and drops: %s", quote(old->label), text);
	if (!given(typed, OPT_CHANGE))
		plan_note(plan, "To keep the options that you do not give, add --change.");
}
