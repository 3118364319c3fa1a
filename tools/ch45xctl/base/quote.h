/* SPDX-License-Identifier: GPL-2.0-only */
/* Quote untrusted text, so that it is safe in a terminal, a script or device-tree source. */
#ifndef QUOTE_H
#define QUOTE_H

#include <stddef.h>

/*
 * quote() and quote_bytes() use this many buffers in turn. So this many results are valid at
 * once, which is enough for one message.
 */
#define QUOTE_SLOTS	8

const char *quote_bytes(const char *text, size_t len);
const char *quote(const char *text);
const char *quote_for_shell(const char *word);

#endif
