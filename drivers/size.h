/* SPDX-License-Identifier: GPL-2.0-only */
/* The module stays in memory on small boards, so its size counts for more than its speed. */
#ifndef CH45X_SIZE_H
#define CH45X_SIZE_H

#include <linux/compiler.h>

/* Keep one copy of a function that the compiler would otherwise copy into its callers. */
#define noinline_for_size	noinline

#endif
