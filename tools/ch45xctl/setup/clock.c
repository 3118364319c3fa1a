// SPDX-License-Identifier: GPL-2.0-only
/*
 * For "ch45xctl setup --clock": plan to enable or disable the systemd service ch45x-clock@<label>,
 * which shows the time on the panel (the display) with that label. --show and --every go into a
 * PAGES line of that service's own options file, so that the owner's OPTIONS line stays as it is.
 *
 * There is also one shared ch45x-clock.service with an options file, and those belong to the
 * board's owner. Release 0.2.0 used them for --clock, and wrote a line in that file under a
 * comment, the "mark". Setup still recognises such a line, and can remove it.
 */

#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "../base/parse.h"
#include "../files/program.h"
#include "../files/root.h"
#include "setup.h"

#define SHARED_UNIT	"ch45x-clock.service"
#define OPTIONS_FILE	"/etc/default/ch45x-clock"
#define ENABLED_UNITS	"/etc/systemd/system/multi-user.target.wants"

static const char *unit_of(const char *label)
{
	return text_of("ch45x-clock@%s.service", label);
}

/*
 * Return whether @unit is enabled, from the link that systemctl makes. The link is not followed,
 * because with --root its target is a path on the board, not on this machine.
 */
static bool is_enabled(const char *unit)
{
	struct stat status;

	return !lstat(text_of("%s/%s", root_path(ENABLED_UNITS), unit), &status);
}

/* Set the key and value of a line of an options file. Only OPTIONS= and PAGES= lines matter. */
static void parse(struct line *line)
{
	const char *text = trim(text_of("%s", line->text));

	if (starts_with(text, "OPTIONS=") || starts_with(text, "PAGES=")) {
		line->key = text_of("%.*s", (int)strcspn(text, "="), text);
		line->value = strchr(text, '=') + 1;
	}
}

/* Return the mark above the line that release 0.2.0 wrote for the panel @label, or NULL. */
static struct line *old_mark(const struct text_file *file, const char *label)
{
	for_each_line(mark, file)
		if (marked_line(mark, text_of("OPTIONS=--panel %s --blink", label)))
			return mark;

	return NULL;
}

/* Return the options file of the service of the panel @label. */
static struct text_file *own_options_file(const char *label)
{
	return text_file_read(text_of(OPTIONS_FILE "@%s", label), parse);
}

/* Return the mark above the PAGES line that setup has written in @file, or NULL. */
static struct line *pages_mark(const struct text_file *file)
{
	for_each_line(mark, file)
		if (starts_with(mark->text, ADDED_MARK) && line_after(mark) &&
		    line_has_key(line_after(mark), "PAGES"))
			return mark;

	return NULL;
}

/* Return the PAGES line that gives the service the options of @clock, or NULL if it needs none. */
static const char *pages_line(const struct clock_options *clock)
{
	struct texts words = { };

	if (clock->pages.count)
		texts_add(&words, text_of("--show %s", pages_as_text(&clock->pages)));
	if (clock->every)
		texts_add(&words, text_of("--every %d", clock->every));

	return words.count ? text_of("PAGES=%s", texts_join(&words, " ")) : NULL;
}

/* Return the clock options that the panel @label was set up with, by this release or by 0.2.0. */
struct clock_options stored_clock(const char *label)
{
	struct line *mark = pages_mark(own_options_file(label));
	char *words = text_of("%s", mark ? line_after(mark)->value : ""), *name, *value;
	struct clock_options clock = {
		.on = is_enabled(unit_of(label)) ||
		      old_mark(text_file_read(OPTIONS_FILE, parse), label),
	};

	while (clock.on && (name = next_item(&words, " ")) && (value = next_item(&words, " "))) {
		if (!strcmp(name, "--show") && !parse_pages(value, &clock.pages))
			clock.pages.count = 0;
		if (!strcmp(name, "--every"))
			clock.every = MAX(0, parse_number(value, MAX_EVERY_S));
	}

	return clock;
}

/*
 * Return the panel that an OPTIONS @line names for the shared service. Return NULL if @line is NULL
 * or names none, in which case the service takes the only panel that there is.
 */
static const char *panel_in(const struct line *line)
{
	char *words = text_of("%s", line ? line->value : ""), *word;

	while ((word = next_item(&words, " \t\"'=")))
		if (!strcmp(word, "--panel") || !strcmp(word, "-p"))
			return next_item(&words, " \t\"'");

	return NULL;
}

/*
 * Return whether the shared service is enabled and would show the time on the panel @label: its
 * options in @file name that panel, or they name none and setup has installed no other panel.
 */
static bool shared_clock_serves(const struct plan *plan, const struct text_file *file,
				const char *label)
{
	const char *named = panel_in(line_for(file, "OPTIONS"));
	struct stored_list all = stored_panels(plan->system);

	if (!is_enabled(SHARED_UNIT))
		return false;
	if (named)
		return !strcmp(named, label);

	if (stored_named(&all, plan->name))
		return all.count == 1;

	return all.count == 0;
}

/* Add an action that enables or disables @unit, unless it is in that state already. */
static void switch_unit(struct plan *plan, const char *unit, bool enable)
{
	if (is_enabled(unit) != enable)
		LIST_ADD(&plan->actions, ((struct action){ .unit = unit, .enable = enable }));
}

/*
 * Drop the line that release 0.2.0 wrote for the panel @label, if there is one, and then disable
 * the shared service. That stays on if the file still has options, as they are the owner's or
 * another panel's.
 */
static void drop_old_line(struct plan *plan, struct text_file *file, const char *label)
{
	struct line *mark = old_mark(file, label);

	if (!mark)
		return;

	line_drop(line_after(mark));
	line_drop(mark);
	if (!line_for(file, "OPTIONS"))
		switch_unit(plan, SHARED_UNIT, false);
	else if (is_enabled(SHARED_UNIT))
		plan_note(plan, "%s stays on, with the options in %s.", SHARED_UNIT, OPTIONS_FILE);
}

/* Plan to make @line, which may be NULL for none, the PAGES line of the panel @label. */
static void plan_pages(struct plan *plan, const char *label, const char *line)
{
	struct text_file *file = own_options_file(label);
	struct line *mark = pages_mark(file);

	if (mark && line) {
		line_set(line_after(mark), line);
	} else if (mark) {
		line_drop(line_after(mark));
		line_drop(mark);
	} else if (line) {
		add_marked(file, line);
	}

	plan_text_file(plan, file, false);
}

/*
 * Plan to give the panel @label the @clock, which may be off. No second clock is enabled for a
 * panel that the shared service serves already. End the program if the clock is wanted and --root
 * is only a boot partition.
 *
 * The shared options file is written last: while it has the line from release 0.2.0, a repeated run
 * can tell that the shared service is still to be disabled.
 */
void plan_clock(struct plan *plan, const char *label, const struct clock_options *clock)
{
	struct text_file *file = text_file_read(OPTIONS_FILE, parse);
	const char *pages = pages_line(clock);
	bool uses_shared;

	if (clock->on && !*plan->system->boot->folder)
		refuse(OPT_CLOCK,
		       "it needs the card's root partition: give --root that one, with the boot partition mounted at its boot/firmware");

	if (!plan->panel && !*plan->system->boot->folder)
		texts_add(&plan->system->unchecked,
			  "whether it has a clock to turn off, as that is on the root partition");

	uses_shared = clock->on && !is_enabled(unit_of(label)) &&
		      shared_clock_serves(plan, file, label);
	if (uses_shared && pages && !old_mark(file, label))
		refuse(clock->pages.count ? OPT_SHOW : OPT_EVERY,
		       "your own %s shows the time on this panel, so add this option to OPTIONS in %s",
		       SHARED_UNIT, OPTIONS_FILE);

	plan_pages(plan, label, pages);
	if (uses_shared && !pages) {
		if (!old_mark(file, label))
			plan_note(plan, "Your own %s shows the time on this panel already.",
				  SHARED_UNIT);
	} else {
		switch_unit(plan, unit_of(label), clock->on);
		drop_old_line(plan, file, label);
	}

	plan_text_file(plan, file, false);
}

/*
 * For --now: start or restart the panel's own clock service, if it is enabled. A failure is only
 * reported. The shared service needs no such help, as it restarts by itself.
 */
void clock_start(const char *label)
{
	const char * const argv[] = { "systemctl", "restart", unit_of(label), NULL };

	if (is_enabled(unit_of(label)) && !run_program(argv, "").data)
		complain("cannot start %s now; it will start at the next boot", unit_of(label));
}
