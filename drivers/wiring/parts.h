/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of a panel's node that have a file of their own. Each function fills
 * in its part of the reader's wiring, and returns 0, -ENOMEM, or -EINVAL after
 * a line in the log.
 */
#ifndef CH45X_WIRING_PARTS_H
#define CH45X_WIRING_PARTS_H

#include "reader.h"

int ch45x_read_digits(struct ch45x_reader *r);	/* digits.c */
int ch45x_read_matrix(struct ch45x_reader *r);	/* matrix.c */
int ch45x_read_style(struct ch45x_reader *r);	/* style.c */
int ch45x_read_leds(struct ch45x_reader *r);	/* leds.c, which calls the three above */

#endif
