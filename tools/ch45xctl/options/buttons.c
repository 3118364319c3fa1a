// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print the device-tree source for "ch45xctl setup --buttons": buttons between the IO pins of a
 * GPIO expander and ground. They get a node of their own, for the kernel's gpio-keys driver, or for
 * gpio-keys-polled if the chip's interrupt is not wired.
 */

#include "../base/quote.h"
#include "../panel/keypad.h"
#include "describe.h"

static void put_button(FILE *out, const struct description *panel, int line)
{
	int code = panel->buttons[line];

	fprintf(out, "\n\t\tbutton-%d {\n", line);
	fprintf(out, "\t\t\tlabel = \"%s\";\n", key_name(code));
	fprintf(out, "\t\t\tlinux,code = <%d>;\n", code);
	fprintf(out, "\t\t\tgpios = <&ch45x_panel %d %d>;\n", line, GPIO_ACTIVE_LOW);
	fprintf(out, "\t\t\tdebounce-interval = <%d>;\n", BUTTON_DEBOUNCE_MS);
	if (panel->settings[SET_WAKEUP].given)
		fputs("\t\t\twakeup-source;\n", out);
	fputs("\t\t};\n", out);
}

/* Print the node of the buttons of @panel. Its label becomes the name of the input device. */
void put_buttons(FILE *out, const struct description *panel)
{
	const struct setting *poll = &panel->settings[SET_POLL];

	fprintf(out, "\n&{/} {\n\tbuttons-%s {\n", overlay_name_of(panel->label));
	if (panel->connection.pins[WIRE_INT].controller) {
		fputs("\t\tcompatible = \"gpio-keys\";\n", out);
	} else {
		fputs("\t\tcompatible = \"gpio-keys-polled\";\n", out);
		fprintf(out, "\t\tpoll-interval = <%u>;\n",
			poll->given ? poll->number : BUTTON_POLL_MS);
	}

	fprintf(out, "\t\tlabel = %s;\n", quote(panel->label));
	if (panel->settings[SET_AUTOREPEAT].given)
		fputs("\t\tautorepeat;\n", out);

	for (int line = 0; line < CHIP_IO_PINS; line++)
		if (panel->buttons[line])
			put_button(out, panel, line);
	fputs("\t};\n};\n", out);
}
