/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chip has one of two kinds of port: the 2-wire one, which is close to I2C, or
 * the 4-wire one. This folder has the sequences of commands that differ between them.
 */
#ifndef CH45X_PORT_H
#define CH45X_PORT_H

#include "../core/panel.h"

extern const struct ch45x_port ch45x_2wire_port;
extern const struct ch45x_port ch45x_4wire_port;

#endif
