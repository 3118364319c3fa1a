/* SPDX-License-Identifier: GPL-2.0-only */
/* Find in the kernel's log why the driver's probe of a device failed, for "ch45xctl doctor". */
#ifndef KMSG_H
#define KMSG_H

#include <stdbool.h>

/* Room for the longest record of /dev/kmsg */
#define RECORD_SIZE	8192

/**
 * struct history - what the log says about one device; start with @device set and the rest zero
 * @device: the device's name, such as "1-0024"
 * @probe_error: why its last failed probe failed, or empty if the log has no such line
 * @explained: the driver has logged an error since the driver core last logged a failed probe
 */
struct history {
	const char *device;
	char probe_error[RECORD_SIZE];
	bool explained;
};

void history_add(struct history *history, char *record);
int history_read(struct history *history);

#endif
