// SPDX-License-Identifier: GPL-2.0-only
/* The options for the bus and its pins. By default they are those of the shipped overlays. */

#include <fnmatch.h>
#include <string.h>

#include "../base/parse.h"
#include "../base/quote.h"
#include "setup.h"

const char * const wire_names[NR_WIRES] = { "din", "dclk", "load", "dout", "sda", "scl", "int" };

static const char * const bus_names[] = { "gpio", "spi", "i2c", "i2c-gpio" };

static const char * const usual_pins[][COUNT(bus_names)][NR_WIRES] = {
	[RASPBERRYPI] = {
		[BUS_GPIO] = { "17", "27", "22", "23" },
		[BUS_SPI] = { "10", "11", "8", "9" },
		[BUS_I2C] = { [WIRE_SDA] = "2", "3" },
		[BUS_I2C_GPIO] = { [WIRE_SDA] = "23", "24" },
	},
	[BEAGLEBONE] = {
		[BUS_GPIO] = { "P9_12", "P9_14", "P9_16", "P9_23" },
		[BUS_SPI] = { "P9_18", "P9_22", "P9_17", "P9_21" },
		[BUS_I2C] = { [WIRE_SDA] = "P9_18", "P9_17" },
		[BUS_I2C_GPIO] = { [WIRE_SDA] = "P9_18", "P9_17" },
	},
};

#define PI_SECOND_CS	7

static int usual_pin(enum board board, enum bus bus, enum wire wire)
{
	const char *name = usual_pins[board][bus][wire];

	return name ? board_pin(board, name) : NO_PIN;
}

/* A chip that may not acknowledge needs i2c-gpio, and a TM1650 disturbs its neighbours. */
static enum bus choose_bus(const struct setup *setup)
{
	const struct chip *chip = setup->wiring.chip;
	enum bus first = chip_has(chip, FOUR_WIRE) ? BUS_GPIO : BUS_I2C;
	char *name = option(setup, "bus");

	for (enum bus bus = first; name && bus <= first + 1; bus++)
		if (!strcasecmp(trim(name), bus_names[bus]))
			return bus;
	if (name)
		refuse("bus", "a %s takes %s or %s, not %s", chip_model(chip), bus_names[first],
		       bus_names[first + 1], quote(name));

	if (first == BUS_GPIO)
		return option(setup, "cs") ? BUS_SPI : BUS_GPIO;

	return chip_has(chip, MAY_NAK | TM16XX_NODE) || option(setup, "no-ack") ||
	       option(setup, "sda") || option(setup, "scl") ? BUS_I2C_GPIO : BUS_I2C;
}

static void read_pin(struct setup *setup, enum wire wire)
{
	char *given = option(setup, wire_names[wire]);
	int pin = given ? board_pin(setup->board, trim(given)) : NO_PIN;
	bool fixed = wire != WIRE_INT && (setup->bus == BUS_SPI || setup->bus == BUS_I2C);

	if (!given)
		return;
	if (pin < 0)
		refuse(wire_names[wire], "%s is no free pin of the header; try one like %s",
		       quote(given), setup->board == RASPBERRYPI ? "GPIO17 or pin11" : "P9_12");
	if (fixed && pin != setup->pins[wire])
		refuse(wire_names[wire], "with --bus %s it is on %s", bus_names[setup->bus],
		       board_pin_name(setup->board, setup->pins[wire]));

	setup->pins[wire] = pin;
}

void setup_read_wires(struct setup *setup)
{
	int *pins = setup->pins;

	setup->bus = choose_bus(setup);
	option_needs(setup, "cs", setup->bus == BUS_SPI, "--bus spi");
	option_needs(setup, "delay-ns", setup->bus == BUS_GPIO, "--bus gpio");
	option_needs(setup, "no-ack", setup->bus == BUS_I2C_GPIO, "--bus i2c-gpio");
	option_needs(setup, "int", setup->bus != BUS_GPIO, "--bus spi; on GPIOs, DOUT does this");
	option_needs(setup, "speed", setup->bus == BUS_SPI || setup->bus == BUS_I2C_GPIO,
		     "--bus spi or --bus i2c-gpio");
	option_needs(setup, "wakeup", setup->bus == BUS_GPIO || option(setup, "int"), "--int");
	option_number(setup, "speed", 1000, setup->bus == BUS_SPI ? 10000000 : 500000, 0);

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		pins[wire] = usual_pin(setup->board, setup->bus, wire);

	if (option_number(setup, "cs", 0, setup->board == RASPBERRYPI, 0))
		pins[WIRE_LOAD] = PI_SECOND_CS;
	if (setup->bus == BUS_GPIO && !setup->wiring.nr_keys)
		pins[WIRE_DOUT] = NO_PIN;

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		read_pin(setup, wire);

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		for (enum wire other = 0; other < NR_WIRES; other++)
			if (other != wire && pins[wire] == pins[other] &&
			    option(setup, wire_names[wire]))
				refuse(wire_names[wire], "%s is also the pin of --%s",
				       board_pin_name(setup->board, pins[wire]), wire_names[other]);
}

/* A mask of the pins that no other panel can use. Two panels can share an SPI bus. */
static uint64_t own_pins(enum bus bus, const int *pins)
{
	uint64_t mask = 0;

	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		if (pins[wire] >= 0 && (bus != BUS_SPI || wire == WIRE_LOAD || wire == WIRE_INT))
			mask |= 1ULL << pins[wire];

	return mask;
}

uint64_t setup_pins(const struct setup *setup)
{
	return own_pins(setup->bus, setup->pins);
}

/* The same for an overlay of ours as a boot file names it, with its parameters; otherwise 0 */
uint64_t pins_of_shipped(enum board board, const char *overlay)
{
	char *list = text_of("%s", overlay), *name = strsep(&list, ",:"), *value;
	bool four_wire = strcasestr(name, "ch451");
	int pins[NR_WIRES];
	enum bus bus;

	if (strncmp(name, "BB-CH4", strlen("BB-CH4")) && fnmatch("ch4[25][0-5]-*", name, 0))
		return 0;

	bus = four_wire ? (strstr(name, "spi") ? BUS_SPI : BUS_GPIO) :
			  (strstr(name, "gpio") ? BUS_I2C_GPIO : BUS_I2C);
	for (enum wire wire = 0; wire < NR_WIRES; wire++)
		pins[wire] = usual_pin(board, bus, wire);
	if (board == RASPBERRYPI && !strstr(overlay, "keypad") && !strstr(overlay, "numeric"))
		pins[WIRE_DOUT] = NO_PIN;

	while ((value = next_item(&list, ","))) {
		name = strsep(&value, "=");
		if (value && !strcmp(name, "cs") && *value == '1')
			pins[WIRE_LOAD] = PI_SECOND_CS;
		for (enum wire wire = 0; value && wire < NR_WIRES; wire++)
			if (!strcmp(name, text_of("%s_pin", wire_names[wire])))
				pins[wire] = board_pin(board, value);
	}

	return own_pins(bus, pins);
}
