/* SPDX-License-Identifier: GPL-2.0-only */
/* All that setup knows of a panel: enough to write its overlay, or the command that makes it. */
#ifndef DESCRIPTION_H
#define DESCRIPTION_H

#include "../panel/wiring.h"

#define NAME_START	"ch45x-"	/* of the name of each overlay that setup makes */
#define MAX_LABEL	31
#define MAX_LINES	24

/* The flags of a GPIO and of an interrupt, as the kernel's bindings number them */
#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6
#define GPIO_PULL_UP		16
#define IRQ_TYPE_EDGE_FALLING	2

#define PANEL_ADDRESS		0x24	/* the one that every 2-wire chip answers */
#define USUAL_SPI_HZ		1000000
#define USUAL_I2C_HZ		100000

/* A GPIO controller, by its label in the board's tree, and a line. No pin has no controller. */
struct pin {
	const char *controller;
	int line;
};

enum bus { BUS_GPIO, BUS_SPI, BUS_I2C, BUS_I2C_GPIO, NR_BUSES };
enum wire { WIRE_DIN, WIRE_DCLK, WIRE_LOAD, WIRE_DOUT, WIRE_SDA, WIRE_SCL, WIRE_INT, NR_WIRES };

/**
 * struct connection - the wires from the board to the chip
 * @bus: the kind of bus
 * @controller: for BUS_SPI and BUS_I2C, its label in the tree, or its path if it has none
 * @pins: the board's pin for each wire that is used
 * @select: for BUS_SPI, the chip select
 * @speed: for BUS_SPI and BUS_I2C_GPIO, the clock in Hz
 */
struct connection {
	enum bus bus;
	const char *controller;
	struct pin pins[NR_WIRES];
	int select;
	int speed;
};

/* The options that only set one property of the panel's node, in the order of the overlay */
enum setting_id {
	SET_INT_TAKES_LINE, SET_DELAY_NS, SET_NO_ACK, SET_ACTIVE_HIGH, SET_CURRENT_LIMIT,
	SET_SCAN_LIMIT, SET_MESSAGE, SET_BRIGHTNESS, SET_MAX_BRIGHTNESS, SET_ALIGN, SET_FONT,
	SET_SCROLL, SET_GAP, SET_AUTOREPEAT, SET_POLL, SET_WAKEUP, SET_RELEASE_ON_READ,
	SET_OPEN_DRAIN, SET_OC_INITIAL, SET_WATCHDOG, SET_TIMEOUT, SET_REFRESH, SET_NO_SLEEP,
	NR_SETTINGS
};

struct setting_property {
	const char *name;
	enum { SETTING_FLAG, SETTING_NUMBER, SETTING_TEXT } type;
};

struct setting {
	bool given;
	unsigned int number;
	const char *text;
};

/**
 * struct description - a panel
 * @label: its name
 * @wiring: the chip, and its lights and keys
 * @reversed: the order in @wiring is the reverse of the one that the user wrote
 * @connection: the wires from the board
 * @settings: the properties that stand for themselves
 * @lines: the name of each GPIO line, or NULL
 * @relays: a mask of the lines that are relays
 * @active_low: a relay is on while its pin is low
 * @io_outputs: a mask of the IO pins that are outputs, apart from the relays
 * @clock: it shows the time from boot on
 */
struct description {
	const char *label;
	struct wiring wiring;
	bool reversed;
	struct connection connection;
	struct setting settings[NR_SETTINGS];
	const char *lines[MAX_LINES];
	unsigned int relays;
	bool active_low;
	unsigned int io_outputs;
	bool clock;
};

extern const char * const bus_names[NR_BUSES];
extern const char * const wire_names[NR_WIRES];
extern const struct setting_property setting_properties[NR_SETTINGS];

bool same_pin(struct pin a, struct pin b);
bool bus_has_controller(enum bus bus);
bool wire_can_move(const struct connection *connection, enum wire wire);
int gpio_flags_of(enum wire wire);
const char *overlay_name_of(const char *label);

/* read.c */
const char *description_read(struct description *description, struct node node,
			     const char * const *labels);

#endif
