# SPDX-License-Identifier: GPL-2.0-only
#
# Outside a kernel tree the driver is always a module, built in this folder.

ifeq ($(wildcard $(srctree)/include/linux/cleanup.h),)
$(error This kernel is too old for ch45x, which needs 6.1.79 or a later 6.1, or 6.5 and up)
endif

CONFIG_CH45X := m
ch45x-dir := drivers/
include $(src)/drivers/Kbuild
