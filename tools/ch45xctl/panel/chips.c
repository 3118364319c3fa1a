// SPDX-License-Identifier: GPL-2.0-only
/* What the tool has to know of each chip. */

#include <string.h>

#include "chips.h"

#define FIRST_ADDRESS	0x20
#define SPAN(first, count)	(((1U << (count)) - 1) << ((first) - FIRST_ADDRESS))

#define EXPANDER	(TWO_WIRE | GPIOS | OC_PINS | SLEEPS)
#define LIKE_CH451	(FOUR_WIRE | KEYS | SCAN_OPTIONS | SLEEPS)
#define LIKE_CH455	(TWO_WIRE | KEYS | SLEEPS | IRQ_ON_SEG7)
#define CH450_ADDRESSES	(SPAN(0x24, 1) | SPAN(0x27, 1) | SPAN(0x32, 6))
#define TM1650(compatible, fallback) \
	{ compatible, fallback, "tm1650", 0, 3, 7, 0, 8, LIKE_CH455 | NO_INT_PIN | TM16XX_NODE, \
	  SPAN(0x24, 4) | SPAN(0x34, 4) }

const struct chip chips[] = {
	{ "wch,ch422", NULL, "ch422", 0, 3, 0, 4, 1, EXPANDER, SPAN(0x20, 8) | SPAN(0x30, 16) },
	{ "wch,ch423", NULL, "ch423", 0, 15, 0, 16, 3, EXPANDER | PIN_IRQS | MAY_NAK | IRQ_ON_DIG15,
	  SPAN(0x22, 3) | SPAN(0x26, 1) | SPAN(0x30, 16) },
	{ "wch,ch450", NULL, "ch450", 2, 7, 8, 0, 1, TWO_WIRE | KEYS | MAY_NAK, CH450_ADDRESSES },
	{ "wch,ch450-v2", "wch,ch450", "ch450", 2, 7, 8, 0, 3, TWO_WIRE | KEYS | MAY_NAK | SLEEPS,
	  CH450_ADDRESSES },
	{ "wch,ch451", NULL, "ch451", 0, 7, 8, 0, 16, LIKE_CH451 | WATCHDOG, 0 },
	{ "wch,ch452", NULL, "ch452", 0, 7, 8, 0, 16, LIKE_CH451, 0 },
	{ "wch,ch453", NULL, "ch453", 0, 15, 8, 0, 3,
	  TWO_WIRE | KEYS | SLEEPS | MAY_NAK | IRQ_ON_DIG15 | NO_INT_PIN,
	  SPAN(0x24, 1) | SPAN(0x26, 2) | SPAN(0x30, 16) },
	{ "wch,ch454", NULL, "ch454", 0, 7, 8, 0, 16,
	  TWO_WIRE | XSG | KEYS | GPIOS | SCAN_OPTIONS | SLEEPS, SPAN(0x21, 23) },
	{ "wch,ch455", NULL, "ch455", 0, 3, 7, 0, 8, LIKE_CH455 | MAY_NAK,
	  SPAN(0x24, 1) | SPAN(0x27, 1) | SPAN(0x34, 4) },
	TM1650("titanmec,tm1650", NULL),
	TM1650("fdhisi,fd650", "titanmec,tm1650"),
	TM1650("wxicore,aip650", "titanmec,tm1650"),
	{ }
};

/* What is printed on it, in lower case */
const char *chip_model(const struct chip *chip)
{
	return strchr(chip->compatible, ',') + 1;
}

const struct chip *chip_by_compatible(const char *compatible)
{
	for (const struct chip *chip = chips; chip->name; chip++)
		if (!strcmp(compatible, chip->compatible))
			return chip;

	return NULL;
}

bool chip_answers(const struct chip *chip, unsigned int address)
{
	return address - FIRST_ADDRESS < 32 && chip->addresses >> (address - FIRST_ADDRESS) & 1;
}
