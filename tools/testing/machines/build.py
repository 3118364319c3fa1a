# SPDX-License-Identifier: GPL-2.0-only
"""Build the checkout's modules and guest programs, in the cache and once for each change."""

import functools
from pathlib import Path
from typing import Iterable

from .cache import MUTANT_BUILDS, ROOT, TESTING, Arg, BedError, built, digest, entry, run, update
from .kernels import Arch, Kernel


def sources(folder: Path) -> list[Path]:
    return sorted(path for pattern in ("*.c", "*.h", "Kbuild") for path in folder.rglob(pattern)
                  if not path.name.endswith(".mod.c"))


def module(kernel: Kernel, name: str, top: Path, files: Iterable[Path], *flags: Arg) -> Path:
    files = list(files)

    def fill(into: Path) -> None:
        for path in files:
            update(into / path.relative_to(top), path.read_bytes())
        warnings = kernel.make(f"M={into}", "KCFLAGS=-w" if MUTANT_BUILDS else "W=1", *flags,
                               "modules")
        if warnings and not MUTANT_BUILDS:
            raise BedError(f"{name} does not build cleanly on {kernel.name}:\n{warnings}")

    how = digest(str(kernel.headers), *flags)
    return built(f"{name}-{kernel.name}", how, digest(files), fill) / f"{name}.ko"


@functools.cache
def driver(kernel: Kernel) -> Path:
    """ch45x.ko, which counts the lines that it runs where the kernel has gcov."""
    flags = ["GCOV_PROFILE=y"] if kernel.has("GCOV_KERNEL") else []
    return module(kernel, "ch45x", ROOT, [ROOT / "Kbuild", *sources(ROOT / "drivers")], *flags)


@functools.cache
def simulator(kernel: Kernel) -> Path:
    return module(kernel, "chipsim", TESTING / "models", sources(TESTING / "models"))


@functools.cache
def guest_program(arch: Arch, name: str) -> Path:
    """A static build of machines/guest/<name>.c."""
    source = TESTING / f"machines/guest/{name}.c"

    def fill(into: Path) -> None:
        run(f"{arch.triplet}-gcc", "-static", "-s", "-O2", "-Wall", "-Wextra", "-Werror",
            "-o", into / name, source)

    return entry(f"built/{name}-{arch.debian}-{digest(source)}", fill) / name
