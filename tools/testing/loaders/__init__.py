# SPDX-License-Identifier: GPL-2.0-only
"""Strict models of boards' boot loaders: does this card boot, and with which device tree?

Call boot() of raspberrypi, beaglebone, armbian or extlinux. A comment that says "Assumed" marks a
rule that neither the loader's documentation nor its source settles.
"""

from .result import Boot, NoBoot

__all__ = ["Boot", "NoBoot"]
