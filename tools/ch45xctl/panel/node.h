/* SPDX-License-Identifier: GPL-2.0-only */
/* The running device tree. A node is the resolved path of its folder in sysfs. */
#ifndef NODE_H
#define NODE_H

#include <stdint.h>

#include "../base/files.h"
#include "chips.h"

#define LABEL_SIZE	256

bool node_root(char *root);
const char *node_path(const char *node);
bool node_parent(char *node);
void node_walk(const char *node, void (*visit)(const char *node, void *data), void *data);
int node_cells(const char *node, const char *property, uint32_t *cells, int max);
uint32_t node_number(const char *node, const char *property, uint32_t otherwise);
int node_count_gpios(const char *node, const char *property);
bool node_enabled(const char *node);
const struct chip *node_chip(const char *node);
void node_label(const char *node, const struct chip *chip, char *label);

#endif
