/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The boards that the setup command knows: their pin headers, their pin controllers and the pins of
 * their buses.
 *
 * A "panel" is one CH45x chip with its LEDs and keys, and "our overlay" is the device tree overlay
 * that setup writes for a panel. A "wire" is one signal between the board and the chip, such as DIN
 * or SDA. A struct pin is the label of a GPIO controller and a line number; one with a NULL
 * controller means "no pin".
 */
#ifndef BOARD_H
#define BOARD_H

#include "../base/texts.h"
#include "../description/description.h"

struct board;

/* A list of pins, filled by LIST_ADD(). @as_gpio says that a pin is muxed as a plain GPIO. */
struct pins {
	struct listed_pin {
		struct pin pin;
		bool as_gpio;
	} *items;
	int count;
};

/**
 * struct pinctrl - a kind of pin controller
 * @gpio_labels: the labels of its GPIO controllers; the list ends with NULL
 * @gpio_flags: a mask of the flags that an overlay may give to those GPIO controllers
 * @has_banks: they take three cells, of which the first is a bank of 32 lines
 * @select_is_gpio: an SPI panel needs a GPIO for its chip select
 * @example_pin: optional; the name of a pin, for a message to show as an example
 * @pin_named: optional; return the pin that the processor's manual calls @name, or no pin. @name is
 *	in upper case.
 * @name_of: optional; return what that manual calls @pin, or NULL
 * @usual_label: optional; return the label that the kernel's sources give to the GPIO controller
 *	@node, or NULL
 * @read_state: optional; add to @pins the pins that @state sets up. A state of another pin
 *	controller adds none.
 * @read_bus: optional; fill in the pins of @connection from @bus, which is the node of an SPI or
 *	I2C controller. Return false if the tree does not give the pins.
 * @needs_state: optional; return whether our overlay needs a state for the pin of @wire
 * @put_states: optional; print the source of the states that our overlay needs, with the labels
 *	ch45x_<wire>. @name is the overlay's name.
 * @why_unfit: optional; return why no chip should be on @pin even if it is free, in words that
 *	follow the pin's name; or NULL
 * @unchecked: optional; return what the tree cannot tell about the pins of @connection, for a
 *	message; or NULL
 *
 * A "state" is a pinctrl state: a node of the device tree that sets the function and the pull of
 * some pins.
 */
struct pinctrl {
	const char * const *gpio_labels;
	int gpio_flags;
	bool has_banks;
	bool select_is_gpio;
	const char *example_pin;
	struct pin (*pin_named)(const struct board *board, const char *name);
	const char *(*name_of)(const struct board *board, struct pin pin);
	const char *(*usual_label)(struct node node);
	void (*read_state)(const struct board *board, struct node state, struct pins *pins);
	bool (*read_bus)(const struct board *board, struct node bus, struct connection *connection);
	bool (*needs_state)(const struct board *board, const struct connection *connection,
			    enum wire wire);
	void (*put_states)(FILE *out, const struct board *board,
			   const struct connection *connection, const char *name);
	const char *(*why_unfit)(const struct board *board, struct pin pin);
	const char *(*unchecked)(const struct board *board, const struct connection *connection);
};

/**
 * struct family - boards that share a kind of processor and a boot loader
 * @name: the family's name, as --board takes it; NULL if @by_tree
 * @title: the family's name, as messages print it
 * @by_tree: the family has too many boards for a table. Nothing is known of a board's header or
 *	buses but what its tree says, and the user must name each pin or controller.
 * @pinctrl: its kind of pin controller
 * @labels: the labels to prefer where a GPIO or bus controller has several; the list ends with NULL
 * @compatible: what an overlay must say that it is compatible with, or NULL
 * @has_spidev: the tree has a spidev node for each chip select, which our overlay must disable
 * @sets_i2c_speed: our overlay sets the clock of the default I2C bus
 * @forbidden_bus: the label of a bus that no panel may use, or NULL
 * @why_forbidden: why no panel may use @forbidden_bus, for a message
 * @stand_in_tree: the source of a device tree with only the nodes that our overlays need.
 *	Overlays are checked against it when the board's own tree cannot be found.
 */
struct family {
	const char *name;
	const char *title;
	bool by_tree;
	const struct pinctrl *pinctrl;
	const char * const *labels;
	const char *compatible;
	bool has_spidev;
	bool sets_i2c_speed;
	const char *forbidden_bus;
	const char *why_forbidden;
	const char *stand_in_tree;
};

/**
 * struct header_pin - one pin of a board's header
 * @name: its name in the board's manual, such as "GPIO17" or "P9_12"
 * @pin: its GPIO controller and line
 * @position: on a Raspberry Pi, its number on the header, from 1 to 40
 * @pad: on an AM335x, the offset of the register that configures it
 */
struct header_pin {
	const char *name;
	struct pin pin;
	int position;
	unsigned int pad;
};

/**
 * struct wires - the pins of one bus of a board
 * @bus: the kind of bus
 * @controller: the label of its SPI or I2C controller; NULL for a bus that is made of GPIOs, and on
 *	a board that has no default controller
 * @pins: the name of the pin of each wire; for SPI, WIRE_LOAD is chip select 0
 * @second_select: the name of the pin of chip select 1, or NULL
 * @mode: the mux mode that gives the pins to the controller, if the overlay must set one
 */
struct wires {
	enum bus bus;
	const char *controller;
	const char *pins[NR_WIRES];
	const char *second_select;
	int mode;
};

/**
 * struct model - one kind of board
 * @compatible: a shell pattern for the "compatible" property of its tree's root node
 * @family: its family
 * @header: the header's pins that are known without a device tree; the list ends with an entry that
 *	has no name
 * @numbered: it has the Raspberry Pi's 40-pin header, so a pin can be named by position, as "pin11"
 * @wires: its buses; the first of each kind is the default. The list ends with NR_BUSES.
 */
struct model {
	const char *compatible;
	const struct family *family;
	const struct header_pin *header;
	bool numbered;
	const struct wires *wires;
};

/**
 * struct board - a board
 * @model: its model
 * @tree: the device tree that it boots with; NULL if that is not known
 * @lacks_labels: the tree was compiled without symbols, so a label that the user types is believed
 */
struct board {
	const struct model *model;
	const struct tree *tree;
	bool lacks_labels;
};

extern const struct pinctrl bcm2835_pinctrl;
extern const struct pinctrl am335x_pinctrl;
extern const struct pinctrl sunxi_pinctrl;
extern const struct pinctrl rockchip_pinctrl;
extern const struct pinctrl meson_pinctrl;

/*
 * Each list ends with an entry that has no family. The last model before that entry is the default,
 * for a user who names only the family.
 */
extern const struct model raspberrypi_models[];
extern const struct model beaglebone_models[];

/* board.c */
const struct model *model_of_tree(const struct tree *tree);
const struct model *model_by_name(const char *name);
const char *board_title(const struct tree *tree);
const struct wires *board_wires(const struct board *board, enum bus bus, const char *controller);
bool is_usual_controller(const struct board *board, const struct connection *connection);
bool is_spidev(struct node node);
bool is_label(const char *text);
struct node board_controller(const struct board *board, const char *controller);

/* others.c */
const struct model *other_model_of(const struct tree *tree);
const char *why_no_overlays(const struct board *board);
struct board board_to_print_for(const struct tree *tree);

/* bus-pins.c */
const char *choose_bus_pins(const struct board *board, struct connection *connection);

/* pins.c */
struct pin board_pin(const struct board *board, const char *name);
struct pin board_pin_at(const struct board *board, struct node controller, int line);
const char *board_pin_name(const struct board *board, struct pin pin);
const char *board_header_name(const struct board *board, struct pin pin);
const char *board_pin_cells(const struct board *board, struct pin pin);
bool board_owns_pin(const struct board *board, struct pin pin);
struct pins board_header(const struct board *board);
bool pins_have(const struct pins *pins, struct pin pin);
struct pins board_state_pins(const struct board *board, struct node state);
struct pins board_muxed_pins(const struct board *board, struct node device);
struct pins board_gpios(const struct board *board, struct node node, const char *property);

#endif
