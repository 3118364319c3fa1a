# SPDX-License-Identifier: GPL-2.0-only
"""An emulated Raspberry Pi 3, with none of our models: QEMU traces what reaches its pins."""

import re
from pathlib import Path
from typing import Iterable, Optional

from . import overlays
from .cache import entry, run
from .debian import STABLE, Archive, host_arch
from .kernels import Kernel
from .machine import Machine

# The registers of the BCM2837 that put something on a wire
GPSET0, GPCLR0, SPI_FIFO = 0x3f20001c, 0x3f200028, 0x3f204004


def _qemu() -> Path:
    """Debian 12's own QEMU has no SPI or I2C controller on this board."""
    def fill(root: Path) -> None:
        Archive(("bookworm-backports", *STABLE), host_arch()).unpack(
            root, "qemu-system-arm/bookworm-backports")

    return entry("qemu", fill, "Fetching a newer QEMU") / "usr/bin/qemu-system-aarch64"


def board() -> str:
    """The name of the Pi 3's tree"""
    return next(name for name in overlays.boards("raspberrypi") if "rpi-3-b-plus" in name)


class Pi(Machine):
    """It boots with these lines of config.txt, or else with this tree.

    Something acknowledges each of the addresses.
    """

    def __init__(self, kernel: Kernel, *lines: str, tree: Optional[overlays.Node] = None,
                 addresses: Iterable[int] = ()) -> None:
        self._tree, self._addresses = tree or overlays.merge(board(), *lines), addresses
        self._seen = 0
        super().__init__(kernel, [], options="earlycon=pl011,0x3f201000")
        self.sh("modprobe spi-bcm2835; modprobe i2c-bcm2835; modprobe ch45x; sleep 1")

    def _board(self, memory_mb: int) -> list[str]:
        return [str(_qemu()), "-M", "raspi3b", "-D", "trace",
                "-d", "trace:i2c_send,trace:memory_region_ops_write",
                *(word for address in self._addresses
                  for word in ("-device", f"ds1338,bus=i2c-bus.1,address={address}"))]

    def _make_tree(self, qemu: list[str], symbols: bool, more: str) -> None:
        tree = self._tree
        for node in list(tree.walk()):
            node.children = [child for child in node.children if child.name != "bluetooth"]
        run("dtc", "-q", "-f", "-o", "board.dtb", "-", cwd=self.folder,
            stdin="/dts-v1/;" + overlays.dump(tree))

    def wires(self) -> list[tuple[int, int]]:
        """Since the last call: each (register, value) of those above, and (I2C address, byte)."""
        with open(self.folder / "trace") as trace:
            trace.seek(self._seen)
            text, self._seen = trace.read(), trace.tell()
        found = re.findall(r"addr (0x\w+) value (0x\w+)|i2c_send .*addr:(0x\w+)\) data:(0x\w+)",
                           text)
        pairs = [(int(register or address, 16), int(value or byte, 16))
                 for register, value, address, byte in found]
        return [pair for pair in pairs if pair[0] < 0x80 or pair[0] in (GPSET0, GPCLR0, SPI_FIFO)]
