# SPDX-License-Identifier: GPL-2.0-only
"""What the make targets run: the matrix, the benchmark, coverage, mutants and the linters."""
