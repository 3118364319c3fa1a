# SPDX-License-Identifier: GPL-2.0-only
"""Build the checkout's modules and guest programs, in the cache and once for each change."""

import functools
import shutil
from pathlib import Path
from typing import Iterable

from .cache import ROOT, TESTING, Arg, BedError, digest, entry, run
from .kernels import Arch, Kernel


def sources(folder: Path) -> list[Path]:
    return sorted(path for pattern in ("*.c", "*.h", "Kbuild") for path in folder.rglob(pattern)
                  if not path.name.endswith(".mod.c"))


def module(kernel: Kernel, name: str, top: Path, files: Iterable[Path], *flags: Arg) -> Path:
    files = list(files)

    def fill(into: Path) -> None:
        for path in files:
            copy = into / path.relative_to(top)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
        warnings = kernel.make(f"M={into}", "W=1", *flags, "modules")
        if warnings:
            raise BedError(f"{name} does not build cleanly on {kernel.name}:\n{warnings}")

    key = digest(str(kernel.headers), *flags, files)
    return entry(f"built/{name}-{kernel.name}-{key}", fill) / f"{name}.ko"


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
