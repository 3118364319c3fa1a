# SPDX-License-Identifier: GPL-2.0-only
"""Memory cards: their images, and what a power cut can leave on them."""
