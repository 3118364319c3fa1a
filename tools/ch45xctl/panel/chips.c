// SPDX-License-Identifier: GPL-2.0-only
/* The tables of the chips that the driver supports and of their packages, with lookups. */

#include <string.h>

#include "chips.h"

#define FIRST_ADDRESS	0x20
#define LAST_ADDRESS	0x3f
/* The bits in chip.addresses for @count I2C addresses, starting at @first */
#define RANGE(first, count)	(((1U << (count)) - 1) << ((first) - FIRST_ADDRESS))

#define EXPANDER	(TWO_WIRE | GPIOS | OC_PINS | SLEEPS)
#define LIKE_CH451	(FOUR_WIRE | KEYS | SCAN_OPTIONS | SLEEPS)
#define LIKE_CH455	(TWO_WIRE | KEYS | SLEEPS | IRQ_ON_SEG7)
#define CH450_ADDRESSES	(RANGE(0x24, 1) | RANGE(0x27, 1) | RANGE(0x32, 6))
#define TM1650(compatible, fallback) \
	{ compatible, fallback, "tm1650", 0, 3, 7, 0, 8, LIKE_CH455 | NO_INT_PIN | TM16XX_NODE, \
	  RANGE(0x24, 4) | RANGE(0x34, 4) }

/*
 * The columns are compatible, fallback, name, first_dig, last_dig, key_segs, nr_oc, max_brightness,
 * features and addresses.
 */
const struct chip chips[] = {
	{ "wch,ch422", NULL, "ch422", 0, 3, 0, 4, 1, EXPANDER, RANGE(0x20, 8) | RANGE(0x30, 16) },
	{ "wch,ch423", NULL, "ch423", 0, 15, 0, 16, 3, EXPANDER | PIN_IRQS | MAY_NAK | IRQ_ON_DIG15,
	  RANGE(0x22, 3) | RANGE(0x26, 1) | RANGE(0x30, 16) },
	{ "wch,ch450", NULL, "ch450", 2, 7, 8, 0, 1, TWO_WIRE | KEYS | MAY_NAK, CH450_ADDRESSES },
	{ "wch,ch450-v2", "wch,ch450", "ch450", 2, 7, 8, 0, 3, TWO_WIRE | KEYS | MAY_NAK | SLEEPS,
	  CH450_ADDRESSES },
	{ "wch,ch451", NULL, "ch451", 0, 7, 8, 0, 16, LIKE_CH451 | WATCHDOG, 0 },
	{ "wch,ch452", NULL, "ch452", 0, 7, 8, 0, 16, LIKE_CH451, 0 },
	{ "wch,ch453", NULL, "ch453", 0, 15, 8, 0, 3,
	  TWO_WIRE | KEYS | SLEEPS | MAY_NAK | IRQ_ON_DIG15 | NO_INT_PIN,
	  RANGE(0x24, 1) | RANGE(0x26, 2) | RANGE(0x30, 16) },
	{ "wch,ch454", NULL, "ch454", 0, 7, 8, 0, 16,
	  TWO_WIRE | XSG | KEYS | GPIOS | SCAN_OPTIONS | SLEEPS, RANGE(0x21, 23) },
	{ "wch,ch455", NULL, "ch455", 0, 3, 7, 0, 8, LIKE_CH455 | MAY_NAK,
	  RANGE(0x24, 1) | RANGE(0x27, 1) | RANGE(0x34, 4) },
	TM1650("titanmec,tm1650", NULL),
	TM1650("fdhisi,fd650", "titanmec,tm1650"),
	TM1650("wxicore,aip650", "titanmec,tm1650"),
	{ }
};

/* The packages are taken from the tables of packages and of pins in the datasheets. */
static const struct package packages[] = {
	{ "ch422g", .model = "ch422" },
	{ "ch423a", "ch423", .lacks_int = true },
	{ "ch423d", "ch423", .lacks_int = true },
	{ "ch423f", .model = "ch423" },
	{ "ch423s", "ch423", .lacks_int = true },
	{ "ch450h", .model = "ch450" },
	{ "ch450k", .model = "ch450" },
	{ "ch451l", "ch451", .lacks_low_reset = true },
	{ "ch451s", .model = "ch451" },
	{ "ch452a", .model = "ch452" },
	{ "ch452l", .model = "ch452" },
	{ "ch453a", .model = "ch453" },
	{ "ch453d", .model = "ch453" },
	{ "ch453s", .model = "ch453" },
	{ "ch454a", .model = "ch454" },
	{ "ch454s", "ch454", .lacks_int = true },
	{ "ch455g", "ch455", .lacks_int = true },
	{ "ch455h", .model = "ch455" },
	{ "ch455k", .model = "ch455" },
	{ "aip650e", .model = "aip650" },
	{ "aip650eo", .model = "aip650" },
	{ "aip650ep", .model = "aip650" },
	{ "fd650k", .model = "fd650" },
	{ "fd650s", .model = "fd650" },
};

/* Return the package marked @marking, in either letter case, or NULL if there is none. */
const struct package *package_by_marking(const char *marking)
{
	for (size_t i = 0; i < sizeof(packages) / sizeof(*packages); i++)
		if (!strcasecmp(marking, packages[i].marking))
			return &packages[i];

	return NULL;
}

/* Return the name printed on the chip, in lower case: its compatible without the vendor. */
const char *chip_model(const struct chip *chip)
{
	return strchr(chip->compatible, ',') + 1;
}

/* Return the chip with this compatible string, or NULL if there is none. */
const struct chip *chip_by_compatible(const char *compatible)
{
	for (const struct chip *chip = chips; chip->name; chip++)
		if (!strcmp(compatible, chip->compatible))
			return chip;

	return NULL;
}

/*
 * Return whether @chip responds to the I2C @address. A chip takes part of each command from the
 * address byte, so it occupies several addresses.
 */
bool chip_answers(const struct chip *chip, unsigned int address)
{
	if (address < FIRST_ADDRESS || address > LAST_ADDRESS)
		return false;

	return chip->addresses & RANGE(address, 1);
}
