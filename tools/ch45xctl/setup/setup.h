/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A plan is what "ch45xctl setup" would do to a system's files, and the reasons not to do it.
 * Adding, changing and removing a panel (a chip with its LEDs and keys) each make one plan. Making
 * a plan changes nothing on disk; only plan_apply() does. Plans, and all that the functions here
 * return, last until the program ends.
 */
#ifndef SETUP_H
#define SETUP_H

#include "../board/uses.h"
#include "../options/describe.h"
#include "../system/stored.h"

/**
 * struct action - one file to write or remove, or one systemd unit to switch
 * @unit: the unit, or NULL for a file
 * @enable: whether the unit is to be enabled or disabled
 * @path: the file, as the board sees it
 * @before: what the file held when the plan was made
 * @after: what the file is to hold; with no data, the file is to be removed
 * @lines: the file's lines, if the user is to be shown those that change; otherwise NULL
 * @needs_backup: before its first change, the file is copied to a name with ORIGINAL_SUFFIX
 * @is_boot_file: the board may not boot without this file
 */
struct action {
	const char *unit;
	bool enable;
	const char *path;
	struct contents before;
	struct contents after;
	const struct text_file *lines;
	bool needs_backup;
	bool is_boot_file;
};

/**
 * struct plan - a change to a system
 * @system: the system to change; its boot files have the plan's edits already, in memory only
 * @board: the system's board, with the device tree that the boot files gave before the edits
 * @name: the name of the panel's overlay
 * @panel: the panel; NULL if it is being removed
 * @force: the user has given --force
 * @new_folder: a folder to make for the overlay, before the actions; or NULL
 * @summary: a sentence that says what happens to the overlay
 * @actions: what to do, in order. If a run stops after any of them, the board still boots, and
 *	the same command can be run again.
 * @notes: what the user should know before they agree
 * @objections: reasons not to apply the plan; with @force they are only warnings
 */
struct plan {
	struct system *system;
	struct board board;
	const char *name;
	const struct description *panel;
	bool force;
	const char *new_folder;
	const char *summary;
	struct {
		struct action *items;
		int count;
	} actions;
	struct texts notes;
	struct texts objections;
};

/*
 * A list of conflicts. In each, an overlay wants a pin, a chip select or an I2C address (@wanted)
 * that something else uses too (@other).
 */
struct conflicts {
	struct conflict {
		struct use wanted;
		struct use other;
		struct step source;	/* the step that made @other; all zeros if none did */
		const char *label;	/* the label of @other's node, or NULL */
		bool running;		/* the tree was the running system's */
	} *items;
	int count;
};

/* entries.c */
PRINTF(2, 3) void plan_note(struct plan *plan, const char *format, ...);
PRINTF(2, 3) void plan_object(struct plan *plan, const char *format, ...);
void plan_text_file(struct plan *plan, const struct text_file *file, bool is_boot_file);

/* plan.c */
struct plan *plan_new(struct system *system, bool force);
void plan_add(struct plan *plan, const struct description *panel, const char *source);
void plan_remove(struct plan *plan, const char *name);

/* conflicts.c */
struct conflicts find_conflicts(struct plan *plan, const struct view *view, const struct line *line,
				struct uses *taken);
bool same_other_user(const struct conflict *a, const struct conflict *b);
const char *conflicts_as_text(const struct plan *plan, const struct conflicts *conflicts,
			      const struct conflict *first);
const char *suggest_free_pins(const struct plan *plan, const struct conflicts *conflicts,
			      const struct uses *taken);

/* check.c */
bool is_shipped_overlay(const char *name);
void check_new_panel(struct plan *plan, const struct line *line,
		     const struct lines_of_text *was_off);
void check_turned_on(struct plan *plan, const struct lines_of_text *turned_on);

/* effects.c */
bool loads_panel(const struct plan *plan, const struct line *line);
void check_other_lines(struct plan *plan, struct boot *before);

/* warnings.c */
void warn_of_panel(struct plan *plan, const struct description *panel,
		   const struct options *options);
void warn_of_digits(struct plan *plan);
void warn_of_relays(struct plan *plan, const struct description *old);

/* clock.c */
struct clock_options stored_clock(const char *label);
void plan_clock(struct plan *plan, const char *label, const struct clock_options *clock);
void clock_start(const char *label);

/* change.c */
const struct stored *find_stored(const struct stored_list *all, const struct options *options);
const char *stored_source(const struct description *panel, const struct board *board);
struct description *read_stored(const struct stored *stored, const struct board *board);
void keep_options(struct options *options, const struct description *panel,
		  const struct board *board);
void note_hand_edits(struct plan *plan, const struct stored *stored);
void note_dropped(struct plan *plan, const struct description *old, const struct options *typed);

/* now.c; each returns NULL on success, or the reason why a reboot is needed. */
const char *load_now(struct plan *plan);
const char *unload_now(const struct plan *plan);

/* apply.c */
void plan_stop_at_objections(struct plan *plan);
bool plan_changes_anything(const struct plan *plan);
const char *plan_as_text(const struct plan *plan);
bool same_plan(const struct plan *a, const struct plan *b);
void plan_apply(const struct plan *plan);

#endif
