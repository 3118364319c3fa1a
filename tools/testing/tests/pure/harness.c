// SPDX-License-Identifier: GPL-2.0-only
/*
 * Call the driver's pure files as the rest of the driver does.
 *
 * ASan cannot see from one member of a struct into the next, so every buffer
 * that they are handed is an allocation of just the size that they are promised.
 */

#include <assert.h>
#include <stdio.h>

#include "harness.h"

/* In the registers before anything is drawn, so that a stray 0 shows as well as a stray 1 */
#define BACKGROUND	0xa5

DEFINE_FREE(ch45x_text, struct ch45x_text, kfree(_T.copy))

const struct ch45x_chip *const chip_kinds[NR_CHIP_KINDS] = {
	&ch422_chip, &ch450_chip, &ch451_chip, &ch454_chip, &ch423_chip, &ch450_v2_chip,
	&ch452_chip, &ch453_chip, &ch455_chip, &tm1650_chip
};

static void *copy_of(const void *data, size_t size)
{
	return memcpy(malloc(size), data, size);
}

static struct fwnode_handle *add_child(struct fwnode_handle *parent, const char *kind)
{
	struct fwnode_handle **last = &parent->children;
	unsigned int count = 0;

	for (; *last; last = &(*last)->next)
		count++;

	*last = calloc(1, sizeof(**last));
	snprintf((*last)->name, sizeof((*last)->name), "%s@%u", kind, count);

	return *last;
}

/*
 * Records of a name, a NUL, a 16-bit size and a value. Each "reg" is that of another LED.
 * Each "digit" is the reg of another digit, and "segments" belongs to the last of those.
 */
static void unpack(struct panel *panel, const u8 *at, const u8 *end)
{
	struct fwnode_handle *digit = NULL;
	const u8 *nul;

	while ((nul = memchr(at, 0, end - at)) && end - nul >= 3) {
		struct property *property = calloc(1, sizeof(*property));
		struct fwnode_handle *owner = &panel->dev.node;

		property->name = (const char *)at;
		property->value = nul + 3;
		property->size = min(nul[1] << 8 | nul[2], end - property->value);
		at = property->value + property->size;

		if (!strcmp(property->name, "reg")) {
			owner = add_child(&panel->leds, "led");
		} else if (!strcmp(property->name, "digit")) {
			digit = add_child(&panel->digits, "digit");
			owner = digit;
			property->name = "reg";
		} else if (!strcmp(property->name, "segments") && digit) {
			owner = digit;
		}

		property->next = owner->properties;
		owner->properties = property;
	}

	panel->dev.node.children = &panel->leds;
	panel->leds.next = &panel->digits;
}

static void free_node(struct fwnode_handle *node)
{
	assert(!node->references);

	while (node->properties) {
		struct property *property = node->properties;

		node->properties = property->next;
		free(property);
	}
}

static void free_children(struct fwnode_handle *parent)
{
	while (parent->children) {
		struct fwnode_handle *child = parent->children;

		parent->children = child->next;
		free_node(child);
		free(child);
	}

	free_node(parent);
}

static void check_refusal(struct panel *panel)
{
	const struct device *dev = &panel->dev;
	char *name;

	assert(panel->error == -EINVAL);
	assert(dev->log && strchr(dev->log, '\n') == dev->log + dev->log_size - 1);

	name = strndup(dev->log, strcspn(dev->log, ":"));
	assert(fwnode_property_present(&dev->node, name) ||
	       (panel->leds.children && !strcmp(name, "leds")) ||
	       (panel->digits.children && !strcmp(name, "digits")));
	free(name);
}

static void take_led(struct panel *panel, unsigned int address)
{
	unsigned int chip = address / CH45X_CHIP_LEDS, bit = BIT(address % CH45X_REG_LEDS);
	unsigned int reg = address % CH45X_CHIP_LEDS / CH45X_REG_LEDS;

	assert(chip < panel->ch->wiring.nr_chips);
	assert(panel->ch->chip->write[reg]);
	assert(!(panel->drawn[chip][reg] & bit));

	panel->drawn[chip][reg] |= bit;
}

static void take_leds(struct panel *panel)
{
	const struct ch45x_wiring *w = &panel->ch->wiring;
	const struct ch45x_matrix_wiring *m = &w->matrix;

	for (unsigned int position = 0; position < w->nr_digits; position++)
		for (unsigned int i = 0; i <= w->nr_segments; i++)
			if (w->digits[position].addresses[i] != CH45X_NO_LED)
				take_led(panel, w->digits[position].addresses[i]);

	for (unsigned int i = 0; i < w->nr_colons; i++)
		take_led(panel, w->colons[i].address);

	for (unsigned int row = 0; row < w->nr_chips * m->rows; row++) {
		unsigned int dig = row / m->rows * CH45X_DIGS + m->first_dig + row % m->rows;

		/* The XSG halves and DIG8 to DIG15 are the same LEDs. */
		for (unsigned int column = 0; column < m->nr_blocks / w->nr_chips * 8; column++)
			take_led(panel, ch45x_led_address(w, dig, column));
	}
}

static void check_leds(struct panel *panel)
{
	struct panel scratch = *panel;
	unsigned int count = 0;
	u32 reg[2];

	for (struct fwnode_handle *led = panel->leds.children; led; led = led->next, count++) {
		int error = fwnode_property_read_u32_array(led, "reg", reg, ARRAY_SIZE(reg));

		assert(!error);
		take_led(&scratch, ch45x_led_address(&panel->ch->wiring, reg[0], reg[1]));
	}

	assert(count == panel->ch->wiring.nr_leds);
}

static void add_display(struct panel *panel)
{
	const struct ch45x_wiring *w = &panel->ch->wiring;
	struct ch45x_canvas *canvas = calloc(1, sizeof(*canvas));

	canvas->ch = panel->ch;
	canvas->renderer = w->nr_digits ? &ch45x_digits : &ch45x_matrix;
	canvas->style = w->style;
	canvas->digits = calloc(w->nr_digits, sizeof(*canvas->digits));
	if (w->nr_digits)
		ch45x_segment_font_init(&canvas->font, w->nr_segments, w->style.second_font);
	else
		canvas->glyphs.dots = ch45x_dot_font(w->matrix.height, w->style.second_font);
	panel->canvas = canvas;

	/* The display's own bits begin blank, as they do after probe. */
	panel->ch->chips = calloc(w->nr_chips, sizeof(*panel->ch->chips));
	for (unsigned int chip = 0; chip < w->nr_chips; chip++) {
		for (unsigned int reg = 0; reg < CH45X_NR_REGS; reg++) {
			u8 own = panel->drawn[chip][reg];

			panel->ch->chips[chip].want.val[reg] = BACKGROUND & ~own;
			panel->ch->chips[chip].want.val[reg] |= own * w->invert;
		}
	}

	if (w->matrix.across) {
		assert(!w->nr_digits && ch45x_matrix_chars(canvas));
		assert(ch45x_matrix_pitch(&w->matrix) * DIV_ROUND_UP(w->matrix.height, 8) ==
		       w->matrix.nr_blocks);
	}
}

/* Any bytes make a node: the first three are its chip, and its counts of LOAD and DOUT lines. */
struct panel *panel_new(const u8 *blob, size_t size)
{
	struct panel *panel = calloc(1, sizeof(*panel));
	struct ch45x_bus bus = { .nr_loads = 1, .nr_douts = 1 };
	struct ch45x *ch = calloc(1, sizeof(*ch));
	u8 head[3] = { };

	memcpy(head, blob, min(size, sizeof(head)));
	ch->chip = chip_kinds[head[0] % NR_CHIP_KINDS];
	if (ch->chip->four_wire) {
		bus.nr_loads = head[1] % CH45X_MAX_CHIPS + 1;
		bus.nr_douts = head[2] % (bus.nr_loads + 1);
		bus.bit_banged = true;
	}

	panel->ch = ch;
	panel->blob = copy_of(blob, size);
	snprintf(panel->dev.node.name, sizeof(panel->dev.node.name), "display@24");
	snprintf(panel->leds.name, sizeof(panel->leds.name), "leds");
	snprintf(panel->digits.name, sizeof(panel->digits.name), "digits");
	unpack(panel, panel->blob + min(size, sizeof(head)), panel->blob + size);

	panel->error = ch45x_wiring_read(&panel->dev, ch->chip, &bus, &ch->wiring);
	if (panel->error) {
		check_refusal(panel);
		return panel;
	}

	assert(!panel->dev.log);
	assert(ch->wiring.nr_chips >= 1 && ch->wiring.nr_chips <= CH45X_MAX_CHIPS);
	assert(!(ch->wiring.key_chips >> ch->wiring.nr_chips));
	take_leds(panel);
	check_leds(panel);

	if (ch->wiring.nr_digits || ch->wiring.matrix.across)
		add_display(panel);

	return panel;
}

void panel_free(struct panel *panel)
{
	free_children(&panel->leds);
	free_children(&panel->digits);
	free_node(&panel->dev.node);
	free(panel->dev.log);
	for (unsigned int i = 0; i < ARRAY_SIZE(panel->dev.managed); i++)
		free(panel->dev.managed[i]);
	if (panel->canvas) {
		ch45x_message_drop(panel->canvas);
		free(panel->canvas->digits);
		free(panel->canvas->glyphs.own);
	}
	free(panel->canvas);
	free(panel->ch->chips);
	free(panel->ch);
	free(panel->blob);
	free(panel);
}

int panel_set_text(struct panel *panel, const u8 *input, size_t size)
{
	char *written __free(kfree) = copy_of(input, size);
	struct ch45x_text text __free(ch45x_text) = { };
	struct ch45x_canvas *canvas = panel->canvas;
	int ret = ch45x_text_clean(&text, written, size, CH45X_MAX_TEXT);

	if (ret)
		return ret;

	assert(text.len <= CH45X_MAX_TEXT);
	ch45x_message_replace(canvas, &text, ch45x_message_alloc(&text));
	assert(canvas->message.nr_cells <= CH45X_MAX_FOLD * text.len);

	return ret;
}

/* What follows a NUL is dropped here, where the sysfs file would look at it first. */
int panel_set_segments(struct panel *panel, const u8 *input, size_t size)
{
	u32 *patterns __free(kfree) = calloc(panel->ch->wiring.nr_digits, sizeof(u32));
	char *written __free(kfree) = copy_of(input, size), *words;
	struct ch45x_text text __free(ch45x_text) = { };
	const struct ch45x_wiring *w = &panel->ch->wiring;
	int ret = ch45x_text_clean(&text, written, size, CH45X_MAX_TEXT);

	if (ret)
		return ret;

	words = strndup(text.bytes, text.len);
	ret = ch45x_parse_patterns(words, patterns, w->nr_digits, w->nr_segments + 1);
	free(words);
	if (ret < 0)
		return ret;

	ch45x_message_drop(panel->canvas);
	for (unsigned int position = 0; position < w->nr_digits; position++) {
		assert(patterns[position] <= GENMASK(w->nr_segments, 0));
		panel->canvas->digits[position].pattern = patterns[position];
	}

	return 0;
}

int panel_set_glyphs(struct panel *panel, const u8 *input, size_t size)
{
	struct ch45x_own_glyph *own __free(kfree) = calloc(CH45X_MAX_OWN, sizeof(*own));
	char *written __free(kfree) = copy_of(input, size), *lines;
	struct ch45x_canvas *canvas = panel->canvas;
	struct ch45x_text text __free(ch45x_text) = { };
	struct ch45x_glyph_set glyphs = canvas->glyphs;
	int ret = ch45x_text_clean(&text, written, size, 2 * CH45X_MAX_TEXT - 1);

	if (ret)
		return ret;

	for (unsigned int i = 0; i < glyphs.nr_own; i++)
		own[i] = glyphs.own[i];
	glyphs.own = own;

	lines = strndup(text.bytes, text.len);
	if (!lines[strspn(lines, " \t\r\n")])
		glyphs.nr_own = 0;
	ret = ch45x_parse_glyphs(&panel->ch->wiring, lines, &glyphs);
	free(lines);
	if (ret)
		return ret;

	own = canvas->glyphs.own;
	canvas->glyphs = glyphs;
	if (canvas->content != CH45X_RAW)
		ch45x_message_arrange(canvas);

	return 0;
}

/* Drawing wants no register but the display's, and moves no bit that is not the display's. */
void panel_draw(struct panel *panel)
{
	struct ch45x_canvas *canvas = panel->canvas;

	if (canvas->content != CH45X_RAW)
		canvas->renderer->render(canvas);
	canvas->renderer->paint(canvas);

	for (unsigned int chip = 0; chip < panel->ch->wiring.nr_chips; chip++) {
		const struct ch45x_regs *want = &panel->ch->chips[chip].want;

		for (unsigned int reg = 0; reg < CH45X_NR_REGS; reg++) {
			assert(!((want->val[reg] ^ BACKGROUND) & ~panel->drawn[chip][reg]) ||
			       !panel->ch->chip->write[reg]);
			assert(!(want->valid & BIT(reg)) || panel->drawn[chip][reg]);
		}
	}
}

/* Scroll once, and return false if that leaves the text where it began. */
bool panel_step(struct panel *panel)
{
	struct ch45x_canvas *canvas = panel->canvas;

	if (canvas->content == CH45X_TEXT_SCROLLS) {
		ch45x_message_step(canvas);
		assert(canvas->view.first < canvas->message.nr_cells + canvas->style.gap);
	}

	return canvas->view.first || canvas->view.skip;
}
