// SPDX-License-Identifier: GPL-2.0-only
/*
 * The data for the BeagleBoard.org boards that have an AM335x processor, which are the BeagleBones
 * and the PocketBeagle: the pins of their headers, and the pins of each bus that a CH45x chip can
 * be on. board.h describes the structures.
 */

#include "board.h"

#define PIN(pin_name, bank, line, pad_offset) \
	{ .name = #pin_name, .pin = { "gpio" #bank, line }, .pad = (pad_offset) }

/*
 * The header pins that are free on a BeagleBone Black. The list leaves out the pins of the eMMC, of
 * HDMI and of the capes' I2C bus, and the pins that set the boot mode.
 */
static const struct header_pin bone_header[] = {
	PIN(P8_07, 2, 2, 0x090), PIN(P8_08, 2, 3, 0x094), PIN(P8_09, 2, 5, 0x09c),
	PIN(P8_10, 2, 4, 0x098), PIN(P8_11, 1, 13, 0x034), PIN(P8_12, 1, 12, 0x030),
	PIN(P8_13, 0, 23, 0x024), PIN(P8_14, 0, 26, 0x028), PIN(P8_15, 1, 15, 0x03c),
	PIN(P8_16, 1, 14, 0x038), PIN(P8_17, 0, 27, 0x02c), PIN(P8_18, 2, 1, 0x08c),
	PIN(P8_19, 0, 22, 0x020), PIN(P8_26, 1, 29, 0x07c), PIN(P9_11, 0, 30, 0x070),
	PIN(P9_12, 1, 28, 0x078), PIN(P9_13, 0, 31, 0x074), PIN(P9_14, 1, 18, 0x048),
	PIN(P9_15, 1, 16, 0x040), PIN(P9_16, 1, 19, 0x04c), PIN(P9_17, 0, 5, 0x15c),
	PIN(P9_18, 0, 4, 0x158), PIN(P9_21, 0, 3, 0x154), PIN(P9_22, 0, 2, 0x150),
	PIN(P9_23, 1, 17, 0x044), PIN(P9_24, 0, 15, 0x184), PIN(P9_26, 0, 14, 0x180),
	PIN(P9_27, 3, 19, 0x1a4), PIN(P9_30, 3, 16, 0x198),
	{ }
};

/* Unless an index says otherwise, the pins of a bus are in the order DIN, DCLK, LOAD, DOUT. */
static const struct wires bone_wires[] = {
	{ BUS_GPIO, .pins = { "P9_12", "P9_14", "P9_16", "P9_23" } },
	{ BUS_SPI, "spi0", { "P9_18", "P9_22", "P9_17", "P9_21" }, .mode = 0 },
	{ BUS_SPI, "spi1", { "gpio3:16", "gpio3:14", "gpio3:17", "gpio3:15" }, .mode = 3 },
	{ BUS_I2C, "i2c1", { [WIRE_SDA] = "P9_18", "P9_17" }, .mode = 2 },
	{ BUS_I2C, "i2c2", { [WIRE_SDA] = "gpio0:12", "gpio0:13" }, .mode = 3 },
	{ BUS_I2C_GPIO, .pins = { [WIRE_SDA] = "P9_18", "P9_17" } },
	{ .bus = NR_BUSES }
};

/* A PocketBeagle needs no list: it is recognised only by its tree, which names all its pins. */
static const struct header_pin pocket_header[] = { { } };

static const struct wires pocket_wires[] = {
	{ BUS_GPIO, .pins = { "P2_02", "P2_04", "P2_06", "P2_08" } },
	{ BUS_SPI, "spi0", { "P1_12", "P1_08", "P1_06", "P1_10" }, .mode = 0 },
	{ BUS_I2C, "i2c1", { [WIRE_SDA] = "P2_11", "P2_09" }, .mode = 3 },
	{ BUS_I2C, "i2c2", { [WIRE_SDA] = "P1_26", "P1_28" }, .mode = 3 },
	{ BUS_I2C_GPIO, .pins = { [WIRE_SDA] = "P2_11", "P2_09" } },
	{ .bus = NR_BUSES }
};

#define BANK(n) \
	"gpio" #n ": gpio" #n " { gpio-controller; #gpio-cells = <2>; #interrupt-cells = <2>; };"

/* A stand-in device tree, to check overlays against when the board's own cannot be found */
static const char stand_in_tree[] =
	"/dts-v1/; / {"
	"	chosen { };"
	"	ocp: ocp { am33xx_pinmux: pinmux { #pinctrl-cells = <2>; }; };"
	BANK(0) BANK(1) BANK(2) BANK(3)
	"	i2c1: i2c@1 { status = \"disabled\"; };"
	"	i2c2: i2c@2 { };"
	"	spi0: spi@0 { status = \"disabled\"; };"
	"	spi1: spi@1 { status = \"disabled\"; };"
	"};";

static const struct family family = {
	.name = "beaglebone",
	.title = "BeagleBone",
	.pinctrl = &am335x_pinctrl,
	.labels = (const char * const []){
		"gpio0", "gpio1", "gpio2", "gpio3", "i2c0", "i2c1", "i2c2", "spi0", "spi1", NULL
	},
	.sets_i2c_speed = true,
	.forbidden_bus = "i2c0",
	.why_forbidden = "the board's power chip is there, at an address that these chips take",
	.stand_in_tree = stand_in_tree,
};

/*
 * The Black, the Green and their wireless variants have the same header. The device tree of each
 * says which of the pins are free. The first entry that matches a tree is used.
 */
const struct model beaglebone_models[] = {
	{ "ti,am335x-pocketbeagle", &family, pocket_header, false, pocket_wires },
	{ "ti,am335x-bone-black*", &family, bone_header, false, bone_wires },
	{ "ti,am335x-bone", &family, bone_header, false, bone_wires },
	{ }
};
