# SPDX-License-Identifier: GPL-2.0-only
"""One rig in a running machine: what a person sees and does there, and the panel's files."""

import functools
import json
import re
from types import SimpleNamespace
from typing import Any, NamedTuple, Optional, Sequence, Union

from .machine import Machine
from .rigs import Rig

DEBUGFS = "/sys/kernel/debug/chipsim"


class Event(NamedTuple):
    """A line of the model's log: a Write, a Read, a No-op, or a change of the Pins."""

    at_ns: int
    kind: str
    chip: int
    value: int


class Evtest:
    """evtest, running on a panel's keypad."""

    def __init__(self, machine: Machine, device: str) -> None:
        self.machine = machine
        self._output = f"/tmp/evtest-{device.split('/')[-1]}"
        self._seen = 0
        self.pid = machine.spawn(f"evtest {device}", self._output)

    def text(self) -> str:
        return self.machine.read(self._output)

    def keys(self, wait_ms: int = 60) -> list[tuple[int, int]]:
        """The (code, value) of each key event since the last call."""
        self.machine.sleep(wait_ms)
        found = re.findall(r"type 1 \(EV_KEY\), code (\d+) .* value (\d+)", self.text())
        found, self._seen = found[self._seen:], len(found)
        return [(int(code), int(value)) for code, value in found]

    def stop(self) -> None:
        self.machine.kill(self.pid)


class Panel:
    """Creating one powers the rig's chips; connect() then lets the kernel find the panel."""

    def __init__(self, machine: Machine, rig: Rig) -> None:
        self.machine = machine
        self.rig = rig
        self.sysfs = f"/sys/class/leds/{rig.label or rig.chip}"
        self.debugfs = f"{DEBUGFS}/{rig.name}"
        machine.write(f"{DEBUGFS}/toggle", f"/rigs/{rig.name}")

    def connect(self) -> "Panel":
        self.do("connect")
        return self

    def remove(self) -> None:
        self.machine.write(f"{DEBUGFS}/toggle", f"/rigs/{self.rig.name}")

    def do(self, script: str) -> None:
        """Act on the model; Documentation/testing.md has a table of the words."""
        self.machine.write(f"{self.debugfs}/ctl", script)

    def state(self) -> Any:
        """All that models/report.c tells."""
        return json.loads(self.machine.read(f"{self.debugfs}/state"),
                          object_hook=lambda fields: SimpleNamespace(**fields))

    def chip(self, index: int = 0) -> Any:
        return self.state().chips[index]

    def log(self, kinds: str = "WRNP") -> list[Event]:
        """What the chips took, and their pins did, since do("zero")."""
        rows = map(str.split, self.machine.read(f"{self.debugfs}/log").splitlines())
        return [Event(int(at), kind, int(chip), int(value))
                for at, kind, chip, value in rows if kind in kinds]

    def lit(self, lines: Optional[Sequence[int]] = None) -> list[int]:
        """The segment lines driven on these DIG lines; by default, on those of wch,digits."""
        every = [value for chip in self.state().chips for value in chip.lit]
        return [every[line] for line in (self.digit_lines() if lines is None else lines)]

    def digit_lines(self) -> list[int]:
        found = re.search(r"wch,digits = <(.*?)>", self.rig.node)
        return [int(cell, 0) for cell in found[1].split()] if found else []

    def write(self, name: str, data: Union[str, bytes]) -> None:
        self.machine.write(f"{self.sysfs}/{name}", data)

    def read(self, name: str) -> str:
        return self.machine.read(f"{self.sysfs}/{name}")

    @functools.cached_property
    def device(self) -> str:
        """The chip's device, as /sys/bus/<bus>/devices/<name>."""
        bus = "platform" if self.rig.bus == "gpio" else self.rig.bus[:3]
        found = self.machine.sh(f"grep -l OF_NAME=panel-{self.rig.name} "
                                f"/sys/bus/{bus}/devices/*/uevent")
        return found.split()[0].removesuffix("/uevent")

    def _tell_driver(self, action: str) -> None:
        bus, name = self.device.split("/devices/")
        self.machine.write(f"{bus}/drivers/ch45x/{action}", name)

    def bind(self) -> None:
        """Probe; a failure raises its error."""
        self._tell_driver("bind")

    def unbind(self) -> None:
        self._tell_driver("unbind")

    def bound(self) -> bool:
        return not self.machine.attempt(f"test -e {self.device}/driver")[0]

    def _node(self, pattern: str) -> str:
        return self.machine.sh(f"echo {self.device}/{pattern}").split()[0].split("/")[-1]

    def evdev(self) -> str:
        return "/dev/input/" + self._node("input/input*/event*")

    def framebuffer(self) -> str:
        return "/dev/" + self._node("graphics/fb*")

    def evtest(self) -> Evtest:
        return Evtest(self.machine, self.evdev())

    def key(self, action: str, seg: int, dig: int) -> None:
        """Press, release, tap or miss a key, and wait until the chip has seen that.

        DIG is counted along the cascade.
        """
        self.do(f"{action} {dig // 8} {seg} {dig % 8}")
        self.machine.sleep({"tap": 2, "miss": 0}.get(action, 1) * (self.state().key_ms + 2))
