// SPDX-License-Identifier: GPL-2.0-only
/*
 * Answer the requests of machines/pure.py. A request is a letter, a 32-bit size and
 * that many bytes; its answer is one line of JSON, with bytes as hex strings.
 */

#include <assert.h>
#include <stdio.h>

#include "harness.h"

/* More than any text has scroll positions */
#define MAX_FRAMES	(9 * (CH45X_MAX_FOLD * CH45X_MAX_TEXT + CH45X_MAX_GAP))

static struct panel *panel;

static void put_hex(const void *data, size_t size)
{
	static const char digits[] = "0123456789abcdef";

	for (const u8 *byte = data; size--; byte++) {
		putchar_unlocked(digits[*byte >> 4]);
		putchar_unlocked(digits[*byte & 15]);
	}
}

static void put_bytes(const char *key, const void *data, size_t size)
{
	printf(", \"%s\": \"", key);
	put_hex(data, size);
	putchar('"');
}

/* The display's bits of each chip's SEG registers, then of its XSG registers */
static void put_frame(void)
{
	panel_draw(panel);

	putchar('"');
	for (unsigned int chip = 0; chip < panel->ch->wiring.nr_chips; chip++) {
		u8 bits[CH45X_OC];

		for (unsigned int reg = 0; reg < sizeof(bits); reg++)
			bits[reg] = panel->ch->chips[chip].want.val[reg] & panel->drawn[chip][reg];
		put_hex(bits, sizeof(bits));
	}
	putchar('"');
}

static int put_frames(int error)
{
	unsigned int count = 0;

	if (error)
		return error;

	put_bytes("message", panel->canvas->message.bytes, panel->canvas->message.len);
	printf(", \"frames\": [");
	do {
		assert(count < MAX_FRAMES);
		if (count++)
			putchar(',');
		put_frame();
	} while (panel_step(panel));
	putchar(']');

	return 0;
}

static int wire(const u8 *data, size_t size)
{
	const struct ch45x_wiring *w;

	if (panel)
		panel_free(panel);
	panel = panel_new(data, size);
	w = &panel->ch->wiring;

	put_bytes("log", panel->dev.log, panel->dev.log_size);
	if (panel->error)
		return panel->error;

	put_bytes("label", w->label, strlen(w->label));
	printf(", \"chips\": %u, \"scan_limit\": %u, \"uses_xsg\": %d", w->nr_chips, w->scan_limit,
	       w->uses_xsg);
	printf(", \"key_chips\": %lu, \"brightness\": %u", w->key_chips, w->brightness);

	return 0;
}

static int set_font(const u8 *data, size_t size)
{
	assert(size == ch45x_segment_font_size(panel->ch->wiring.nr_segments));
	memcpy(&panel->canvas->font, data, size);

	return 0;
}

/* Given a font's height, whether it is narrow, and a character of 32 bits */
static int put_dots(const u8 *data)
{
	u8 with_gap[CH45X_MAX_COLUMNS + 1] = { };
	struct ch45x_dot_glyph glyph;
	u32 c;

	memcpy(&c, data + 2, sizeof(c));
	glyph = ch45x_dot_glyph(ch45x_dot_font(data[0], data[1]), c);
	assert(glyph.width <= CH45X_MAX_COLUMNS);

	if (glyph.width)
		memcpy(with_gap, glyph.columns, glyph.width);
	put_bytes("columns", with_gap, glyph.width ? glyph.width + 1 : 0);

	return 0;
}

/* Given a number of segments, and whether the font is the legible one */
static int put_segments(const u8 *data)
{
	union ch45x_segment_font font;

	ch45x_segment_font_init(&font, data[0], data[1]);
	printf(", \"patterns\": [0");
	for (unsigned int glyph = 1; glyph < CH45X_FONT_GLYPHS; glyph++)
		printf(",%u", ch45x_segment_glyph(&font, data[0], glyph));
	putchar(']');

	return 0;
}

/* The spelling of every character that has one */
static int put_folds(void)
{
	char *text __free(kfree) = malloc(CH45X_MAX_FOLD + 1);

	printf(", \"folds\": {\"none\": 0");
	for (u32 c = 0; c <= 0x10ffff; c++) {
		char key[sizeof("1114111")];

		sprintf(key, "%u", c);
		if (ch45x_fold(c, text))
			put_bytes(key, text, strlen(text));
	}
	putchar('}');

	return 0;
}

/* For each register, whether it is valid and its value */
static const u8 *unpack_regs(struct ch45x_regs *regs, const u8 *data)
{
	for (unsigned int reg = 0; reg < CH45X_NR_REGS; reg++) {
		regs->valid |= *data++ << reg;
		regs->val[reg] = *data++;
	}

	return data;
}

/*
 * Given a kind of chip, a wanted state and a held one: each command, and what
 * would be taken as held if the bus failed after it
 */
static int plan(const u8 *data, size_t size)
{
	u16 *commands __free(kfree) = malloc(CH45X_NR_REGS * sizeof(u16));
	const struct ch45x_chip *chip = chip_kinds[data[0]];
	struct ch45x_regs want = { }, held = { };
	unsigned int count;

	assert(size == 1 + 4 * CH45X_NR_REGS);
	unpack_regs(&held, unpack_regs(&want, data + 1));
	count = ch45x_plan(chip, &want, &held, false, commands, 1);

	printf(", \"steps\": [");
	for (unsigned int i = 0; i < count; i++) {
		u32 valid = held.valid;

		for (unsigned int later = i + 1; later < count; later++)
			valid &= ~ch45x_plan_touches(chip, commands[later]);

		printf("%s{\"command\": %u, \"touched\": %u, \"valid\": %u", i ? "," : "",
		       commands[i], ch45x_plan_touches(chip, commands[i]), valid);
		put_bytes("values", held.val, sizeof(held.val));
		putchar('}');
	}
	putchar(']');

	return 0;
}

static int answer(int request, const u8 *data, size_t size)
{
	switch (request) {
	case 'w':
		return wire(data, size);
	case 'f':
		return set_font(data, size);
	case 't':
		return put_frames(panel_set_text(panel, data, size));
	case 's':
		return put_frames(panel_set_segments(panel, data, size));
	case 'g':
		return panel_set_glyphs(panel, data, size);
	case 'd':
		return put_dots(data);
	case 'l':
		return put_segments(data);
	case 'u':
		return put_folds();
	case 'p':
		return plan(data, size);
	default:
		abort();
	}
}

int main(void)
{
	int request;
	u32 size;

	while ((request = getchar()) != EOF && fread(&size, sizeof(size), 1, stdin)) {
		u8 *data = malloc(size);

		if (fread(data, 1, size, stdin) != size)
			abort();

		printf("{\"request\": \"%c\"", request);
		printf(", \"error\": %d}\n", -answer(request, data, size));
		fflush(stdout);
		free(data);
	}

	if (panel)
		panel_free(panel);

	return 0;
}
