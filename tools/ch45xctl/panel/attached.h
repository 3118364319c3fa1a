/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Find the relays or the buttons that "ch45xctl setup" has attached to the GPIO lines of a panel.
 * They are devices of their own, which drivers of the kernel run, and not the ch45x driver.
 */
#ifndef ATTACHED_H
#define ATTACHED_H

#include "../files/files.h"
#include "../tree/running.h"

/* How the names of their nodes begin. The udev rules go by the same names. */
#define RELAYS_NODE	"relays-ch45x-"
#define BUTTONS_NODE	"buttons-ch45x-"

#define BUTTON_POLL_MS		20	/* how often buttons are read, by default */
#define BUTTON_DEBOUNCE_MS	10	/* how long a button must rest before it counts */

/**
 * struct attached - the relays, or the buttons, of a panel
 * @device: their device's folder in sysfs
 * @node: their node, with a child for each relay or button
 */
struct attached {
	char device[PATH_MAX];
	struct node node;
};

bool find_attached(struct attached *attached, struct node panel, const char *node_start);
bool find_event_file(char *path, const char *device);
bool find_buttons_file(char *path, const struct attached *buttons);

#endif
