// SPDX-License-Identifier: GPL-2.0-only
/*
 * Call the operations of a panel's bus under the bus lock, and trace each command.
 *
 * These functions do not check whether the bus may be used, and do not record
 * errors: core/sync.c adds that. The panel's lock is not needed.
 * A frame is an array with one command for each chip of the cascade.
 */

#include <linux/device.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>

#include "../size.h"
#include "panel.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* A frame that does nothing */
const u16 ch45x_nops[CH45X_MAX_CHIPS] = { };

static noinline_for_size
void ch45x_trace(struct ch45x *ch, unsigned int chip, u16 command, int result)
{
	trace_ch45x_command(ch->dev, chip, command, result);
}

static void ch45x_trace_frame(struct ch45x *ch, const u16 *frame, int result)
{
	unsigned int chip;

	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch45x_trace(ch, chip, frame[chip], result);
}

/* Send the frame @first. @second is NULL, or another frame for a bus that has write_two(). */
int ch45x_bus_write_locked(struct ch45x *ch, const u16 *first, const u16 *second)
{
	struct ch45x_bus *bus = ch->bus;
	int ret;

	lockdep_assert_held(&ch->gate.lock);

	if (second)
		ret = bus->ops->write_two(bus, first, second);
	else
		ret = bus->ops->write(bus, first);
	if (!ret)
		WRITE_ONCE(ch->gate.nr_writes, ch->gate.nr_writes + 1);

	if (trace_ch45x_command_enabled()) {
		ch45x_trace_frame(ch, first, ret);
		if (second)
			ch45x_trace_frame(ch, second, ret);
	}

	return ret;
}

/* Take the bus lock, and do what ch45x_bus_write_locked() does. */
int ch45x_bus_write(struct ch45x *ch, const u16 *first, const u16 *second)
{
	guard(ch45x_bus)(ch);

	return ch45x_bus_write_locked(ch, first, second);
}

/*
 * Make every chip run @command by sending only its top @bits. The rest must be
 * in the chips' shift registers already, left there by the last frame.
 */
int ch45x_bus_write_partial(struct ch45x *ch, u16 command, unsigned int bits)
{
	unsigned int chip;
	int ret;

	guard(ch45x_bus)(ch);

	ret = ch->bus->ops->write_partial(ch->bus, command, bits);
	for (chip = 0; chip < ch->wiring.nr_chips; chip++)
		ch45x_trace(ch, chip, command, ret);

	return ret;
}

/* Send a read command to @chip. Return its reply with CH45X_REPLY_* flags, or an error. */
int ch45x_bus_read(struct ch45x *ch, unsigned int chip, u16 command)
{
	int ret;

	guard(ch45x_bus)(ch);

	ret = ch->bus->ops->read(ch->bus, chip, command);
	ch45x_trace(ch, chip, command, min(ret, 0));
	if (ret >= 0)
		trace_ch45x_reply(ch->dev, chip, command, ret);

	return ret;
}
