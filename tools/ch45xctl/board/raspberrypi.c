// SPDX-License-Identifier: GPL-2.0-only
/*
 * The data for the Raspberry Pis: the pins of their header, and the pins of each bus that a CH45x
 * chip can be on. board.h describes the structures.
 */

#include "board.h"

#define GPIO(number, pin_of_header) \
	{ .name = "GPIO" #number, .pin = { "gpio", number }, .position = (pin_of_header) }

/*
 * GPIO0 and GPIO1 are left out, because they belong to a HAT's EEPROM. The setup command suggests
 * the first free pin of the list, so the pins that usually have no other job come first.
 */
static const struct header_pin header[] = {
	GPIO(5, 29), GPIO(6, 31), GPIO(16, 36), GPIO(25, 22), GPIO(26, 37), GPIO(17, 11),
	GPIO(22, 15), GPIO(23, 16), GPIO(24, 18), GPIO(27, 13), GPIO(12, 32), GPIO(13, 33),
	GPIO(4, 7), GPIO(18, 12), GPIO(19, 35), GPIO(20, 38), GPIO(21, 40), GPIO(7, 26),
	GPIO(8, 24), GPIO(9, 21), GPIO(10, 19), GPIO(11, 23), GPIO(2, 3), GPIO(3, 5),
	GPIO(14, 8), GPIO(15, 10),
	{ }
};

/* Unless an index says otherwise, the pins of a bus are in the order DIN, DCLK, LOAD, DOUT. */
static const struct wires wires[] = {
	{ BUS_GPIO, .pins = { "GPIO17", "GPIO27", "GPIO22", "GPIO23" } },
	{ BUS_SPI, "spi0", { "GPIO10", "GPIO11", "GPIO8", "GPIO9" }, .second_select = "GPIO7" },
	{ BUS_I2C, "i2c_arm", .pins = { [WIRE_SDA] = "GPIO2", "GPIO3" } },
	{ BUS_I2C_GPIO, .pins = { [WIRE_SDA] = "GPIO23", "GPIO24" } },
	{ .bus = NR_BUSES }
};

/* A stand-in device tree, to check overlays against when the board's own cannot be found */
static const char stand_in_tree[] =
	"/dts-v1/; / {"
	"	aliases { };"
	"	soc: soc { };"
	"	leds: leds { };"
	"	gpio: gpio {"
	"		gpio-controller; #gpio-cells = <2>; #interrupt-cells = <2>;"
	"		i2c1_pins: i2c1 { brcm,pins = <2 3>; brcm,function = <4>; };"
	"		spi0_pins: spi0 { brcm,pins = <9 10 11>; brcm,function = <4>; };"
	"	};"
	"	i2c_arm: i2c1: i2c { status = \"disabled\"; pinctrl-0 = <&i2c1_pins>; };"
	"	spi0: spi {"
	"		status = \"disabled\"; pinctrl-0 = <&spi0_pins>;"
	"		cs-gpios = <&gpio 8 1>, <&gpio 7 1>;"
	"		spidev0: spidev@0 { compatible = \"spidev\"; reg = <0>; };"
	"		spidev1: spidev@1 { compatible = \"spidev\"; reg = <1>; };"
	"	};"
	"	__overrides__ {"
	"		i2c = <&i2c1>, \"status\"; i2c1 = <&i2c1>, \"status\";"
	"		i2c_arm = <&i2c1>, \"status\"; spi = <&spi0>, \"status\";"
	"	};"
	"};";

static const struct family family = {
	.name = "raspberrypi",
	.title = "Raspberry Pi",
	.pinctrl = &bcm2835_pinctrl,
	.labels = (const char * const []){ "gpio", "i2c_arm", "spi0", NULL },
	.compatible = "brcm,bcm2835",
	.has_spidev = true,
	.stand_in_tree = stand_in_tree,
};

/*
 * The first entry that matches a tree is used, so the models that lack the 40-pin header come
 * first: the earliest Pis have a shorter header, and the earlier Compute Modules have none. The
 * extra pins of a Compute Module are found by their names in its tree.
 */
const struct model raspberrypi_models[] = {
	{ "raspberrypi,model-[ab]", &family, header, false, wires },
	{ "raspberrypi,model-b-rev2", &family, header, false, wires },
	{ "raspberrypi,compute-module", &family, header, false, wires },
	{ "raspberrypi,3-compute-module*", &family, header, false, wires },
	{ "raspberrypi,4-compute-module-s", &family, header, false, wires },
	{ "raspberrypi,*", &family, header, true, wires },
	{ }
};
