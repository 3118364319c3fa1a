/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Merge a device-tree overlay into a base tree in memory, as the boot loaders do, to find out
 * what a board will boot with. overlay_resolve(), parameter_apply() and the merge_as_*()
 * functions return NULL on success, and otherwise the reason for the failure, which the caller
 * does not free.
 *
 * A node's "origin" is a number that records which step of the boot made or last changed the
 * node.
 */
#ifndef OVERLAY_H
#define OVERLAY_H

#include "node.h"

/* references.c */
const char *overlay_resolve(struct tree *overlay, const struct tree *base);
const char *overlay_label_at(struct node node, const char *property, int cell);

/* merge.c */
#define NO_ORIGIN	(-1)
void origin_mark(struct tree *tree, int offset, int origin);
void origin_mark_overlay(struct tree *overlay, int origin);
int origin_of(struct node node);
const char *merge_as_libfdt(struct tree *base, struct tree *overlay);
const char *merge_as_pi(struct tree *base, struct tree *overlay);

/* parameters.c */
bool parameter_exists(const struct tree *tree, const char *assignment);
const char *parameter_apply(struct tree *tree, const char *assignment, int origin);

#endif
