/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The checks of "ch45xctl doctor", which finds out why a panel does not work, and the functions
 * that print what they find. A panel is what one device-tree node describes: one or more chips,
 * with their display and keys. No check changes anything.
 */
#ifndef DOCTOR_H
#define DOCTOR_H

#include "../panel/panel.h"

/* findings.c */
PRINTF(1, 2) void passed(const char *format, ...);
PRINTF(1, 2) void remark(const char *format, ...);
PRINTF(1, 2) void fault(const char *format, ...);
PRINTF(1, 2) void advise(const char *format, ...);
int faults_found(void);

/* module.c */
void check_module(void);

/* bus.c */
bool find_device(char *device, struct node node);
bool check_bus_enabled(struct node node);
bool check_addresses(struct node node, const struct chip *chip, bool bound);
void explain_missing_device(struct node node, const struct chip *chip);

/* device.c */
void explain_unbound(const char *device);
void check_bound(const struct panel *panel);

/* attached.c */
void check_attached(const struct panel *panel);

/* boot.c */
int check_stored_panels(const char *name);

#endif
