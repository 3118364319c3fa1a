# SPDX-License-Identifier: GPL-2.0-only
"""The driver's own work, in guest instructions and bytes: for make bench."""

import contextlib
import os
import re
import shutil
import statistics
import tempfile
from pathlib import Path
from random import Random
from typing import Callable, Iterator, Optional

from machines import build
from machines.cache import ROOT, BedError, run
from machines.kernels import Kernel
from machines.machine import Machine
from machines.panel import Panel
from machines.rigs import Rig, digits

from . import costs

ROUNDS = 25
NS_PER_INSTRUCTION = 2
ANGLES = (0, 90, 180, 270)
SIGNS = {(chips, angle): Rig("ch451", "gpio", f"wch,matrix = <{chips} 1>; wch,matrix-rotation = "
                             f"<{angle}>; {costs.QUIET}", chips=chips)
         for chips in (1, 16) for angle in ANGLES}
ROWS = {chips: Rig("ch451", "gpio", costs.line(8 * chips), chips=chips) for chips in (1, 16)}
SMALL = Rig("ch451", "gpio", digits(0, 1, 2, 3) + 'wch,boot-message = "12.34";')
RIGS = [*SIGNS.values(), *ROWS.values(), SMALL]


def driver(kernel: Kernel, commit: Optional[str], bus: bool = True) -> Path:
    """That of a commit, or the checkout's. Without its bus, a write on GPIOs returns at once."""
    with tempfile.TemporaryDirectory() as folder:
        top = Path(folder)
        if commit:
            run("git", "archive", "-o", top / "tar", "--end-of-options", commit, cwd=ROOT)
            run("tar", "-xf", "tar", "Kbuild", "drivers", cwd=top)
        else:
            shutil.copy(ROOT / "Kbuild", top)
            shutil.copytree(ROOT / "drivers", top / "drivers")
        if not bus:
            path = top / "drivers/bus/gpio.c"
            text, count = re.subn(r"( ch45x_gpio_write\(.*\n\{)", r"\1 if (bus) return 0;",
                                  path.read_text())
            if count != 1:
                raise BedError("bus/gpio.c no longer has ch45x_gpio_write()")
            path.write_text(text)
        return build.module(kernel, "ch45x", top, [top / "Kbuild", *build.sources(top / "drivers")])


@contextlib.contextmanager
def connected(machine: Machine, rig: Rig) -> Iterator[Panel]:
    panel = Panel(machine, rig).connect()
    yield panel
    panel.remove()


def one_write(machine: Machine, path: str, data: bytes) -> float:
    """The instructions of one write(), beyond those of an empty system call"""
    with machine.opened(path, os.O_WRONLY) as fd:
        first, second = machine.now_ns(), machine.now_ns()
        machine.send(fd, data)
        began_ns = machine.began_ns
        return (machine.now_ns() - began_ns - (second - first)) / NS_PER_INSTRUCTION


def writes(machine: Machine, path: str, data: Callable[[int], bytes]) -> float:
    return statistics.median(one_write(machine, path, data(turn)) for turn in range(ROUNDS))


def frame(machine: Machine, chips: int, angle: int) -> float:
    chance = Random(1)
    with connected(machine, SIGNS[chips, angle]) as panel:
        return writes(machine, panel.framebuffer(), lambda _: chance.randbytes(8 * chips))


def one_digit(machine: Machine, chips: int) -> float:
    text = ("1.234567890" * 13).encode()
    start = text[:next(at for at in range(len(text))
                       if len(text[:at].replace(b".", b"")) == 8 * chips - 1)]
    with connected(machine, ROWS[chips]) as panel:
        return writes(machine, f"{panel.sysfs}/message", lambda turn: start + b"%d\n" % (turn % 2))


def empty_write(machine: Machine) -> float:
    """A write to a file of sysfs that does nothing with it"""
    return writes(machine, "/sys/bus/platform/drivers_autoprobe", lambda _: b"1")


def memory(machine: Machine) -> tuple[int, int]:
    """Bytes that a probe allocates and keeps: the driver's own, and all."""
    held: dict[str, tuple[bool, int]] = {}
    with connected(machine, SMALL) as panel:
        panel.unbind()
        machine.sh(f"echo 0 >{costs.TRACING}/options/hash-ptr")
        with costs.tracing(panel, "kmem:kmalloc", "kmem:kmem_cache_alloc", "kmem:kfree",
                           "kmem:kmem_cache_free") as lines:
            panel.bind()
            machine.sleep(1000)
    for line in lines:
        found = re.search(r"-(\d+) .*call_site=(\w+).* ptr=(\w+)(?:.* bytes_alloc=(\d+))?", line)
        if found and found[4] and found[1] == "1":
            held[found[3]] = found[2].startswith(("devm_k", "ch45x_")), int(found[4])
        elif found:
            held.pop(found[3], None)
    return (sum(size for ours, size in held.values() if ours),
            sum(size for _, size in held.values()))


def own_work(kernel: Kernel, commit: Optional[str]) -> dict[str, str]:
    with Machine(kernel, RIGS, driver=driver(kernel, commit, bus=False)) as machine:
        machine.sh("modprobe ch45x")
        frames = {key: frame(machine, *key) for key in SIGNS}
        each = [(frames[16, angle] - frames[1, angle]) / 15 for angle in ANGLES]
        one, sixteen = (max(frames[chips, angle] for angle in ANGLES) for chips in (1, 16))
        short, long = (one_digit(machine, chips) for chips in ROWS)
        ours, everything = memory(machine)
        return {"A matrix frame, for each further chip, at the best and the worst angle "
                "(target: at most 1000)":
                f"{min(each):.0f}, {max(each):.0f}",
                "The whole write() of that frame, on 1 chip and on 16":
                f"{one:.0f}, {sixteen:.0f} ({sixteen / one:.1f} times)",
                "A one-digit change, on 1 chip and on a chain of 16":
                f"{short:.0f}, {long:.0f} ({long / short:.1f} times)",
                "The kernel alone: a write() to sysfs that does nothing":
                f"{empty_write(machine):.0f}",
                "Bytes for four digits and a short text: the driver's, and with the kernel's":
                f"{ours}, {everything}"}
