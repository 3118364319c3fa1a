/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A description is all that "ch45xctl setup" knows of a panel (a chip or a cascade of chips, with
 * its LEDs, keys and GPIOs). It is enough to write the panel's device-tree overlay, or the setup
 * command that makes that overlay. It is built from setup's options, or read from a node.
 */
#ifndef DESCRIPTION_H
#define DESCRIPTION_H

#include "../base/parse.h"
#include "../panel/attached.h"
#include "../panel/wiring.h"

#define NAME_PREFIX	"ch45x-"	/* begins the name of each overlay that setup makes */
#define MAX_LABEL	31		/* bytes in a panel's label */
#define MAX_LINES	24		/* GPIO lines of a chip */

/* The flags of a GPIO and of an interrupt, as the kernel's bindings number them */
#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6
#define GPIO_PULL_UP		16
#define IRQ_TYPE_EDGE_FALLING	2

#define LINES_PER_BANK		32	/* of a GPIO controller that takes a bank and a line */

#define PANEL_ADDRESS		0x24	/* the I2C address that every 2-wire chip answers */
#define DEFAULT_SPI_HZ		1000000	/* the default of --speed on SPI */
#define DEFAULT_I2C_HZ		100000	/* the default of --speed on I2C */

/*
 * A pin of the board: the label of its GPIO controller in the board's device tree, and its line on
 * that controller. A NULL @controller means "no pin".
 */
struct pin {
	const char *controller;
	int line;
};

/* BUS_GPIO is the 4-wire bus bit-banged on GPIOs, and BUS_I2C_GPIO is I2C bit-banged. */
enum bus { BUS_GPIO, BUS_SPI, BUS_I2C, BUS_I2C_GPIO, NR_BUSES };

/* The wires between the board and the chip, named after the chip's pins */
enum wire { WIRE_DIN, WIRE_DCLK, WIRE_LOAD, WIRE_DOUT, WIRE_SDA, WIRE_SCL, WIRE_INT, NR_WIRES };

/**
 * struct connection - the wires from the board to the chip
 * @bus: the kind of bus
 * @controller: for BUS_SPI and BUS_I2C, the controller's label, or its path if it has no label
 * @pins: the board's pin for each wire that is used
 * @select: for BUS_SPI, the chip select
 * @speed: for BUS_SPI and BUS_I2C_GPIO, the clock in Hz
 * @gpio_select: for BUS_SPI, the overlay makes the pin of LOAD a chip select, as a GPIO
 * @states: the pinctrl states that the overlay gives the controller, as "<&a>, <&b>"; or NULL
 * @bus_pins: the names of the controller's pins, where the tree does not say which is which wire;
 *	otherwise NULL
 */
struct connection {
	enum bus bus;
	const char *controller;
	struct pin pins[NR_WIRES];
	int select;
	int speed;
	bool gpio_select;
	const char *states;
	const char *bus_pins;
};

/*
 * A setting is an option of setup that does nothing but set one property of the panel's node. The
 * overlay lists the properties in the order of this enum.
 */
enum setting_id {
	SET_INT_TAKES_LINE, SET_DELAY_NS, SET_NO_ACK, SET_ACTIVE_HIGH, SET_CURRENT_LIMIT,
	SET_SCAN_LIMIT, SET_MESSAGE, SET_BRIGHTNESS, SET_MAX_BRIGHTNESS, SET_ALIGN, SET_FONT,
	SET_SCROLL, SET_GAP, SET_AUTOREPEAT, SET_POLL, SET_WAKEUP, SET_RELEASE_ON_READ,
	SET_OPEN_DRAIN, SET_OC_INITIAL, SET_WATCHDOG, SET_TIMEOUT, SET_REFRESH, SET_NO_SLEEP,
	SET_KEEP_AT_SHUTDOWN, NR_SETTINGS
};

/* The property that a setting writes */
struct setting_property {
	const char *name;
	enum { SETTING_FLAG, SETTING_NUMBER, SETTING_TEXT } type;
};

/* The value of a setting. The property's type says whether @number or @text, if either, counts. */
struct setting {
	bool given;
	unsigned int number;
	const char *text;
};

/**
 * struct clock_options - the service ch45x-clock, which shows the time on a panel from boot on
 * @on: the service is enabled
 * @pages: what it shows in turn; empty for only the time
 * @every: how many seconds each page stays; 0 for the default
 */
struct clock_options {
	bool on;
	struct pages pages;
	int every;
};

/**
 * struct description - a panel
 * @label: its name
 * @wiring: the chip, and which LED or key is on which of its lines
 * @reversed: --reverse was given, so @wiring has the digits or modules in the opposite order to
 *	the list that the user wrote
 * @upside_down: the digits are mounted upside down, but @wiring describes them upright
 * @connection: the wires from the board
 * @settings: the value of each setting
 * @lines: the name of each of the chip's GPIO lines, or NULL
 * @relays: a mask of the GPIO lines that drive relays
 * @active_low: a relay is on while its pin is low
 * @start_off: the relays go off when the driver loads, and at shutdown
 * @io_outputs: a mask of the IO pins that are outputs, apart from the relays
 * @buttons: for each IO pin, the key code of its button, or 0
 * @clock: the panel's clock service
 */
struct description {
	const char *label;
	struct wiring wiring;
	bool reversed;
	bool upside_down;
	struct connection connection;
	struct setting settings[NR_SETTINGS];
	const char *lines[MAX_LINES];
	unsigned int relays;
	bool active_low;
	bool start_off;
	unsigned int io_outputs;
	int buttons[CHIP_IO_PINS];
	struct clock_options clock;
};

extern const char * const bus_names[NR_BUSES];
extern const char * const wire_names[NR_WIRES];
extern const struct setting_property setting_properties[NR_SETTINGS];

bool same_pin(struct pin a, struct pin b);
bool bus_has_controller(enum bus bus);
bool bus_has_wire(enum bus bus, enum wire wire);
bool wire_can_move(const struct connection *connection, enum wire wire);
int gpio_line_at(struct node node, const char *property, int at, int nr_cells);
int gpio_flags_of(enum wire wire);
bool has_buttons(const struct description *panel);
bool is_button_setting(enum setting_id id);
bool implies_oc_initial(const struct description *panel, unsigned int *levels);
const char *overlay_name_of(const char *label);

/* turn.c */
struct point turn_digits(struct wiring *wiring, const struct point *last_dot);

/* read.c */
const char *description_read(struct description *description, struct node node,
			     const char * const *labels);

#endif
