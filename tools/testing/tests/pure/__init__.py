# SPDX-License-Identifier: GPL-2.0-only
"""Random input for the driver's pure files, and what should come of it."""
