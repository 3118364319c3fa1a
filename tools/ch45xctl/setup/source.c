// SPDX-License-Identifier: GPL-2.0-only
/* The overlay's source. It needs no cpp, and the user's text is only ever in quotes. */

#include <ctype.h>
#include <string.h>

#include "../base/quote.h"
#include "setup.h"

#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6
#define GPIO_PULL_UP		16
#define IRQ_TYPE_EDGE_FALLING	2

/* An AM335x pad */
#define PAD_PULL_UP		0x10
#define PAD_INPUT		0x20	/* it can still drive */
#define PAD_SLOW		0x40
#define MODE_SPI0		0
#define MODE_I2C1		2
#define MODE_GPIO		7

#define SPI_HZ			1000000
#define I2C_HZ			100000

static bool on_i2c(const struct setup *setup)
{
	return setup->bus == BUS_I2C || setup->bus == BUS_I2C_GPIO;
}

static const char *controller_of(const struct setup *setup, enum wire wire)
{
	return setup->board == RASPBERRYPI ? "&gpio" :
	       text_of("&gpio%d", bone_pins[setup->pins[wire]].bank);
}

static int line_of(const struct setup *setup, enum wire wire)
{
	return setup->board == RASPBERRYPI ? setup->pins[wire] : bone_pins[setup->pins[wire]].line;
}

/* A BeagleBone's pull-ups are set with its pads. */
static void put_gpio(FILE *out, const struct setup *setup, const char *start, enum wire wire,
		     int flags)
{
	if (setup->pins[wire] != NO_PIN)
		fprintf(out, "%s-gpios = <%s %d %d>;\n", start, controller_of(setup, wire),
			line_of(setup, wire),
			setup->board == RASPBERRYPI ? flags : flags & ~GPIO_PULL_UP);
}

/* The nodes that set up the pins of these wires: all of a BeagleBone's, and a Pi's interrupt */
static void put_pinctrl(FILE *out, const struct setup *setup, const char *indent, enum wire first,
			enum wire last)
{
	const char *list = "";

	for (enum wire wire = first; wire <= last; wire++)
		if (setup->pins[wire] != NO_PIN && (setup->board == BEAGLEBONE || wire == WIRE_INT))
			list = text_of("%s%s<&ch45x_%s>", list, *list ? ", " : "",
				       wire_names[wire]);

	if (*list)
		fprintf(out, "%spinctrl-names = \"default\";\n%spinctrl-0 = %s;\n", indent, indent,
			list);
}

static unsigned int pad_settings(const struct setup *setup, enum wire wire)
{
	unsigned int settings = PAD_INPUT | PAD_PULL_UP;

	if (wire == WIRE_SDA || wire == WIRE_SCL)
		return settings | PAD_SLOW | (setup->bus == BUS_I2C ? MODE_I2C1 : MODE_GPIO);
	if (setup->bus == BUS_SPI && wire != WIRE_LOAD && wire != WIRE_INT)
		return settings | MODE_SPI0;

	return settings | MODE_GPIO;
}

/* One pad to a node, and a last cell of 0, suit both mainline's trees and BeagleBoard.org's. */
static void put_bone_pads(FILE *out, const struct setup *setup)
{
	fprintf(out, "\n&{/chosen} {\n\toverlays {\n\t\t%s.kernel = \"ch45x\";\n\t};\n};\n"
		"\n/* Where cape-universal is loaded, its helpers hold the pins. */\n&ocp {\n",
		setup->name);
	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		if (setup->pins[wire] != NO_PIN)
			fprintf(out, "\t%s_pinmux { status = \"disabled\"; };\n",
				bone_pins[setup->pins[wire]].name);

	fputs("};\n\n&am33xx_pinmux {\n", out);
	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		if (setup->pins[wire] != NO_PIN)
			fprintf(out,
				"\tch45x_%s: %s-%s-pins { pinctrl-single,pins = <%#x %#x 0>; };\n",
				wire_names[wire], setup->name, wire_names[wire],
				bone_pins[setup->pins[wire]].pad, pad_settings(setup, wire));
	fputs("};\n", out);
}

static void put_pi_pins(FILE *out, const struct setup *setup)
{
	fputs("\n/ {\n\tcompatible = \"brcm,bcm2835\";\n};\n", out);

	if (setup->bus == BUS_SPI)
		fprintf(out, "\n&spidev%d {\n\tstatus = \"disabled\";\n};\n",
			option_number(setup, "cs", 0, 1, 0));
	if (setup->pins[WIRE_INT] != NO_PIN)
		fprintf(out, "\n&gpio {\n\tch45x_int: %s-int {\n\t\tbrcm,pins = <%d>;\n"
			"\t\tbrcm,function = <0>;\t/* input */\n\t\tbrcm,pull = <2>;\t/* up */\n"
			"\t};\n};\n", setup->name, setup->pins[WIRE_INT]);
}

/* Open the nodes above the panel's, and return how many. */
static int open_bus(FILE *out, const struct setup *setup)
{
	bool pi = setup->board == RASPBERRYPI;
	const char *indent = setup->bus == BUS_I2C_GPIO ? "\t\t" : "\t";

	if (setup->bus == BUS_GPIO) {
		fputs("\n&{/} {\n", out);
		return 1;
	}

	if (setup->bus == BUS_I2C_GPIO) {
		int hz = option_number(setup, "speed", 1, INT_MAX, I2C_HZ);

		fprintf(out, "\n&{/} {\n\ti2c-%s {\n\t\tcompatible = \"i2c-gpio\";\n"
			"\t\ti2c-gpio,delay-us = <%d>;\n", setup->name, (500000 + hz - 1) / hz);
		put_gpio(out, setup, "\t\tsda", WIRE_SDA, GPIO_OPEN_DRAIN | GPIO_PULL_UP);
		put_gpio(out, setup, "\t\tscl", WIRE_SCL, GPIO_OPEN_DRAIN | GPIO_PULL_UP);
	} else {
		fprintf(out, "\n&%s {\n\tstatus = \"okay\";\n",
			setup->bus == BUS_SPI ? "spi0" : pi ? "i2c_arm" : "i2c1");
	}

	/* That controller pulses its own chip selects each time that it wakes. */
	if (!pi && setup->bus == BUS_SPI)
		put_gpio(out, setup, "\tcs", WIRE_LOAD, GPIO_ACTIVE_LOW);
	if (!pi && setup->bus == BUS_I2C)
		fprintf(out, "\tclock-frequency = <%d>;\n", I2C_HZ);

	put_pinctrl(out, setup, indent, WIRE_DIN, WIRE_SCL);
	fprintf(out, "%s#address-cells = <1>;\n%s#size-cells = <0>;\n\n", indent, indent);

	return strlen(indent);
}

static void put_connection(FILE *out, const struct setup *setup, const char *indent)
{
	if (on_i2c(setup))
		fprintf(out, "%sreg = <0x24>;\n", indent);
	if (setup->bus == BUS_SPI)
		fprintf(out, "%sreg = <%d>;\n%sspi-max-frequency = <%d>;\n", indent,
			option_number(setup, "cs", 0, 1, 0), indent,
			option_number(setup, "speed", 1, INT_MAX, SPI_HZ));
	for (enum wire wire = WIRE_DIN; setup->bus == BUS_GPIO && wire <= WIRE_DOUT; wire++)
		put_gpio(out, setup, text_of("%s%s", indent, wire_names[wire]), wire,
			 wire == WIRE_DOUT ? GPIO_PULL_UP : 0);

	put_pinctrl(out, setup, indent, setup->bus == BUS_GPIO ? WIRE_DIN : WIRE_INT, WIRE_INT);
	if (setup->pins[WIRE_INT] != NO_PIN)
		fprintf(out, "%sinterrupt-parent = <%s>;\n%sinterrupts = <%d %d>;\n", indent,
			controller_of(setup, WIRE_INT), indent, line_of(setup, WIRE_INT),
			IRQ_TYPE_EDGE_FALLING);
	if (setup->wiring.nr_chips > 1)
		fprintf(out, "%s#daisy-chained-devices = <%d>;\n", indent, setup->wiring.nr_chips);
}

static void put_settings(FILE *out, const struct setup *setup, const char *indent)
{
	for (const struct setup_option *each = setup_options; each->name; each++) {
		if (!each->property || !option(setup, each->name))
			continue;

		fprintf(out, "%s%s", indent, each->property);
		if (each->kind == NUMBER_PROPERTY)
			fprintf(out, " = <%d>", option_number(setup, each->name, 0, INT_MAX, 0));
		if (each->kind == TEXT_PROPERTY)
			fprintf(out, " = %s", quote(option(setup, each->name)));
		fputs(";\n", out);
	}
}

static void put_lines(FILE *out, const struct setup *setup, const char *indent)
{
	int outputs = option_number(setup, "io-outputs", 0, 0xff, 0) | (setup->relays & 0xff);
	int count = MAX_LINES;

	fprintf(out, "%sgpio-controller;\n%s#gpio-cells = <2>;\n", indent, indent);
	if (chip_has(setup->wiring.chip, PIN_IRQS) && setup->pins[WIRE_INT] != NO_PIN)
		fprintf(out, "%sinterrupt-controller;\n%s#interrupt-cells = <2>;\n"
			"%s#address-cells = <0>;\n", indent, indent, indent);
	if (outputs)
		fprintf(out, "%swch,io-outputs = <%#x>;\n", indent, outputs);

	while (count && !setup->lines[count - 1])
		count--;
	for (int line = 0; line < count; line++)
		fprintf(out, "%s%s%s%s", line ? "" : indent, line ? ", " : "gpio-line-names = ",
			quote(setup->lines[line] ?: ""), line + 1 < count ? "" : ";\n");
}

/* Each keeps the level that it has, through boot, suspend and shutdown. */
static void put_relays(FILE *out, const struct setup *setup)
{
	fprintf(out, "\n&{/} {\n\trelays-%s {\n\t\tcompatible = \"gpio-leds\";\n", setup->name);
	for (int line = 0; line < MAX_LINES; line++)
		if (setup->relays & 1 << line)
			fprintf(out, "\n\t\tled-%x {\n\t\t\tlabel = %s;\n"
				"\t\t\tgpios = <&ch45x_panel %d %d>;\n"
				"\t\t\tdefault-state = \"keep\";\n\t\t\tretain-state-suspended;\n"
				"\t\t\tretain-state-shutdown;\n\t\t};\n", line,
				quote(setup->lines[line]), line,
				option(setup, "active-low") ? GPIO_ACTIVE_LOW : 0);
	fputs("\t};\n};\n", out);
}

static void put_title(FILE *out, const struct setup *setup)
{
	fprintf(out, SOURCE_TITLE ", for a %s on a %s.\n// Wires:", chip_model(setup->wiring.chip),
		setup->board == RASPBERRYPI ? "Raspberry Pi" : "BeagleBone");
	for (enum wire wire = 0; wire < NR_WIRES; wire++) {
		if (setup->pins[wire] == NO_PIN)
			continue;

		fputc(' ', out);
		for (const char *c = wire_names[wire]; *c; c++)
			fputc(toupper(*c), out);
		fprintf(out, "=%s", board_pin_name(setup->board, setup->pins[wire]));
	}

	fputs("\n" SOURCE_PINS, out);
	for (uint64_t pins = setup_pins(setup); pins; pins &= pins - 1)
		fprintf(out, " %s", board_pin_name(setup->board, __builtin_ctzll(pins)));
	fputs("\n\n/dts-v1/;\n/plugin/;\n", out);
}

char *setup_source(const struct setup *setup)
{
	const struct chip *chip = setup->wiring.chip;
	static char *text;
	const char *indent;
	size_t size;
	FILE *out = must_have(open_memstream(&text, &size));
	int depth;

	put_title(out, setup);
	(setup->board == RASPBERRYPI ? put_pi_pins : put_bone_pads)(out, setup);
	depth = open_bus(out, setup);
	indent = text_of("%.*s", depth + 1, "\t\t\t");

	fprintf(out, "%sch45x_panel: panel%s {\n%scompatible = \"%s\"%s;\n%slabel = %s;\n",
		indent + 1, setup->bus == BUS_GPIO ? text_of("-%s", setup->name) :
		text_of("@%x", on_i2c(setup) ? 0x24 : option_number(setup, "cs", 0, 1, 0)),
		indent, chip->compatible, chip->fallback ? text_of(", \"%s\"", chip->fallback) : "",
		indent, quote(setup->label));
	put_connection(out, setup, indent);
	put_settings(out, setup, indent);
	if (setup->wiring.pins)
		put_lines(out, setup, indent);
	wiring_print(out, &setup->wiring, depth + 1);

	while (*indent)
		fprintf(out, "%s};\n", ++indent);
	if (setup->relays)
		put_relays(out, setup);

	fclose(out);

	return text;
}
