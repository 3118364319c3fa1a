// SPDX-License-Identifier: GPL-2.0-only
/*
 * The clock of a panel: the service ch45x-clock@<label>. The shared ch45x-clock.service and its
 * options belong to the owner. Release 0.2.0 used those for --clock, with a marked line in the
 * options' file, so such a line is still understood and removed.
 */

#include <string.h>
#include <sys/stat.h>

#include "../base/parse.h"
#include "../files/program.h"
#include "../files/root.h"
#include "plan.h"

#define SHARED_UNIT	"ch45x-clock.service"
#define OPTIONS_FILE	"/etc/default/ch45x-clock"
#define ENABLED_UNITS	"/etc/systemd/system/multi-user.target.wants"

static const char *unit_of(const char *label)
{
	return text_of("ch45x-clock@%s.service", label);
}

static bool is_enabled(const char *unit)
{
	struct stat status;

	return !lstat(text_of("%s/%s", root_path(ENABLED_UNITS), unit), &status);
}

static void parse(struct line *line)
{
	const char *text = trim(text_of("%s", line->text));

	if (starts_with(text, "OPTIONS=")) {
		line->key = "OPTIONS";
		line->value = text + strlen("OPTIONS=");
	}
}

/* The mark above the line that release 0.2.0 wrote for this panel, or NULL */
static struct line *old_mark(const struct text_file *file, const char *label)
{
	for_each_line(mark, file)
		if (marked_line(mark, text_of("OPTIONS=--panel %s --blink", label)))
			return mark;

	return NULL;
}

bool clock_is_set_up(const char *label)
{
	return is_enabled(unit_of(label)) || old_mark(text_file_read(OPTIONS_FILE, parse), label);
}

/* The panel that the shared service is told to use; NULL if it is to take the only one */
static const char *panel_in(const struct line *line)
{
	char *words = text_of("%s", line ? line->value : ""), *word;

	while ((word = next_item(&words, " \t\"'=")))
		if (!strcmp(word, "--panel") || !strcmp(word, "-p"))
			return next_item(&words, " \t\"'");

	return NULL;
}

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

static void switch_unit(struct plan *plan, const char *unit, bool enable)
{
	if (is_enabled(unit) != enable)
		LIST_ADD(&plan->actions, ((struct action){ .unit = unit, .enable = enable }));
}

/* The shared service stays on if it still has options, which are the owner's or another panel's. */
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

/* Plan to turn a panel's clock on or off. The file comes last, as its line shows what is to do. */
void plan_clock(struct plan *plan, const char *label, bool on)
{
	struct text_file *file = text_file_read(OPTIONS_FILE, parse);

	if (on && !*plan->system->boot->folder)
		refuse(OPT_CLOCK,
		       "it needs the card's root partition: give --root that one, with the boot partition mounted at its boot/firmware");

	if (!plan->panel && !*plan->system->boot->folder)
		texts_add(&plan->system->unchecked,
			  "whether it has a clock to turn off, as that is on the root partition");

	if (on && !is_enabled(unit_of(label)) && shared_clock_serves(plan, file, label)) {
		if (!old_mark(file, label))
			plan_note(plan, "Your own %s shows the time on this panel already.",
				  SHARED_UNIT);
	} else {
		switch_unit(plan, unit_of(label), on);
		drop_old_line(plan, file, label);
	}

	plan_text_file(plan, file, false);
}

/* For --now. The shared service, if that is the one, starts again by itself. */
void clock_start(const char *label)
{
	const char * const argv[] = { "systemctl", "restart", unit_of(label), NULL };

	if (is_enabled(unit_of(label)) && !run_program(argv, "").data)
		complain("cannot start %s now; it will start at the next boot", unit_of(label));
}
