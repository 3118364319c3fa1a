# SPDX-License-Identifier: GPL-2.0-only
"""A machine with a card, and every state in which a power cut can leave that card.

A command runs once, on the kernel's own vfat or ext4, while QEMU logs each write and flush that
reaches the disk. The host then replays any part of the log.
"""

import contextlib
import itertools
import re
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Mapping, NamedTuple, Optional, Sequence

from machines.cache import BedError, digest, entry
from machines.debian import STABLE, Archive
from machines.kernels import Arch, Kernel
from machines.machine import Machine

from .images import SECTOR, FileSystem, Image, Write, scratch

DTC_PACKAGES = ("device-tree-compiler", "libfdt1", "libyaml-0-2")
DTC_FILES = ("usr/bin/dtc", "usr/lib/*/libfdt.so.1", "usr/lib/*/libyaml-0.so.2")
MODULES = ("virtio_blk", "vfat", "nls_cp437", "nls_ascii", "crc32c_generic", "ext4")

# An entry of the log, as dm-log-writes defines it: first sector, sectors, flags. It fills a
# sector, and the data follow.
LOG_ENTRY = struct.Struct("<QQQ")
LOG_FLUSH = 1
# Up to this many writes between two flushes, every subset is tried.
FEW_WRITES = 5

ABOUT_THE_CARD = re.compile(r"FAT-fs|EXT4-fs|JBD2|I/O error")
# What the kernel says of an undamaged card, with or without a power cut before
ROUTINE = re.compile(r"mounted filesystem|unmounting filesystem|recovery complete|"
                     r"orphan inodes? deleted|Volume was not properly unmounted|"
                     r"mount: \d+ callbacks suppressed")


class Cut(NamedTuple):
    when: str
    image: Image


@dataclass(frozen=True)
class Recording:
    """What a command did to a card."""
    status: int
    output: str
    complaints: list[str]       # the kernel's, about the file system
    before: Image
    batches: list[list[Write]]  # a flush lies between each and the next
    unmounted: Image            # once the kernel has written all that it held back

    @property
    def writes(self) -> list[Write]:
        return [write for batch in self.batches for write in batch]

    @property
    def flushes(self) -> int:
        return len(self.batches) - 1

    @property
    def at_exit(self) -> Image:
        return self.before.after(self.writes)

    @property
    def at_last_flush(self) -> Image:
        """All that a card with a write cache is sure to have when the command exits."""
        return self.before.after(write for batch in self.batches[:-1] for write in batch)

    def cuts(self) -> Iterator[Cut]:
        """The card before the first write and after each, if it stores them in order."""
        image = self.before
        yield Cut("before the first write", image)
        for number, write in enumerate(self.writes, 1):
            image = image.after([write])
            yield Cut(f"after write {number} (sector {write.sector})", image)

    def cuts_at_flushes(self) -> Iterator[Cut]:
        image = self.before
        for number, batch in enumerate(self.batches[:-1], 1):
            image = image.after(batch)
            yield Cut(f"at flush {number}", image)

    def cuts_out_of_order(self) -> Iterator[Cut]:
        """The card if it has stored only some of the writes since the last flush.

        Of a long batch, each write is tried alone, and left out alone.
        """
        image, first = self.before, 1
        for batch in self.batches:
            count = len(batch)
            for size in range(1, count) if count <= FEW_WRITES else (1, count - 1):
                for some in itertools.combinations(range(count), size):
                    numbers = ", ".join(str(first + index) for index in some)
                    yield Cut(f"with only {numbers} of writes {first} to {first + count - 1}",
                              image.after(batch[index] for index in some))
            image, first = image.after(batch), first + count


def debian_files(arch: Arch, packages: Sequence[str], patterns: Sequence[str]) -> dict[str, Path]:
    """The files of these packages that match a pattern, by their paths in the guest."""
    def fill(root: Path) -> None:
        Archive(STABLE, arch.debian).unpack(root, *(f"{name}:{arch.debian}" for name in packages))

    root = entry(f"card/{packages[0]}-{arch.debian}-{digest(*packages)}", fill,
                 f"Fetching {packages[0]} for the guest")
    return {str(path.relative_to(root)): path
            for pattern in patterns for path in root.glob(pattern)}


class Reader:
    """A machine with a card slot and dtc. files are more files for its root, as for Machine."""

    def __init__(self, kernel: Kernel, files: Optional[Mapping[str, Path]] = None) -> None:
        files = {**debian_files(kernel.arch, DTC_PACKAGES, DTC_FILES), **(files or {})}
        with contextlib.ExitStack() as stack:
            folder = Path(stack.enter_context(scratch()))
            self._disk, self._log = folder / "disk", folder / "log"
            Image().save(self._disk)
            self._log.touch()
            # In real time, as a clock that counts instructions leaps while the disk is busy
            self.machine = stack.enter_context(Machine(
                kernel, [], files=files, modules=MODULES, real_time=True,
                devices=["-blockdev", "driver=blklogwrites,node-name=card,"
                         f"file.driver=file,file.filename={self._disk},"
                         f"log.driver=file,log.filename={self._log},log-sector-size={SECTOR}",
                         "-device", "virtio-blk-pci,drive=card,write-cache=on,"
                         "request-merging=off,discard=off,write-zeroes=off"]))
            self.machine.sh(f"modprobe -a {' '.join(MODULES)}")
            # No timer writes what a command has left in memory, however slow the host is.
            self.machine.write("/proc/sys/vm/dirty_writeback_centisecs", "0")
            # At fixed addresses, QEMU translates a program's code once, and not at each start.
            self.machine.write("/proc/sys/kernel/randomize_va_space", "0")
            self._close = stack.pop_all().close

    def __enter__(self) -> "Reader":
        return self

    def __exit__(self, *error: object) -> None:
        self._close()

    def _logged(self, start: int, end: int) -> list[list[Write]]:
        """The writes whose entries begin between these offsets, split at the flushes."""
        batches: list[list[Write]] = [[]]
        with open(self._log, "rb") as log:
            log.seek(max(start, SECTOR))    # past the log's own header
            while log.tell() < end:
                sector, count, flags = LOG_ENTRY.unpack_from(log.read(SECTOR))
                if flags == LOG_FLUSH:
                    batches.append([])
                elif count and not flags:
                    batches[-1].append(Write(sector, log.read(count * SECTOR)))
                else:
                    raise BedError(f"the disk's log has {count} sectors with flags {flags:#x}")
        return batches

    def run(self, system: FileSystem, image: Image, mount_point: str, command: str) -> Recording:
        """Mount an image, run a shell command, and unmount it."""
        machine = self.machine
        image.save(self._disk)
        machine.new_log()
        machine.sh(f"mkdir -p {mount_point} && "
                   f"mount -t {system.name} -o {system.mount_options} /dev/vda {mount_point} && "
                   "sync")
        before, start = Image.load(self._disk), self._log.stat().st_size
        status, output = machine.attempt(command)
        end = self._log.stat().st_size
        machine.sh(f"umount {mount_point}")

        unmounted = Image.load(self._disk)
        everything = self._logged(start, self._log.stat().st_size)
        if before.after(write for batch in everything for write in batch) != unmounted:
            raise BedError("the disk's log does not add up to the disk")
        complaints = [line for line in machine.new_log()
                      if ABOUT_THE_CARD.search(line) and not ROUTINE.search(line)]
        machine.check_health()
        return Recording(status, output, complaints, before, self._logged(start, end), unmounted)
