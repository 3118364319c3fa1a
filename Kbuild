# SPDX-License-Identifier: GPL-2.0-only
#
# Outside a kernel tree the driver is always a module, built in this folder.

# <linux/cleanup.h> came with Linux 6.5 and, by Debian's changelog, with 6.1.79.
ifeq ($(wildcard $(srctree)/include/linux/cleanup.h),)
$(error This kernel is too old for ch45x, which needs 6.1.79 or a later 6.1, or 6.5 and up)
endif

CONFIG_CH45X := m
ch45x-dir := drivers/
include $(src)/drivers/Kbuild
