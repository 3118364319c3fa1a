/* SPDX-License-Identifier: GPL-2.0-only */
/* What it means when one of a panel's files cannot be used. */
#ifndef ACCESS_H
#define ACCESS_H

#include "../base/report.h"

const char *how_to_gain_access(const char *dir, const char *name);
enum status complain_of_file(int error, const char *verb, const char *dir, const char *name);

#endif
