# SPDX-License-Identifier: GPL-2.0-only
"""make mutants: seed one bug at a time in a copy of the tree, and see that an assertion fails."""
