/* SPDX-License-Identifier: GPL-2.0-only */
/* What the kernel's log says of one of the driver's devices. */
#ifndef KMSG_H
#define KMSG_H

#include <stdbool.h>

#define RECORD_SIZE	8192

/* Set it to zeros but for @device. Texts are empty where there is no such line. */
struct history {
	const char *device;
	char probe_error[RECORD_SIZE];
	bool explained;		/* by the driver, since the core's last verdict */
};

void history_add(struct history *history, char *record);
int history_read(struct history *history);

#endif
