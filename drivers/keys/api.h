/* SPDX-License-Identifier: GPL-2.0-only */
/* What top/ calls to set up a panel's keypad, and to suspend and resume it. */
#ifndef CH45X_KEYS_API_H
#define CH45X_KEYS_API_H

#include "../core/panel.h"

struct ch45x_keypad;

int ch45x_keypad_probe(struct ch45x *ch, struct ch45x_keypad **result);
bool ch45x_keypad_suspend(struct ch45x_keypad *keypad, bool may_wake);
void ch45x_keypad_resume(struct ch45x_keypad *keypad);

#endif
