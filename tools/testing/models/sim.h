/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pin-level models of the chips, written from their datasheets. They share
 * nothing with the driver, so that they cannot share its mistakes.
 *
 * This header has the state that all files share. Each file declares its functions
 * in a header of its own, and uses only the layers below it:
 *
 *   rig.c                               the module and its platform driver
 *   control.c, report.c                 the debugfs files that a test writes and reads
 *   gpio.c, controllers.c, moments.c    what the kernel calls: GPIO, SPI, I2C and suspend
 *   world/lock.c                        the rig's lock and time
 *   world/script.c                      key presses and faults
 *   world/wires.c                       levels and interrupts between host and chips
 *   chips/twowire.c                     the 2-wire port
 *   chips/commands.c, chips/fourwire.c  the chips' commands, and the 4-wire port
 *   chips/chip.c, keys.c, pins.c        power, LEDs, keys and GPIO pins
 */
#ifndef CHIPSIM_H
#define CHIPSIM_H

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/irq_work.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#define SIM_CHIPS	17	/* one more than the driver takes */
#define SIM_EVENTS	4096

/* The lines of a rig's GPIO controller; machines/rigs.py has the same numbers. */
enum {
	PIN_DATA,		/* DIN or SDA */
	PIN_CLOCK,		/* DCLK or SCL */
	PIN_RESET,
	PIN_POWER,
	PIN_INT,		/* INT#, or a second wire to the last DOUT */
	PIN_SPARE,
	PIN_LOAD,
	PIN_DOUT = PIN_LOAD + SIM_CHIPS,
	NR_PINS = PIN_DOUT + SIM_CHIPS
};

/* The lines that are pulled down. All others are pulled up. */
#define PULLED_DOWN	(BIT_ULL(PIN_RESET) | BIT_ULL(PIN_POWER))
/* The lines that the host drives into a chip's port: data, clock and every LOAD */
#define PORT_PINS	(GENMASK_ULL(PIN_CLOCK, PIN_DATA) | GENMASK_ULL(PIN_DOUT - 1, PIN_LOAD))

enum sim_model {
	CH422, CH423, CH450, CH450_V2, CH451, CH452, CH453, CH454, CH455, TM1650, MAX6959, HT16K33
};

/* From the datasheets' timing tables */
struct sim_times {
	unsigned int power_on_ms;	/* the longest power-on reset */
	unsigned int key_ms;		/* the typical response to a key */
	unsigned int level_ns;		/* 2-wire: the shortest level, start and stop */
	unsigned int max_hz;
};

struct sim_chip {
	u8 low[8];		/* the segments of DIG0 to DIG7 */
	u8 high[8];		/* their XSG lines on a CH454, or else DIG8 to DIG15 */
	u8 system, display, flash;
	u8 aux;			/* LMTC, the chip's own current limit */
	u8 own_glyph;		/* the BCD character that the host defines */
	u8 io;			/* the latch of the two-way pins */
	u16 oc;			/* the latch of the OC pins */
	bool asleep;
	bool untouched;		/* no command since reset */
	u64 ready_at, asleep_at, awake_at;

	u64 keys;		/* held down, by key code */
	u64 tapped, tap_ends_at;
	u64 steady_since;	/* when the keys last changed, or scanning began */
	bool scanning;
	u8 code;
	bool interrupt;

	/* The 4-wire port */
	bool deaf;		/* the port ignores clocks until DIN has pulsed low */
	bool din, din_was_low;
	bool echo;		/* the bit that was shifted out, for DOUT */
	u16 shift;
	u8 sending, bits_to_send;
	u64 frame_began_at, loaded_at;
	unsigned int frame_clocks;

	/* The CH451's watchdog */
	u64 fed_at, fired_at;
	unsigned int fired;
};

struct sim_event {
	u64 at;
	char kind;		/* Write, Read, No-op or Pins */
	u8 chip;
	u64 value;
};

/* One bus with its chips. The lock covers everything that changes. */
struct sim_rig {
	struct device *dev;
	raw_spinlock_t lock;
	enum sim_model model;
	unsigned int nr_chips;
	const struct sim_times *times;
	bool parallel, no_ack, switched, on_spi, rev_3c;
	bool first_version;	/* of the CH452 */
	bool aip650;		/* in place of a TM1650 */
	bool slow_spi;		/* a transfer takes as long as its clocks would */
	bool int_on_line;	/* the INT wire goes to SEG7, DIG15 or OC15 */
	struct sim_chip chips[SIM_CHIPS];

	struct gpio_chip gc;
	u64 outputs, levels;
	u64 changed_at[NR_PINS];
	u64 arrived;		/* the levels at the far end of the wires */
	u64 arrived_at[NR_PINS], clock_rose_at;
	u32 slow_ns;		/* how long a level takes to reach the chips */
	u64 shortest_ns;	/* the shortest time between edges of DCLK, or of LOAD */
	u64 load_high_ns;	/* the shortest that the SPI controller would have left LOAD high */
	u64 deselected_at;	/* when the last SPI message raised LOAD, or 0 */
	unsigned int frame_clocks;	/* on the 4-wire port, since any LOAD rose */
	u64 now;
	bool timed;		/* the edge came from a GPIO, so its timing is checked */

	struct hrtimer key_timer;
	bool keys_busy;
	u32 key_ms;

	struct irq_work irq_work;
	struct work_struct nested_work;
	u64 irq_unmasked, irq_on_level, irq_edges, irq_low;

	/* The 2-wire port */
	struct {
		bool active, reading, sending, pulls_low;
		u8 bit, byte, address, pointer;
		unsigned int index;
	} wire;

	/* The world outside the chips */
	bool alive, unplugged, key_bit7;
	bool host_reset;	/* the host caused the last reset, so must wait for its end */
	bool needs_opening;	/* a CH451 still awaits its DIN pulse, or an AiP650 a digit */
	bool din_fell;		/* DIN has gone low since the power-on reset ended */
	int dip_after;		/* commands until every chip browns out, or -1 */
	bool was_powered;
	bool going_down;	/* in shutdown: debugfs cannot be read, so print the pins */
	unsigned int resets;	/* pulses on RST, less the watchdog's */
	int stuck_low;		/* lines held low: 1 for INT, 2 for every DOUT too */
	int forced_code, release_code, fail_after, fail_count, fail_permille, lose_nth;
	u32 seed, watchdog_ms;
	u64 pins;
	u16 reset_shift;
	u16 outside_mask, outside_levels;	/* the two-way pins, then a CH454's SEG pins */
	u8 chatter;		/* pins that flip after each read */

	struct {
		u32 commands, nops, reads, loads, clocks, gpio_calls, irqs, transfers, unlimited;
	} count;
	u64 model_ns;		/* time spent in the I2C controller, for benchmarks to subtract */
	u64 model_ns_before;	/* model_ns before the last transfer */
	const char *violation;
	u32 spi_hz, i2c_hz;
	bool i2c_held;		/* the I2C controller has left out a stop */
	struct sim_event *events;
	unsigned int nr_events;

	struct dentry *folder;
	struct delayed_work in_suspend;
	char suspend_script[128];
	struct sim_chip suspended[SIM_CHIPS];
	bool powered_in_suspend;
	bool slept;		/* the last suspend lasted until the script of "in-suspend" */

	char moment_script[128];
	int moments_left;
	const char *phase;	/* of suspend or resume */
	const char *moment_phase;	/* the phase in which moment_script ran, or NULL */
};

static inline bool sim_four_wire(const struct sim_rig *rig)
{
	return rig->model == CH451 || rig->model == CH452;
}

/* Whether the chip has registers for the display's parameters, and for blinking */
static inline bool sim_rich(const struct sim_rig *rig)
{
	return sim_four_wire(rig) || rig->model == CH454;
}

static inline bool sim_like_ch455(const struct sim_rig *rig)
{
	return rig->model == CH455 || rig->model == TM1650;
}

static inline unsigned int sim_digs(const struct sim_rig *rig)
{
	return rig->model == CH423 || rig->model == CH453 ? 16 : 8;
}

static inline bool sim_level(const struct sim_rig *rig, unsigned int pin)
{
	return rig->levels & BIT_ULL(pin);
}

static inline bool sim_arrived(const struct sim_rig *rig, unsigned int pin)
{
	return rig->arrived & BIT_ULL(pin);
}

#endif
