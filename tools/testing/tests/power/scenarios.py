# SPDX-License-Identifier: GPL-2.0-only
"""The boards and the runs of setup that these tests stop, and what counts as booting."""

import functools
from pathlib import Path
from typing import NamedTuple

from loaders import NoBoot, armbian, beaglebone, extlinux, raspberrypi
from cards import images
from cards.other_boards import ROCK64
from machines import overlays

RELEASE = "6.12.0-bone"
# The owner's own lines. They fill more than a cluster of FAT and a block of ext4, as uEnv.txt can.
NOTES = "".join(f"# Line {number} of the owner's notes, which must not be lost\n"
                for number in range(90))


class Board(NamedTuple):
    name: str
    system: images.FileSystem
    partition: str      # where the file system of the boot file is mounted, below the root
    boot_file: str      # this and the next are below the partition
    overlays: str

    def files(self):
        """A partition that no setup has touched"""
        if self == PI:
            return {self.boot_file: f"{NOTES}dtparam=audio=on\n[all]\n".encode(),
                    "bcm2711-rpi-4-b.dtb": overlays.board("bcm2711-rpi-4-b").read_bytes(),
                    "overlays/README": b"The overlays\n"}
        if self != BONE:
            text = f"fdtfile={ROCK64.fdtfile}\n{NOTES}" if self != EXTLINUX else \
                f"label a\nkernel /Image\nfdtdir /dtb\n{NOTES}label b\nkernel /Image\nfdtdir /dtb\n"
            return {self.boot_file: text.encode(), "Image": b"A kernel\n",
                    f"dtb/{ROCK64.fdtfile}": overlays.board(ROCK64.tree).read_bytes()}
        return {self.boot_file: f"uname_r={RELEASE}\n{NOTES}cmdline=quiet\n".encode(),
                f"boot/dtbs/{RELEASE}/am335x-boneblack.dtb":
                overlays.board("am335x-boneblack").read_bytes(),
                "lib/firmware/regulatory.db": b"Not an overlay\n"}


PI = Board("raspberrypi", images.FAT, "boot/firmware", "config.txt", "overlays")
BONE = Board("beaglebone", images.EXT4, "", "boot/uEnv.txt", "lib/firmware")
# These have no folder for overlays at first.
ARMBIAN = Board("armbian", images.EXT4, "boot", "armbianEnv.txt", "overlay-user")
ARMBIAN_FAT = ARMBIAN._replace(system=images.FAT)
EXTLINUX = Board("extlinux", images.FAT, "boot", "extlinux/extlinux.conf", "dtbo")


class Scenario(NamedTuple):
    name: str
    earlier: tuple      # the options of the runs that came before
    options: str
    panels: tuple       # how many the board has before, and after


FRONT = "--chip ch451 --label front --digits 4"
REMOVE = "--remove --label front"
SCENARIOS = [
    Scenario("first", (), FRONT, (0, 1)),
    Scenario("change", (FRONT,), "--chip ch451 --label front --digits 6 --reverse", (1, 1)),
    Scenario("second", (FRONT,), "--chip ch455 --label back --digits 4", (1, 2)),
    Scenario("remove", (FRONT,), REMOVE, (1, 0))]
ON_ROCK64 = [Scenario("first", (), f"{FRONT} {ROCK64.pins}", (0, 1)),
             Scenario("remove", (f"{FRONT} {ROCK64.pins}",), REMOVE, (1, 0))]
WITH_CLOCK = [
    Scenario("clock", (), f"{FRONT} --clock", (0, 1)),
    Scenario("remove-clock", (f"{FRONT} --clock",), REMOVE, (1, 0))]


class Outcome(NamedTuple):
    """What a boot loader makes of a partition"""
    complaints: tuple
    panels: int = 0
    tree: str = ""


LOADERS = {"raspberrypi": lambda root: raspberrypi.boot(root / PI.partition, "pi4b"),
           "beaglebone": lambda root: beaglebone.boot(root, "black"),
           "armbian": lambda root: armbian.boot(root, ROCK64.script, ROCK64.fdtfile, True),
           "extlinux": lambda root: extlinux.boot(root, ROCK64.fdtfile, boot_partition=True)}


@functools.cache
def _boot(board, files):
    with images.scratch() as folder:
        images.write_files(Path(folder, board.partition), dict(files))
        try:
            result = LOADERS[board.name](Path(folder))
        except NoBoot as error:
            return Outcome((f"no boot: {error}",))
    return Outcome(tuple(result.complaints), len(result.tree.panels()), overlays.dump(result.tree))


def boot(board, files):
    """The loader gets only the kinds of file that it opens, so that most states share a result."""
    return _boot(board, frozenset((name, data) for name, data in files.items()
                                  if name.endswith((".txt", ".conf", ".dtb", ".dtbo", "/README"))))


class Judge:
    """Knows a partition's files before and after a clean run, and judges any state between."""

    def __init__(self, board, old, new, panels):
        self.board, self.old, self.new = board, old, new
        self.outcomes = boot(board, old), boot(board, new)
        assert [each.complaints for each in self.outcomes] == [(), ()]
        assert tuple(each.panels for each in self.outcomes) == panels
        assert self.outcomes[0] != self.outcomes[1]

    def has_boot_file(self, files):
        name = self.board.boot_file
        return files.get(name) in (self.old[name], self.new[name])

    def faults(self, files):
        if not self.has_boot_file(files):
            return [f"{self.board.boot_file} {describe(files.get(self.board.boot_file))}"]
        outcome = boot(self.board, files)
        if outcome in self.outcomes:
            return []
        return list(outcome.complaints) or ["the tree is neither the old nor the new one"]


def describe(data):
    if data is None:
        return "is missing"
    return "is unreadable" if data == images.UNREADABLE else f"is wrong ({len(data)} bytes)"


def differences(files, wanted):
    return [f"{name} {describe(files.get(name)) if name in wanted else 'is left over'}"
            for name in sorted({*files, *wanted}) if files.get(name) != wanted.get(name)]


def require_none(faults):
    """faults has a list for each case that was tried."""
    __tracebackhide__ = True
    lines = [f"{case}: {'; '.join(found)}" for case, found in faults.items() if found]
    if lines:
        raise AssertionError("\n".join([f"{len(lines)} of {len(faults)} are bad", *lines[:25]]))
