/* SPDX-License-Identifier: GPL-2.0-only */
/* The boards that setup knows: their headers, their pin controllers and their usual wires. */
#ifndef BOARD_H
#define BOARD_H

#include "../base/texts.h"
#include "../description/description.h"

struct board;

/* A list for LIST_ADD(). @as_gpio says that a pin is muxed as a plain GPIO. */
struct pins {
	struct listed_pin {
		struct pin pin;
		bool as_gpio;
	} *items;
	int count;
};

/**
 * struct pinctrl - a kind of pin controller. A "state" is a node that sets up some of its pins.
 * @gpio_labels: the labels of its GPIO controllers; the list ends with NULL
 * @gpio_flags: the flags that those controllers take
 * @select_is_gpio: an SPI panel needs a GPIO for its chip select
 * @read_state: add the pins that a state sets up; none, if it is another controller's state
 * @read_bus: optional; fill in the pins of a bus, from the tree's node for its controller, and
 *	return whether the tree tells them
 * @needs_state: whether our overlay has a state for this wire
 * @put_states: print those states, with the labels ch45x_<wire>, for the overlay @name
 * @sets_boot_mode: optional; whether the level of a pin at power-on decides how the board boots
 */
struct pinctrl {
	const char * const *gpio_labels;
	int gpio_flags;
	bool select_is_gpio;
	void (*read_state)(const struct board *board, struct node state, struct pins *pins);
	bool (*read_bus)(const struct board *board, struct node bus, struct connection *connection);
	bool (*needs_state)(const struct board *board, const struct connection *connection,
			    enum wire wire);
	void (*put_states)(FILE *out, const struct board *board,
			   const struct connection *connection, const char *name);
	bool (*sets_boot_mode)(const struct board *board, struct pin pin);
};

/**
 * struct family - boards that share a kind of processor and a boot loader
 * @name: as --board takes it
 * @title: as a message has it
 * @pinctrl: its kind of pin controller
 * @labels: those that our overlays use for its controllers; the list ends with NULL
 * @compatible: what an overlay must say that it is compatible with, or NULL
 * @has_spidev: the tree has a spidev node for each chip select, which a panel turns off
 * @sets_i2c_speed: our overlay sets the clock of the usual I2C bus
 * @forbidden_bus: the label of a bus that no panel may use, or NULL
 * @why_forbidden: the reason
 * @sketch: the source of a tree with only what our overlays need, for want of the board's own
 */
struct family {
	const char *name;
	const char *title;
	const struct pinctrl *pinctrl;
	const char * const *labels;
	const char *compatible;
	bool has_spidev;
	bool sets_i2c_speed;
	const char *forbidden_bus;
	const char *why_forbidden;
	const char *sketch;
};

/* @position is the pin's number on a Pi's header, and @pad the offset of an AM335x's pad register. */
struct header_pin {
	const char *name;
	struct pin pin;
	int position;
	unsigned int pad;
};

/**
 * struct wires - the pins of one bus of a board
 * @bus: its kind
 * @controller: its label, if it has a controller
 * @pins: the name of the pin of each wire; for SPI, WIRE_LOAD is chip select 0
 * @second_select: the name of the pin of chip select 1, or NULL
 * @mode: the mux mode that gives those pins to the controller, if the overlay must set one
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
 * @compatible: a pattern for the compatible of its tree's root
 * @family: its family
 * @header: pins that are known without its tree; the list ends with one that has no name
 * @numbered: its header is the Pi's of 40 pins, so "pin11" means something
 * @wires: its buses; the first of each kind is the default. The list ends with NR_BUSES.
 */
struct model {
	const char *compatible;
	const struct family *family;
	const struct header_pin *header;
	bool numbered;
	const struct wires *wires;
};

/* @tree is the one that the board boots with, or NULL if that is not known. */
struct board {
	const struct model *model;
	const struct tree *tree;
};

extern const struct pinctrl bcm2835_pinctrl;
extern const struct pinctrl am335x_pinctrl;

/* Each list ends with a model that has no family. The one before that is the usual model. */
extern const struct model raspberrypi_models[];
extern const struct model beaglebone_models[];

/* board.c */
const struct model *model_of_tree(const struct tree *tree);
const struct model *model_by_name(const char *name);
const char *board_title(const struct tree *tree);
const struct wires *board_wires(const struct board *board, enum bus bus, const char *controller);
bool is_spidev(struct node node);
struct node board_controller(const struct board *board, const char *controller);

/* pins.c */
struct pin board_pin(const struct board *board, const char *name);
struct pin board_pin_at(const struct board *board, struct node controller, int line);
const char *board_pin_name(const struct board *board, struct pin pin);
const char *board_header_name(const struct board *board, struct pin pin);
bool board_owns_pin(const struct board *board, struct pin pin);
struct pins board_header(const struct board *board);
struct pins board_muxed_pins(const struct board *board, struct node device);
struct pins board_gpios(const struct board *board, struct node node, const char *property);

#endif
