// SPDX-License-Identifier: GPL-2.0-only
/* How a panel is wired. The driver has accepted the node, so this only keeps within bounds. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "wiring.h"

int wiring_count_chips(const struct panel *panel)
{
	uint64_t in_series = node_number(panel->node, "#daisy-chained-devices", 1);
	int in_parallel = node_count_gpios(panel->node, "load-gpios");

	return MIN(MAX_CHIPS, MAX(1, in_series) * MAX(1, in_parallel));
}

/* With every segment unwired */
void wiring_set_type(struct wiring *wiring, int nr_segments)
{
	wiring->nr_segments = nr_segments;
	for (int i = 0; i < NR_SEG_LINES; i++)
		wiring->segments[i] = UNWIRED;
}

static void read_segments(struct wiring *wiring, const char *node)
{
	uint32_t cells[NR_SEG_LINES];
	char type[16];
	int count;

	read_text(node, "wch,digit-type", type, sizeof(type));
	wiring_set_type(wiring, !strcmp(type, "16-segment") ? 16 :
				!strcmp(type, "14-segment") ? 14 : 7);

	count = node_cells(node, "wch,segments", cells, wiring->nr_segments + 1);
	for (int i = 0; i < count; i++)
		wiring->segments[i] = cells[i] < NR_SEG_LINES ? cells[i] : UNWIRED;
	for (int i = 0; !count && i <= wiring->nr_segments && i < LINE_17TH; i++)
		wiring->segments[i] = i;
}

static void read_irregular(struct wiring *wiring, const char *node)
{
	struct listing digits = { };
	char dir[PATH_MAX];

	while (next_entry(&digits, join(dir, node, "digits"), "")) {
		uint32_t cells[2 * NR_SEG_LINES], position;
		int count;

		if (!digits.is_folder || !node_enabled(digits.path))
			continue;

		position = node_number(digits.path, "reg", 0) % MAX_DIGITS;
		count = node_cells(digits.path, "segments", cells, COUNT(cells)) / 2;
		if (!wiring->irregular && !exists(node, "wch,digit-type"))
			wiring->nr_segments = count >= 16 ? 16 : count >= 14 ? 14 : 7;

		wiring->irregular = true;
		wiring->nr_digits = MAX(wiring->nr_digits, (int)position + 1);
		for (int i = 0; i < NR_SEG_LINES; i++)
			wiring->points[position][i] = i < count && cells[2 * i + 1] < NR_SEG_LINES ?
				(struct point){ cells[2 * i] % MAX_DIGITS, cells[2 * i + 1] } :
				(struct point){ 0, UNWIRED };
	}
}

void wiring_read(struct wiring *wiring, const struct panel *panel)
{
	uint32_t cells[3 * MAX_DIGITS];
	const char *node = panel->node;

	*wiring = (struct wiring){
		.chip = panel->chip,
		.nr_chips = wiring_count_chips(panel),
		.invert = exists(node, "wch,invert-segments"),
	};

	read_segments(wiring, node);

	wiring->nr_digits = node_cells(node, "wch,digits", cells, MAX_DIGITS);
	for (int i = 0; i < wiring->nr_digits; i++)
		wiring->digits[i] = cells[i] % MAX_DIGITS;
	read_irregular(wiring, node);

	wiring->nr_colons = node_cells(node, "wch,colons", cells, COUNT(cells)) / 3;
	for (int i = 0; i < wiring->nr_colons; i++)
		wiring->colons[i] = (struct colon){
			.position = cells[3 * i] % MAX_DIGITS,
			.point = { cells[3 * i + 1] % MAX_DIGITS, cells[3 * i + 2] % NR_SEG_LINES },
		};

	wiring->nr_keys = node_cells(node, "linux,keymap", wiring->keys, MAX_KEYS);
}

/* Its seg is UNWIRED if the segment is. */
struct point wiring_point(const struct wiring *wiring, int position, int segment)
{
	if (wiring->irregular)
		return wiring->points[position][segment];

	return (struct point){ wiring->digits[position], wiring->segments[segment] };
}

bool wiring_has_dot(const struct wiring *wiring, int position)
{
	return position >= 0 && position < wiring->nr_digits &&
	       wiring_point(wiring, position, wiring->nr_segments).seg != UNWIRED;
}

/* A CH454's DIG lines 8 to 15 are another name for the XSG lines of DIG0 to DIG7. */
static struct point on_pins(const struct wiring *wiring, struct point point)
{
	if (wiring->chip->has_xsg && point.dig >= CHIP_DIGS && point.seg < CHIP_SEGS)
		return (struct point){ point.dig - CHIP_DIGS, point.seg + CHIP_SEGS };

	return point;
}

bool wiring_same_led(const struct wiring *wiring, struct point a, struct point b)
{
	a = on_pins(wiring, a);
	b = on_pins(wiring, b);

	return a.dig == b.dig && a.seg == b.seg;
}

/* Whether @point is a segment of a digit, and which of which */
bool wiring_locate(const struct wiring *wiring, struct point point, int *position, int *segment)
{
	for (*position = 0; *position < wiring->nr_digits; ++*position) {
		for (*segment = 0; *segment <= wiring->nr_segments; ++*segment) {
			struct point here = wiring_point(wiring, *position, *segment);

			if (here.seg != UNWIRED && wiring_same_led(wiring, here, point))
				return true;
		}
	}

	return false;
}

bool wiring_has_colon(const struct wiring *wiring, int position)
{
	for (int i = 0; i < wiring->nr_colons; i++)
		if (wiring->colons[i].position == position)
			return true;

	return false;
}

static bool among(const int *lines, int count, int line)
{
	while (count--)
		if (lines[count] == line)
			return true;

	return false;
}

bool wiring_has_digit(const struct wiring *wiring, int dig)
{
	return among(wiring->digits, wiring->nr_digits, dig);
}

bool wiring_has_segment(const struct wiring *wiring, int seg)
{
	return among(wiring->segments, wiring->nr_segments + 1, seg);
}

/* If so, a DIG line cannot be split into two digits. */
bool wiring_has_xsg_segment(const struct wiring *wiring)
{
	for (int seg = CHIP_SEGS; seg < NR_SEG_LINES; seg++)
		if (wiring_has_segment(wiring, seg))
			return true;

	return false;
}
