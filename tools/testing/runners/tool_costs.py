# SPDX-License-Identifier: GPL-2.0-only
"""The speed, memory and wake-ups of ch45xctl draw and clock in the guest: for make bench."""

import os
import re
from random import Random

from machines import ctl
from machines.kernels import Kernel
from machines.machine import Machine
from machines.rigs import Rig, digits

from . import costs
from .speed import NS_PER_INSTRUCTION, connected, one_write

HEAD = ("Work", "Unit", "Measured", "Target")
FRAMES = 200
# Each with its width in pixels
MATRICES = {Rig("ch451", "gpio", "wch,matrix = <4 1>;" + costs.QUIET, chips=4): 32,
            Rig("ch451", "spi", "wch,matrix = <4 1>;" + costs.QUIET, chips=4): 32,
            Rig("ch454", "i2c", "wch,matrix = <1 1>;" + costs.QUIET): 16}
DIGITS = Rig("ch451", "gpio", digits(0, 1, 2, 3) + costs.QUIET)
CLOCKS = ("", "--blink", "--blink --show time,date --every 1", "--blink --format %c")

Row = tuple[str, str, str, str]


def pictures(width: int, count: int) -> list[bytes]:
    """Random pixels, eight rows of them, so that nearly every register changes"""
    chance = Random(1)
    return [chance.randbytes(width) for _ in range(count)]


def film(width: int, count: int) -> bytes:
    return b"".join(b"P4 %d 8\n" % width + pixels for pixels in pictures(width, count))


def seconds_of(machine: Machine, command: str) -> float:
    machine.sh(command)
    began_ns = machine.began_ns
    return (machine.now_ns() - began_ns) / 1e9


def status(machine: Machine, pid: int, field: str) -> int:
    return int(re.findall(rf"^{field}:\s*(\d+)", machine.read(f"/proc/{pid}/status"), re.M)[0])


def frame_rate(machine: Machine, rig: Rig, width: int) -> Row:
    """The bus's rate is that of bare write() calls. draw's start is taken out of its time."""
    with connected(machine, rig) as panel:
        path = panel.framebuffer()
        bus_ns = NS_PER_INSTRUCTION * sum(one_write(machine, path, pixels)
                                          for pixels in pictures(width, FRAMES + 1)[1:])
        times = []
        for count in (1, FRAMES + 1):
            machine.put("/tmp/film", film(width, count))
            times.append(seconds_of(machine, "cat /tmp/film | ch45xctl draw"))
    ours, bus = FRAMES / (times[1] - times[0]), FRAMES * 1e9 / bus_ns
    return (f"A pipe into draw, {width}×8 on {rig.bus}", "frames a second",
            f"{ours:.0f} of {bus:.0f}, or {ours / bus:.0%}", "at least 90%")


def memory(machine: Machine) -> Row:
    """The pipe stays open, so that draw is still there to be asked."""
    machine.sh("mkfifo /tmp/pipe")
    pid = machine.spawn("sh -c 'exec ch45xctl draw </tmp/pipe'")
    sizes = []
    with machine.opened("/tmp/pipe", os.O_WRONLY) as pipe:
        for data in (film(16, 10), film(16, 10000), b"P4 4096 4096\n" + bytes(4096 * 512)):
            machine.send(pipe, data)
            machine.sleep(10000)
            sizes.append(status(machine, pid, "VmHWM"))
    return ("draw after 10 frames, 10,000 more, and the largest picture", "kB",
            ", ".join(map(str, sizes)), "the same")


def pace(machine: Machine, fps: float) -> Row:
    count = round(60 * fps)
    machine.put("/tmp/film", film(16, count))
    seconds = seconds_of(machine, f"ch45xctl draw --fps {fps} /tmp/film")
    return (f"draw --fps {fps}, {count} frames, with its start", "seconds",
            f"{seconds:.2f}, or {seconds * fps / count - 1:+.2%}", "within 1%")


def wakeups(machine: Machine, options: str) -> Row:
    """On GPIOs a write does not sleep, so each sleep of the process is one of the clock's own."""
    pid = machine.spawn(f"ch45xctl clock {options}")
    machine.sleep(2000)
    before = status(machine, pid, "voluntary_ctxt_switches")
    machine.sleep(60000)
    count = status(machine, pid, "voluntary_ctxt_switches") - before
    machine.kill(pid)
    return f"clock {options}".strip(), "wake-ups in a minute", str(count), "at most 120"


def rows(kernel: Kernel) -> list[Row]:
    with Machine(kernel, [*MATRICES, DIGITS]) as machine:
        machine.sh("modprobe ch45x")
        ctl.install(machine)
        found = [frame_rate(machine, rig, width) for rig, width in MATRICES.items()]
        with connected(machine, list(MATRICES)[-1]):
            found += [memory(machine), pace(machine, 10), pace(machine, 29.97)]
        with connected(machine, DIGITS):
            return found + [wakeups(machine, options) for options in CLOCKS]
