# SPDX-License-Identifier: GPL-2.0-only
"""The test bed: real kernels in QEMU, with pin-level models of the chips."""
