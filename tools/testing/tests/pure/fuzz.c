// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer's way in: fuzz --wiring, or --text=FOLDER, --segments=FOLDER or --glyphs=FOLDER.
 * The folder holds nodes in files named 0, 1, 2, ..., and an input's first byte picks one.
 */

#include <assert.h>
#include <stdio.h>

#include "harness.h"

#define MAX_NODE_BYTES	65536

int fuzz_start(int *argc, char ***argv) __asm__("LLVMFuzzerInitialize");
int fuzz_one(const u8 *data, size_t size) __asm__("LLVMFuzzerTestOneInput");

static void (*target)(const u8 *data, size_t size);
static struct panel *panels[UCHAR_MAX + 1];
static unsigned int nr_panels;

/* Drawing is slow, so it is done at the first steps, then ever more seldom, and at the wrap. */
static void scroll(struct panel *panel)
{
	const struct ch45x_canvas *canvas = panel->canvas;
	unsigned int step = 0, next = 0;

	do {
		if (step == next ||
		    (canvas->view.first + 1 == canvas->message.nr_cells && !canvas->view.skip))
			panel_draw(panel);
		if (step++ == next)
			next = 8 * next + 1;
	} while (panel_step(panel));
}

static void fuzz_text(const u8 *data, size_t size)
{
	struct panel *panel = panels[data[0] % nr_panels];

	if (!panel_set_text(panel, data + 1, size - 1))
		scroll(panel);
}

static void fuzz_segments(const u8 *data, size_t size)
{
	struct panel *panel = panels[data[0] % nr_panels];

	if (!panel_set_segments(panel, data + 1, size - 1))
		panel_draw(panel);
}

/* The lines are then shown as text too, for which the glyphs are used. */
static void fuzz_glyphs(const u8 *data, size_t size)
{
	struct panel *panel = panels[data[0] % nr_panels];

	if (!panel_set_glyphs(panel, data + 1, size - 1))
		fuzz_text(data, size);
	panel_set_glyphs(panel, data, 0);
}

static void fuzz_wiring(const u8 *data, size_t size)
{
	struct panel *panel = panel_new(data, size);
	const char *text = panel->ch->wiring.boot_message;

	if (panel->canvas && !panel_set_text(panel, (const u8 *)text, strlen(text)))
		scroll(panel);

	panel_free(panel);
}

static void load_panels(const char *folder)
{
	static u8 blob[MAX_NODE_BYTES];
	char path[PATH_MAX];

	for (; nr_panels < ARRAY_SIZE(panels); nr_panels++) {
		FILE *file;

		snprintf(path, sizeof(path), "%s/%u", folder, nr_panels);
		file = fopen(path, "rb");
		if (!file)
			break;

		panels[nr_panels] = panel_new(blob, fread(blob, 1, sizeof(blob), file));
		assert(panels[nr_panels]->canvas);
		fclose(file);
	}

	assert(nr_panels);
}

int fuzz_start(int *argc, char ***argv)
{
	char *folder = *argc > 1 ? strdupa((*argv)[1]) : NULL;
	const char *option = strsep(&folder, "=") ?: "";

	if (!strcmp(option, "--wiring")) {
		target = fuzz_wiring;
	} else if (folder && !strcmp(option, "--text")) {
		target = fuzz_text;
	} else if (folder && !strcmp(option, "--segments")) {
		target = fuzz_segments;
	} else if (folder && !strcmp(option, "--glyphs")) {
		target = fuzz_glyphs;
	} else {
		fprintf(stderr, "Begin with --wiring, or --text, --segments or --glyphs=FOLDER.\n");
		exit(2);
	}

	if (folder)
		load_panels(folder);

	return 0;
}

int fuzz_one(const u8 *data, size_t size)
{
	if (size)
		target(data, size);

	return 0;
}
