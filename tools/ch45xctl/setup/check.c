// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decide what "ch45xctl setup" does about each conflict between a new panel (a chip with its LEDs
 * and keys) and another user of a pin, a chip select or an I2C address.
 *
 * The other overlay is turned off, by making its line a comment, in three cases: it ships with the
 * driver; this panel had turned it off before; or setup made it for the same chip on the same wires
 * (with --force, for any chip). Every other conflict is an objection to the plan, which stops setup
 * unless the user gives --force.
 *
 * Each check is made in each view, which is one device tree that the SD card may boot with. A
 * "line" is always a line of a boot file, and a "step" is the boot loader's loading of one overlay,
 * or its setting of some parameters. A step that the loader takes by itself has no line. A plan
 * drops a note or an objection that it has already.
 */

#include <fnmatch.h>
#include <string.h>

#include "../base/quote.h"
#include "setup.h"

/* Return whether @name is that of a ready-made overlay which comes with the driver. */
bool is_shipped_overlay(const char *name)
{
	return !fnmatch("ch4[25][0-5]-*", name, 0) || !fnmatch("BB-CH4[25][0-5]-*", name, 0);
}

static bool is_among(const struct line *line, const struct lines_of_text *lines)
{
	for_each_item(each, lines)
		if (*each == line)
			return true;

	return false;
}

/*
 * Return whether @a and @b describe one physical chip: the same kind of chip on the same wires.
 * DOUT and INT are optional, so they are not compared.
 */
static bool is_same_chip(const struct description *a, const struct description *b)
{
	const struct connection *first = &a->connection, *second = &b->connection;

	if (strcmp(a->wiring.chip->name, b->wiring.chip->name) || first->bus != second->bus)
		return false;
	if (bus_has_controller(first->bus))
		return !strcmp(first->controller, second->controller) &&
		       first->select == second->select;

	/* Compare the pins that are wired. INT, which is the last wire, and DOUT are optional. */
	for (enum wire wire = 0; wire < WIRE_INT; wire++)
		if (wire != WIRE_DOUT && first->pins[wire].controller &&
		    !same_pin(first->pins[wire], second->pins[wire]))
			return false;

	return true;
}

/*
 * Return the panel that @step loads, if setup installed it and it is not the plan's own panel.
 * Otherwise return NULL.
 */
static const struct description *other_panel(const struct plan *plan, const struct step *step)
{
	const struct stored *stored;
	struct stored_list all;

	if (!step->overlay)
		return NULL;

	all = stored_panels(plan->system);
	stored = stored_named(&all, step->overlay);

	return stored && strcmp(stored->name, plan->name) ? stored->description : NULL;
}

/*
 * Return whether setup may turn off the overlay of @step to make room for the plan's panel.
 * @was_off are the lines that the panel's last setup had turned off.
 */
static bool may_turn_off(const struct plan *plan, const struct step *step,
			 const struct lines_of_text *was_off)
{
	const struct description *other;

	/* A line with a list of overlays is never turned off. */
	if (!step->line || !step->overlay || plan->system->boot->loader->drop)
		return false;
	if (is_shipped_overlay(step->overlay) || is_among(step->line, was_off))
		return true;

	other = other_panel(plan, step);

	return other && (plan->force || is_same_chip(plan->panel, other));
}

/*
 * Turn off the first overlay in @conflicts that may be turned off, and add its conflicts to
 * @resolved, to be reported. Return false if there is no such overlay.
 */
static bool turn_one_off(struct plan *plan, const struct conflicts *conflicts,
			 const struct lines_of_text *was_off, struct conflicts *resolved)
{
	for_each_item(each, conflicts) {
		if (!may_turn_off(plan, &each->source, was_off))
			continue;

		/* Do not report a line that the panel's last setup had turned off already. */
		for_each_item(same, conflicts)
			if (same->source.line == each->source.line &&
			    !is_among(each->source.line, was_off))
				LIST_ADD(resolved, *same);

		boot_turn_off(&each->source, plan->name);
		return true;
	}

	return false;
}

/*
 * Return the name of the option to change, to avoid the conflicts with the same other user as
 * @first. That is the option of a wire whose pin can be chosen, or else "cs" or "bus".
 */
static const char *option_to_change(const struct description *panel,
				    const struct conflicts *conflicts, const struct conflict *first)
{
	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		for_each_item(each, conflicts)
			if (same_other_user(each, first) &&
			    same_pin(panel->connection.pins[wire], pin_of_use(&each->wanted)) &&
			    wire_can_move(&panel->connection, wire))
				return wire_names[wire];

	return first->wanted.resource == RESOURCE_SELECT ? "cs" : "bus";
}

/*
 * Add an objection for each other user in @conflicts, and then one that suggests pins which are not
 * in @taken.
 */
static void object_to(struct plan *plan, const struct conflicts *conflicts,
		      const struct uses *taken)
{
	const char *free_pins = suggest_free_pins(plan, conflicts, taken);

	for_each_item(each, conflicts) {
		const struct description *other = other_panel(plan, &each->source);
		const char *text;

		text = text_of("--%s: %s", option_to_change(plan->panel, conflicts, each),
			       conflicts_as_text(plan, conflicts, each));

		/* A user whose name starts with "/" is a node of the device tree. */
		if (other)
			text = text_of("%s; if that panel has gone, run setup --remove --label %s",
				       text, quote_for_shell(other->label));
		else if (each->running && !each->source.line && *each->other.user == '/')
			text = text_of("%s in the running system; %s", text,
				       "if you have just removed that, reboot first");
		plan_object(plan, "%s", text);
	}

	if (free_pins)
		plan_object(plan, "these are free: %s", free_pins);
	else if (!board_header(&plan->board).count)
		plan_object(plan, "choose other pins of the header, from the board's manual");
	else
		plan_object(plan, "the header has too few free pins for another choice");
	if (free_pins && strstr(free_pins, "--bus"))
		plan_object(plan, "with that bus, leave out any --i2c, --spi, --cs or --speed");
}

/*
 * Add a note for each line that is turned off to end the conflicts in @resolved, and suggest pins
 * that are not in @taken, with which the user could keep both overlays.
 */
static void note_turned_off(struct plan *plan, const struct conflicts *resolved,
			    const struct uses *taken)
{
	const char *free_pins = suggest_free_pins(plan, resolved, taken);

	for_each_item(each, resolved) {
		plan_note(plan, "%s. That line will be turned off.",
			  conflicts_as_text(plan, resolved, each));

		/* The old overlay may have switched relays with the pins that now get digits. */
		if (each->other.has_gpios)
			warn_of_digits(plan);
	}
	if (free_pins)
		plan_note(plan, "To keep both, use free pins: %s", free_pins);
}

/*
 * Object to each chosen pin that is a bad choice even if no node uses it: one that the processor
 * makes unfit, or one that is not on the board's header. Where only the tree could tell which pins
 * are on the header, and it does not, that is just a note.
 */
static void check_pins_themselves(struct plan *plan)
{
	const struct connection *connection = &plan->panel->connection;
	const struct family *family = plan->board.model->family;
	const struct pinctrl *pinctrl = family->pinctrl;
	const char *unchecked = NULL;
	struct texts unknown = { };

	for (enum wire wire = 0; wire < NR_WIRES; wire++) {
		struct pin pin = connection->pins[wire];
		const char *why = NULL;
		bool on_header;

		if (!pin.controller || !wire_can_move(connection, wire))
			continue;

		on_header = board_header_name(&plan->board, pin);
		if (pinctrl->why_unfit)
			why = pinctrl->why_unfit(&plan->board, pin);
		if (!on_header && family->by_tree)
			texts_add(&unknown, board_pin_name(&plan->board, pin));
		else if (!on_header && !why)
			why = "is not known to be on the header, so the board itself may use it";

		if (why)
			plan_object(plan, "--%s: %s %s", wire_names[wire],
				    board_pin_name(&plan->board, pin), why);
	}

	if (unknown.count)
		plan_note(plan,
			  "See in the board's manual that these are 3.3 V pins of its header: %s",
			  texts_join(&unknown, ", "));

	if (pinctrl->unchecked)
		unchecked = pinctrl->unchecked(&plan->board, connection);
	if (unchecked)
		texts_add_once(&plan->system->unchecked, unchecked);
}

/*
 * Check the plan's panel, which @line loads, for conflicts. Turn off the overlays that may be
 * turned off, and object to the conflicts that remain. @was_off are the lines that the panel's last
 * setup had turned off. The caller has turned those on again, and here they go off once more if
 * they still conflict.
 */
void check_new_panel(struct plan *plan, const struct line *line,
		     const struct lines_of_text *was_off)
{
	struct conflicts resolved = { }, left = { };
	struct uses taken = { };	/* filled by find_conflicts() with what any view uses */

	check_pins_themselves(plan);

	for_each_item(view, &plan->system->views) {
		struct conflicts found = find_conflicts(plan, view, line, &taken);

		while (turn_one_off(plan, &found, was_off, &resolved))
			found = find_conflicts(plan, view, line, &taken);

		for_each_item(each, &found)
			LIST_ADD(&left, *each);
	}

	if (left.count)
		object_to(plan, &left, &taken);
	else if (resolved.count)
		note_turned_off(plan, &resolved, &taken);
}

/*
 * @line has just been turned on again. If its overlay conflicts with another panel from setup, turn
 * it off in that panel's name, so that it comes back when that panel is removed.
 */
static void keep_off_for_panel(struct plan *plan, const struct view *view, const struct line *line)
{
	struct uses taken = { };
	struct conflicts found = find_conflicts(plan, view, line, &taken);
	struct reading reading = boot_read(plan->system->boot, view->identity);

	for_each_item(each, &found) {
		if (!other_panel(plan, &each->source))
			continue;

		plan_note(plan, "The line %s stays off: %s.", quote(line->text),
			  conflicts_as_text(plan, &found, each));
		for_each_item(step, &reading)
			if (step->line == line && step->overlay)
				boot_turn_off(step, each->source.overlay);
		return;
	}
}

/* @line has just been turned on again. Object to each lasting conflict of its overlay in @view. */
static void object_to_line(struct plan *plan, const struct view *view, const struct line *line)
{
	struct uses taken = { };
	struct conflicts found = find_conflicts(plan, view, line, &taken);

	for_each_item(each, &found) {
		/* A user that is only in the running tree may be gone at the next boot. */
		if (each->running && !each->source.line)
			continue;

		plan_object(plan,
			    "the line %s would come back, but %s; if you do not need it, delete the whole line %s",
			    quote(line->text), conflicts_as_text(plan, &found, each),
			    quote(line->was));
	}
}

/*
 * Check the overlays whose lines the plan turns on again for conflicts. A line stays off if it
 * conflicts with another panel from setup, and any other lasting conflict is an objection.
 */
void check_turned_on(struct plan *plan, const struct lines_of_text *turned_on)
{
	const struct boot *boot = plan->system->boot;

	/* Ask for the overlay each time, as a line has none once it is turned off again. */
	for_each_item(line, turned_on) {
		for_each_item(view, &plan->system->views)
			if (boot_overlay_of(boot, *line))
				keep_off_for_panel(plan, view, *line);

		for_each_item(view, &plan->system->views)
			if (boot_overlay_of(boot, *line))
				object_to_line(plan, view, *line);
	}
}
