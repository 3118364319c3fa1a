// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the pins, chip selects and I2C addresses that an overlay wants and that are in use already,
 * put those conflicts into words, and suggest free pins for the panel that is being set up.
 *
 * A struct use says that one device-tree node, the "user", has one such resource. A "step" is the
 * boot loader's loading of one overlay, and a use's "origin" is the index of the step that made its
 * node. Uses do not point into the tree, so they stay valid after it is freed.
 */

#include <string.h>

#include "../base/quote.h"
#include "../tree/overlay.h"
#include "setup.h"

/* The highest chip select that is suggested in place of one in use */
#define MAX_SELECT	3

static struct uses uses_in(const struct plan *plan, const struct tree *tree)
{
	return find_uses(&(struct board){ .model = plan->board.model, .tree = tree });
}

/*
 * Record that @pin is used by something that is not a node, such as the boot loader. @user is its
 * name in words, in place of a node's path. Do nothing if @pin is no pin.
 */
static void add_pin_use(struct uses *uses, struct pin pin, const char *user)
{
	if (!pin.controller)
		return;

	LIST_ADD(uses, ((struct use){
		.resource = RESOURCE_PIN, .owner = pin.controller, .number = pin.line,
		.user = user, .origin = NO_ORIGIN,
	}));
}

/* Add a conflict between @wanted and @other, with the step of @reading that made @other. */
static void add_conflict(struct conflicts *conflicts, const struct reading *reading,
			 const struct use *wanted, const struct use *other)
{
	struct conflict conflict = { .wanted = *wanted, .other = *other };

	if (other->origin >= 0 && other->origin < reading->count)
		conflict.source = reading->items[other->origin];

	LIST_ADD(conflicts, conflict);
}

/* Return the entry of @uses in which @user has the same resource as @use, or NULL. */
static const struct use *use_by(const struct uses *uses, const struct use *use, const char *user)
{
	for_each_item(each, uses)
		if (same_resource(each, use) && !strcmp(each->user, user))
			return each;

	return NULL;
}

/*
 * Add a conflict for each device that the overlay of the step @origin overwrites. @before and
 * @after are the uses without and with that overlay, and @tree has it merged. An overlay that
 * overwrites an enabled node replaces the device that was there, so that device's uses are missing
 * from @after. Report each as a conflict with itself, unless the overlay disables the node, or the
 * node is a bus that keeps that pin.
 */
static void find_overwritten(struct conflicts *conflicts, const struct reading *reading,
			     const struct uses *before, const struct uses *after,
			     const struct tree *tree, int origin)
{
	for_each_item(old, before) {
		struct node node = tree_at(tree, old->user);

		if (origin_of(node) == origin && node_enabled(node) &&
		    !(old->shared && use_by(after, old, old->user)))
			add_conflict(conflicts, reading, old, old);
	}
}

/*
 * Return the conflicts between the overlay of a boot file's @line and the rest of @view, which is
 * one tree that the board may boot with. Add every use to @taken, also the overlay's own. In a line
 * with a list of overlays, the plan's own is meant.
 */
struct conflicts find_conflicts(struct plan *plan, const struct view *view, const struct line *line,
				struct uses *taken)
{
	struct boot *boot = plan->system->boot;
	struct step own = {
		.line = (struct line *)line, .overlay = boot_overlay_of(boot, line) ?: plan->name,
	};
	struct trial trial = trial_run(boot, view, &own);
	struct uses before = uses_in(plan, trial.tree), after;
	struct conflicts conflicts = { };
	int origin = 0;

	/*
	 * trial_run() has merged every overlay but that of @line, so merge that one now. If it is
	 * not loaded in this view, or fails, @origin ends past the last step, and matches no use.
	 */
	for (; origin < trial.reading.count; origin++) {
		const struct step *step = &trial.reading.items[origin];
		const char *failure;

		if (!is_same_step(step, &own) || step->skipped)
			continue;

		failure = trial_merge(boot, &trial.tree, step, origin);
		if (!failure)
			break;
	}

	after = uses_in(plan, trial.tree);
	for_each_item(held, &trial.reading.held)
		add_pin_use(&after, board_pin(&plan->board, held->name), held->user);

	for_each_item(wanted, &after) {
		LIST_ADD(taken, *wanted);
		if (wanted->origin != origin)
			continue;

		for_each_item(other, &after)
			if (same_resource(wanted, other) && strcmp(wanted->user, other->user))
				add_conflict(&conflicts, &trial.reading, wanted, other);
	}

	find_overwritten(&conflicts, &trial.reading, &before, &after, trial.tree, origin);
	for_each_item(each, &conflicts) {
		each->label = node_label(tree_at(trial.tree, each->other.user),
					 plan->board.model->family->labels);
		each->running = view->running;
	}
	tree_free(trial.tree);

	return conflicts;
}

static const char *resource_name(const struct plan *plan, const struct use *use)
{
	if (use->resource == RESOURCE_PIN)
		return board_pin_name(&plan->board, pin_of_use(use));

	return text_of(use->resource == RESOURCE_SELECT ? "chip select %d" : "I2C address %#04x",
		       use->number);
}

/*
 * Return the words for the other user in @conflict: its panel's label or its node, and the line or
 * overlay that it comes from. A user that is not a node has its name in words already.
 */
static const char *other_user_name(const struct plan *plan, const struct conflict *conflict)
{
	const struct use *other = &conflict->other;
	const struct step *source = &conflict->source;
	const char *who = text_of("%s", quote(other->user));

	if (*other->user != '/')
		return other->user;
	if (other->panel)
		who = text_of("the panel %s", quote(other->panel));
	else if (conflict->label)
		who = text_of("%s (%s)", quote(conflict->label), who);

	if (source->line && !plan->system->boot->loader->drop)
		return text_of("%s, from the line %s", who, quote(line_if_on(source->line).text));
	if (source->overlay)
		return text_of("%s, from the overlay %s", who, quote(source->overlay));

	return who;
}

/*
 * Return whether two conflicts are with the same other user. All nodes from one overlay on one line
 * of a boot file count as one user, even if they differ between models of board.
 */
bool same_other_user(const struct conflict *a, const struct conflict *b)
{
	if (a->source.line || b->source.line)
		return a->source.line == b->source.line &&
		       (!a->source.overlay || !b->source.overlay ||
			is_same_step(&a->source, &b->source));

	return !strcmp(a->other.user, b->other.user);
}

/*
 * Return a text such as "GPIO17, GPIO27 are in use by ...", for all of @conflicts that have the
 * same other user as @first. @first must be one of @conflicts.
 */
const char *conflicts_as_text(const struct plan *plan, const struct conflicts *conflicts,
			      const struct conflict *first)
{
	const struct conflict *named = NULL;
	struct texts names = { };
	bool has_address = false;

	for_each_item(each, conflicts) {
		bool is_address = each->wanted.resource == RESOURCE_ADDRESS;

		/* Each chip answers many I2C addresses. List only the first that clashes. */
		if (!same_other_user(each, first) || (is_address && has_address))
			continue;

		/* A panel's label says more than the name of its bus. */
		if (!named || (each->other.panel && !named->other.panel))
			named = each;

		texts_add_once(&names, resource_name(plan, &each->wanted));
		if (is_address)
			has_address = true;
	}

	texts_sort(&names);

	return text_of("%s %s in use by %s", texts_join(&names, ", "),
		       names.count > 1 ? "are" : "is", other_user_name(plan, named));
}

static bool is_taken(const struct uses *taken, struct pin pin)
{
	for_each_item(each, taken)
		if (same_pin(pin_of_use(each), pin))
			return true;

	return false;
}

/*
 * Add an option that moves @wire to the first free pin of the board's header, and add that pin to
 * @taken. Return false if no pin is free.
 */
static bool suggest_pin(struct options *options, const struct board *board, struct uses *taken,
			enum wire wire)
{
	struct pins header = board_header(board);

	for_each_item(each, &header) {
		if (is_taken(taken, each->pin))
			continue;

		option_add(options, option_of_wire(wire), board_pin_name(board, each->pin));
		add_pin_use(taken, each->pin, "the panel");
		return true;
	}

	return false;
}

/*
 * Return another chip select of the panel's SPI bus that has a pin, and no enabled device other
 * than spidev. Return -1 if there is none.
 */
static int free_select(const struct plan *plan)
{
	struct connection trial = plan->panel->connection;

	for (trial.select = 0; trial.select <= MAX_SELECT; trial.select++) {
		bool is_free;

		trial.pins[WIRE_LOAD] = (struct pin){ };
		is_free = trial.select != plan->panel->connection.select &&
			  find_controllers_pins(&trial, &plan->board);

		for_each_child(device, board_controller(&plan->board, trial.controller))
			if (node_number(device, "reg", UINT32_MAX) == (uint32_t)trial.select &&
			    node_enabled(device) && !is_spidev(device))
				is_free = false;

		if (is_free)
			return trial.select;
	}

	return -1;
}

/*
 * Return options, as text, with which the plan's panel would avoid all of @conflicts and the pins
 * in @taken. Return NULL if the header has too few free pins. A wire is moved to another pin if it
 * can be. Otherwise another chip select is tried, and as a last resort the whole bus moves to
 * GPIOs.
 */
const char *suggest_free_pins(const struct plan *plan, const struct conflicts *conflicts,
			      const struct uses *taken)
{
	const struct connection *connection = &plan->panel->connection;
	bool moves[NR_WIRES] = { }, needs_gpios = false, needs_select = false;
	struct options options = { };
	struct uses used = { };

	for_each_item(each, taken)
		LIST_ADD(&used, *each);

	for_each_item(each, conflicts) {
		enum wire wire = 0;

		while (wire < NR_WIRES &&
		       !same_pin(connection->pins[wire], pin_of_use(&each->wanted)))
			wire++;

		if (each->wanted.resource == RESOURCE_SELECT)
			needs_select = true;
		else if (wire < NR_WIRES && wire_can_move(connection, wire))
			moves[wire] = true;
		else
			needs_gpios = true;
	}

	if (needs_select && !needs_gpios && free_select(plan) >= 0) {
		option_add(&options, OPT_CS, text_of("%d", free_select(plan)));
	} else if (needs_select || needs_gpios) {
		bool four_wire = chip_has(plan->panel->wiring.chip, FOUR_WIRE);

		/* Each wire of the bus gets a GPIO. DOUT is needed only for keys. */
		option_add(&options, OPT_BUS, bus_names[four_wire ? BUS_GPIO : BUS_I2C_GPIO]);
		for (enum wire wire = 0; wire < WIRE_INT; wire++)
			moves[wire] = bus_has_wire(connection->bus, wire) &&
				      (wire != WIRE_DOUT || plan->panel->wiring.nr_keys);
	}

	for (enum wire wire = 0; wire < NR_WIRES; wire++) {
		if (!moves[wire])
			continue;
		if (!suggest_pin(&options, &plan->board, &used, wire))
			return NULL;
	}

	return options_as_text(&options);
}
