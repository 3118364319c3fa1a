# SPDX-License-Identifier: GPL-2.0-only
"""ch45xctl, built by its own Makefile into the cache."""

import functools
import os
from pathlib import Path

from .cache import JOBS, ROOT, TESTING, WARNINGS, Arg, built, digest, entry, run
from .debian import STABLE, Archive
from .kernels import Arch
from .machine import Machine

SOURCE = ROOT / "tools/ch45xctl"
# For make coverage: the folders where the program counts its lines, here and in the guest
COUNTS, GUEST_COUNTS = os.environ.get("CH45X_TOOL_COVERAGE", ""), "/counts"


def counting(variables: tuple[Arg, ...], folder: str) -> tuple[Arg, ...]:
    """The same build with gcov. That is gcc's, so that both builds count the same lines."""
    compiler, = (str(each) for each in variables if str(each).startswith("CC="))
    return (*variables, compiler.replace("clang", "gcc") + " --coverage",
            f"LDLIBS=-DCOUNTS='\"{folder}\"' {TESTING}/machines/guest/counts.c")


def build(name: str, *variables: Arg) -> Path:
    """The program, made with these variables, beside its objects."""
    if COUNTS and name in ("sanitized", "arm64"):
        variables = counting(variables, GUEST_COUNTS if name == "arm64" else COUNTS)

    def fill(into: Path) -> None:
        run("make", JOBS, "-s", "-C", SOURCE, f"O={into}", *variables)

    what = digest(SOURCE / "Makefile", ROOT / "dkms.conf", SOURCE.rglob("*.[ch]"))
    return built(f"ch45xctl-{name}", digest(*map(str, variables)), what, fill) / "ch45xctl"


def libraries(arch: Arch) -> Path:
    packages = ("libevdev2", "libevdev-dev", "libfdt-dev")

    def fill(root: Path) -> None:
        Archive(STABLE, arch.debian).unpack(root, *(f"{name}:{arch.debian}" for name in packages))

    return entry(f"libraries/{arch.debian}-{digest(*packages)}", fill,
                 "Fetching ch45xctl's libraries for the guest")


@functools.cache
def program(arch: Arch) -> Path:
    """A build for the guest, which has libc and libevdev. libfdt is linked in."""
    root = libraries(arch)
    folder = root / "usr/lib" / arch.triplet
    return build(arch.debian, f"CC={arch.triplet}-gcc", f"CFLAGS=-O2 {WARNINGS}", "LDFLAGS=-s",
                 f"EVDEV_CFLAGS=-I{root}/usr/include/libevdev-1.0",
                 f"EVDEV_LIBS={folder}/libevdev.so.2", f"FDT_CFLAGS=-isystem {root}/usr/include",
                 f"FDT_LIBS={folder}/libfdt.a")


def install(machine: Machine) -> None:
    """Put it at /bin/ch45xctl. No earlier copy may be running."""
    machine.put("/bin/ch45xctl", program(machine.kernel.arch).read_bytes())
